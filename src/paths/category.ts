// Says what a path is: a dependency, output, a cache, one machine's state, a fixture or source.
import type { Folder, Tree } from '../core/engine/tree';
import { basename, dirname } from '../core/text/paths';
import { isHandWrittenCode } from './file-types';
import { isFixture } from './fixtures';
import { type FolderName, meaningsOf, type ToolCategory } from './folder-names';

type Category = ToolCategory | 'fixture' | 'source';

interface Meaning extends Pick<FolderName, 'category' | 'isOftenCommitted'> {
  /** The folder is a copy of one other project, and not a folder of several. */
  readonly isCopy?: boolean;
}

/** The outermost folder on a path that a tool has made. */
export interface ToolFolder extends Meaning {
  readonly folder: Folder;
  readonly path: string;
}

interface FolderMarker {
  readonly category: ToolCategory;
  readonly holds: string;
}

/** A tool puts one of these names at the top of a folder that it has made, whatever the folder is called. */
const MARKERS: ReadonlyMap<string, FolderMarker> = new Map([
  ['pyvenv.cfg', { category: 'dependency', holds: 'a virtual environment' }],
  ['conda-meta', { category: 'dependency', holds: 'a virtual environment' }],
  ['CMakeCache.txt', { category: 'output', holds: 'build output' }],
  ['meson-private', { category: 'output', holds: 'build output' }],
  ['CACHEDIR.TAG', { category: 'cache', holds: 'marked as a cache' }],
]);
/** Beside a marker, these names show that the build or the environment was made in a folder of source. */
const MANIFEST_BESIDE_MARKER = /^(?:CMakeLists\.txt|meson\.build|pyproject\.toml|setup\.py|requirements\.txt|.*\.py)$/;

/** A copy of another project lies in a subfolder of a folder with such a name, and brings a licence of its own. */
const HOLDS_COPIES = /^(?:vendor|deps|extern(?:als?)?)$/i;
/** These folder names are stronger evidence, so a copy's own .gitignore will do in place of a licence. */
const HOLDS_ONLY_COPIES = /^(?:vendored|third[-_]?party|3rd[-_]?party)$/i;
const LICENCE = /^(?:(?:un)?licen[cs]e|copying)/i;

export function namesOf({ names }: Tree, { files, folders }: Folder): string[] {
  return [...files, ...folders.map(({ name }) => name)].map((id) => names.texts[id]);
}

/** What a folder with these names in it is, if a tool has marked it as its own. */
export function markerIn(names: readonly string[]): FolderMarker | undefined {
  const marker = names.find((name) => MARKERS.has(name));
  return marker && !names.some((name) => MANIFEST_BESIDE_MARKER.test(name)) ? MARKERS.get(marker) : undefined;
}

/**
 * Finds the category of paths. The answers are cached, so an instance serves only for as long as the tree stays as it
 * is.
 */
export class Categories {
  private readonly known = new Map<Folder, ToolFolder | undefined>();
  private readonly markerIds: readonly number[];

  /** Only the folders below `root` count. `isIgnored` gives git's verdict on a folder, where that is to count as evidence. */
  constructor(
    private readonly tree: Tree,
    private readonly root: string,
    private readonly isIgnored: (folder: string) => boolean = () => false,
  ) {
    this.known.set(tree.nearest(root).folder, undefined);
    this.markerIds = [...MARKERS.keys()].flatMap((name) => tree.names.idOf(name) ?? []);
  }

  ofFile(path: string): Category {
    const category = this.toolFolderAround(path)?.category;
    // No build writes `util.go`, so a `dist` that holds it is a folder of source.
    if (category && (category === 'dependency' || !isHandWrittenCode(basename(path)))) return category;
    return isFixture(this.root, dirname(path)) ? 'fixture' : 'source';
  }

  isDependency(folder: Folder): boolean {
    return this.toolFolderAt(folder)?.category === 'dependency';
  }

  /** What lies directly in `vendor` or `venv` has come with no package: someone has put it there. */
  isInPackage(folder: Folder): boolean {
    const found = this.toolFolderAt(folder);
    return found?.category === 'dependency' && found.folder !== folder;
  }

  toolFolderAround(file: string): ToolFolder | undefined {
    return this.toolFolderAt(this.tree.nearest(dirname(file)).folder);
  }

  /** The tool's folder that `folder` is, or lies in. */
  toolFolderAt(folder: Folder): ToolFolder | undefined {
    if (!folder.parent || this.known.has(folder)) return this.known.get(folder);
    const above = this.toolFolderAt(folder.parent);
    const isSettled = above?.category === 'dependency' && !above.isOftenCommitted;
    const own = isSettled ? undefined : this.meaningOf(folder, folder.parent);
    // Installed packages outrank the output or the vendored code that they lie in.
    const outranks = own?.category === 'dependency' && (above?.category !== 'dependency' || !own.isOftenCommitted);
    const found = own && (!above || outranks) ? this.asToolFolder(folder, own) : above;
    this.known.set(folder, found);
    return found;
  }

  private asToolFolder(folder: Folder, { category, isOftenCommitted, isCopy }: Meaning): ToolFolder {
    return { folder, path: this.tree.pathOf(folder), category, isOftenCommitted, isCopy };
  }

  private meaningOf(folder: Folder, parent: Folder): Meaning | undefined {
    const byName = meaningsOf(this.nameOf(folder)).find((meaning) => this.isShown(meaning, folder));
    if (byName) return byName;
    if (this.isCopy(folder, parent)) return { category: 'dependency', isOftenCommitted: true, isCopy: true };
    const holds = (id: number): boolean => folder.files.includes(id) || folder.folders.some(({ name }) => name === id);
    return this.markerIds.some(holds) ? markerIn(namesOf(this.tree, folder)) : undefined;
  }

  private isShown({ shownBy, within = [], beside = [], signs }: FolderName, folder: Folder): boolean {
    if (shownBy === 'name' || shownBy === 'never') return shownBy === 'name';
    if (shownBy === 'manifest or rule' && this.isIgnored(this.tree.pathOf(folder))) return true;
    let home = folder.parent;
    for (const name of [...within].reverse()) home = home && this.nameOf(home) === name ? home.parent : undefined;
    return beside.every((manifest) => this.holds(home, manifest)) && (!signs || this.holds(folder, signs));
  }

  private isCopy(folder: Folder, parent: Folder): boolean {
    const name = this.nameOf(parent);
    if (HOLDS_ONLY_COPIES.test(name)) return this.holds(folder, LICENCE) || this.holds(folder, /^\.gitignore$/);
    return HOLDS_COPIES.test(name) && this.holds(folder, LICENCE);
  }

  private holds(folder: Folder | undefined, name: RegExp): boolean {
    return !!folder && namesOf(this.tree, folder).some((each) => name.test(each));
  }

  private nameOf({ name }: Folder): string {
    return this.tree.names.texts[name];
  }
}
