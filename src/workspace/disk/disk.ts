import {
  closeSync,
  type Dirent,
  lstatSync,
  openSync,
  readSync,
  readdir,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { decode, encode, hasStrayBytes } from '../../text/bytes';
import { fromNative } from '../../text/paths';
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

function listNow(path: string): Listing | undefined {
  const native = nativePath(path);
  // Node garbles a name that is not UTF-8, so such a folder is read again as bytes.
  return unlessMissing(
    () =>
      sortOut(readdirSync(native, WITH_TYPES)) ?? sortOut(readdirSync(native, { ...WITH_TYPES, encoding: 'buffer' })),
  );
}

/** Anything unusual is left to `listNow`. */
function listInBackground(path: string): Promise<Listing | undefined> {
  const usual = new Promise<Listing | undefined>((resolve) =>
    readdir(nativePath(path), WITH_TYPES, (error, entries) => resolve(error ? undefined : sortOut(entries))),
  );
  return usual.then((listing) => listing ?? listNow(path));
}

function readStart(path: string, most: number): Uint8Array {
  const [file, bytes] = [openSync(nativePath(path), 'r'), Buffer.alloc(most)];
  try {
    return bytes.subarray(0, readSync(file, bytes));
  } finally {
    closeSync(file);
  }
}

export const disk: FileSystem = {
  list: (path, inBackground) => (inBackground ? listInBackground(path) : listNow(path)),

  stat(path, followLink) {
    const stat = unlessMissing(() => (followLink ? statSync : lstatSync)(nativePath(path), IF_PRESENT));
    if (!stat) return undefined;
    const kind = stat.isFile() ? 'file' : stat.isDirectory() ? 'folder' : stat.isSymbolicLink() ? 'link' : 'other';
    return { kind, size: stat.size, changedAt: Math.max(stat.ctimeMs, stat.mtimeMs), identity: stat.ino };
  },

  read: (path, most) => unlessMissing(() => (most ? readStart(path, most) : readFileSync(nativePath(path)))),

  realPath: (path) => unlessMissing(() => fromNative(decode(realpathSync.native(nativePath(path), 'buffer')))),
};
