// Keeps the counts of every visible ignore file up to date, and notifies the features that show them.
import * as vscode from 'vscode';
import { Malformed, NoEntries } from '../core/engine/limits';
import { messageOf, number } from '../core/text/display';
import { dirname } from '../core/text/paths';
import type { DocumentReport } from '../service/protocol';
import { formatOfConfig } from '../tools/registry';
import type { DiskEvent } from '../workspace/disk/freshness';
import { Cancelled } from '../workspace/task';
import type { IgnoreDocuments } from './documents';
import type { EngineClient, EngineEvent } from './engine-client';
import type { Log } from './log';
import { afterEdit } from './positions';
import { SECTION } from './settings';
import type { Uris } from './uris';

const BATCH_MS = 20;

/** Passes on the workspace's file events in batches, while active. */
class DiskWatcher implements vscode.Disposable {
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

/** The latest result for one document. */
export interface DocumentCounts {
  report?: DocumentReport;
  /** Why there are no counts. */
  refusal?: string;
  /** The version of the document that the report is for. */
  version: number;
  stale: boolean;
}

interface CountState extends DocumentCounts {
  counting: boolean;
  /** The document is a config file with no known entries, so `of` hides it from the features. */
  isHidden: boolean;
  /** Set if the document must be counted again when the running count returns: the trigger, for the log. */
  nextTrigger?: string;
}

export class LiveCounts implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.TextDocument>();
  readonly onDidChange = this.changed.event;
  private readonly awaitedChanged = new vscode.EventEmitter<boolean>();
  /**
   * Fires with whether the user is waiting: a visible document is being counted, and has no counts or only stale
   * counts.
   */
  readonly onDidChangeAwaited = this.awaitedChanged.event;
  private isAwaited = false;
  private readonly states = new Map<vscode.TextDocument, CountState>();
  private readonly watcher: DiskWatcher;
  private readonly subscriptions: vscode.Disposable[];
  private shown = new Set<vscode.TextDocument>();
  private readonly watchingFeatures = new Set<object>();

  constructor(
    private readonly engine: EngineClient,
    private readonly documents: IgnoreDocuments,
    private readonly uris: Uris,
    private readonly log: Log,
  ) {
    const { window, workspace } = vscode;
    this.watcher = new DiskWatcher(uris, (events) => engine.notify((service) => service.hint(events)));
    this.subscriptions = [
      this.changed,
      this.awaitedChanged,
      this.watcher,
      engine.onEvent((event) => this.onEngineEvent(event)),
      documents.onDidChoose(() => this.review('format chosen')),
      window.onDidChangeVisibleTextEditors(() => this.review()),
      window.onDidChangeActiveTextEditor((editor) => documents.noteActive(editor?.document)),
      window.onDidChangeWindowState(
        ({ focused }) => focused && this.isWatching && engine.notify((service) => service.catchUp()),
      ),
      window.tabGroups.onDidChangeTabs(({ closed }) => closed.length && this.review()),
      workspace.onDidOpenTextDocument((document) => this.opened(document)),
      workspace.onDidCloseTextDocument((document) => this.drop(document)),
      workspace.onDidChangeTextDocument((event) => this.edited(event)),
      workspace.onDidSaveTextDocument((document) => this.recount(document, 'save')),
      workspace.onDidChangeWorkspaceFolders(() => {
        this.review('workspace folders changed');
        this.releaseUnused();
      }),
      workspace.onDidGrantWorkspaceTrust(() => this.refresh()),
      workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(`${SECTION}.maxFiles`) || change.affectsConfiguration('git.path'))
          this.refresh();
        else if (change.affectsConfiguration(SECTION)) this.review('settings changed');
      }),
    ];
  }

  of(document: vscode.TextDocument): Readonly<DocumentCounts> | undefined {
    const state = this.states.get(document);
    return state?.isHidden ? undefined : state;
  }

  /** Keeps watching the disk while no ignore file is visible, for as long as any feature asks for that. */
  keepWatching(feature: object, wanted: boolean): void {
    if (wanted === this.watchingFeatures.has(feature)) return;
    if (wanted) this.watchingFeatures.add(feature);
    else this.watchingFeatures.delete(feature);
    this.updateUse();
  }

  /** Throws the scan away and starts again. */
  refresh(): void {
    this.uris.forgetAll();
    void this.engine.restart();
    this.markStale();
    this.review('refresh');
  }

  /** Finds out which ignore files are visible. With a reason, all of them are counted again. */
  review(reason?: string): void {
    const before = this.shown;
    const visible = vscode.window.visibleTextEditors.map(({ document }) => document);
    this.shown = new Set(visible.filter((document) => this.documents.formatOf(document)));
    for (const [document, state] of this.states) {
      if (!this.documents.formatOf(document) || !(this.shown.has(document) || isInTab(document))) this.drop(document);
      else if (!this.shown.has(document)) state.stale = true;
    }
    this.updateUse();
    for (const document of this.shown) {
      this.documents.highlight(document);
      if (reason || !before.has(document) || !this.states.has(document)) this.recount(document, reason ?? 'shown');
      // An editor that has just appeared gets the last counts at once.
      this.changed.fire(document);
    }
    this.updateAwaited();
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private get isWatching(): boolean {
    return this.shown.size > 0 || this.watchingFeatures.size > 0;
  }

  private updateUse(): void {
    this.watcher.setActive(this.isWatching);
    this.engine.setUse(this.isWatching, this.isWatching || this.states.size > 0);
  }

  private updateAwaited(): void {
    const isAwaited = [...this.shown].some((document) => {
      const state = this.states.get(document);
      return !!state?.counting && (state.stale || !(state.report || state.refusal));
    });
    if (isAwaited === this.isAwaited) return;
    this.isAwaited = isAwaited;
    this.awaitedChanged.fire(isAwaited);
  }

  /** A change of language closes a document and opens it again. */
  private opened(document: vscode.TextDocument): void {
    if (isVisible(document)) this.review();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const state = this.states.get(document);
    if (state?.report?.lines.some(({ place }) => place)) state.report = afterEdit(state.report, contentChanges);
    // A config file is counted only while it has a list of patterns, and an edit can add or remove that list.
    const hasGainedOrLostList =
      !!formatOfConfig(document.uri.path) && this.shown.has(document) !== !!this.documents.formatOf(document);
    if (hasGainedOrLostList) this.review();
    else this.recount(document, 'edit');
  }

  private drop(document: vscode.TextDocument): void {
    if (this.states.delete(document)) this.changed.fire(document);
    this.updateAwaited();
  }

  private releaseUnused(): void {
    const roots = [...this.states].flatMap(
      ([document, { report }]) => report?.root ?? dirname(this.documents.requestOf(document)?.file ?? '/'),
    );
    this.engine.notify((service) => service.keepOnly(roots));
  }

  private onEngineEvent(event: EngineEvent): void {
    if (event.kind === 'stale') this.markStale();
    if (event.kind !== 'settled') return;
    for (const document of this.shown) {
      const state = this.states.get(document);
      if (event.changed || state?.stale || state?.counting) this.recount(document, 'disk change');
    }
  }

  private markStale(): void {
    for (const [document, state] of this.states) {
      state.stale = true;
      this.changed.fire(document);
    }
  }

  /** One count runs for a document at a time, so an old result can never arrive after a newer one. */
  private recount(document: vscode.TextDocument, trigger: string): void {
    if (!this.shown.has(document)) return;
    const state = this.states.get(document) ?? {
      version: 0,
      stale: false,
      counting: false,
      isHidden: this.documents.isConfig(document),
    };
    this.states.set(document, state);
    if (state.counting) state.nextTrigger = trigger;
    else void this.count(document, state, trigger);
    this.updateAwaited();
  }

  private async count(document: vscode.TextDocument, state: CountState, trigger: string): Promise<void> {
    const request = this.documents.requestOf(document);
    const { version } = document;
    let outcome: Pick<DocumentCounts, 'report' | 'refusal'> | undefined;
    let isHalfTyped = false;
    state.counting = true;
    try {
      outcome = request
        ? { report: await this.engine.service.count(request) }
        : { refusal: 'Open a folder, so that there are files to count.' };
    } catch (error) {
      isHalfTyped = error instanceof Malformed;
      if (error instanceof NoEntries) outcome = {};
      else if (!isHalfTyped && !(error instanceof Cancelled)) outcome = { refusal: messageOf(error) };
    }
    const { nextTrigger } = state;
    [state.counting, state.nextTrigger] = [false, undefined];
    if (this.states.get(document) !== state) return;
    if (outcome && version === document.version) {
      const { report, refusal } = outcome;
      Object.assign(state, { report, refusal, version, stale: !!report?.stale, isHidden: !report && !refusal });
      const summary =
        report &&
        `${report.lines.length} rules, ${number(report.ignored)} of ${number(report.files)} files ignored, ${report.milliseconds.toFixed(1)} ms`;
      this.log.debug(`${request?.file} (${trigger}): ${summary ?? refusal ?? 'no entries'}`);
      this.changed.fire(document);
    } else if (isHalfTyped) {
      state.stale = true;
      this.changed.fire(document);
    }
    if (nextTrigger) this.recount(document, nextTrigger);
    this.updateAwaited();
  }
}

/** VS Code keeps a document for some minutes after its last tab has closed. */
function isInTab({ uri }: vscode.TextDocument): boolean {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString());
}

export function isVisible(document: vscode.TextDocument): boolean {
  return vscode.window.visibleTextEditors.some((editor) => editor.document === document);
}
