// Corrects what Node says of Windows' reparse points. Node lists each as a link: OneDrive's files and folders, mounted
// volumes and junctions. Git takes only a symbolic link for a link. (libuv's src/win/fs.c, and compat/win32/dirent.c of
// Git for Windows.)
import { orNothingNow } from '../../core/text/calls';
import { join } from '../../core/text/paths';
import type { DirectoryListing, Stat } from './file-system';

export interface LinkReader {
  /** Node's own answer. Node always follows a reparse point that has no target to read. */
  stat(path: string, followLink: boolean): Stat | undefined;
  /** Throws for anything but a symbolic link and a junction. */
  readLink(path: string): string;
}

/**
 * Node cannot tell a junction from a symbolic link that names a folder by its drive. Such a link is taken for a
 * junction: junctions are commoner, as they need no privilege, and this way no file goes unseen.
 */
function isJunction(disk: LinkReader, path: string, target: string): boolean {
  return /^[a-z]:(?:\\|$)/i.test(target) && orNothingNow(() => disk.stat(path, true))?.kind === 'folder';
}

/** The real kind of an entry that Node has called a link. */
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
    // An entry that cannot be looked at may hold anything. As a folder it is reported, but as a link it would pass
    // unseen.
    else if (kind === 'link' || kind === 'other') links.push(name);
    else folders.push(name);
  }
  return { files, folders, links, junctions };
}
