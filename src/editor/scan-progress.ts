import * as vscode from 'vscode';
import type { EngineClient, EngineNews } from './engine-client';
import type { LiveCounts } from './live-counts';

/** A shorter wait is not shown, as that would only flicker. */
const SHOW_AFTER_MS = 400;
/** Progress comes several times a second, so a silence this long ends a scan that no counts wait for. */
const SILENCE_MS = 1000;

/** A scan that has gone on for long enough to be shown. */
export interface Scan {
  /** How many files it has found so far. */
  readonly files: number;
}

/**
 * Knows when the user is kept waiting for the disk. A cold disk, or git, may give no sign for seconds, so a wait for counts
 * lasts until they come. Any other scan, as for a command or the view, is known only by its progress.
 */
export class ScanProgress implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];
  private wait: { readonly timer: NodeJS.Timeout; isLong: boolean } | undefined;
  private progress: { readonly since: number; readonly silence: NodeJS.Timeout; readonly isLong: boolean } | undefined;
  private files = 0;

  constructor(counts: LiveCounts, engine: EngineClient) {
    this.subscriptions = [
      this.changed,
      counts.onDidChangeAwaited((isAwaited) => (isAwaited ? this.startWait() : this.endWait())),
      engine.onNews((news) => this.hear(news)),
    ];
  }

  get current(): Scan | undefined {
    return this.wait?.isLong || this.progress?.isLong ? { files: this.files } : undefined;
  }

  dispose(): void {
    clearTimeout(this.wait?.timer);
    clearTimeout(this.progress?.silence);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private startWait(): void {
    const timer = setTimeout(() => {
      wait.isLong = true;
      this.changed.fire();
    }, SHOW_AFTER_MS);
    const wait = { timer, isLong: false };
    this.wait = wait;
  }

  private endWait(): void {
    clearTimeout(this.wait?.timer);
    this.wait = undefined;
    this.endProgress();
  }

  private hear(news: EngineNews): void {
    if (news.kind === 'progress') this.noteProgress(news.files);
    else if (news.kind !== 'stale') this.endProgress();
  }

  private noteProgress(files: number): void {
    clearTimeout(this.progress?.silence);
    const since = this.progress?.since ?? performance.now();
    const silence = setTimeout(() => this.endProgress(), SILENCE_MS);
    this.progress = { since, silence, isLong: performance.now() - since >= SHOW_AFTER_MS };
    this.files = files;
    this.changed.fire();
  }

  private endProgress(): void {
    clearTimeout(this.progress?.silence);
    this.progress = undefined;
    if (!this.wait) this.files = 0;
    this.changed.fire();
  }
}
