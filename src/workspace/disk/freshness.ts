// Keeps the scanned trees and the cached files in step with the disk. A file watcher loses events, so its events are
// only hints. The truth is each folder's change time, which is polled.
import type { Folder } from '../../core/engine/tree';
import { dirname, isVirtual } from '../../core/text/paths';
import { Task } from '../task';
import type { Workspace } from '../workspace';
import { orNothing, stampOf } from './file-system';
import type { Scanner } from './scanner';

export interface DiskEvent {
  readonly path: string;
  readonly kind: 'created' | 'deleted' | 'changed';
}

/** This many events at once suggest that others were lost. */
const BURST = 200;
const MOST_SUSPECTS = 20_000;
const INPUTS_PER_POLL = 150;
/**
 * A poll looks at this many folders even if its time is up, so that one poll covers a small project on a busy machine.
 */
const FOLDERS_PER_POLL = 200;
/** On a slow disk, a poll looks at fewer inputs and fewer folders, and spends no longer than this on each kind. */
const LONGEST_LOOK_MS = 150;
const SPARE_NAMES = 20_000;

type ScannedFolder = readonly [Scanner, Folder];

export class Freshness {
  private readonly dirty = new Map<Folder, Scanner>();
  /**
   * Folders that are new, or changed without an event. The watcher often misses changes in such folders, so they are
   * polled first.
   */
  private readonly suspects = new Map<Folder, Scanner>();
  private readonly namesAtLastCompaction = new WeakMap<Scanner, number>();
  private round: Iterator<ScannedFolder> | undefined;
  private inputsChanged = false;
  private eventCount = 0;
  private doubtful = false;

  constructor(private readonly workspace: Workspace) {}

  /** Whether `update` has anything to do. */
  get pending(): boolean {
    return this.dirty.size > 0 || this.inputsChanged;
  }

  /** Whether files have come or gone, as opposed to a rule file or the index having changed. */
  get treeIsStale(): boolean {
    return this.dirty.size > 0;
  }

  /** Notes a watcher's events, and returns whether any of them matters. */
  hint(events: readonly DiskEvent[]): boolean {
    const parents = new Set<string>();
    let matters = false;
    for (const { path, kind } of events) {
      if (this.workspace.inputs.forget(path, kind === 'changed')) matters = this.inputsChanged = true;
      if (kind !== 'changed') parents.add(dirname(path));
    }
    for (const parent of parents) {
      const scanner = this.workspace.scannerFor(parent);
      const { folder, rest } = scanner.tree.nearest(parent);
      if (!folder.listed) continue;
      this.dirty.set(folder, scanner);
      this.doubtful ||= rest.length > 0;
      matters = true;
    }
    if (matters) this.eventCount += events.length;
    return matters;
  }

  /** Rescans what has changed, and tells whether any count could differ now. */
  async update(): Promise<boolean> {
    const before = this.revision();
    const thorough = this.doubtful || this.eventCount >= BURST;
    this.doubtful = false;
    this.eventCount = 0;
    await this.rereadDirty();
    if (thorough) {
      await this.sweep();
      await this.rereadDirty();
    }
    const inputsChanged = (await (thorough ? this.workspace.inputs.verify() : this.pollInputs())) || this.inputsChanged;
    this.inputsChanged = false;
    return inputsChanged || this.revision() !== before;
  }

  /** Makes the next `update` look at every folder's change time. */
  distrust(): void {
    this.doubtful = true;
  }

  /** Looks for changes that no event told of, for about `budgetMs`. */
  async poll(budgetMs: number): Promise<void> {
    if (await this.pollInputs()) this.inputsChanged = true;
    const start = performance.now();
    const task = new Task();
    const within = (milliseconds: number): boolean => performance.now() - start < milliseconds;
    for (const [folder, scanner] of [...this.firstSuspects()]) {
      this.suspects.delete(folder);
      if (!folder.removed) this.suspects.set(folder, scanner);
      await this.checkFolder(scanner, folder);
      if (!within(budgetMs / 2)) break;
    }
    this.round ??= this.allFolders();
    for (let count = 0; within(budgetMs) || (count < FOLDERS_PER_POLL && within(LONGEST_LOOK_MS)); count++) {
      if (task.shouldYield) await task.yield();
      const next = this.round.next();
      if (next.done) return void (this.round = undefined);
      const [scanner, folder] = next.value;
      if (!(await this.checkFolder(scanner, folder)) || this.suspects.has(folder)) continue;
      this.suspect(scanner, folder);
      this.doubtful = true;
    }
  }

  /** Lists again the folders that were read while they changed, as a further change may not show in their times. */
  async settle(): Promise<boolean> {
    const before = this.revision();
    for (const scanner of this.workspace.scanners.values()) {
      if (scanner.unsettled.size) await scanner.reread(scanner.unsettled, (folder) => this.suspect(scanner, folder));
    }
    return this.revision() !== before;
  }

  /** Frees the names of deleted files once there are many. No walk may be under way. */
  compact(): void {
    for (const scanner of this.workspace.scanners.values()) {
      const needed = Math.max(scanner.fileCount, this.namesAtLastCompaction.get(scanner) ?? 0);
      if (scanner.tree.names.texts.length < needed + SPARE_NAMES) continue;
      scanner.tree.compact();
      this.namesAtLastCompaction.set(scanner, scanner.tree.names.texts.length);
    }
  }

  private pollInputs(): Promise<boolean> {
    return this.workspace.inputs.verifyNext(INPUTS_PER_POLL, LONGEST_LOOK_MS);
  }

  private revision(): number {
    return [...this.workspace.scanners.values()].reduce((sum, { tree }) => sum + tree.revision, 0);
  }

  private *firstSuspects(): Generator<[Folder, Scanner]> {
    let count = 0;
    for (const entry of this.suspects) {
      if (count++ === 1000) return;
      yield entry;
    }
  }

  private suspect(scanner: Scanner, folder: Folder): void {
    this.suspects.set(folder, scanner);
    if (this.suspects.size > MOST_SUSPECTS) this.suspects.delete(this.suspects.keys().next().value ?? folder);
  }

  private async rereadDirty(): Promise<void> {
    const dirty = [...this.dirty];
    this.dirty.clear();
    for (const scanner of new Set(dirty.map(([, owner]) => owner))) {
      const folders = dirty.filter(([, owner]) => owner === scanner).map(([folder]) => folder);
      await scanner.reread(folders, (folder) => this.suspect(scanner, folder));
    }
  }

  private async sweep(): Promise<void> {
    const task = new Task();
    for (const [scanner, folder] of this.allFolders()) {
      await this.checkFolder(scanner, folder);
      if (task.shouldYield) await task.yield();
    }
  }

  private *allFolders(): Generator<ScannedFolder> {
    for (const scanner of this.workspace.scanners.values()) {
      // A virtual file system may be across a network, and its folders need not have times.
      const pending = isVirtual(scanner.tree.path) ? [] : [scanner.tree.root];
      for (let folder = pending.pop(); folder; folder = pending.pop()) {
        if (folder.listed) yield [scanner, folder];
        for (const child of folder.folders) pending.push(child);
      }
    }
  }

  /** Returns whether the folder has changed since it was listed, and marks it dirty if so. */
  private async checkFolder(scanner: Scanner, folder: Folder): Promise<boolean> {
    if (folder.removed || !folder.listed || isVirtual(scanner.tree.path)) return false;
    if (
      stampOf(await orNothing(() => this.workspace.options.fs.stat(scanner.tree.pathOf(folder), true))) === folder.stamp
    )
      return false;
    this.dirty.set(folder, scanner);
    return true;
  }
}
