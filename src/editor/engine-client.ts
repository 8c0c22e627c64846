// Talks to the service in the worker thread. Starts the worker on demand, and ends it when idle to free its memory.
import { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { Channel, type Remote } from '../service/channel';
import type { Host, ServiceOptions } from '../service/protocol';
import type { Service } from '../service/service';
import { Cancelled } from '../workspace/task';
import { editorFiles } from './editor-files';
import { gitPrograms, mayRunGit } from './git-extension';
import type { Log } from './log';
import { readSettings } from './settings';

const RELEASE_AFTER_MS = 60_000;

export type EngineEvent =
  | { readonly kind: 'stale' | 'restarted' }
  | { readonly kind: 'settled'; readonly changed: boolean }
  | { readonly kind: 'progress'; readonly files: number };

export class EngineClient implements vscode.Disposable {
  private readonly events = new vscode.EventEmitter<EngineEvent>();
  readonly onEvent = this.events.event;
  private running: { worker: Worker; channel: Channel<Service> } | undefined;
  private release: NodeJS.Timeout | undefined;
  private needed = false;
  private active = false;

  constructor(
    private readonly workerFile: string,
    private readonly log: Log,
  ) {}

  /** Calls the listener after a restart or a change on disk, when earlier results may no longer hold. */
  onOutdated(listener: () => void): vscode.Disposable {
    return this.onEvent((event) => {
      if (event.kind === 'restarted' || (event.kind === 'settled' && event.changed)) listener();
    });
  }

  get isRunning(): boolean {
    return !!this.running;
  }

  get service(): Remote<Service> {
    this.running ??= this.start();
    this.scheduleRelease();
    return this.running.channel.remote;
  }

  /** Calls the service only if the worker is running, and ignores the answer. */
  notify(call: (service: Remote<Service>) => Promise<unknown>): void {
    if (this.running) call(this.running.channel.remote).catch(() => undefined);
  }

  /** `active`: the worker must follow the disk now. `needed`: the worker must stay alive, as an ignore file is open. */
  setUse(active: boolean, needed: boolean): void {
    const wasNeeded = this.needed;
    [this.active, this.needed] = [active, needed];
    this.notify((service) => service.setActive(active, readSettings().scanDebounceMs));
    if (needed !== wasNeeded) this.scheduleRelease();
  }

  /** Ends the worker, once it has finished writing any file. The next request starts a new worker. */
  async restart(): Promise<void> {
    const old = this.running;
    this.running = undefined;
    if (!old) return;
    this.events.fire({ kind: 'restarted' });
    await old.channel.remote.retire().catch(() => undefined);
    old.channel.close(new Cancelled());
    await old.worker.terminate();
  }

  dispose(): void {
    clearTimeout(this.release);
    this.events.dispose();
    void this.restart();
  }

  private scheduleRelease(): void {
    clearTimeout(this.release);
    if (this.needed || !this.running) return;
    this.release = setTimeout(() => {
      if (this.running?.channel.busy) return this.scheduleRelease();
      this.log.debug('No ignore file is open: the scan is released.');
      void this.restart();
    }, RELEASE_AFTER_MS);
  }

  private start(): { worker: Worker; channel: Channel<Service> } {
    const { maxFiles, scanDebounceMs } = readSettings();
    const workerData: ServiceOptions = { maxFiles, mayRunGit: mayRunGit() };
    const worker = new Worker(this.workerFile, { workerData });
    const announce = (event: EngineEvent): void => void (this.running?.worker === worker && this.events.fire(event));
    const host: Host = {
      ...editorFiles,
      gitPrograms,
      stale: () => announce({ kind: 'stale' }),
      progress: (files) => announce({ kind: 'progress', files }),
      settled: (changed, milliseconds) => {
        if (changed) this.log.debug(`Rescanned what changed on disk in ${milliseconds.toFixed(1)} ms.`);
        announce({ kind: 'settled', changed });
      },
    };
    const channel = new Channel<Service>(worker, () => host);
    worker.on('error', (error) => {
      this.log.debug(`The worker failed: ${error.stack}`);
      if (this.running?.worker === worker) this.running = undefined;
      channel.close(error);
    });
    channel.remote.setActive(this.active, scanDebounceMs).catch(() => undefined);
    return { worker, channel };
  }
}
