// The overview of a project: one row for each run, with what it sees and keeps.
import type { Folder } from '../core/engine/tree';
import { addTo } from '../core/text/lists';
import { join } from '../core/text/paths';
import { keyOfRules, type Run } from '../runs/run';
import { GIT } from '../tools/git/index';
import { formatWithId } from '../tools/registry';
import { orNothing } from '../workspace/disk/file-system';
import { type ProjectScope, requestOf } from '../workspace/sources/place';
import { runsOfProject } from '../workspace/sources/project';
import { openSubject, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { refusalsInWords } from './check/project';
import { doubtsOf, isApproximate } from './doubts';
import { forEachSelected } from './files';
import { projectsIn } from './project-files';

/** What a run sees and keeps. */
export interface RunTotals {
  /** The rule files that the run reads, the weakest first. */
  readonly sources: readonly string[];
  readonly files: number;
  readonly kept: number;
  /** The size of the kept files. */
  readonly bytes: number | undefined;
  readonly approximate: boolean;
  /** Why the tool may not read its file at all. */
  readonly obsolete: string | undefined;
  /** Why the numbers may be too low. */
  readonly gaps: readonly string[];
}

function rank({ format, isDoubtful }: Run): number {
  if (format === GIT.id) return 0;
  if (isDoubtful) return 3;
  return formatWithId(format).ships ? 1 : 2;
}

/** Git's run comes first, then those that ship files. Git has none where there is no repository and no .gitignore. */
export async function runsIn(workspace: Workspace, scope: ProjectScope): Promise<{ run: Run; scope: ProjectScope }[]> {
  const found: { run: Run; scope: ProjectScope }[] = [];
  for (const root of await projectsIn(workspace, scope)) {
    const own = { ...scope, project: root };
    const { runs, project } = await runsOfProject(workspace, own);
    const hasGit = !!(await workspace.repositoryOf(root)) || project.filesNamed(GIT.names[0]).length > 0;
    const shown = runs.filter(({ format }) => hasGit || format !== GIT.id).sort((a, b) => rank(a) - rank(b));
    for (const run of shown) found.push({ run, scope: own });
  }
  return found;
}

/** A sentence for each build file or config file that was refused, as the list of runs may then lack some. */
export async function gapsInRuns(workspace: Workspace, scope: ProjectScope): Promise<string[]> {
  const gaps: string[][] = [];
  for (const project of await projectsIn(workspace, scope))
    gaps.push(refusalsInWords(await runsOfProject(workspace, { ...scope, project })));
  return gaps.flat();
}

/** Sizes cost a call to the disk for each file. Twenty Dockerfiles may share one context, and so one tally. */
export async function totalsOf(
  workspace: Workspace,
  run: Run,
  scope: ProjectScope,
  withSizes: boolean,
  task: Task,
): Promise<RunTotals> {
  // The scan comes first, as it changes the revision.
  await workspace.scannerFor(run.folder).ensure(run.folder, formatWithId(run.format).dialect.view);
  return workspace.memo(`tally ${withSizes} ${keyOfRules(run)}`, workspace.revisionAt(run.folder), async () =>
    tally(await openSubject(workspace, requestOf(run, scope), 'final'), withSizes, task),
  );
}

/**
 * A folder whose files are all kept is measured once, as a thousand builds of one context may each have rules of their
 * own.
 */
async function sizeOf({ workspace, tree }: Subject, kept: ReadonlyMap<Folder, number[]>, task: Task): Promise<number> {
  const wholeSizes = workspace.memo(
    `sizes ${tree.path}`,
    workspace.revisionAt(tree.path),
    () => new Map<Folder, number>(),
  );
  const measured = async (folder: Folder, names: readonly number[]): Promise<number> => {
    const path = tree.pathOf(folder);
    let bytes = 0;
    for (const name of names) {
      bytes += (await orNothing(() => workspace.options.fs.stat(join(path, tree.names.texts[name]), false)))?.size ?? 0;
      await task.yield();
    }
    return bytes;
  };
  let total = 0;
  for (const [folder, names] of kept) {
    const isWhole = names.length === folder.files.length && names.every((name, at) => name === folder.files[at]);
    const bytes = (isWhole ? wholeSizes.get(folder) : undefined) ?? (await measured(folder, names));
    if (isWhole) wholeSizes.set(folder, bytes);
    total += bytes;
  }
  return total;
}

async function tally(subject: Subject, withSizes: boolean, task: Task): Promise<RunTotals> {
  const toMeasure = new Map<Folder, number[]>();
  let [kept, ignored] = [0, 0];
  await forEachSelected(subject, 'kept', subject.folder, task, (_, folder, name) => {
    kept++;
    if (withSizes) addTo(toMeasure, folder, name);
  });
  await forEachSelected(subject, 'ignored', subject.folder, task, () => void ignored++);
  const { workspace, sources, format, gap, unreadable, unknownSettings } = subject;
  const lacksIndex = format === GIT && !!(await workspace.whyNotTracked(subject.repository));
  return {
    sources: [...subject.configFiles, ...sources.map(({ path }) => path)],
    files: kept + ignored,
    kept,
    bytes: withSizes ? await sizeOf(subject, toMeasure, task) : undefined,
    approximate: isApproximate(format, doubtsOf(subject)),
    obsolete: subject.obsolete,
    gaps: [
      gap ? `${gap}.` : [],
      unknownSettings?.cause ?? [],
      unreadable.map(({ cause }) => cause),
      lacksIndex ? 'Git could not be asked which files it tracks.' : [],
    ].flat(),
  };
}
