// The runs that a project states in its .ignorelens.json, where nothing else would tell of them.
import { formatWithId } from './registry';
import type { Project } from '../runs/project';
import { type Build, defaultDockerfile } from './docker/build';
import { plainRun } from '../runs/plain-run';
import type { DeclaredRun, FoundRuns, Run } from '../runs/run';

const ENGINES: Readonly<Record<string, Build['engine'] | undefined>> = { docker: 'docker', buildah: 'podman' };

export function isBuild({ format }: DeclaredRun): boolean {
  return !!ENGINES[format];
}

export async function declaredBuild(project: Project, declared: DeclaredRun): Promise<Build | undefined> {
  const { format, folder: context, file, evidence } = declared;
  const engine = ENGINES[format];
  if (!engine) return undefined;
  const dockerfile = file ?? (await defaultDockerfile(project, engine, context));
  return { engine, context, dockerfile, args: new Map(), evidence };
}

/** The path that it names and that is not there. Such a run is passed over. */
export async function lackOf(project: Project, declared: DeclaredRun): Promise<string | undefined> {
  const { folder, file } = declared;
  if ((await project.disk.kindAt(folder)) !== 'folder') return folder;
  const needed = (await declaredBuild(project, declared))?.dockerfile ?? file;
  if (needed === undefined || (await project.firstFile([needed]))) return undefined;
  return file ?? `${folder}/Dockerfile`;
}

/** A declared run confirms the one that was found for its tool and folder, and so keeps that one's needs. */
export async function withDeclared(project: Project, found: Required<FoundRuns>): Promise<Required<FoundRuns>> {
  const keyOf = ({ format, folder }: Run | DeclaredRun): string => `${format} ${folder}`;
  const known = new Map([...found.runs, ...found.idle].reverse().map((run) => [keyOf(run), run]));
  const confirmed = new Map<string, Run>();
  const read = new Set<string>();
  for (const declared of project.disk.declared) {
    const { format, folder, file, evidence } = declared;
    if (isBuild(declared) || (await lackOf(project, declared))) continue;
    const key = keyOf(declared);
    const same = confirmed.get(key) ?? known.get(key) ?? plainRun(formatWithId(format), project.root, folder, evidence);
    const run = { ...same, evidence, guessed: false, isDoubtful: false, ruleFile: file ?? same.ruleFile };
    confirmed.set(key, run);
    read.add(run.ruleFile);
  }
  const runs = found.runs.map((run) => (known.get(keyOf(run)) === run && confirmed.get(keyOf(run))) || run);
  return {
    runs: [...new Set([...runs, ...confirmed.values()])],
    idle: found.idle.filter((run) => !confirmed.has(keyOf(run))),
    unread: found.unread.filter(({ file }) => !read.has(file)),
  };
}
