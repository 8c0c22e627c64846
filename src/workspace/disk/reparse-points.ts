// Node lists every reparse point of Windows as a link: OneDrive's files and folders, mounted volumes and junctions.
// Git takes only a symbolic link for one. (libuv's src/win/fs.c, and compat/win32/dirent.c of Git for Windows.)
import { orNothingNow } from '../../core/text/or-nothing';
import { join } from '../../core/text/paths';
import type { DirectoryListing, Stat } from './file-system';

export interface LinkReader {
  /** As Node gives it: it follows by itself a reparse point that has no target to read. */
  stat(path: string, followLink: boolean): Stat | undefined;
  /** It throws for anything but a symbolic link and a junction. */
  readLink(path: string): string;
}

/**
 * Node cannot tell a junction from a symbolic link that names a folder by its drive. Such a link is taken for a junction:
 * that is the usual one, as it needs no privilege, and this way no file goes unseen.
 */
function isJunction(disk: LinkReader, path: string, target: string): boolean {
  return /^[a-z]:(?:\\|$)/i.test(target) && orNothingNow(() => disk.stat(path, true))?.kind === 'folder';
}

/** What the entry really is that Node has called a link. */
export function trueStat(disk: LinkReader, path: string, ofNode: Stat | undefined): Stat | undefined {
  const target = ofNode?.kind === 'link' ? orNothingNow(() => disk.readLink(path)) : undefined;
  return ofNode && target && isJunction(disk, path, target) ? { ...ofNode, kind: 'folder', isJunction: true } : ofNode;
}

function trueKind(disk: LinkReader, path: string): Stat['kind'] | 'junction' | undefined {
  const target = orNothingNow(() => disk.readLink(path));
  if (target === undefined) return orNothingNow(() => disk.stat(path, false))?.kind;
  return isJunction(disk, path, target) ? 'junction' : 'link';
}

export function trueListing(
  disk: LinkReader,
  folder: string,
  ofNode: DirectoryListing | undefined,
): DirectoryListing | undefined {
  if (!ofNode?.links.length) return ofNode;
  const [files, folders, links, junctions]: string[][] = [[...ofNode.files], [...ofNode.folders], [], []];
  for (const name of ofNode.links) {
    const kind = trueKind(disk, join(folder, name));
    if (kind === 'junction') junctions.push(name);
    if (kind === 'file') files.push(name);
    // What cannot be looked at may hold anything. As a folder it is reported, where as a link it would pass unseen.
    else if (kind === 'link' || kind === 'other') links.push(name);
    else folders.push(name);
  }
  return { files, folders, links, junctions };
}
