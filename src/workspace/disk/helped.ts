// Node's own threads cost as much for each folder as they save. A thread that takes folders by the hundred does not.
import type { Worker } from 'node:worker_threads';
import type { Eventually, FileSystem, Listing } from './file-system';

const BATCH = 128;
const MOST_HANDED_OVER = 4 * BATCH;

interface Order {
  readonly path: string;
  readonly answer: (listing: Eventually<Listing | undefined>) => void;
  readonly fail: (error: unknown) => void;
}

class Helper {
  private isReady = false;
  private batch: Order[] = [];
  private readonly handedOver: Order[] = [];

  constructor(
    private readonly worker: Worker,
    private readonly fs: FileSystem,
  ) {
    worker.on('message', (listings: (Listing | undefined)[]) => this.receive(listings));
    worker.on('error', () => this.giveUp());
    worker.on('exit', () => this.giveUp());
    worker.unref();
  }

  get hasRoom(): boolean {
    return this.isReady && this.handedOver.length < MOST_HANDED_OVER;
  }

  list(path: string): Promise<Listing | undefined> {
    return new Promise((answer, fail) => {
      if (!this.batch.length) setImmediate(() => this.send());
      if (this.batch.push({ path, answer, fail }) === BATCH) this.send();
    });
  }

  private send(): void {
    if (!this.batch.length) return;
    this.handedOver.push(...this.batch);
    this.worker.postMessage(this.batch.map(({ path }) => path));
    this.worker.ref();
    this.batch = [];
  }

  private receive(listings: readonly (Listing | undefined)[]): void {
    this.isReady = true;
    this.handedOver.splice(0, listings.length).forEach((order, at) => this.settle(order, listings[at]));
    if (!this.handedOver.length) this.worker.unref();
  }

  /** A folder that the thread could not list is tried here, which gives the true error. */
  private settle({ path, answer, fail }: Order, listing: Listing | undefined): void {
    try {
      answer(listing ?? this.fs.list(path));
    } catch (error) {
      fail(error);
    }
  }

  private giveUp(): void {
    this.isReady = false;
    for (const order of [...this.handedOver.splice(0), ...this.batch.splice(0)]) this.settle(order, undefined);
  }
}

/** After so many listings, shares the rest with a thread that runs `lister.ts`. `start` gives none where that would not pay. */
export function helped(fs: FileSystem, listingsAlone: number, start: () => Promise<Worker | undefined>): FileSystem {
  let listings = 0;
  let helper: Helper | undefined;
  const call = async (): Promise<void> => {
    const worker = await start().catch(() => undefined);
    helper = worker && new Helper(worker, fs);
  };
  return {
    ...fs,
    listsAtOnce: 2 * MOST_HANDED_OVER,
    list(path, inBackground) {
      if (++listings === listingsAlone) void call();
      if (!helper) return fs.list(path, inBackground);
      return helper.hasRoom ? helper.list(path) : fs.list(path);
    },
  };
}
