// Searches a project for marker files, hands them to the tools to find their runs, and remembers the result.
import { unlessRefused } from '../../core/engine/limits';
import { PathJudge } from '../../core/engine/path-steps';
import { Folder, type Tree, type View } from '../../core/engine/tree';
import { parse } from '../../core/formats/parse';
import { decode } from '../../core/text/bytes';
import { ancestors, basename, contains, dirname, join, relative } from '../../core/text/paths';
import { Categories } from '../../paths/category';
import { holdsTestInputs } from '../../paths/fixtures';
import { FOREIGN_FOLDERS } from '../../paths/folder-names';
import { Project, type ProjectDisk } from '../../runs/project';
import type { DeclaredRun, FoundRuns } from '../../runs/run';
import { findRuns, isMarker, isMarkerIn, isMarkerName, MARKER_FOLDERS } from '../../tools/find-runs';
import { GIT, gitRun } from '../../tools/git/index';
import { isRuleFileName, PACKAGE_FILES } from '../../tools/registry';
import { orNothing, spellingOn, stampOf, startOfFile } from '../disk/file-system';
import { Task } from '../task';
import type { Workspace } from '../workspace';
import { type ProjectScope, requestOf } from './place';
import { projectFileOf } from './project-file';
import { RuleTally } from './rule-tally';
import { openSubject } from './subject';

/** No run is looked for in a dependency, so a folder with the name of a dependency folder need not even be listed. */
const WITHOUT_DEPENDENCIES: View = { unseen: FOREIGN_FOLDERS, links: 'entry', entersJunctions: true };
const START_BYTES = 500;
/** The largest file whose first lines are read. A virtual file system can read a file only whole. */
const LARGEST_TO_START = 20_000_000;

export interface ProjectRuns extends Required<FoundRuns> {
  readonly project: Project;
}

interface FolderToSearch {
  readonly folder: Folder;
  readonly path: string;
  /** The folder lies among the inputs of tests. A package there is read by a test, and never published. */
  readonly isTestInput: boolean;
}

async function markerFilesIn(tree: Tree, root: Folder): Promise<string[]> {
  const { texts } = tree.names;
  const task = new Task();
  const top = tree.pathOf(root);
  const categories = new Categories(tree, top);
  const packageFiles = new Set(PACKAGE_FILES.map((name) => tree.names.idOf(name)));
  const pending: FolderToSearch[] = [{ folder: root, path: top, isTestInput: false }];
  const found: string[] = [];
  // Names such as package.json recur by the thousand.
  const answers = new Array<boolean | undefined>(texts.length);
  const hasMarkerName = (id: number): boolean => (answers[id] ??= isMarkerName(texts[id]));
  for (let stop = pending.pop(); stop; stop = pending.pop()) {
    const { folder, path, isTestInput } = stop;
    const folderName = texts[folder.name];
    const isMarkerFolder = MARKER_FOLDERS.has(folderName);
    for (const id of folder.files) {
      if (isTestInput && packageFiles.has(id)) continue;
      if (hasMarkerName(id) || (isMarkerFolder && isMarkerIn(folderName, texts[id]))) found.push(join(path, texts[id]));
    }
    const holdsInputs = isTestInput || (folder.folders.length > 0 && holdsTestInputs(relative(top, path)));
    for (const child of folder.folders) {
      const name = texts[child.name];
      if (child.kind !== 'folder' && hasMarkerName(child.name)) found.push(join(path, name));
      if (child.kind === 'folder' && !child.isRepository && name !== '.git' && !categories.isDependency(child))
        pending.push({ folder: child, path: join(path, name), isTestInput: holdsInputs });
    }
    if (task.shouldYield) await task.yield();
  }
  return found;
}

function outerFirst(paths: readonly string[]): string[] {
  const ranked = paths.map((path) => ({ path, depth: path.split('/').length }));
  return ranked.sort((a, b) => a.depth - b.depth || (a.path < b.path ? -1 : 1)).map(({ path }) => path);
}

/** The files whose folder git does not ignore, outer ones first. `files` must include each .gitignore. */
export async function outsideIgnoredFolders(
  workspace: Workspace,
  scope: ProjectScope,
  files: readonly string[],
): Promise<string[]> {
  const { project } = scope;
  const paths = files.filter((file) => basename(file) === GIT.names[0]);
  const { entries, decider } = await openSubject(workspace, requestOf(gitRun(project), scope), { paths });
  const judge = new PathJudge(entries, decider);
  const task = new Task();
  const seen = new Set([project]);
  for (const folder of new Set(files.map(dirname))) {
    if (!seen.has(folder) && !judge.verdict(folder, true).ignored) seen.add(folder);
    if (task.shouldYield) await task.yield();
  }
  return outerFirst(files.filter((file) => seen.has(dirname(file))));
}

async function spellingIn(workspace: Workspace, root: string, path: string): Promise<string> {
  if (workspace.scannerFor(root).tree.kindAt(path) || !contains(root, path)) return path;
  return spellingOn(workspace.options.fs, path, [root]);
}

/**
 * Asks the scanned tree, which needs no call to the disk and adds no path to poll. The tree cannot see behind a link.
 */
function kindInTree(tree: Tree, path: string): ReturnType<Tree['kindAt']> | 'unknown' {
  const { folder, rest } = tree.nearest(path);
  if (!contains(tree.path, path) || !folder.listed || folder.kind !== 'folder') return 'unknown';
  if (!rest.length) return 'folder';
  return rest.length === 1 ? tree.kindIn(folder, rest[0]) : undefined;
}

function projectDiskOf(
  workspace: Workspace,
  root: string,
  files: readonly string[],
  declared: ProjectDisk['declared'],
): ProjectDisk {
  const { inputs, options } = workspace;
  const { tree } = workspace.scannerFor(root);
  const task = new Task();
  return {
    root,
    files,
    declared,
    isMarker,
    parse,
    text: (path, limit) => inputs.text(path, limit),
    parsed: (path, syntax, text, payer) => workspace.parsings.of(path, syntax, text, payer),
    async startOf(path) {
      const stat = await inputs.stat(path);
      if (stat?.kind !== 'file' || stat.size > LARGEST_TO_START) return '';
      // The file may be a lock file of megabytes, so only its start is read and kept.
      return workspace.memo(`start ${path}`, String(stampOf(stat)), async () =>
        decode((await startOfFile(options.fs, path, START_BYTES)) ?? new Uint8Array()),
      );
    },
    async kindAt(path) {
      // Every tool calls `kindAt` before it reads a file, so yielding here lets a long search make way for typing.
      if (task.shouldYield) await task.yield();
      const known = kindInTree(tree, path);
      const kind = known === 'unknown' ? (await inputs.stat(path))?.kind : known;
      return kind === 'file' || kind === 'folder' ? kind : undefined;
    },
    spelling: (path) => spellingIn(workspace, root, path),
    namesIn: (path) => tree.namesIn(path),
  };
}

async function runsAmong(workspace: Workspace, scope: ProjectScope, files: readonly string[]): Promise<ProjectRuns> {
  const { project: root } = scope;
  const { runs } = await projectFileOf(workspace, scope, root);
  const spelt = async (run: DeclaredRun): Promise<DeclaredRun> => ({
    ...run,
    folder: await spellingIn(workspace, root, run.folder),
    file: run.file && (await spellingIn(workspace, root, run.file)),
  });
  const declared = await Promise.all(runs.filter(({ folder }) => contains(root, folder)).map(spelt));
  const project = new Project(projectDiskOf(workspace, root, files, declared));
  return { project, ...(await findRuns(project)) };
}

async function refuseTooManyRules({ inputs }: Workspace, files: readonly string[]): Promise<void> {
  const [tally, task] = [new RuleTally(), new Task()];
  for (const file of files.filter((each) => isRuleFileName(basename(each)))) {
    tally.add((await unlessRefused(inputs.text(file))) ?? '');
    if (task.shouldYield) await task.yield();
  }
}

/** The runs are found again only after a change on disk. */
export async function runsOfProject(workspace: Workspace, scope: ProjectScope): Promise<ProjectRuns> {
  const { project, confined } = scope;
  const scanner = workspace.scannerFor(project);
  const root = await scanner.ensure(project, WITHOUT_DEPENDENCIES);
  const { tree, diskRevision } = scanner;
  return workspace.memo(`runs ${confined} ${project}`, `${diskRevision} ${workspace.inputs.revision}`, async () => {
    const files = await workspace.memo(`markers ${project}`, String(diskRevision), () => markerFilesIn(tree, root));
    const own = await outsideIgnoredFolders(workspace, scope, files);
    await refuseTooManyRules(workspace, own);
    return runsAmong(workspace, scope, own);
  });
}

/** The marker files in the folders above a path, up to `top`, nearest first. */
export async function filesAbove({ options }: Workspace, path: string, top: string): Promise<string[]> {
  const found: string[][] = [];
  for (const folder of ancestors(dirname(path), top)) {
    const listing = await orNothing(() => options.fs.list(folder));
    const names = [...(listing?.files ?? []), ...(listing?.links ?? [])];
    found.push(
      names
        .filter(isMarkerName)
        .sort()
        .map((name) => join(folder, name)),
    );
  }
  return found.flat();
}

/**
 * The runs that the marker files above a path show, found without a scan. A build that is stated elsewhere is only
 * guessed.
 */
export function runsNear(workspace: Workspace, path: string, top: string): Promise<ProjectRuns> {
  const find = async (): Promise<ProjectRuns> =>
    runsAmong(workspace, { project: top }, outerFirst(await filesAbove(workspace, path, top)));
  // Changes are noticed only in a scanned folder, so only there can the result be remembered.
  const isWatched = workspace.scannerFor(path).tree.folderAt(dirname(path))?.listed;
  return isWatched ? workspace.memo(`near ${top} ${dirname(path)}`, workspace.revisionAt(path), find) : find();
}
