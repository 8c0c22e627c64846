// Lets a large scan share its work with a second thread, which lists whole subtrees by itself. Node's own thread pool
// is no help, as it costs as much for each folder as it saves.
import type { Worker } from 'node:worker_threads';
import { join } from 'node:path';
import type * as Threads from 'node:worker_threads';
import type { FileSystem, ReadAhead, ReadAheadListing, ReadAheadOptions } from './file-system';

/** What the thread is asked to list. */
export interface ReadAheadRequest extends ReadAheadOptions {
  readonly folders: readonly string[];
  /** The port on which the thread answers. The scan must be able to look for an answer without waiting for one. */
  readonly port: Threads.MessagePort;
  /** The scan sets this shared flag to 1 once it wants no more listings. */
  readonly isOver: Int32Array;
}

class ThreadListings implements ReadAhead {
  private listings: readonly ReadAheadListing[] = [];
  private taken = 0;

  constructor(
    private readonly threads: typeof Threads,
    private readonly port: Threads.MessagePort,
    private readonly isOver: Int32Array,
    private readonly onStop: () => void,
  ) {}

  take(path: string): ReadAheadListing | undefined {
    let ahead = this.next();
    while (ahead && ahead[0] !== path) ahead = this.next();
    return ahead;
  }

  stop(): void {
    Atomics.store(this.isOver, 0, 1);
    this.port.close();
    this.onStop();
  }

  private next(): ReadAheadListing | undefined {
    if (this.taken === this.listings.length) {
      const received = this.threads.receiveMessageOnPort(this.port);
      if (!received) return undefined;
      this.listings = JSON.parse(received.message as string) as ReadAheadListing[];
      this.taken = 0;
    }
    return this.listings[this.taken++];
  }
}

/**
 * A scan lists this many folders before it starts a second thread. A smaller project is done before the thread is up.
 */
export const FOLDERS_ALONE = 300;

/**
 * Lets a scan share its work, after `foldersAlone` folders, with a thread that runs `lister.ts`. Each scan asks
 * `thread` for one, and hands it to `release` at its end. The scan never waits for the thread, so a thread that fails
 * or hangs does no harm.
 */
export function withReadAhead(
  fs: FileSystem,
  foldersAlone: number,
  thread: () => Promise<Threads.Worker | undefined>,
  release?: (worker: Threads.Worker) => void,
): FileSystem {
  const start = async (folders: readonly string[], options: ReadAheadOptions): Promise<ReadAhead | undefined> => {
    const worker = await thread().catch(() => undefined);
    if (!worker) return undefined;
    const threads = await import('node:worker_threads');
    const { port1: answers, port2: port } = new threads.MessageChannel();
    const isOver = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    worker.postMessage({ ...options, folders, port, isOver } satisfies ReadAheadRequest, [port]);
    return new ThreadListings(threads, answers, isOver, () => release?.(worker));
  };
  return { ...fs, readAhead: { foldersAlone, start } };
}

/**
 * Starts the second thread of a scan from the build's `dist` folder. Undefined on a single core. Its errors are
 * ignored, as a scan can do without it.
 */
export async function startLister(dist: string): Promise<Worker | undefined> {
  const { availableParallelism } = await import('node:os');
  if (availableParallelism() < 2) return undefined;
  const { Worker } = await import('node:worker_threads');
  const worker = new Worker(join(dist, 'lister.js')).on('error', () => undefined);
  worker.unref();
  return worker;
}
