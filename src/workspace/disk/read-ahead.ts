// Node's own threads cost as much for each folder as they save. A thread that goes through whole subtrees by itself does not.
import type * as Threads from 'node:worker_threads';
import type { FileSystem, ReadAhead, ReadAheadTerms, Sheet } from './file-system';

/** What the thread is asked to list. */
export interface Errand extends ReadAheadTerms {
  readonly folders: readonly string[];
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
    private readonly onStop: () => void,
  ) {}

  take(path: string): Sheet | undefined {
    let sheet = this.next();
    while (sheet && sheet[0] !== path) sheet = this.next();
    return sheet;
  }

  stop(): void {
    Atomics.store(this.isOver, 0, 1);
    this.port.close();
    this.onStop();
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
 * Lets a scan share its work, after so many folders, with a thread that runs `lister.ts`. Each scan asks `thread` for one,
 * and hands it to `release` at its end. The scan never waits for the thread, so one that fails or hangs only gives no help.
 */
export function withReadAhead(
  fs: FileSystem,
  foldersAlone: number,
  thread: () => Promise<Threads.Worker | undefined>,
  release?: (worker: Threads.Worker) => void,
): FileSystem {
  const start = async (folders: readonly string[], terms: ReadAheadTerms): Promise<ReadAhead | undefined> => {
    const worker = await thread().catch(() => undefined);
    if (!worker) return undefined;
    const threads = await import('node:worker_threads');
    const { port1: answers, port2: port } = new threads.MessageChannel();
    const isOver = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    worker.postMessage({ ...terms, folders, port, isOver } satisfies Errand, [port]);
    return new Answers(threads, answers, isOver, () => release?.(worker));
  };
  return { ...fs, readAhead: { foldersAlone, start } };
}
