// Finds the projects and the rule files that a check of a whole folder covers.
import { unlessRefused } from '../core/engine/limits';
import type { Folder, Tree } from '../core/engine/tree';
import { dirname, join } from '../core/text/paths';
import { Categories } from '../paths/category';
import { isHandledByTool } from '../tools/declared-runs';
import { GIT } from '../tools/git/index';
import { configFilesOf } from '../tools/readers';
import { formatWithId, isRuleFileName } from '../tools/registry';
import { holdsEntries } from '../workspace/sources/listing';
import type { ProjectScope, Request } from '../workspace/sources/place';
import { outsideIgnoredFolders, runsOfProject } from '../workspace/sources/project';
import { associationsOf, projectFileOf } from '../workspace/sources/project-file';
import { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { policyFor } from './check/policy';
import { withRun } from './runs-of';

type FolderFilter = 'all' | 'skipDependencies';

/** Tests whether a folder below `root` is the project's own: not a link, a nested repository or `.git`. */
function ownFolderTest(tree: Tree, root: Folder, which: FolderFilter): (folder: Folder) => boolean {
  const categories = new Categories(tree, tree.pathOf(root));
  return (folder) =>
    folder.kind === 'folder' &&
    !folder.isRepository &&
    tree.names.texts[folder.name] !== '.git' &&
    (which === 'all' || !categories.isDependency(folder));
}

/** Git gives every clone an exclude file that holds only comments, which is not worth checking. */
async function holdsRules({ inputs }: Workspace, file: string): Promise<boolean> {
  return /^[^#\r\n]/m.test((await inputs.text(file).catch(() => 'unreadable')) ?? '');
}

/** The ignore files below a folder, apart from those of nested repositories. */
export function ignoreFilesIn(tree: Tree, from: Folder, which: FolderFilter): string[] {
  const ids = tree.names.idsWhere(isRuleFileName);
  return tree.locate(from, ids, ownFolderTest(tree, from, which));
}

/**
 * The folder itself and, if it is not a work tree, the repositories in it, such as the worktrees of a bare repository.
 */
export async function projectsIn(workspace: Workspace, scope: ProjectScope): Promise<string[]> {
  const { project } = scope;
  const scanner = workspace.scannerFor(project);
  const [root, { tree }] = [await scanner.ensure(project, GIT.dialect.view), scanner];
  if (await workspace.repositoryOf(project)) return [project];
  const found: string[] = [];
  const isOwn = ownFolderTest(tree, root, 'skipDependencies');
  tree.forEachFolder(root, (each) => {
    if (each === root) return true;
    if (each.isRepository) found.push(join(tree.pathOf(each), '.git'));
    return isOwn(each);
  });
  const ruleFiles = found.length ? ignoreFilesIn(tree, root, 'skipDependencies') : [];
  const seen = await outsideIgnoredFolders(workspace, scope, [...ruleFiles, ...found]);
  return [project, ...seen.filter((path) => found.includes(path)).map(dirname)];
}

/** The files that the project file gives a format, outside dependencies and nested repositories. */
async function associatedFiles(workspace: Workspace, scope: ProjectScope, root: Folder): Promise<Map<string, string>> {
  const projectFile = await projectFileOf(workspace, scope, scope.project);
  const [found, { tree }] = [new Map<string, string>(), workspace.scannerFor(scope.project)];
  if (!projectFile.associations.length && projectFile.runs.every(isHandledByTool)) return found;
  const formatAt = associationsOf(workspace, projectFile);
  const [task, pending, isOwn] = [new Task(), [root], ownFolderTest(tree, root, 'skipDependencies')];
  for (let folder = pending.pop(); folder; folder = pending.pop()) {
    const here = tree.pathOf(folder);
    for (const path of Array.from(folder.files, (name) => join(here, tree.names.texts[name]))) {
      const format = formatAt(path);
      if (format) found.set(path, format);
    }
    for (const child of folder.folders) if (isOwn(child)) pending.push(child);
    await task.yield();
  }
  return found;
}

/** The config files that have entries, each for the first run that reads it. */
async function configRequests(workspace: Workspace, scope: ProjectScope): Promise<Request[]> {
  const requests = new Map<string, Request>();
  for (const run of (await runsOfProject(workspace, scope)).runs) {
    const { config } = formatWithId(run.format);
    for (const file of configFilesOf(run).filter((each) => !requests.has(each))) {
      const text = await unlessRefused(workspace.inputs.text(file));
      if (config && text && (await unlessRefused(holdsEntries(workspace, config, file, text))))
        requests.set(file, { ...scope, file, format: run.format, run });
    }
  }
  return [...requests.values()];
}

/** Every ignore file and config file that is neither excluded, nor inside a folder which git ignores. */
export async function projectIgnoreFiles(workspace: Workspace, outer: ProjectScope): Promise<Request[]> {
  const requests: Request[] = [];
  for (const project of await projectsIn(workspace, outer)) {
    const scope = { ...outer, project };
    const { tree } = workspace.scannerFor(project);
    const root = tree.nearest(project).folder;
    const formats = await associatedFiles(workspace, scope, root);
    const named = new Set([...ignoreFilesIn(tree, root, 'all'), ...formats.keys()]);
    const { isExcluded } = await policyFor(workspace, scope, project, {});
    for (const file of await outsideIgnoredFolders(workspace, scope, [...named]))
      if (!isExcluded(file)) requests.push(await withRun(workspace, { ...scope, file, format: formats.get(file) }));
    for (const request of await configRequests(workspace, scope))
      if (!isExcluded(request.file) && !named.has(request.file)) requests.push(request);
    const repository = await workspace.repositoryOf(project);
    const excludeFile = repository?.top === project ? repository.excludeFile : undefined;
    const isNew = !requests.some(({ file }) => file === excludeFile);
    if (excludeFile && isNew && (await holdsRules(workspace, excludeFile)))
      requests.push({ ...scope, file: excludeFile });
  }
  return requests;
}
