// Finds the repository that a folder belongs to, by its `.git` or by a command's environment.
import { ancestors, dirname, fromNative, join, resolve, withRootSlash } from '../../core/text/paths';
import { type FileSystem, spellingOn } from '../disk/file-system';
import { Inputs } from '../disk/inputs';
import type { Environment } from '../environment';
import { isOn, settingsIn } from './config-reader';
import { gitDirAt, gitDirOf, type GitDirs } from './git-dir';

export interface Repository {
  readonly top: string;
  readonly dirs: GitDirs;
  readonly excludeFile: string;
}

function repositoryAt(top: string, dirs: GitDirs): Repository {
  return { top, dirs, excludeFile: join(dirs.common, 'info/exclude') };
}

/** A bare repository has no work tree, even where a `.git` file points to it. Its linked worktrees are not bare. */
async function isBare(inputs: Inputs, { own, common }: GitDirs): Promise<boolean> {
  const text = own === common ? await inputs.text(join(common, 'config')).catch(() => undefined) : undefined;
  return isOn([...settingsIn(text ?? '')].findLast(({ key }) => key === 'core.bare')?.value);
}

/** The repository whose work tree starts in this very folder. `stated` is a repository that the environment names. */
export async function repositoryWithTop(
  inputs: Inputs,
  top: string,
  stated?: Repository,
): Promise<Repository | 'bare' | undefined> {
  if (top === stated?.top) return stated;
  const dirs = await gitDirOf(top, inputs);
  return dirs && ((await isBare(inputs, dirs)) ? 'bare' : repositoryAt(top, dirs));
}

/** The innermost repository that holds a folder: a nested one, a submodule or a linked worktree before its parent. */
async function findRepository(inputs: Inputs, folder: string): Promise<Repository | undefined> {
  for (const top of ancestors(folder)) {
    const found = await repositoryWithTop(inputs, top);
    if (found) return found === 'bare' ? undefined : found;
  }
  return undefined;
}

/**
 * The repository that a command's environment names. Git tells a hook which index is being committed, and a user may
 * name a git directory and a work tree that lie apart.
 */
interface StatedRepository extends Repository {
  /** The variables that git needs for this repository, and must not get for any other. */
  readonly variables: Environment;
}

/** GIT_DIR alone is passed over: a hook has it, and may have changed to another folder since. */
export async function statedRepository(
  fs: FileSystem,
  { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE }: Environment,
  cwd: string,
): Promise<StatedRepository | undefined> {
  if (!GIT_WORK_TREE && !GIT_INDEX_FILE) return undefined;
  const inputs = new Inputs(fs);
  const pathFrom = (folder: string, value: string): Promise<string> =>
    spellingOn(fs, resolve(folder, fromNative(value)));
  const found = await findRepository(inputs, cwd);
  const dirs = GIT_WORK_TREE && GIT_DIR ? await gitDirAt(await pathFrom(cwd, GIT_DIR), inputs) : found?.dirs;
  const top = GIT_WORK_TREE ? await pathFrom(cwd, GIT_WORK_TREE) : found?.top;
  if (!dirs || !top) return undefined;

  const index = GIT_INDEX_FILE && (await pathFrom(top, GIT_INDEX_FILE));
  const owner = index && (await gitDirAt(dirname(index), inputs));
  const isOwnIndex = !!index && (!owner || owner.own === (await pathFrom(top, dirs.own)));
  const variables = {
    ...(GIT_WORK_TREE && { GIT_DIR: dirs.own, GIT_WORK_TREE: withRootSlash(top) }),
    ...(isOwnIndex && { GIT_INDEX_FILE: index }),
  };
  return { ...repositoryAt(top, dirs), variables };
}
