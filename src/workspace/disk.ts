import { type Dirent, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { decode, encode, hasStrayBytes } from '../text/bytes';
import { errorCode, type FileSystem, type Listing } from './file-system';

const REPLACEMENT = '\ufffd';
const WITH_TYPES = { withFileTypes: true } as const;
const IF_PRESENT = { throwIfNoEntry: false } as const;

export function nativePath(path: string): string | Buffer {
  if (path.length === 2 && path.endsWith(':')) return `${path}/`;
  return hasStrayBytes(path) ? encode(path) : path;
}

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

function sortOut(entries: readonly Dirent<string | Buffer>[]): Listing | undefined {
  const listing = { files: [] as string[], folders: [] as string[], links: [] as string[] };
  for (const entry of entries) {
    if (typeof entry.name === 'string' && entry.name.includes(REPLACEMENT)) return undefined;
    const name = typeof entry.name === 'string' ? entry.name : decode(entry.name);
    if (entry.isFile()) listing.files.push(name);
    else if (entry.isDirectory()) listing.folders.push(name);
    else if (entry.isSymbolicLink()) listing.links.push(name);
  }
  return listing;
}

export const disk: FileSystem = {
  list: (path) =>
    unlessMissing(() => {
      const native = nativePath(path);
      // Node garbles a name that is not UTF-8, so such a folder is read again as bytes.
      return (
        sortOut(readdirSync(native, WITH_TYPES)) ?? sortOut(readdirSync(native, { ...WITH_TYPES, encoding: 'buffer' }))
      );
    }),

  stat(path, followLink) {
    const stat = unlessMissing(() => (followLink ? statSync : lstatSync)(nativePath(path), IF_PRESENT));
    if (!stat) return undefined;
    const kind = stat.isFile() ? 'file' : stat.isDirectory() ? 'folder' : stat.isSymbolicLink() ? 'link' : 'other';
    return { kind, size: stat.size, changedAt: Math.max(stat.ctimeMs, stat.mtimeMs), identity: stat.ino };
  },

  read: (path) => unlessMissing(() => readFileSync(nativePath(path))),
};
