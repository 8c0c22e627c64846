// Scans a file system into a tree, and records the folders that could not be read.
import { Folder, isLinkIn, NO_FOLDERS, NO_IDS, type NodeKind, Tree, type View } from '../../core/engine/tree';
import { number } from '../../core/text/display';
import { ancestors, contains, dirname, isVirtual, join, relative } from '../../core/text/paths';
import { FOREIGN_FOLDERS } from '../../paths/folder-names';
import { Queue } from '../task';
import {
  type DirectoryListing,
  type Eventually,
  type FileSystem,
  type FolderMark,
  orNothing,
  realPathOn,
} from './file-system';
import { EMPTY_LISTING, type ListedFolder, listFolder, listWithMark, type PendingFolder, Traversal } from './traversal';

/** A folder whose content is not known. */
export interface Gap {
  readonly path: string;
  readonly cause: 'unreadable' | 'loop' | 'limit' | 'cancelled';
  /** Why the folder cannot be read, if the cause is `unreadable`. */
  readonly detail: string;
  /** The whole gap as a sentence, without a full stop. */
  readonly reason: string;
}

export interface ScanOptions {
  readonly maxFiles: number;
  /** Note each folder's change time, so that it can be polled. */
  readonly tracked?: boolean;
  readonly onProgress?: (files: number) => void;
}

/** Where a link or a junction leads. A `loop` is a folder that the link itself lies in. */
async function destinationOf(fs: FileSystem, link: string): Promise<'folder' | 'loop' | 'other'> {
  const target = await orNothing(() => fs.stat(link, true));
  if (target?.kind !== 'folder') return 'other';
  for (const above of ancestors(dirname(link))) {
    if ((await orNothing(() => fs.stat(above, true)))?.identity !== target.identity) continue;
    // Two folders can have one inode number: on two volumes, or where the number is too long for JavaScript, as on
    // NTFS.
    if ((await realPathOn(fs, above)) === (await realPathOn(fs, link))) return 'loop';
  }
  return 'folder';
}

/** Reads the parts of one file system that are asked for into one tree, which all ignore files share. */
export class Scanner {
  readonly tree: Tree;
  fileCount = 0;
  /**
   * Rises as the tree's revision does, except when a deferred folder is opened: what was known before then still holds.
   */
  diskRevision = 0;
  /** The folders that were asked for. All below them is read. */
  readonly roots = new Set<string>();
  /** Folders that were changing while they were read. */
  readonly unsettled = new Set<Folder>();
  private readonly gaps = new Map<Folder, Pick<Gap, 'cause' | 'detail'>>();
  /** Links, junctions, `.git` folders and others that a scan had no use for. They are read only for a view that looks into them. */
  private readonly deferred = new Set<Folder>();
  private readonly queue = new Queue();
  private cancelled = false;
  private isOpening = false;
  private underWay: { readonly path: string; readonly view: View } | undefined;

  constructor(
    private readonly fs: FileSystem,
    rootPath: string,
    private readonly options: ScanOptions,
  ) {
    this.tree = new Tree(rootPath);
  }

  /** Whether a scan is under way that a request waits for. Reading known folders again does not count. */
  get isScanning(): boolean {
    return !!this.underWay;
  }

  /** Reads all that the view sees below `path`, unless it is known already. */
  async ensure(path: string, view: View): Promise<Folder> {
    const known = this.tree.folderAt(path);
    if (known?.listed && !this.isBeingScanned(path) && !this.deferredInView(path, view).length) return known;
    return this.queue.run(async () => {
      const folder = this.ensureNode(path);
      this.cancelled = false;
      this.underWay = { path, view };
      try {
        if (!folder.listed) await this.read([folder]);
        this.roots.add(path);
        for (let more = this.deferredInView(path, view); more.length; more = this.deferredInView(path, view))
          await this.open(more);
      } finally {
        this.underWay = undefined;
      }
      return folder;
    });
  }

  /** Lists these folders again, and scans any new folder in them. `onNew` is called for each new folder. */
  reread(folders: Iterable<Folder>, onNew?: (folder: Folder) => void): Promise<void> {
    return this.queue.run(() => this.read([...folders], onNew));
  }

  cancel(): void {
    this.cancelled = true;
  }

  /** The folders below `path` that a view would see into, and that are not known. */
  *gapsBelow(path: string, view: View): Generator<Gap> {
    for (const [folder, { cause, detail }] of this.gaps) {
      if (!this.sees(view, this.tree.folderAt(path), folder)) continue;
      const own = this.tree.pathOf(folder);
      const name = relative(path, own) || '.';
      const reasons = {
        unreadable: `The folder ${name} cannot be read: ${detail}`,
        loop: `The link ${name} leads back to a folder above it`,
        limit: `The scan stopped at the limit of ${number(this.options.maxFiles)} files`,
        cancelled: 'The scan was cancelled',
      };
      yield { path: own, cause, detail, reason: reasons[cause] };
    }
  }

  /** Forgets all that lies outside these folders. */
  keepOnly(paths: readonly string[]): Promise<void> {
    return this.queue.run(async () => {
      for (const root of this.roots) {
        const folder = this.tree.folderAt(root);
        if (paths.some((path) => contains(root, path) || contains(path, root))) continue;
        this.roots.delete(root);
        if (!folder) continue;
        this.update(folder, EMPTY_LISTING);
        folder.listed = false;
      }
    });
  }

  private isBeingScanned(path: string): boolean {
    if (this.underWay && contains(this.underWay.path, path)) return true;
    return ![...this.roots].some((root) => contains(root, path));
  }

  private sees(view: View, root: Folder | undefined, node: Folder): boolean {
    let isBehindLink = false;
    for (let at: Folder | undefined = node; at; at = at.parent) {
      if (at === root) return true;
      const name = this.tree.names.texts[at.name];
      isBehindLink ||= isLinkIn(view, at);
      if (view.unseen.includes(name) || (isBehindLink && (view.links !== 'follow' || view.linksLeft?.test(name))))
        return false;
    }
    return false;
  }

  private deferredInView(path: string, view: View): Folder[] {
    const root = this.tree.folderAt(path);
    const isEntered = (node: Folder): boolean =>
      view.links === 'follow' || (!isLinkIn(view, node) && !this.isInWebOfJunctions(node));
    return [...this.deferred].filter((node) => isEntered(node) && this.sees(view, root, node));
  }

  /** Package managers join packages by junctions, and the paths through one junction after another can be countless. */
  private isInWebOfJunctions(node: Folder): boolean {
    let isBehindJunction = false;
    let isInDependency = false;
    for (let above = node.isJunction ? node.parent : undefined; above; above = above.parent) {
      isBehindJunction ||= above.isJunction;
      isInDependency ||= FOREIGN_FOLDERS.includes(this.tree.names.texts[above.name]);
    }
    return isBehindJunction && isInDependency;
  }

  /** The node for a path. Missing nodes on the way there are added, as folders that are not listed yet. */
  private ensureNode(path: string): Folder {
    const { folder: nearest, rest } = this.tree.nearest(path);
    return rest.reduce((parent, name) => {
      const child = new Folder(this.tree.names.intern(name), parent, 'folder');
      parent.folders = [...parent.folders, child];
      this.noteChange();
      return child;
    }, nearest);
  }

  /** Reads deferred nodes. They stay deferred until they are read, so that nobody takes them for known meanwhile. */
  private async open(nodes: readonly Folder[]): Promise<void> {
    const folders: Folder[] = [];
    this.isOpening = true;
    try {
      for (const node of nodes) if (await this.enters(node)) folders.push(node);
      await this.read(folders);
    } finally {
      this.isOpening = false;
    }
    for (const node of nodes) this.deferred.delete(node);
  }

  /** Returns whether the node is a folder that can be entered, or leads to one. */
  private async enters(node: Folder): Promise<boolean> {
    if (node.kind !== 'link' && !node.isJunction) return true;
    const destination = await destinationOf(this.fs, this.tree.pathOf(node));
    if (destination === 'loop') this.gaps.set(node, { cause: 'loop', detail: '' });
    if (destination !== 'folder') return false;
    if (node.kind === 'link') node.kind = 'linkedFolder';
    this.noteChange();
    return true;
  }

  private read(folders: readonly Folder[], onNew?: (folder: Folder) => void): Promise<void> {
    const start = folders.map((folder) => ({ folder, path: this.tree.pathOf(folder) }));
    // Folders that are only read again get no second thread, which would list their whole subtrees.
    const scan = this.underWay && !isVirtual(this.underWay.path) ? this.underWay : undefined;
    return new Traversal(this.fs, start, {
      readAheadOptions: scan && { skipped: ['.git', ...scan.view.unseen], withMarks: !!this.options.tracked },
      mayRead: ({ folder }) => this.mayRead(folder),
      list: (pending, inBackground) => this.list(pending, inBackground),
      accept: (listed) => (this.mayRead(listed.folder) ? this.accept(listed, onNew) : []),
      onProgress: () => this.options.onProgress?.(this.fileCount),
    }).run();
  }

  /** Puts a listing into the tree, and gives the subfolders that are yet to be read. */
  private accept(
    { folder, path, listing, mark, isRepository, failure }: ListedFolder,
    onNew?: (folder: Folder) => void,
  ): PendingFolder[] {
    if (mark) this.noteMark(folder, mark);
    this.update(folder, listing);
    if (failure) this.noteGap(folder, 'unreadable', failure);
    else if (this.gaps.size && this.gaps.delete(folder)) this.noteChange();
    if (folder.isRepository !== isRepository) this.noteChange();
    folder.isRepository = isRepository;
    const unread: PendingFolder[] = [];
    for (const child of folder.folders) {
      if (child.listed || child.kind !== 'folder' || child.isJunction || this.deferred.has(child)) continue;
      unread.push({ folder: child, path: join(path, this.tree.names.texts[child.name]) });
      onNew?.(child);
    }
    return unread;
  }

  /** A folder that was listed before is kept up to date even after the scan has stopped. */
  private mayRead(folder: Folder): boolean {
    const { maxFiles } = this.options;
    if (folder.removed) return false;
    if (folder.listed || !(this.cancelled || this.fileCount > maxFiles)) return true;
    this.noteGap(folder, this.cancelled ? 'cancelled' : 'limit');
    return false;
  }

  private list(pending: PendingFolder, inBackground: boolean): Eventually<ListedFolder> {
    const isPolled = this.options.tracked && !isVirtual(pending.path);
    return (isPolled ? listWithMark : listFolder)(this.fs, pending, inBackground);
  }

  private noteChange(): void {
    this.tree.noteChange();
    if (!this.isOpening) this.diskRevision++;
  }

  private noteGap(folder: Folder, cause: Gap['cause'], detail = ''): void {
    const known = this.gaps.get(folder);
    if (known?.cause !== cause || known.detail !== detail) this.noteChange();
    this.gaps.set(folder, { cause, detail });
  }

  private noteMark(folder: Folder, { stamp, isUnsettled }: FolderMark): void {
    folder.stamp = stamp;
    if (isUnsettled) this.unsettled.add(folder);
    else this.unsettled.delete(folder);
  }

  private update(folder: Folder, listing: DirectoryListing): void {
    const { names } = this.tree;
    const files = listing.files.length ? listing.files.map((name) => names.intern(name)) : NO_IDS;
    const former = folder.folders.length ? new Map(folder.folders.map((child) => [child.name, child])) : undefined;
    let changed = files.length !== folder.files.length || files.some((id, index) => id !== folder.files[index]);
    const junctions = listing.junctions && new Set(listing.junctions);
    const nodeFor = (name: string, kind: NodeKind): Folder => {
      const id = names.intern(name);
      const known = former?.get(id);
      const isJunction = !!junctions?.has(name);
      if (known && (known.kind === 'folder') === (kind === 'folder') && known.isJunction === isJunction) {
        former?.delete(id);
        return known;
      }
      changed = true;
      const node = new Folder(id, folder, kind);
      node.isJunction = isJunction;
      if (kind === 'link' || isJunction || name === '.git' || this.underWay?.view.unseen.includes(name))
        this.deferred.add(node);
      return node;
    };
    const children = listing.folders.map((name) => nodeFor(name, 'folder'));
    for (const name of listing.links) children.push(nodeFor(name, 'link'));
    former?.forEach((gone) => this.remove(gone));
    this.fileCount += files.length - folder.files.length;
    if (changed || former?.size) this.noteChange();
    folder.files = files;
    folder.folders = children.length ? children : NO_FOLDERS;
    folder.listed = true;
  }

  private remove(top: Folder): void {
    this.tree.forEachFolder(top, (folder) => {
      folder.removed = true;
      this.fileCount -= folder.files.length;
      for (const set of [this.gaps, this.deferred, this.unsettled]) set.delete(folder);
    });
  }
}
