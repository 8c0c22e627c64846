// Chooses the run that a rule file is counted for, and finds the runs that see a path.
import { bytesLimitFor, LIMITS } from '../core/engine/limits';
import { quotedPath } from '../core/text/display';
import { basename, contains, dirname, isBelow } from '../core/text/paths';
import { type Run, titleOf } from '../runs/run';
import { GIT } from '../tools/git/index';
import { isOwnReader, readersOf } from '../tools/readers';
import { formatCalled, formatOfPath, formatWithId, isRuleFileName, toolOf } from '../tools/registry';
import type { Request, Scope } from '../workspace/sources/place';
import { runsNear } from '../workspace/sources/project';
import type { Workspace } from '../workspace/workspace';
import { refusalsBehind } from './check/project';

/** The outermost folder whose rules can apply to a path. A repository's own top belongs to the repository around it. */
export async function topFor(workspace: Workspace, path: string, project: string | undefined): Promise<string> {
  const repository = await workspace.repositoryOf(dirname(path));
  return (
    repository?.top ?? (project !== undefined && project !== path && contains(project, path) ? project : dirname(path))
  );
}

function ruleNameOf({ format }: Run): string {
  return formatWithId(format).names[0];
}

/** The runs, other than git's, that see a path: the nearest first, and in one folder by their rule files' names. */
export async function runsOver(workspace: Workspace, scope: Scope, path: string): Promise<Run[]> {
  const { runs, project } = await workspace.runsAround(scope, path);
  // A rule file in an ignored folder, or above the project, belongs to none of the project's runs.
  const near = await runsNear(workspace, path, await topFor(workspace, path, scope.project));
  const isMissed = (run: Run): boolean =>
    near.project.disk.files.some(
      (file) => isRuleFileName(basename(file)) && isOwnReader(run, file) && !project.disk.files.includes(file),
    ) && !runs.some(({ format, folder }) => format === run.format && folder === run.folder);
  return [...runs, ...near.runs.filter(isMissed)]
    .filter(({ format, folder }) => format !== GIT.id && isBelow(folder, path))
    .sort((a, b) => b.folder.length - a.folder.length || ruleNameOf(a).localeCompare(ruleNameOf(b), 'en'));
}

/** The runs that a file could be counted for. Each would give different counts. */
export async function runsToCount(
  workspace: Workspace,
  request: Request,
): Promise<{ runs: Run[]; unread?: string; refusal?: string }> {
  const { file } = request;
  const format = formatOfPath(file);
  const home = await workspace.home();
  if (!format?.isCountedByRun || (home && contains(dirname(file), home))) return { runs: [] };
  // A file over the limit is refused before any scan.
  if (((await workspace.inputs.stat(file))?.size ?? 0) > bytesLimitFor(file, LIMITS.fileBytes)) return { runs: [] };
  // The file's own folder is scanned first, so that the limit on files is not spent elsewhere.
  await workspace.scannerFor(file).ensure(dirname(file), format.dialect.view);
  const found = toolOf(format.id).isStatedAnywhere
    ? await workspace.runsAround(request, file)
    : await runsNear(workspace, file, await topFor(workspace, file, request.project));
  const { own, idle, unread } = readersOf(found, file);
  const wanted = request.format === undefined ? undefined : formatCalled(request.format)?.id;
  const readers = [...own, ...idle].filter((run) => run.format === (wanted ?? run.format));
  // Of the packages around a nested file, the nearest is the one that it is written for.
  const meant = format.packageFile ? readers.sort((a, b) => b.folder.length - a.folder.length).slice(0, 1) : readers;
  const isFirstOfKind = (run: Run): boolean =>
    run === meant.find((each) => each.format === run.format && each.folder === run.folder);
  return {
    runs: meant.filter(isFirstOfKind),
    unread: unread?.message,
    refusal: refusalsBehind(found.project, file).at(0)?.cause,
  };
}

/** Adds to a request the run that reads its file: the chosen run, or else the first. */
export async function withRun<T extends Request>(
  workspace: Workspace,
  request: T,
  isChosen: (run: Run) => boolean = () => true,
): Promise<T> {
  const { runs, unread, refusal } = await runsToCount(workspace, request);
  const run = runs.find(isChosen) ?? runs.at(0);
  const { file, project } = request;
  const id = run?.format ?? formatOfPath(file)?.id;
  if (!id || !(run || unread)) return request;
  const ofTool = toolOf(id).countCaveats?.({ file, project, run, unread, refusal }) ?? [];
  if (!run || unread) return { ...request, caveats: ofTool };
  const shown = ({ folder }: Run): string => quotedPath(project ?? folder, folder);
  const others = runs.filter((each) => each !== run).map((each) => `${titleOf(each)} in ${shown(each)}`);
  const caveats = [
    ...ofTool,
    ...(others.length
      ? [`This is counted for ${titleOf(run)} in ${shown(run)}. It is also read by ${others.join(', ')}.`]
      : []),
  ];
  return { ...request, format: run.format, run, caveats };
}
