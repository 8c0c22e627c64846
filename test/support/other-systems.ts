import { type LocalDisk, ownSpelling, trueListing, trueStat } from '../doors/workspace';
import { workspace } from './engine';
import { MemoryDisk } from './memory-disk';

/** NTFS ignores case, and APFS the Unicode form as well. */
export const ntfs = (files: Record<string, string> | string[]) => new MemoryDisk(files, (name) => name.toUpperCase());
export const apfs = (files: Record<string, string> | string[]) =>
  new MemoryDisk(files, (name) => name.normalize('NFD').toLowerCase());

/** The product's own layers over a disk that answers as Node does. */
export function asProductSees(memory: MemoryDisk) {
  const local: LocalDisk = {
    list: (path) => trueListing(memory, path, memory.list(path)),
    stat: (path, followLink) => trueStat(memory, path, memory.stat(path, followLink)),
    realPath: (path) => memory.realPath(path),
  };
  return {
    ...local,
    read: (path: string) => memory.read(path),
    spelling: (path: string, projects?: readonly string[]) => ownSpelling(local, path, projects),
  };
}

export const workspaceOn = (memory: MemoryDisk, options = {}) =>
  workspace({ fs: asProductSees(memory), git: undefined, env: {}, ...options });
