// What the environment of a command says of its repository: git tells a hook which index is being committed, and a user may
// name a git directory and a work tree that lie apart.
import { dirname, fromNative, resolve, withRootSlash } from '../../core/text/paths';
import { type FileSystem, spellingOn } from '../disk/file-system';
import { Inputs } from '../disk/inputs';
import type { Environment } from '../environment';
import { gitDirAt } from './git-dir';
import { findRepository, type Repository, repositoryAt } from './repository';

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
