// What git's index holds: the tracked paths, and the rule files that a sparse checkout leaves off the disk.
import { unlessRefused } from '../../core/engine/limits';
import type { Folder, Tree } from '../../core/engine/tree';
import { isAscii } from '../../core/text/bytes';
import { lazily } from '../../core/text/calls';
import { ancestors, basename, contains, dirname, join, relative } from '../../core/text/paths';
import { Git } from './git';
import type { GitSettings } from './settings';

type NameSettings = Pick<GitSettings, 'ignoreCase' | 'precompose'>;

/**
 * A key that is equal for a path on disk and its entry in the index, which may differ after a rename of only the letter
 * case.
 */
export function indexKey({ ignoreCase, precompose }: NameSettings, path: string): string {
  const composed = precompose && !isAscii(path) ? path.normalize('NFC') : path;
  return ignoreCase ? composed.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : composed;
}

/** The paths in git's index. A folder's names are kept as one string, since a million strings would double the memory. */
export class TrackedFiles {
  /** For each folder's key, its path from the top and then its names, separated by NULs. */
  private readonly byFolder = new Map<string, string>();
  private lastFolder: { path: string; names: ReadonlySet<string> } | undefined;

  constructor(
    private readonly top: string,
    paths: readonly string[],
    private readonly settings: NameSettings,
  ) {
    const lists = new Map<string, string[]>();
    let folder = '/';
    let list: string[] = [];
    for (const path of paths) {
      const cut = path.lastIndexOf('/');
      // The index is sorted, so most paths are in the folder of the one before.
      if (cut !== folder.length || !path.startsWith(folder)) {
        folder = path.slice(0, Math.max(cut, 0));
        const key = this.key(folder);
        lists.set(key, (list = lists.get(key) ?? [folder]));
      }
      list.push(path.slice(cut + 1));
    }
    for (const parts of lists.values()) {
      // Joining copies the text, and so lets go of git's whole output, of which each part is a slice.
      const joined = parts.join('\0');
      this.byFolder.set(this.key(joined.slice(0, parts[0].length)), joined);
    }
  }

  has(path: string): boolean {
    return this.hasIn(dirname(path), basename(path));
  }

  /** Fastest when asked about one folder after another. */
  hasIn(folder: string, name: string): boolean {
    if (this.lastFolder?.path !== folder) {
      const parts = contains(this.top, folder) ? this.byFolder.get(this.key(relative(this.top, folder))) : undefined;
      this.lastFolder = { path: folder, names: new Set(parts && this.key(parts).split('\0').slice(1)) };
    }
    return this.lastFolder.names.size > 0 && this.lastFolder.names.has(this.key(name));
  }

  /** The tracked files that are among `paths`, or lie below one of them. */
  *within(paths: readonly string[]): Generator<string> {
    const wanted = new Set(paths.map((path) => this.key(path)));
    const parents = new Set([...wanted].map(dirname));
    for (const [key, parts] of this.byFolder) {
      const folderKey = join(this.key(this.top), key);
      const isWhole = ancestors(folderKey).some((above) => wanted.has(above));
      if (!isWhole && !parents.has(folderKey)) continue;
      const [folder, ...names] = parts.split('\0');
      for (const name of names)
        if (isWhole || wanted.has(join(folderKey, this.key(name)))) yield join(join(this.top, folder), name);
    }
  }

  /**
   * The tracked files below `from` that the tree does not hold, a folder at a time, so that the caller can yield in
   * between.
   */
  *missingFrom(tree: Tree, from: Folder): Generator<string[]> {
    const start = tree.pathOf(from);
    const nameKey = (id: number): string => this.key(tree.names.texts[id]);
    const folders = new Map([[this.key(start), from]]);
    const opened = new Set<Folder>();
    const folderAt = (key: string): Folder | undefined => {
      const parent = folders.has(key) ? undefined : folderAt(dirname(key));
      if (parent && opened.size < opened.add(parent).size)
        for (const child of parent.folders) folders.set(join(dirname(key), nameKey(child.name)), child);
      return folders.get(key);
    };
    for (const parts of this.byFolder.values()) {
      const [relativeFolder, ...names] = parts.split('\0');
      const path = join(this.top, relativeFolder);
      if (!contains(this.key(start), this.key(path))) continue;
      const folder = folderAt(this.key(path));
      const present = new Set(folder && [...folder.files, ...folder.folders.map(({ name }) => name)].map(nameKey));
      yield names.filter((name) => !present.has(this.key(name))).map((name) => join(path, name));
    }
  }

  private key(path: string): string {
    return indexKey(this.settings, path);
  }
}

/** Gives a file's text from the index, or undefined if the clone is partial and lacks it. */
export type IndexedText = () => Promise<string | undefined>;

/** A regular file that is marked skip-worktree, as `ls-files -t -s` lists it. */
const SKIPPED_FILE = /^S 100\d{3} ([\da-f]+) 0\t(.*)$/s;

/**
 * The .gitignore files that a sparse checkout leaves off the disk, by path. Git still obeys them, and reads them from
 * the index unless they are on disk after all.
 */
export async function skippedRuleFiles(git: Git, top: string): Promise<ReadonlyMap<string, IndexedText>> {
  const args = ['--no-literal-pathspecs', 'ls-files', '-z', '-t', '-s', '--', ':(glob)**/.gitignore'];
  const files = new Map<string, IndexedText>();
  for (const record of await git.records(top, args)) {
    const [, object, path] = SKIPPED_FILE.exec(record) ?? [];
    const read = (): Promise<string | undefined> => unlessRefused(git.run(top, ['cat-file', 'blob', object]));
    if (object) files.set(join(top, path), lazily(read));
  }
  return files;
}
