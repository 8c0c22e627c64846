import * as vscode from 'vscode';
import { Malformed, NoEntries } from '../core/engine/limits';
import { messageOf, number } from '../core/text/display';
import { dirname } from '../core/text/paths';
import type { DocumentReport } from '../service/protocol';
import { formatOfConfig } from '../tools/registry';
import { Cancelled } from '../workspace/task';
import type { IgnoreDocuments } from './documents';
import type { EngineClient, EngineNews } from './engine-client';
import { afterEdit } from './entry-places';
import type { Log } from './log';
import { SECTION } from './settings';
import type { Uris } from './uris';
import { DiskWatcher } from './watcher';

/** The latest that is known of one document. */
export interface Counted {
  report?: DocumentReport;
  /** Why there are no counts. */
  refusal?: string;
  /** The version of the document that the report is for. */
  version: number;
  stale: boolean;
}

interface Progress extends Counted {
  counting: boolean;
  /** It is a config file that is not known to have entries, so that no feature is to notice it. */
  isSilent: boolean;
  /** Why it has to be counted again when the present count returns. */
  again?: string;
}

/** Keeps the counts of every visible ignore file up to date, and tells the features that show them. */
export class LiveCounts implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.TextDocument>();
  readonly onDidChange = this.changed.event;
  private readonly awaitedChanged = new vscode.EventEmitter<boolean>();
  /** Says whether a visible document is being counted and has no counts, or only stale ones, to show meanwhile. */
  readonly onDidChangeAwaited = this.awaitedChanged.event;
  private isAwaited = false;
  private readonly states = new Map<vscode.TextDocument, Progress>();
  private readonly watcher: DiskWatcher;
  private readonly subscriptions: vscode.Disposable[];
  private shown = new Set<vscode.TextDocument>();
  private readonly watchers = new Set<object>();

  constructor(
    private readonly engine: EngineClient,
    private readonly documents: IgnoreDocuments,
    private readonly uris: Uris,
    private readonly log: Log,
  ) {
    const { window, workspace } = vscode;
    this.watcher = new DiskWatcher(uris, (events) => engine.tell((service) => service.hint(events)));
    this.subscriptions = [
      this.changed,
      this.awaitedChanged,
      this.watcher,
      engine.onNews((news) => this.hear(news)),
      documents.onDidChoose(() => this.review('format chosen')),
      window.onDidChangeVisibleTextEditors(() => this.review()),
      window.onDidChangeActiveTextEditor((editor) => documents.noteActive(editor?.document)),
      window.onDidChangeWindowState(
        ({ focused }) => focused && this.isWatching && engine.tell((service) => service.catchUp()),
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

  of(document: vscode.TextDocument): Readonly<Counted> | undefined {
    const state = this.states.get(document);
    return state?.isSilent ? undefined : state;
  }

  /** Follows the disk even while no ignore file is visible, for as long as any feature wants that. */
  keepWatching(feature: object, wanted: boolean): void {
    if (wanted === this.watchers.has(feature)) return;
    if (wanted) this.watchers.add(feature);
    else this.watchers.delete(feature);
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
    return this.shown.size > 0 || this.watchers.size > 0;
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
    if (vscode.window.visibleTextEditors.some((editor) => editor.document === document)) this.review();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const state = this.states.get(document);
    if (state?.report?.lines.some(({ place }) => place)) state.report = afterEdit(state.report, contentChanges);
    // A config file becomes ours with its first list, and ceases to be with its last.
    const hasTurned =
      !!formatOfConfig(document.uri.path) && this.shown.has(document) !== !!this.documents.formatOf(document);
    if (hasTurned) this.review();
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
    this.engine.tell((service) => service.keepOnly(roots));
  }

  private hear(news: EngineNews): void {
    if (news.kind === 'stale') this.markStale();
    if (news.kind !== 'settled') return;
    for (const document of this.shown) {
      const state = this.states.get(document);
      if (news.changed || state?.stale || state?.counting) this.recount(document, 'disk change');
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
      isSilent: this.documents.isConfig(document),
    };
    this.states.set(document, state);
    if (state.counting) state.again = trigger;
    else void this.count(document, state, trigger);
    this.updateAwaited();
  }

  private async count(document: vscode.TextDocument, state: Progress, trigger: string): Promise<void> {
    const request = this.documents.requestOf(document);
    const { version } = document;
    let outcome: Pick<Counted, 'report' | 'refusal'> | undefined;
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
    const { again } = state;
    [state.counting, state.again] = [false, undefined];
    if (this.states.get(document) !== state) return;
    if (outcome && version === document.version) {
      const { report, refusal } = outcome;
      Object.assign(state, { report, refusal, version, stale: !!report?.stale, isSilent: !report && !refusal });
      const summary =
        report &&
        `${report.lines.length} rules, ${number(report.ignored)} of ${number(report.files)} files ignored, ${report.milliseconds.toFixed(1)} ms`;
      this.log.debug(`${request?.file} (${trigger}): ${summary ?? refusal ?? 'no entries'}`);
      this.changed.fire(document);
    } else if (isHalfTyped) {
      state.stale = true;
      this.changed.fire(document);
    }
    if (again) this.recount(document, again);
    this.updateAwaited();
  }
}

/** VS Code keeps a document for some minutes after its last tab has closed. */
function isInTab({ uri }: vscode.TextDocument): boolean {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString());
}
