import { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { Channel, type Remote } from '../service/channel';
import type { Host, ServiceOptions } from '../service/protocol';
import type { Service } from '../service/service';
import { Cancelled } from '../workspace/task';
import { editorFiles } from './editor-files';
import { gitPrograms, mayRunGit } from './git-programs';
import type { Log } from './log';
import { readSettings } from './settings';

const RELEASE_AFTER_MS = 60_000;

export type EngineNews =
  | { readonly kind: 'stale' | 'restarted' }
  | { readonly kind: 'settled'; readonly changed: boolean }
  | { readonly kind: 'progress'; readonly files: number };

/** Starts the worker when it is first needed, and ends it, with all its memory, a while after it last was. */
export class EngineClient implements vscode.Disposable {
  private readonly news = new vscode.EventEmitter<EngineNews>();
  readonly onNews = this.news.event;
  private running: { worker: Worker; channel: Channel<Service> } | undefined;
  private release: NodeJS.Timeout | undefined;
  private needed = false;
  private active = false;

  constructor(
    private readonly workerFile: string,
    private readonly log: Log,
  ) {}

  /** Whenever what was found in the project may no longer hold. */
  onOutdated(listener: () => void): vscode.Disposable {
    return this.onNews((news) => {
      if (news.kind === 'restarted' || (news.kind === 'settled' && news.changed)) listener();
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

  /** The service, for news that is of no use to a worker which has yet to start. */
  tell(call: (service: Remote<Service>) => Promise<unknown>): void {
    if (this.running) call(this.running.channel.remote).catch(() => undefined);
  }

  /** `active`: changes on disk matter now. `needed`: they may again soon, as an ignore file is open. */
  setUse(active: boolean, needed: boolean): void {
    const wasNeeded = this.needed;
    [this.active, this.needed] = [active, needed];
    this.tell((service) => service.setActive(active, readSettings().scanDebounceMs));
    if (needed !== wasNeeded) this.scheduleRelease();
  }

  /** Forgets everything. A worker that is writing a file is left to finish. */
  async restart(): Promise<void> {
    const old = this.running;
    this.running = undefined;
    if (!old) return;
    this.news.fire({ kind: 'restarted' });
    await old.channel.remote.retire().catch(() => undefined);
    old.channel.close(new Cancelled());
    await old.worker.terminate();
  }

  dispose(): void {
    clearTimeout(this.release);
    this.news.dispose();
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
    const announce = (news: EngineNews): void => void (this.running?.worker === worker && this.news.fire(news));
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
