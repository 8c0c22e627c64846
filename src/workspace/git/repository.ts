// Finds the repository that a folder belongs to, by its `.git` or by a command's environment.
import { ancestors, join } from '../../core/text/paths';
import type { Inputs } from '../disk/inputs';
import { isOn, settingsIn } from './config-reader';
import { gitDirOf, type GitDirs } from './git-dir';

export interface Repository {
  readonly top: string;
  readonly dirs: GitDirs;
  readonly excludeFile: string;
}

export function repositoryAt(top: string, dirs: GitDirs): Repository {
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
export async function findRepository(inputs: Inputs, folder: string): Promise<Repository | undefined> {
  for (const top of ancestors(folder)) {
    const found = await repositoryWithTop(inputs, top);
    if (found) return found === 'bare' ? undefined : found;
  }
  return undefined;
}
