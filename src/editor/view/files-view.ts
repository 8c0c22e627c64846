// The IgnoreLens view: each run with the files that it keeps and leaves out, then the files behind each line of the
// active ignore file.
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { basename } from '../../core/text/paths';
import type { FolderItem, Selection } from '../../queries/files';
import type { DocumentReport } from '../../service/protocol';
import { formatWithId } from '../../tools/registry';
import type { Features } from '../features';
import {
  documentRow,
  effectRows,
  type FileList,
  flaggedRows,
  formatRow,
  itemRows,
  keptAndIgnoredRows,
  lineRows,
  registerRowColours,
  runTreeItem,
  suggestionRows,
  sumRow,
  type ViewRow,
} from './rows';
import { type ListedRun, RunList } from './run-list';

const VIEW = 'ignorelens.files';
const REFRESH_AFTER_MS = 400;
const REVEAL_ATTEMPTS = 8;
const RUNS_AWAITED_MS = 1500;
const POLL_MS = 50;

/** The files that the status bar counts. */
function totalOf({ isShipping, files, ignored }: DocumentReport): { selection: Selection; files: number } {
  return isShipping ? { selection: 'kept', files: files - ignored } : { selection: 'ignored', files: ignored };
}

export class FilesView implements vscode.TreeDataProvider<ViewRow>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<ViewRow | undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });
  private readonly list: RunList;
  private readonly subscriptions: vscode.Disposable[];
  private runRows = new Map<ListedRun, ViewRow>();
  /** The ignore file that was last active. The view keeps showing it while the user opens the listed files. */
  private followed: { readonly document: vscode.TextDocument; readonly row: ViewRow } | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly features: Features) {
    this.list = new RunList(features);
    this.subscriptions = [
      this.changed,
      this.view,
      this.list,
      registerRowColours(),
      this.view.onDidChangeVisibility(({ visible }) => this.list.setShown(visible)),
      this.list.onDidChange((listed) => this.takeFromList(listed)),
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      features.counts.onDidChange((document) => {
        this.follow();
        if (document !== this.followed?.document || features.counts.of(document)?.stale) return;
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.changed.fire(this.followed?.row), REFRESH_AFTER_MS);
      }),
    ];
    this.list.setShown(this.view.visible);
  }

  /** Opens the view at the files behind a line. */
  show(line: number | undefined): Promise<void> {
    return this.open(async (rows) => {
      const row = rows.find((each) => each.line && each.line.line === line);
      if (!row) return;
      // Focusing centres a row only if there are rows below it, so the row is expanded first.
      await this.view.reveal(row, { expand: 2 });
      await this.view.reveal(row, { focus: true });
    });
  }

  /** Opens the view at the files that the status bar counts. */
  showTotal(): Promise<void> {
    return this.open(async (rows) => {
      const { report } = this;
      const row = report && rows.find(({ files }) => files?.selection === totalOf(report).selection);
      if (row) await this.view.reveal(sumRow(row), { focus: true });
    });
  }

  getTreeItem(row: ViewRow): ViewRow {
    return row;
  }

  getParent(row: ViewRow): ViewRow | undefined {
    return row.parent;
  }

  async getChildren(parent?: ViewRow): Promise<ViewRow[]> {
    if (!parent) return this.topRows();
    if (parent.line) return effectRows(parent, parent.line);
    const { uris } = this.features;
    const listed = this.list.runs?.find(({ run }) => run.id === parent.owner?.run.id);
    const flagged = listed?.summary?.flagged ?? [];
    if (parent.files) {
      const leaks = flagged.filter(({ kind }) => kind === 'leak').map(({ path }) => path);
      const items = await this.itemsOf(parent, parent.files).catch(() => undefined);
      const total = parent.files.isOfDocument && this.report ? totalOf(this.report) : undefined;
      const inStatusBar = total?.selection === parent.files.selection ? total.files : undefined;
      return items ? itemRows(uris, parent, parent.files, items, leaks, inStatusBar) : [];
    }
    if (!listed) return parent.owner ? [] : this.documentRows();
    const ships = !!formatWithId(listed.run.format).ships;
    return [
      ...suggestionRows(parent, listed, listed.summary),
      ...flaggedRows(uris, parent, listed, flagged),
      ...keptAndIgnoredRows(parent, listed, ships, false),
    ];
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private get report(): DocumentReport | undefined {
    return this.followed && this.features.counts.of(this.followed.document)?.report;
  }

  private async open(reveal: (documentRows: readonly ViewRow[]) => Promise<void>): Promise<void> {
    await vscode.commands.executeCommand(`${VIEW}.focus`);
    // The runs are listed above the document, and would push its rows out of sight if they arrived later.
    for (let waited = 0; !this.list.runs && waited < RUNS_AWAITED_MS; waited += POLL_MS) await sleep(POLL_MS);
    // A view that has just opened scrolls for a wrong height. Setting its message makes VS Code measure it.
    this.view.message = '';
    for (let attempt = 1; ; attempt++) {
      try {
        return await reveal(this.documentRows());
      } catch (error) {
        // VS Code cannot reveal a row while the view is first filled, or refreshed.
        if (attempt === REVEAL_ATTEMPTS) throw error;
        await sleep(REFRESH_AFTER_MS);
      }
    }
  }

  private async itemsOf(
    { owner }: ViewRow,
    { selection, folder, withSizes, isOfDocument }: FileList,
  ): Promise<FolderItem[]> {
    const { engine, documents } = this.features;
    const request = this.followed && documents.requestOf(this.followed.document);
    if (isOfDocument) return request ? engine.service.browse(request, selection, folder, withSizes) : [];
    if (!owner || typeof selection !== 'string') return [];
    return engine.service.browseRun({ run: owner.run, scope: owner.scope }, selection, folder, withSizes);
  }

  private takeFromList(listed: ListedRun | undefined): void {
    const row = listed && this.runRows.get(listed);
    if (listed && row)
      return this.changed.fire(Object.assign(row, runTreeItem(listed, listed.summary, listed.refusal)));
    const rowOf = (each: ListedRun): ViewRow => ({
      ...runTreeItem(each, each.summary),
      id: `run ${each.run.id}`,
      owner: each,
    });
    this.runRows = new Map(this.list.runs?.map((each) => [each, rowOf(each)]));
    this.changed.fire(undefined);
  }

  private follow(): void {
    const { counts } = this.features;
    const candidates = [vscode.window.activeTextEditor?.document, this.followed?.document];
    const document = candidates.find((each) => each && counts.of(each));
    if (document === this.followed?.document) return;
    this.followed = document && {
      document,
      row: documentRow(basename(document.uri.path), this.features.documents.isConfig(document)),
    };
    void vscode.commands.executeCommand('setContext', 'ignorelens.hasFiles', !!document);
    this.changed.fire(undefined);
  }

  private topRows(): ViewRow[] {
    const waiting = { id: 'waiting', label: 'Looking for tools…', iconPath: new vscode.ThemeIcon('sync~spin') };
    return [...(this.list.runs ? this.runRows.values() : [waiting]), ...(this.followed ? [this.followed.row] : [])];
  }

  private documentRows(): ViewRow[] {
    const { report } = this;
    if (!this.followed || !report) return [];
    const { row, document } = this.followed;
    const file = this.features.documents.requestOf(document)?.file;
    const owner = this.list.runs?.find(({ run }) =>
      report.run ? run.id === report.run : run.ruleFile === file && run.format === report.format,
    );
    return [
      formatRow(row, document, report),
      ...keptAndIgnoredRows(row, owner, !!report.ships, true),
      ...lineRows(row, report),
    ];
  }
}
