import { type Dirent, lstatSync, readdir, readFileSync, statSync } from 'node:fs';
import { decode, encode, hasStrayBytes } from '../text/bytes';
import { errorCode, type FileSystem, type Listing } from './file-system';

const REPLACEMENT = '\ufffd';
const WITH_TYPES = { withFileTypes: true } as const;
const IF_PRESENT = { throwIfNoEntry: false } as const;

export function nativePath(path: string): string | Buffer {
  if (path.length === 2 && path.endsWith(':')) return `${path}/`;
  return hasStrayBytes(path) ? encode(path) : path;
}

function isMissing(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '');
}

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isMissing(error)) return undefined;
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
    new Promise((resolve, reject) => {
      const native = nativePath(path);
      const fail = (error: Error): void => (isMissing(error) ? resolve(undefined) : reject(error));
      readdir(native, WITH_TYPES, (error, entries) => {
        const listing = error ? undefined : sortOut(entries);
        if (error) fail(error);
        else if (listing) resolve(listing);
        // Node garbles a name that is not UTF-8, so such a folder is read again as bytes.
        else
          readdir(native, { ...WITH_TYPES, encoding: 'buffer' }, (again, raw) =>
            again ? fail(again) : resolve(sortOut(raw)),
          );
      });
    }),

  stat(path, followLink) {
    const stat = unlessMissing(() => (followLink ? statSync : lstatSync)(nativePath(path), IF_PRESENT));
    if (!stat) return undefined;
    const kind = stat.isFile() ? 'file' : stat.isDirectory() ? 'folder' : stat.isSymbolicLink() ? 'link' : 'other';
    return { kind, size: stat.size, changedAt: Math.max(stat.ctimeMs, stat.mtimeMs), identity: stat.ino };
  },

  read: (path) => unlessMissing(() => readFileSync(nativePath(path))),
};
