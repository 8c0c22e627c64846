// Finds the git directory of a work tree without running git.
import { decode } from '../../core/text/bytes';
import { dirname, join, resolve } from '../../core/text/paths';
import type { FileSystem } from '../disk/file-system';

export type FileReader = Pick<FileSystem, 'stat' | 'read'>;

export interface GitDirs {
  readonly own: string;
  /** What linked worktrees share, such as `config` and `info/exclude`. */
  readonly common: string;
}

const LONGEST_POINTER = 10_000;

async function pointerIn(fs: FileReader, path: string): Promise<string | undefined> {
  const stat = await fs.stat(path, true);
  const bytes = stat?.kind === 'file' && stat.size < LONGEST_POINTER ? await fs.read(path) : undefined;
  return bytes && decode(bytes).trimEnd();
}

/**
 * The git directory at a path, or the one that a file there points to. Git accepts only a directory that has `HEAD`,
 * `objects` and `refs`.
 */
export async function gitDirAt(path: string, fs: FileReader): Promise<GitDirs | undefined> {
  try {
    if (!(await fs.stat(path, true))) return undefined;
    const target = /^gitdir: (.+)/.exec((await pointerIn(fs, path)) ?? '')?.[1];
    const own = target ? resolve(dirname(path), target) : path;
    if (!/^(?:ref:\s*refs\/|[\da-f]{40})/.test((await pointerIn(fs, join(own, 'HEAD'))) ?? '')) return undefined;
    const common = resolve(own, (await pointerIn(fs, join(own, 'commondir'))) ?? '.');
    const whole = (await fs.stat(join(common, 'objects'), true)) && (await fs.stat(join(common, 'refs'), true));
    return whole ? { own, common } : undefined;
  } catch {
    return undefined;
  }
}

/** The git directory of a folder that is the top of a work tree. */
export function gitDirOf(folder: string, fs: FileReader): Promise<GitDirs | undefined> {
  return gitDirAt(join(folder, '.git'), fs);
}
