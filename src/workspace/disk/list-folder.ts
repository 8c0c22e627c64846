// Lists one folder for a scan. It makes a promise only where it must wait, as a local disk answers at once.
import type { Folder } from '../../core/engine/tree';
import { orNothingNow } from '../../core/text/or-nothing';
import { gitDirOf } from '../git/git-dir';
import { type DirectoryListing, type Eventually, type FileSystem, reasonOf } from './file-system';
import { type FolderMark, folderMarkOf } from './folder-mark';

export const EMPTY: DirectoryListing = { files: [], folders: [], links: [] };

export interface Wanted {
  readonly folder: Folder;
  readonly path: string;
}

export interface Listed extends Wanted {
  readonly listing: DirectoryListing;
  readonly mark: FolderMark | undefined;
  readonly isRepository: boolean;
  readonly failure?: string;
}

function failed({ folder, path }: Wanted, mark: FolderMark | undefined, error: unknown): Listed {
  return { folder, path, listing: EMPTY, mark, isRepository: false, failure: reasonOf(error) };
}

export function withListing(
  fs: FileSystem,
  { folder, path }: Wanted,
  mark: FolderMark | undefined,
  listing: DirectoryListing = EMPTY,
): Eventually<Listed> {
  const hasGit = listing.folders.includes('.git') || listing.files.includes('.git') || listing.links.includes('.git');
  if (!hasGit) return { folder, path, listing, mark, isRepository: false };
  return gitDirOf(path, fs).then((dirs) => ({ folder, path, listing, mark, isRepository: !!dirs }));
}

export function listFolder(
  fs: FileSystem,
  wanted: Wanted,
  inBackground: boolean,
  mark?: FolderMark,
): Eventually<Listed> {
  try {
    const listing = fs.list(wanted.path, inBackground);
    if (!(listing instanceof Promise)) return withListing(fs, wanted, mark, listing);
    return listing.then(
      (found) => withListing(fs, wanted, mark, found),
      (error: unknown) => failed(wanted, mark, error),
    );
  } catch (error) {
    return failed(wanted, mark, error);
  }
}

/** For a folder that is to be polled. */
export function listWithMark(fs: FileSystem, wanted: Wanted, inBackground: boolean): Eventually<Listed> {
  const stat = orNothingNow(() => fs.stat(wanted.path, true, inBackground));
  if (!(stat instanceof Promise)) return listFolder(fs, wanted, inBackground, folderMarkOf(stat));
  return stat.catch(() => undefined).then((found) => listFolder(fs, wanted, inBackground, folderMarkOf(found)));
}
