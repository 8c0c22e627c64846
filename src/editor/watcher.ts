import * as vscode from 'vscode';
import type { DiskEvent } from '../workspace/disk/freshness';
import type { Uris } from './uris';

const BATCH_MS = 20;

/** Passes on the workspace's file events in batches, and only while it is active. */
export class DiskWatcher implements vscode.Disposable {
  private watcher: vscode.FileSystemWatcher | undefined;
  private batch: DiskEvent[] = [];

  constructor(
    private readonly uris: Uris,
    private readonly onEvents: (events: DiskEvent[]) => void,
  ) {}

  setActive(active: boolean): void {
    if (!active) return this.dispose();
    if (this.watcher) return;
    // A folder that is deleted or moved gives one event, for the folder, so no narrower glob will do.
    this.watcher = vscode.workspace.createFileSystemWatcher('**');
    this.watcher.onDidCreate((uri) => this.add(uri, 'created'));
    this.watcher.onDidDelete((uri) => this.add(uri, 'deleted'));
    this.watcher.onDidChange((uri) => this.add(uri, 'changed'));
  }

  dispose(): void {
    this.watcher?.dispose();
    this.watcher = undefined;
  }

  private add(uri: vscode.Uri, kind: DiskEvent['kind']): void {
    if (kind === 'deleted') this.uris.forgetPaths();
    if (this.batch.push({ path: this.uris.roughPathOf(uri), kind }) > 1) return;
    setTimeout(() => this.onEvents(this.batch.splice(0)), BATCH_MS);
  }
}
