import { setImmediate as nextTurn } from 'node:timers/promises';
import { now } from './clock';

const SLICE_MS = 3;

/** Work that a newer request has made pointless. */
export class Superseded extends Error {}

/** Cuts long work into slices, so that a keystroke can be answered in between. */
export class Pace {
  private sliceStart = now();

  constructor(private readonly isWanted: () => boolean = () => true) {}

  get due(): boolean {
    return now() - this.sliceStart > SLICE_MS;
  }

  async breathe(): Promise<void> {
    if (!this.due) return;
    await nextTurn();
    if (!this.isWanted()) throw new Superseded();
    this.sliceStart = now();
  }
}

/** Runs tasks one after the other. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.last.then(task);
    this.last = result.catch(() => undefined);
    return result;
  }
}
