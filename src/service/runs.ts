// The totals, flagged paths and files of a run, for the editor's tree view.
import type { Severities } from '../checks/shared/codes';
import type { FileProblem } from '../checks/shared/problem';
import { isVirtual } from '../core/text/paths';
import { RunChecks } from '../queries/check/check-run';
import { policyFor, reported } from '../queries/check/policy';
import { browse, type FolderItem } from '../queries/files';
import { totalsOf } from '../queries/overview';
import { formatWithId } from '../tools/registry';
import { requestOf } from '../workspace/sources/place';
import { runsOfProject } from '../workspace/sources/project';
import { openSubject } from '../workspace/sources/subject';
import { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import type { FlaggedPath, ProjectRun, RunSummary } from './protocol';

function flaggedBy({ code, message, remedy, untrack, file, line, home, isOfWholeFile }: FileProblem): FlaggedPath[] {
  const kind = code === 'secret-shipped' || code === 'secret-committed' ? 'leak' : 'missing';
  const paths = (remedy && 'paths' in remedy ? remedy.paths : untrack) ?? [];
  // A click should open the file in which a leak is repaired, and not put the secret on the screen.
  const at = isOfWholeFile && home ? home : { file, line };
  return paths.map((path) => ({ kind, path, message, at }));
}

export async function summarise(
  workspace: Workspace,
  { run, scope }: ProjectRun,
  severities: Severities,
  task: Task,
): Promise<RunSummary> {
  const project = await runsOfProject(workspace, scope);
  const version = workspace.revisionAt(run.folder);
  const withSizes = !!formatWithId(run.format).ships && !isVirtual(run.folder);
  const totals = await totalsOf(workspace, run, scope, withSizes, task);
  const policy = await policyFor(workspace, scope, scope.project, severities);
  // The view asks for one run after another, and a shared `RunChecks` lets the runs share their walks of the tree.
  const checks = workspace.memo(
    `checks ${scope.project}`,
    version,
    () => new RunChecks(workspace, project, policy, task),
  );
  const problems = await reported(workspace, scope, policy, run.evidence.file, await checks.of(requestOf(run, scope)));
  return { ...totals, flagged: problems.filter(({ severity }) => severity !== 'info').flatMap(flaggedBy) };
}

export async function browseRun(
  workspace: Workspace,
  { run, scope }: ProjectRun,
  selection: 'kept' | 'ignored',
  folder: string | undefined,
  withSizes: boolean,
): Promise<FolderItem[]> {
  return browse(await openSubject(workspace, requestOf(run, scope), 'final'), selection, folder, withSizes, new Task());
}
