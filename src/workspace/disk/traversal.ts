// Decides which folder of a scan is listed next, and on which thread.
import { Task } from '../task';
import type { Eventually, FileSystem, ReadAhead, ReadAheadTerms, Sheet } from './file-system';
import { Frontier } from './frontier';
import { type Listed, type Wanted, withListing } from './list-folder';

/** Many more would hold up other extensions' file calls. */
const LISTINGS_AT_ONCE = 64;
/** Node's own threads pay only in a long scan: at first the compiler needs the other cores. */
const LISTINGS_IN_FOREGROUND = 15_000;

interface Visitor {
  /** Without them, no second thread is called. `accept` must never give a folder that they skip. */
  readonly terms: ReadAheadTerms | undefined;
  mayRead(wanted: Wanted): boolean;
  list(wanted: Wanted, inBackground: boolean): Eventually<Listed>;
  /** Gives the subfolders to go on with, in the listing's order. */
  accept(listed: Listed): readonly Wanted[];
  /** It is called before each pause. */
  onProgress(): void;
}

/** Each step gives a promise only where it must wait, as a local disk answers at once. */
export class Traversal {
  private readonly frontier: Frontier;
  private readonly underWay: Promise<Listed>[] = [];
  private helper: ReadAhead | undefined;
  private asked = 0;

  constructor(
    private readonly fs: FileSystem,
    start: readonly Wanted[],
    private readonly visitor: Visitor,
  ) {
    this.frontier = new Frontier(start);
  }

  async run(): Promise<void> {
    const task = new Task();
    const { terms } = this.visitor;
    try {
      for (let steps = 1; this.frontier.front || this.underWay.length; steps++) {
        const waiting = terms && steps === this.fs.readAhead?.foldersAlone ? this.callHelper(terms) : this.step();
        if (waiting) await waiting;
        if (!task.shouldYield) continue;
        this.visitor.onProgress();
        await task.yield();
      }
    } finally {
      this.helper?.stop();
    }
  }

  /** The helper is told of every folder that is left, so none may be under way. */
  private async callHelper(terms: ReadAheadTerms): Promise<void> {
    while (this.underWay.length) await this.awaitOldest();
    this.helper = await this.fs.readAhead?.start(this.frontier.paths, terms);
  }

  private step(): Promise<void> | void {
    const { front } = this.frontier;
    const sheet = front && this.helper?.take(front.path);
    if (front && sheet) return this.acceptFront(front, sheet);
    const back = this.underWay.length < LISTINGS_AT_ONCE ? this.frontier.takeBack() : undefined;
    return back ? this.listBack(back) : this.awaitOldest();
  }

  private acceptFront(front: Wanted, sheet: Sheet): Promise<void> | void {
    const { fs, frontier, visitor } = this;
    const { 1: listing, 2: mark } = sheet;
    const listed = listing ? withListing(fs, front, mark, listing) : visitor.list(front, false);
    if (listed instanceof Promise) return listed.then((found) => frontier.replaceFront(visitor.accept(found)));
    frontier.replaceFront(visitor.accept(listed));
  }

  private listBack(back: Wanted): void {
    const { frontier, visitor } = this;
    if (!visitor.mayRead(back)) return;
    const listed = visitor.list(back, !this.helper && ++this.asked > LISTINGS_IN_FOREGROUND);
    if (listed instanceof Promise) this.underWay.push(listed);
    else frontier.addToBack(visitor.accept(listed));
  }

  private async awaitOldest(): Promise<void> {
    const listed = await this.underWay.shift();
    if (listed) this.frontier.addToBack(this.visitor.accept(listed));
  }
}
