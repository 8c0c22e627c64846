// Merges the runs that a project declares in its .ignorelens.json with the runs that the tools have found.
import type { Project } from '../runs/project';
import { type DeclaredRun, type FoundRuns, plainRun, type Run } from '../runs/run';
import { formatWithId, toolOf } from './registry';

/** Whether the tool's own `findRuns` handles this declared run. The run's `file` is then not a rule file. */
export function isHandledByTool({ format }: DeclaredRun): boolean {
  return !!toolOf(format).missingPathOfDeclared;
}

/** The path that a declared run names and that does not exist. A run with such a path is skipped. */
export async function missingPathOf(project: Project, declared: DeclaredRun): Promise<string | undefined> {
  const { folder, file } = declared;
  if ((await project.disk.kindAt(folder)) !== 'folder') return folder;
  const { missingPathOfDeclared } = toolOf(declared.format);
  if (missingPathOfDeclared) return missingPathOfDeclared(project, declared);
  return file === undefined || (await project.firstFile([file])) ? undefined : file;
}

/** A declared run confirms the run that was found for the same tool and folder, and keeps that run's needs. */
export async function withDeclared(project: Project, found: Required<FoundRuns>): Promise<Required<FoundRuns>> {
  const keyOf = ({ format, folder }: Run | DeclaredRun): string => `${format} ${folder}`;
  const known = new Map([...found.runs, ...found.idle].reverse().map((run) => [keyOf(run), run]));
  const confirmed = new Map<string, Run>();
  const read = new Set<string>();
  for (const declared of project.disk.declared) {
    const { format, folder, file, evidence } = declared;
    if (isHandledByTool(declared) || (await missingPathOf(project, declared))) continue;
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
