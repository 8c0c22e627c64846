// The file system of this machine, through `node:fs`.
import {
  closeSync,
  type Dirent,
  lstat,
  lstatSync,
  openSync,
  readSync,
  readdir,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  stat,
  type Stats,
  statSync,
} from 'node:fs';
import { decode, encode, hasStrayBytes } from '../../core/text/bytes';
import { fromNative, isShare, rebase, rootOf, withRootSlash } from '../../core/text/paths';
import { type DirectoryListing, errorCode, type FileSystem, type LocalDisk, type Stat } from './file-system';
import { type LinkReader, trueListing, trueStat } from './reparse-points';
import { ownSpelling } from './spelling';

const REPLACEMENT = '\ufffd';
const WITH_TYPES = { withFileTypes: true } as const;
const IF_PRESENT = { throwIfNoEntry: false } as const;

export function nativePath(path: string): string | Buffer {
  return hasStrayBytes(path) ? encode(path) : withRootSlash(path);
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

function kindOf(entry: Stats): Stat['kind'] {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'other';
}

function statOf(found: Stats | undefined): Stat | undefined {
  if (!found) return undefined;
  const { size, ctimeMs, mtimeMs, ino } = found;
  return { kind: kindOf(found), size, changedAt: Math.max(ctimeMs, mtimeMs), identity: ino };
}

const asNodeSees: LinkReader = {
  stat: (path, followLink) =>
    statOf(unlessMissing(() => (followLink ? statSync : lstatSync)(nativePath(path), IF_PRESENT))),
  readLink: (path) => readlinkSync(nativePath(path)),
};

function listingOf(entries: readonly Dirent<string | Buffer>[]): DirectoryListing | undefined {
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

function listNow(path: string): DirectoryListing | undefined {
  const native = nativePath(path);
  // Node garbles a name that is not UTF-8, so such a folder is read again as bytes.
  const listing = unlessMissing(
    () =>
      listingOf(readdirSync(native, WITH_TYPES)) ??
      listingOf(readdirSync(native, { ...WITH_TYPES, encoding: 'buffer' })),
  );
  return trueListing(asNodeSees, path, listing);
}

/** An error, or a name that is not UTF-8, is left to `listNow`. */
function listInBackground(path: string): Promise<DirectoryListing | undefined> {
  const usual = new Promise<DirectoryListing | undefined>((resolve) =>
    readdir(nativePath(path), WITH_TYPES, (error, entries) => resolve(error ? undefined : listingOf(entries))),
  );
  return usual.then((listing) => trueListing(asNodeSees, path, listing) ?? listNow(path));
}

function statNow(path: string, followLink: boolean): Stat | undefined {
  return trueStat(asNodeSees, path, asNodeSees.stat(path, followLink));
}

function statInBackground(path: string, followLink: boolean): Promise<Stat | undefined> {
  return new Promise((resolve, reject) =>
    (followLink ? stat : lstat)(nativePath(path), (error, found) =>
      error && !isMissing(error) ? reject(error) : resolve(trueStat(asNodeSees, path, statOf(found))),
    ),
  );
}

function readStart(path: string, most: number): Uint8Array {
  const file = openSync(nativePath(path), 'r');
  const bytes = Buffer.alloc(most);
  try {
    return bytes.subarray(0, readSync(file, bytes));
  } finally {
    closeSync(file);
  }
}

/** A drive that is mapped to a share keeps its letter, as VS Code bars the shares that the user has not allowed. */
function realPath(path: string): string | undefined {
  const resolved = (each: string): string => fromNative(decode(realpathSync.native(nativePath(each), 'buffer')));
  return unlessMissing(() => {
    const real = resolved(path);
    const root = rootOf(path);
    return isShare(real) && !isShare(path) ? rebase(real, resolved(root), root) : real;
  });
}

export const localDisk: LocalDisk = {
  list: listNow,
  stat: statNow,
  realPath,
  realPathSpells: ['win32', 'darwin'].includes(process.platform),
};

export const disk: FileSystem = {
  list: (path, inBackground) => (inBackground ? listInBackground(path) : listNow(path)),
  stat: (path, followLink, inBackground) => (inBackground ? statInBackground : statNow)(path, followLink),
  read: (path, most) => unlessMissing(() => (most ? readStart(path, most) : readFileSync(nativePath(path)))),
  realPath,
  spelling: (path, projects) => ownSpelling(localDisk, path, projects),
};
