// One build, however it is stated.
import { entriesAt, type Field } from '../../core/text/fields/field';
import { join } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import { isKnown, UNKNOWN, type Variables } from '../../runs/variables';
import type { Location } from '../../runs/run';

export interface Build {
  /** Compose files and dev containers serve both. */
  readonly engine: 'docker' | 'podman' | 'either';
  readonly context: string;
  readonly dockerfile: string;
  /** The Dockerfile's text, where a compose file holds it. */
  readonly inline?: string;
  /** Where Podman looks for a file named as the Dockerfile: it takes a relative `-f` from the context for that. */
  readonly namedAs?: string;
  /** Podman's `--ignorefile`. */
  readonly ruleFile?: string;
  readonly target?: string;
  readonly args: Variables;
  readonly name?: string;
  readonly evidence: Location;
  readonly guessed?: boolean;
}

/** An argument without a value takes it from the environment. */
export function argumentsOf(assignments: readonly string[]): Variables {
  return new Map(
    assignments.map((each) => {
      const [, name, value = UNKNOWN] = /^\s*([^=]*)(?:=(.*))?$/s.exec(each) ?? [];
      return [name, value];
    }),
  );
}

export function assignmentsIn(field: Field | undefined): string[] {
  const listed = field?.items?.map(({ text = '' }) => text);
  return listed ?? entriesAt(field).map(([name, { text }]) => (text === undefined ? name : `${name}=${text}`));
}

export async function defaultDockerfile(project: Project, engine: Build['engine'], context: string): Promise<string> {
  const names = { docker: ['Dockerfile', 'dockerfile'], podman: ['Containerfile', 'Dockerfile'] };
  const wanted = engine === 'either' ? [...names.docker, ...names.podman] : names[engine];
  if (!isKnown(context)) return UNKNOWN;
  const folder = await project.disk.spelling(context);
  return (await project.firstFile(wanted.map((name) => join(folder, name)))) ?? UNKNOWN;
}
