import { ancestors, dirname } from '../../core/text/paths';
import { type FileSystem, orNothing, realPathOn } from './file-system';

/** Where a link or a junction leads. A `loop` is a folder that it lies in. */
export async function destinationOf(fs: FileSystem, link: string): Promise<'folder' | 'loop' | 'other'> {
  const target = await orNothing(() => fs.stat(link, true));
  if (target?.kind !== 'folder') return 'other';
  for (const above of ancestors(dirname(link))) {
    if ((await orNothing(() => fs.stat(above, true)))?.identity !== target.identity) continue;
    // Two folders can have one number: on two volumes, or where it is too long for JavaScript, as on NTFS.
    if ((await realPathOn(fs, above)) === (await realPathOn(fs, link))) return 'loop';
  }
  return 'folder';
}
