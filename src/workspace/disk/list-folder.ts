// Lists one folder for a scan. It makes a promise only where it must wait, as a local disk answers at once.
import type { Folder } from '../../engine/tree';
import { gitDirOf } from '../git/git-dir';
import { type Eventually, type FileSystem, type Listing, reasonOf } from './file-system';

export const EMPTY: Listing = { files: [], folders: [], links: [] };

export interface Wanted {
  readonly folder: Folder;
  readonly path: string;
}

export interface Listed extends Wanted {
  readonly listing: Listing;
  readonly isRepository: boolean;
  readonly failure?: string;
}

function failed({ folder, path }: Wanted, error: unknown): Listed {
  return { folder, path, listing: EMPTY, isRepository: false, failure: reasonOf(error) };
}

export function withListing(fs: FileSystem, { folder, path }: Wanted, listing: Listing = EMPTY): Eventually<Listed> {
  const hasGit = listing.folders.includes('.git') || listing.files.includes('.git') || listing.links.includes('.git');
  if (!hasGit) return { folder, path, listing, isRepository: false };
  return gitDirOf(path, fs).then((dirs) => ({ folder, path, listing, isRepository: !!dirs }));
}

export function listFolder(fs: FileSystem, wanted: Wanted, inBackground: boolean): Eventually<Listed> {
  try {
    const listing = fs.list(wanted.path, inBackground);
    if (!(listing instanceof Promise)) return withListing(fs, wanted, listing);
    return listing.then(
      (found) => withListing(fs, wanted, found),
      (error: unknown) => failed(wanted, error),
    );
  } catch (error) {
    return failed(wanted, error);
  }
}
