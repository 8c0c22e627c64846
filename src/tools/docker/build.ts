// The formats of Docker and Podman, and the description of one image build, wherever the project states it.
import { entriesAt, type Field } from '../../core/text/fields/field';
import { join } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import type { Location, Run } from '../../runs/run';
import { isKnown, UNKNOWN, type Variables } from '../../runs/variables';
import { row } from '../rows';
import { buildah, docker } from './dialect';

export const DOCKER = row('docker', 'Docker', '.dockerignore *.dockerignore', docker, 'checked', {
  release: 'patternmatcher 0.6.1',
  ships: 'sends',
  shipsTo: 'to the builder',
  isCountedByRun: true,
  shipsEmptyFolders: true,
});

export const PODMAN = row('buildah', 'Podman', '.containerignore *.containerignore', buildah, 'checked', {
  release: 'Buildah 1.28.2',
  ships: 'sends',
  shipsTo: 'to the builder',
  isCountedByRun: true,
});

export interface Build {
  /** `either` is for compose files and dev containers, which serve both engines. */
  readonly engine: 'docker' | 'podman' | 'either';
  readonly context: string;
  readonly dockerfile: string;
  /** The Dockerfile's text, where a compose file holds it. */
  readonly inline?: string;
  /**
   * The path that Podman adds `.dockerignore` to. For this lookup, Podman resolves a relative `-f` from the context.
   */
  readonly namedAs?: string;
  /** Podman's `--ignorefile`. */
  readonly ruleFile?: string;
  readonly target?: string;
  readonly args: Variables;
  readonly name?: string;
  readonly evidence: Location;
  readonly guessed?: boolean;
}

/** A `COPY`, an `ADD` or a bind mount that takes files from the context. */
export interface Copy {
  /** A pattern relative to the context, and empty for the whole context. Undefined if it holds an unknown variable. */
  readonly source: string | undefined;
  readonly excludes: readonly string[];
  readonly verb: string;
  readonly at: Location;
  /** False in a stage that the run's target does not need. */
  readonly isBuilt: boolean;
}

/** Stands for the copies of a Dockerfile that is not understood, which may take anything. */
export function unknownCopy(file: string): Copy {
  return { source: undefined, excludes: [], verb: 'COPY', at: { file }, isBuilt: true };
}

interface BuildDetails {
  readonly copies: readonly Copy[];
}

/** Undefined for a run that is assumed from an ignore file alone. */
export function copiesOf({ details }: Run): readonly Copy[] | undefined {
  return (details as BuildDetails | undefined)?.copies;
}

/** Parses build arguments. An argument without a value takes it from the environment, and so is unknown. */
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
