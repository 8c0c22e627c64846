// Which runs read a rule file, and which see a path.
import { bytesLimitFor, LIMITS } from '../core/engine/limits';
import { formatCalled, formatOfPath, formatWithId, GIT, isRuleFileName } from '../tools/registry';
import { isOwnReader } from '../tools/find-runs';
import { type Run, titleOf } from '../runs/run';
import { quotedPath } from '../core/text/display';
import { basename, contains, dirname, isBelow } from '../core/text/paths';
import type { Request, Scope } from '../workspace/sources/place';
import { type ProjectRuns, runsNear, runsOfProject } from '../workspace/sources/project';
import { projectAround } from '../workspace/sources/project-file';
import type { Workspace } from '../workspace/workspace';
import { refusalsBehind } from './check/unread';

/** The formats whose counts depend on the run: on its context, or on its packer. */
const COUNTED_BY_RUN = ['docker', 'buildah', 'npm'];

/** The outermost folder whose rules can apply to a path. A repository's own top belongs to the repository around it. */
export async function topFor(workspace: Workspace, path: string, project: string | undefined): Promise<string> {
  const repository = await workspace.repositoryOf(dirname(path));
  return (
    repository?.top ?? (project !== undefined && project !== path && contains(project, path) ? project : dirname(path))
  );
}

/** The runs of the project that holds a path: its repository, or only the part of that which is open. */
export async function runsAround(workspace: Workspace, scope: Scope, path: string): Promise<ProjectRuns> {
  const root = await projectAround(workspace, scope, dirname(path));
  const home = await workspace.home();
  // A question about one file is no reason to go through a whole home folder.
  if (home && contains(root, home)) return runsNear(workspace, path, root);
  return runsOfProject(workspace, { project: root, confined: scope.confined });
}

function ruleNameOf({ format }: Run): string {
  return formatWithId(format).names[0];
}

/** The runs of other tools than git that see a path: the nearest first, and in one folder by their rule files' names. */
export async function runsOver(workspace: Workspace, scope: Scope, path: string): Promise<Run[]> {
  const { runs, project } = await runsAround(workspace, scope, path);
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

/** The runs that may read a file of another tool, as npm does a .gitignore. */
export function mayAlsoRead(run: Run, file: string): boolean {
  const { reads = [], ships, readsNearestGitignore } = formatCalled(run.format) ?? {};
  const isListed = reads.some(({ names }) => names.some((name) => file.endsWith(`/${name}`)));
  if (!ships || isOwnReader(run, file)) return false;
  if (run.inherits?.files.includes(file)) return true;
  if (readsNearestGitignore) return basename(file) === GIT.names[0] && contains(dirname(file), run.folder);
  // Any file beside its own may be one that it includes.
  return isListed ? contains(run.folder, file) : run.format === 'gcloud' && dirname(file) === run.folder;
}

/** The runs that a file could be counted for, each with other counts. */
export async function runsToCount(
  workspace: Workspace,
  request: Request,
): Promise<{ runs: Run[]; unread?: string; refusal?: string }> {
  const { file } = request;
  const format = formatOfPath(file);
  const home = await workspace.home();
  if (!format || !COUNTED_BY_RUN.includes(format.id) || (home && contains(dirname(file), home))) return { runs: [] };
  // A file over the limit is refused before any scan.
  if (((await workspace.inputs.stat(file))?.size ?? 0) > bytesLimitFor(file, LIMITS.fileBytes)) return { runs: [] };
  // The file's own folder goes first, so that the limit on files is not spent elsewhere.
  await workspace.scannerFor(file).ensure(dirname(file), format.dialect.view);
  // All that tells of a package lies above its files, whereas a build may be stated anywhere.
  const { runs, idle, unread, project } = format.packs
    ? await runsNear(workspace, file, await topFor(workspace, file, request.project))
    : await runsAround(workspace, request, file);
  const wanted = request.format === undefined ? undefined : formatCalled(request.format)?.id;
  const readers = [...runs, ...idle].filter((run) => isOwnReader(run, file) && run.format === (wanted ?? run.format));
  const nearestFirst = format.packs ? readers.sort((a, b) => b.folder.length - a.folder.length).slice(0, 1) : readers;
  const isFirstOfKind = (run: Run): boolean =>
    run === nearestFirst.find(({ format: id, folder }) => id === run.format && folder === run.folder);
  return {
    runs: nearestFirst.filter(isFirstOfKind),
    unread: unread.find((each) => each.file === file)?.message,
    refusal: format.packs ? undefined : refusalsBehind(project, file).at(0)?.cause,
  };
}

/** The request for the run that reads its file: the chosen one, or else the first. */
export async function withRun<T extends Request>(
  workspace: Workspace,
  request: T,
  isChosen: (run: Run) => boolean = () => true,
): Promise<T> {
  const { runs, unread, refusal } = await runsToCount(workspace, request);
  const run = runs.find(isChosen) ?? runs.at(0);
  if (unread) return { ...request, caveats: [`${unread} It is counted as if its own folder were the context.`] };
  if (!run) return request;
  const shown = ({ folder }: Run): string => quotedPath(request.project ?? folder, folder);
  const others = runs.filter((each) => each !== run).map((each) => `${titleOf(each)} in ${shown(each)}`);
  const isElsewhere = run.guessed && !!run.copies && run.folder !== dirname(request.file);
  const caveats = [
    ...(refusal ? [`${refusal} So a build may be missing, or have another context.`] : []),
    ...(isElsewhere ? [`The build context is taken to be ${shown(run)}, a guess from the Dockerfile.`] : []),
    ...(others.length
      ? [`This is counted for ${titleOf(run)} in ${shown(run)}. It is also read by ${others.join(', ')}.`]
      : []),
  ];
  return { ...request, format: run.format, run, caveats };
}
