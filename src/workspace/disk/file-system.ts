// The interface through which the workspace reads any file system, and the helpers that work on each.
import { messageOf } from '../../core/text/display';

export interface DirectoryListing {
  readonly files: readonly string[];
  readonly folders: readonly string[];
  readonly links: readonly string[];
  /** The names in `folders` that are Windows junctions, which git enters and other tools take for links. */
  readonly junctions?: readonly string[];
}

export interface Stat {
  readonly kind: 'file' | 'folder' | 'link' | 'other';
  readonly size: number;
  /** In milliseconds. A folder's time moves when an entry comes or goes. */
  readonly changedAt: number;
  /** The inode, or 0 where there is none. */
  readonly identity: number;
  /** Set only where links are not followed. */
  readonly isJunction?: boolean;
}

/** A local disk answers some calls at once, which makes polling several times cheaper. */
export type Eventually<T> = T | Promise<T>;

/** Each call gives undefined for a path that is not there, and throws for a path that cannot be read. */
export interface FileSystem {
  /** `inBackground` asks for the work to be done on another thread. */
  list(path: string, inBackground?: boolean): Eventually<DirectoryListing | undefined>;
  stat(path: string, followLink: boolean, inBackground?: boolean): Eventually<Stat | undefined>;
  /** With `most`, the read may stop after that many bytes. */
  read(path: string, most?: number): Eventually<Uint8Array | undefined>;
  /** The path with every link in it resolved. A file system without links need not have this method. */
  realPath?(path: string): Eventually<string | undefined>;
  /** The path as the disk spells it. See `ownSpelling`. */
  spelling?(path: string, projects?: readonly string[]): Eventually<string>;
  readonly readAhead?: {
    /** A scan lists this many folders alone first, since a second thread pays only in a larger scan. */
    readonly foldersAlone: number;
    /** Lists these folders on another thread, with all below them. */
    start(folders: readonly string[], options: ReadAheadOptions): Promise<ReadAhead | undefined>;
  };
}

export interface ReadAheadOptions {
  /** The names of folders that are not to be entered. */
  readonly skipped: readonly string[];
  /** Whether to take each folder's `FolderMark` too. */
  readonly withMarks: boolean;
}

/**
 * One folder as the second thread has listed it. If that failed there is no listing, and the caller lists the folder
 * itself to get the real error.
 */
export type ReadAheadListing = readonly [path: string, listing?: DirectoryListing, mark?: FolderMark];

/**
 * The listings of the second thread, in depth-first order: each folder before its subfolders, and those in their
 * listing's order.
 */
export interface ReadAhead {
  /** Drops all listings before this folder's. Undefined if this folder's has not arrived yet. */
  take(path: string): ReadAheadListing | undefined;
  stop(): void;
}

/** A disk of this machine, which answers at once. */
export interface LocalDisk {
  list(path: string): DirectoryListing | undefined;
  stat(path: string, followLink: boolean): Stat | undefined;
  realPath(path: string): string | undefined;
  /** On Windows and macOS, `realPath` gives each name as it is stored. On Linux it leaves the case as it was typed. */
  readonly realPathSpells?: boolean;
}

/** Treats what cannot be read as missing. */
export async function orNothing<T>(ask: () => Eventually<T | undefined>): Promise<T | undefined> {
  try {
    return await ask();
  } catch {
    return undefined;
  }
}

/** Undefined for a path that is missing or cannot be resolved, and on a file system without links. */
export function realPathOn(fs: FileSystem, path: string): Promise<string | undefined> {
  return orNothing(() => fs.realPath?.(path));
}

/** The path as this file system spells it, or as it is if the file system cannot tell. */
export async function spellingOn(fs: FileSystem, path: string, projects?: readonly string[]): Promise<string> {
  return (await orNothing(() => fs.spelling?.(path, projects))) ?? path;
}

/** The first `most` bytes, or undefined for a file that is missing or cannot be read. */
export async function startOfFile(fs: FileSystem, path: string, most: number): Promise<Uint8Array | undefined> {
  return (await orNothing(() => fs.read(path, most)))?.subarray(0, most);
}

/** A small integer that changes with the file. It is never 0. */
export function stampOf(stat: Stat | undefined): number {
  if (!stat) return 1;
  const digest =
    Math.imul(stat.identity | 0, 0x9e3779b1) ^ ((stat.changedAt * 1000) % 2 ** 30) ^ Math.imul(stat.size | 0, 31);
  return (digest & 0x3fffffff) | 2;
}

/** A change within this time of the last one may leave a folder's time as it was. */
const COARSEST_CLOCK_MS = 2000;

/**
 * What a poll compares a folder with. The mark must be taken before the folder is listed, so that no change falls in
 * between.
 */
export interface FolderMark {
  readonly stamp: number;
  /** The folder changed so recently that a further change may not move its time. */
  readonly isUnsettled: boolean;
}

/** `stat` must have been read just now. */
export function folderMarkOf(stat: Stat | undefined): FolderMark {
  return { stamp: stampOf(stat), isUnsettled: !!stat && Math.abs(Date.now() - stat.changedAt) < COARSEST_CLOCK_MS };
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'its path is too long',
  ELOOP: 'its links form a loop',
  ENOSPC: 'the disk is full',
  EBUSY: 'another program holds it',
  EISDIR: 'it is a folder',
};

export function reasonOf(error: unknown): string {
  const code = errorCode(error);
  return REASONS[code ?? ''] ?? code ?? messageOf(error);
}
