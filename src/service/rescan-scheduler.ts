// Decides when the scanned tree is brought up to date with the disk.
import { type DiskEvent, Freshness } from '../workspace/disk/freshness';
import { Queue } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';

const POLL_EVERY_MS = 1000;
const POLL_FOR_MS = 5;
/** If changes never pause, a rescan still starts after this many debounce intervals. */
const MOST_DEBOUNCES = 6;

interface RescanListener {
  stale(): void;
  settled(changed: boolean, milliseconds: number): void;
  /** Whether no request is walking the tree. */
  isIdle(): boolean;
}

/** Debounces the events of the file watcher, and polls for changes. Does nothing while no ignore file is visible. */
export class RescanScheduler {
  stale = false;
  private readonly freshness: Freshness;
  private readonly queue = new Queue();
  private debounce: NodeJS.Timeout | undefined;
  private poller: NodeJS.Timeout | undefined;
  private debounceMs = 0;
  private waitingSince = 0;
  private running = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly listener: RescanListener,
  ) {
    this.freshness = new Freshness(workspace);
  }

  setDebounce(milliseconds: number): void {
    const changed = milliseconds !== this.debounceMs;
    this.debounceMs = milliseconds;
    if (changed && this.debounce) this.restartDebounce();
  }

  setActive(active: boolean): void {
    if (active === !!this.poller) return;
    clearInterval(this.poller);
    clearTimeout(this.debounce);
    this.debounce = undefined;
    this.poller = active ? setInterval(() => void this.poll(), POLL_EVERY_MS) : undefined;
    if (!active || !this.workspace.scanners.size) return;
    this.stale = true;
    void this.catchUp();
  }

  hint(events: readonly DiskEvent[]): void {
    if (this.freshness.hint(events)) this.schedule();
  }

  /**
   * Writing clears the cache of read files, so neither the watcher nor a poll would notice that these files changed.
   */
  noteWritten(files: readonly string[]): void {
    if (this.poller) this.hint(files.map((path) => ({ path, kind: 'created' })));
    this.listener.settled(true, 0);
  }

  async verifyInputs(): Promise<void> {
    this.workspace.inputs.forgetVirtual();
    if (await this.workspace.inputs.verify()) this.listener.settled(true, 0);
  }

  /** Compares every folder with the disk, at once. */
  catchUp(): Promise<void> {
    this.freshness.distrust();
    return this.update();
  }

  private schedule(): void {
    if (this.freshness.treeIsStale && !this.stale) {
      this.stale = true;
      this.listener.stale();
    }
    if (!this.debounce) this.waitingSince = performance.now();
    else if (performance.now() - this.waitingSince > this.debounceMs * MOST_DEBOUNCES) return;
    this.restartDebounce();
  }

  private restartDebounce(): void {
    clearTimeout(this.debounce);
    this.debounce = setTimeout(() => void this.update(), this.debounceMs);
  }

  private update(): Promise<void> {
    clearTimeout(this.debounce);
    this.debounce = undefined;
    return this.exclusively(async () => {
      const start = performance.now();
      const changed = await this.freshness.update();
      this.stale = this.freshness.treeIsStale;
      this.listener.settled(changed, performance.now() - start);
    });
  }

  private async poll(): Promise<void> {
    if (this.debounce || this.running) return;
    await this.exclusively(async () => {
      await this.freshness.poll(POLL_FOR_MS);
      if (this.freshness.pending) this.schedule();
      else if (await this.freshness.settle()) this.listener.settled(true, 0);
      else if (this.listener.isIdle()) this.freshness.compact();
    });
  }

  private exclusively(work: () => Promise<void>): Promise<void> {
    this.running++;
    return this.queue.run(work).finally(() => this.running--);
  }
}
