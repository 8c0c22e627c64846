// Node's own threads cost as much for each folder as they save. A thread that goes through whole subtrees by itself does not.
import type * as Threads from 'node:worker_threads';
import { lazily } from '../../text/lazily';
import type { FileSystem, Listing, ReadAhead } from './file-system';

/** Where the thread has failed there is no listing. */
export type Sheet = readonly [path: string, listing?: Listing];

/** What the thread is asked to list. */
export interface Errand {
  readonly folders: readonly string[];
  readonly skipped: readonly string[];
  /** It answers here, as the scan must be able to look for an answer without waiting for one. */
  readonly port: Threads.MessagePort;
  /** It is set to 1 once nothing more is wanted. */
  readonly isOver: Int32Array;
}

class Answers implements ReadAhead {
  private sheets: readonly Sheet[] = [];
  private taken = 0;

  constructor(
    private readonly threads: typeof Threads,
    private readonly port: Threads.MessagePort,
    private readonly isOver: Int32Array,
  ) {}

  take(path: string): Listing | 'failed' | undefined {
    let sheet = this.next();
    while (sheet && sheet[0] !== path) sheet = this.next();
    return sheet && (sheet[1] ?? 'failed');
  }

  stop(): void {
    Atomics.store(this.isOver, 0, 1);
    this.port.close();
  }

  private next(): Sheet | undefined {
    if (this.taken === this.sheets.length) {
      const received = this.threads.receiveMessageOnPort(this.port);
      if (!received) return undefined;
      this.sheets = JSON.parse(received.message as string) as Sheet[];
      this.taken = 0;
    }
    return this.sheets[this.taken++];
  }
}

/**
 * Lets a scan share its work, after so many folders, with a thread that runs `lister.ts`. `thread` gives none where that
 * would not pay. The scan never waits for it, so one that fails or hangs only gives no help.
 */
export function withReadAhead(
  fs: FileSystem,
  foldersAlone: number,
  thread: () => Promise<Threads.Worker | undefined>,
): FileSystem {
  const started = lazily(async () => (await thread().catch(() => undefined))?.on('error', () => undefined));
  const start = async (folders: readonly string[], skipped: readonly string[]): Promise<ReadAhead | undefined> => {
    const worker = await started();
    if (!worker) return undefined;
    const threads = await import('node:worker_threads');
    const { port1: answers, port2: port } = new threads.MessageChannel();
    const isOver = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    worker.postMessage({ folders, skipped, port, isOver } satisfies Errand, [port]);
    return new Answers(threads, answers, isOver);
  };
  return { ...fs, readAhead: { foldersAlone, start } };
}
