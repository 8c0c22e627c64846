// Cuts long work into slices that yield to the event loop, and runs work in order.
import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 3;

/** Work that a newer request has made pointless. */
export class Cancelled extends Error {}

/** Cuts long work into slices, so that a keystroke can be answered in between. */
export class Task {
  private sliceStart = now();

  constructor(private readonly isWanted: () => boolean = () => true) {}

  get shouldYield(): boolean {
    return now() - this.sliceStart > SLICE_MS;
  }

  async yield(): Promise<void> {
    if (!this.shouldYield) return;
    await nextTurn();
    if (!this.isWanted()) throw new Cancelled();
    this.sliceStart = now();
  }
}

/** Runs asynchronous functions one after the other. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    this.last = result.catch(() => undefined);
    return result;
  }
}

/** Milliseconds since some start. `performance.now()` would do, but takes 3 ms to load, which each command would pay. */
export function now(): number {
  return process.uptime() * 1000;
}
