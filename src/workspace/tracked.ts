import { isAscii } from '../text/bytes';
import { addTo } from '../text/lists';
import { basename, contains, dirname, relative } from '../text/paths';
import type { GitSettings } from './git-config';

/** The paths in git's index. A folder's names are kept as one string, since a million strings would double the memory. */
export class TrackedFiles {
  private readonly byFolder = new Map<string, string>();
  private lastFolder: { path: string; names: ReadonlySet<string> } | undefined;

  constructor(
    private readonly top: string,
    paths: readonly string[],
    private readonly settings: Pick<GitSettings, 'ignoreCase' | 'precompose'>,
  ) {
    const lists = new Map<string, string[]>();
    for (const path of paths) {
      const key = this.key(path);
      const cut = key.lastIndexOf('/');
      const folder = key.slice(0, Math.max(cut, 0));
      addTo(lists, folder, key.slice(cut + 1));
    }
    // Splitting and joining copies the text, and so lets go of git's whole output, of which it is a slice.
    for (const [folder, names] of lists) this.byFolder.set(folder.split('').join(''), ['', ...names].join('/'));
  }

  has(path: string): boolean {
    return this.hasIn(dirname(path), basename(path));
  }

  /** Fastest when asked about one folder after another. */
  hasIn(folder: string, name: string): boolean {
    if (this.lastFolder?.path !== folder) {
      const names = contains(this.top, folder) ? this.byFolder.get(this.key(relative(this.top, folder))) : undefined;
      this.lastFolder = { path: folder, names: new Set(names?.split('/')) };
    }
    return this.lastFolder.names.size > 0 && this.lastFolder.names.has(this.key(name));
  }

  private key(path: string): string {
    const composed = this.settings.precompose && !isAscii(path) ? path.normalize('NFC') : path;
    return this.settings.ignoreCase ? composed.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : composed;
  }
}
