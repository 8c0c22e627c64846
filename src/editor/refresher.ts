// Repeats a slow refresh after changes, one at a time, so that constant changes delay the results and never starve them.
import type * as vscode from 'vscode';

export class Refresher implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private isBusy = false;
  private isOutdated = false;

  /** `refresh` must not reject. It runs only while `isWanted` holds. */
  constructor(
    private readonly refresh: () => Promise<unknown>,
    private readonly isWanted: () => boolean,
    private readonly delayMs: number,
  ) {}

  request(delayMs = this.delayMs): void {
    this.isOutdated = true;
    if (this.isBusy || !this.isWanted()) return;
    this.isBusy = true;
    this.timer = setTimeout(() => void this.run(), delayMs);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private async run(): Promise<void> {
    this.isOutdated = false;
    if (this.isWanted()) await this.refresh();
    this.isBusy = false;
    if (this.isOutdated) this.request();
  }
}
