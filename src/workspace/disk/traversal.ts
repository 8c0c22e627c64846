// Lists the folders of a scan, and decides which is listed next and on which thread. Each step makes a promise only
// where it must wait, as a local disk answers at once.
import { Folder } from '../../core/engine/tree';
import { orNothingNow } from '../../core/text/calls';
import { gitDirOf } from '../git/git-dir';
import { Task } from '../task';
import {
  type DirectoryListing,
  type Eventually,
  type FileSystem,
  type FolderMark,
  folderMarkOf,
  type ReadAhead,
  type ReadAheadListing,
  type ReadAheadOptions,
  reasonOf,
} from './file-system';

/** Many more listings at once would hold up other extensions' file calls. */
const LISTINGS_AT_ONCE = 64;
/** Node's thread pool is used only after this many listings: early in a scan, V8's compiler needs the other cores. */
const LISTINGS_IN_FOREGROUND = 15_000;

export const EMPTY_LISTING: DirectoryListing = { files: [], folders: [], links: [] };

export interface PendingFolder {
  readonly folder: Folder;
  readonly path: string;
}

export interface ListedFolder extends PendingFolder {
  readonly listing: DirectoryListing;
  readonly mark: FolderMark | undefined;
  readonly isRepository: boolean;
  readonly failure?: string;
}

function failed({ folder, path }: PendingFolder, mark: FolderMark | undefined, error: unknown): ListedFolder {
  return { folder, path, listing: EMPTY_LISTING, mark, isRepository: false, failure: reasonOf(error) };
}

function withListing(
  fs: FileSystem,
  { folder, path }: PendingFolder,
  mark: FolderMark | undefined,
  listing: DirectoryListing = EMPTY_LISTING,
): Eventually<ListedFolder> {
  const hasGit = listing.folders.includes('.git') || listing.files.includes('.git') || listing.links.includes('.git');
  if (!hasGit) return { folder, path, listing, mark, isRepository: false };
  return gitDirOf(path, fs).then((dirs) => ({ folder, path, listing, mark, isRepository: !!dirs }));
}

export function listFolder(
  fs: FileSystem,
  pending: PendingFolder,
  inBackground: boolean,
  mark?: FolderMark,
): Eventually<ListedFolder> {
  try {
    const listing = fs.list(pending.path, inBackground);
    if (!(listing instanceof Promise)) return withListing(fs, pending, mark, listing);
    return listing.then(
      (found) => withListing(fs, pending, mark, found),
      (error: unknown) => failed(pending, mark, error),
    );
  } catch (error) {
    return failed(pending, mark, error);
  }
}

/** Lists a folder that is to be polled, and takes its mark first. */
export function listWithMark(fs: FileSystem, pending: PendingFolder, inBackground: boolean): Eventually<ListedFolder> {
  const stat = orNothingNow(() => fs.stat(pending.path, true, inBackground));
  if (!(stat instanceof Promise)) return listFolder(fs, pending, inBackground, folderMarkOf(stat));
  return stat.catch(() => undefined).then((found) => listFolder(fs, pending, inBackground, folderMarkOf(found)));
}

/**
 * The folders that a scan has yet to list, as a row in which a folder's subfolders take its place. A second thread works
 * from the front, and the scan itself from the back, so that the two meet without listing a folder twice.
 */
class Frontier {
  /** The folders by position. An array would shift all of them to take the first. */
  private readonly row = new Map<number, PendingFolder>();
  private first = 0;

  constructor(folders: readonly PendingFolder[]) {
    this.addToBack(folders);
  }

  get front(): PendingFolder | undefined {
    return this.row.get(this.first);
  }

  get paths(): string[] {
    return [...this.row].sort(([a], [b]) => a - b).map(([, { path }]) => path);
  }

  /** Puts `folders` in the place of the first folder. */
  replaceFront(folders: readonly PendingFolder[]): void {
    this.row.delete(this.first++);
    for (let at = folders.length - 1; at >= 0; at--) this.row.set(--this.first, folders[at]);
  }

  takeBack(): PendingFolder | undefined {
    const place = this.first + this.row.size - 1;
    const last = this.row.get(place);
    this.row.delete(place);
    return last;
  }

  addToBack(folders: readonly PendingFolder[]): void {
    for (let at = 0; at < folders.length; at++) this.row.set(this.first + this.row.size, folders[at]);
  }
}

interface Visitor {
  /**
   * The options for a second thread, or undefined for none. `accept` must never give a folder that the options skip.
   */
  readonly readAheadOptions: ReadAheadOptions | undefined;
  mayRead(pending: PendingFolder): boolean;
  list(pending: PendingFolder, inBackground: boolean): Eventually<ListedFolder>;
  /** Gives the subfolders to go on with, in the listing's order. */
  accept(listed: ListedFolder): readonly PendingFolder[];
  /** Called before each pause. */
  onProgress(): void;
}

/** One pass over some folders and all the subfolders that the visitor asks for. */
export class Traversal {
  private readonly frontier: Frontier;
  private readonly underWay: Promise<ListedFolder>[] = [];
  private readAhead: ReadAhead | undefined;
  private asked = 0;

  constructor(
    private readonly fs: FileSystem,
    start: readonly PendingFolder[],
    private readonly visitor: Visitor,
  ) {
    this.frontier = new Frontier(start);
  }

  async run(): Promise<void> {
    const task = new Task();
    const { readAheadOptions } = this.visitor;
    try {
      for (let steps = 1; this.frontier.front || this.underWay.length; steps++) {
        const waiting =
          readAheadOptions && steps === this.fs.readAhead?.foldersAlone
            ? this.startReadAhead(readAheadOptions)
            : this.step();
        if (waiting) await waiting;
        if (!task.shouldYield) continue;
        this.visitor.onProgress();
        await task.yield();
      }
    } finally {
      this.readAhead?.stop();
    }
  }

  /** The second thread is told of every folder that is left, so no listing may be under way. */
  private async startReadAhead(readAheadOptions: ReadAheadOptions): Promise<void> {
    while (this.underWay.length) await this.awaitOldest();
    this.readAhead = await this.fs.readAhead?.start(this.frontier.paths, readAheadOptions);
  }

  private step(): Promise<void> | void {
    const { front } = this.frontier;
    const ahead = front && this.readAhead?.take(front.path);
    if (front && ahead) return this.acceptFront(front, ahead);
    const back = this.underWay.length < LISTINGS_AT_ONCE ? this.frontier.takeBack() : undefined;
    return back ? this.listBack(back) : this.awaitOldest();
  }

  private acceptFront(front: PendingFolder, ahead: ReadAheadListing): Promise<void> | void {
    const { fs, frontier, visitor } = this;
    const { 1: listing, 2: mark } = ahead;
    const listed = listing ? withListing(fs, front, mark, listing) : visitor.list(front, false);
    if (listed instanceof Promise) return listed.then((found) => frontier.replaceFront(visitor.accept(found)));
    frontier.replaceFront(visitor.accept(listed));
  }

  private listBack(back: PendingFolder): void {
    const { frontier, visitor } = this;
    if (!visitor.mayRead(back)) return;
    const listed = visitor.list(back, !this.readAhead && ++this.asked > LISTINGS_IN_FOREGROUND);
    if (listed instanceof Promise) this.underWay.push(listed);
    else frontier.addToBack(visitor.accept(listed));
  }

  private async awaitOldest(): Promise<void> {
    const listed = await this.underWay.shift();
    if (listed) this.frontier.addToBack(this.visitor.accept(listed));
  }
}
