// The files and folders that were scanned, held in memory with each name as an id.
import { basename, contains, dirname, isBelow, join, relative, segments } from '../text/paths';
import { entriesNamed, layOut, type Layout, layoutOfSubtree } from './layout';
import { Names } from './names';

/** A link is a node too, because some tools follow it. It becomes a `linkedFolder` once it has been followed. */
export type NodeKind = 'folder' | 'link' | 'linkedFolder';

const PATHS_REMEMBERED = 10_000;

export const NO_IDS: readonly number[] = [];
export const NO_FOLDERS: readonly Folder[] = [];

export class Folder {
  files = NO_IDS;
  folders = NO_FOLDERS;
  isRepository = false;
  /** A Windows junction, which is a folder to git and a link to most other tools. */
  isJunction = false;
  removed = false;
  listed = false;
  /** A digest of the folder's change time when it was listed. */
  stamp = 0;

  constructor(
    public name: number,
    readonly parent: Folder | undefined,
    public kind: NodeKind,
  ) {}
}

/** How a tool sees the disk. */
export interface View {
  /** Names that the tool never sees, at any depth. */
  readonly unseen: readonly string[];
  readonly links: 'entry' | 'skip' | 'follow';
  /** A link is not followed if its name, or the name of a folder above it, matches this. */
  readonly linksLeft?: RegExp;
  /** A junction is a folder like any other, even though links are not followed. */
  readonly entersJunctions?: boolean;
  /** A nested git repository is one entry. */
  readonly repositoriesAreEntries?: boolean;
}

/**
 * Whether a node is a link to this tool. A tool that follows links sees the folder behind the link, once that is
 * scanned.
 */
export function isLinkIn(view: View, { kind, isJunction }: Folder): boolean {
  return kind !== 'folder' || (isJunction && !view.entersJunctions);
}

export class Tree {
  names = new Names();
  readonly root = new Folder(this.names.intern(''), undefined, 'folder');

  /** Rises with each change. */
  revision = 0;
  private compactions = 0;
  private layouts: WeakMap<Folder, Layout> | undefined;
  private byPath: Map<string, Folder> | undefined;

  constructor(readonly path: string) {}

  /** Changes whenever a name is added, or the ids change. */
  get namesVersion(): string {
    return `${this.compactions} ${this.names.texts.length}`;
  }

  noteChange(): void {
    this.revision++;
    this.layouts = undefined;
    this.byPath = undefined;
  }

  layoutOf(root: Folder): Layout {
    const layout = this.layouts?.get(root) ?? this.partOfOuterLayout(root) ?? layOut(root);
    (this.layouts ??= new WeakMap()).set(root, layout);
    return layout;
  }

  private partOfOuterLayout(root: Folder): Layout | undefined {
    for (let above = root.parent; above; above = above.parent) {
      const outer = this.layouts?.get(above);
      const index = outer ? outer.nodes.indexOf(root) : -1;
      if (outer && index >= 0) return layoutOfSubtree(outer, index);
    }
    return undefined;
  }

  pathOf(folder: Folder): string {
    const names: string[] = [];
    for (let at = folder; at.parent; at = at.parent) names.push(this.names.texts[at.name]);
    return join(this.path, names.reverse().join('/'));
  }

  /** The deepest node on the way to a path, and the names that are left. */
  nearest(path: string): { folder: Folder; rest: string[] } {
    const known = path === this.path ? this.root : this.byPath?.get(path);
    if (known) return { folder: known, rest: [] };
    const parent = dirname(path);
    const name = basename(path);
    if (!isBelow(this.path, path)) return { folder: this.root, rest: segments(relative(this.path, path)) };
    const above = this.nearest(parent);
    const child = above.rest.length ? undefined : this.childOf(above.folder, name);
    if (!child) return { folder: above.folder, rest: name ? [...above.rest, name] : above.rest };
    if (!this.byPath || this.byPath.size > PATHS_REMEMBERED) this.byPath = new Map();
    this.byPath.set(path, child);
    return { folder: child, rest: [] };
  }

  private childOf({ folders }: Folder, name: string): Folder | undefined {
    const id = this.names.idOf(name);
    for (let at = 0; id !== undefined && at < folders.length; at++) if (folders[at].name === id) return folders[at];
    return undefined;
  }

  folderAt(path: string): Folder | undefined {
    const known = this.byPath?.get(path);
    if (known || !contains(this.path, path)) return known;
    const { folder, rest } = this.nearest(path);
    return rest.length ? undefined : folder;
  }

  kindAt(path: string): NodeKind | 'file' | undefined {
    const parent = dirname(path);
    const name = basename(path);
    if (parent === path || !name) return this.folderAt(path)?.kind;
    const folder = this.folderAt(parent);
    return folder && this.kindIn(folder, name);
  }

  kindIn(folder: Folder, name: string): NodeKind | 'file' | undefined {
    const id = this.names.idOf(name);
    if (id === undefined) return undefined;
    return folder.files.includes(id) ? 'file' : this.childOf(folder, name)?.kind;
  }

  /** The files and folders directly in a folder. */
  namesIn(path: string): string[] {
    const folder = this.folderAt(path);
    return [...(folder?.files ?? []), ...(folder?.folders ?? []).map(({ name }) => name)].map(
      (id) => this.names.texts[id],
    );
  }

  /** Visits a folder and those below it, parents first. `visit` returns false to keep out of a folder. */
  forEachFolder(from: Folder, visit: (folder: Folder) => boolean | void): void {
    const pending = [from];
    for (let folder = pending.pop(); folder; folder = pending.pop()) {
      if (visit(folder) === false) continue;
      for (let at = 0; at < folder.folders.length; at++) pending.push(folder.folders[at]);
    }
  }

  /** The paths of the files and links that have one of these names, parents first. */
  locate(from: Folder, ids: readonly number[], enter: (folder: Folder) => boolean): string[] {
    if (!ids.length) return [];
    const isEntered = (folder: Folder): boolean =>
      folder === from || (enter(folder) && isEntered(folder.parent ?? from));
    return entriesNamed(this.layoutOf(from), ids)
      .filter(({ folder }) => isEntered(folder))
      .map(({ folder, name }) => join(this.pathOf(folder), this.names.texts[name]));
  }

  /** Drops the names of files that are gone. Every id changes, so no walk may be under way. */
  compact(): void {
    const old = this.names.texts;
    const names = new Names();
    this.forEachFolder(this.root, (folder) => {
      folder.name = names.intern(old[folder.name]);
      if (folder.files.length) folder.files = folder.files.map((id) => names.intern(old[id]));
    });
    this.names = names;
    this.compactions++;
    this.layouts = undefined;
  }
}
