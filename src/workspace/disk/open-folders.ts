import { contains, rebase } from '../../core/text/paths';
import type { LocalDisk } from './file-system';
import { ownSpelling } from './spelling';

interface OpenFolder {
  readonly given: string;
  readonly own: string;
}

/**
 * The folders that an editor has open. The editor may name them through a link, or in another case or form than the
 * disk does.
 */
export class OpenFolders {
  /** The innermost come first. */
  private readonly byGiven: readonly OpenFolder[];
  private readonly byOwn: readonly OpenFolder[];

  constructor(
    private readonly disk: LocalDisk,
    given: readonly string[],
    /** On macOS the editor composes every name that it reads from the disk. */
    private readonly composes: boolean,
  ) {
    const folders = given.map((path) => ({ given: path, own: ownSpelling(disk, path) }));
    this.byGiven = [...folders].sort((a, b) => b.given.length - a.given.length);
    this.byOwn = [...folders].sort((a, b) => b.own.length - a.own.length);
  }

  /** The disk's spelling of a path that the editor gives. */
  own(path: string): string {
    const projects = this.byOwn.map(({ own }) => own);
    return ownSpelling(this.disk, this.roughly(path), projects);
  }

  /** As `own`, but without a call to the disk: only the open folder's part of the path gets the disk's spelling. */
  roughly(path: string): string {
    const folder = this.byGiven.find(({ given }) => contains(given, path));
    return folder ? rebase(path, folder.given, folder.own) : path;
  }

  /** The path by which the editor knows a file, so that it is not opened twice, or as if from outside. */
  given(path: string): string {
    const folder = this.byOwn.find(({ own }) => contains(own, path));
    if (!folder) return path;
    const spelt = (each: string): string => (this.composes ? each.normalize('NFC') : each);
    return rebase(spelt(path), spelt(folder.own), folder.given);
  }

  /** The open folder that holds a path of the disk's spelling. */
  holding(path: string): string | undefined {
    return this.byOwn.find(({ own }) => contains(own, path))?.own;
  }
}
