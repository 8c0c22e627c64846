import * as vscode from 'vscode';
import { totalInWords } from '../queries/report-words';
import { plural, visible } from '../text/display';
import type { IgnoreDocuments } from './documents';
import type { EngineClient } from './engine-client';
import { ruleAtCursor } from './entry-places';
import type { LiveCounts } from './live-counts';
import { CHOOSE_FORMAT, SHOW_TOTAL, spokenStatus, tooltipOf, tooltipOfRefusal } from './status-words';

/** Progress comes several times a second, so a silence this long means that the scan has ended. */
const SCAN_SILENCE_MS = 1000;

interface Looks {
  readonly text: string;
  readonly tooltip: string | vscode.MarkdownString;
  /** Without it, a screen reader is given the tooltip's markup. */
  readonly spoken: string;
  readonly command: string;
}

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('ignorelens.status', vscode.StatusBarAlignment.Right, 100);
  private readonly subscriptions: vscode.Disposable[];
  private scan: { files: number; silence: NodeJS.Timeout } | undefined;
  /** The context keys that are set. */
  private readonly contexts = new Set<string>();

  constructor(
    private readonly counts: LiveCounts,
    private readonly documents: IgnoreDocuments,
    engine: EngineClient,
  ) {
    this.item.name = 'IgnoreLens';
    this.subscriptions = [
      this.item,
      counts.onDidChange((document) =>
        this.setScan(
          counts.of(document)?.report?.stale === false && !counts.of(document)?.stale ? undefined : this.scan?.files,
        ),
      ),
      vscode.window.onDidChangeActiveTextEditor(() => this.show()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => counts.of(textEditor.document) && this.show()),
      engine.onNews((news) => news.kind !== 'stale' && this.setScan(news.kind === 'progress' ? news.files : undefined)),
    ];
  }

  dispose(): void {
    clearTimeout(this.scan?.silence);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private setScan(files: number | undefined): void {
    clearTimeout(this.scan?.silence);
    this.scan =
      files === undefined ? undefined : { files, silence: setTimeout(() => this.setScan(undefined), SCAN_SILENCE_MS) };
    this.show();
  }

  private show(): void {
    const editor = vscode.window.activeTextEditor;
    const document = editor?.document;
    const isConfig = !!document && this.documents.isConfig(document);
    const format = document && (!isConfig || this.counts.of(document)) ? this.documents.formatOf(document) : undefined;
    this.setContext('ignorelens.isIgnoreFile', !!format && !isConfig);
    this.setContext('ignorelens.hasRules', !!format);
    if (this.scan) {
      const progress = `Scanning: ${plural(this.scan.files, 'file')}`;
      return this.set({
        text: `$(sync~spin) ${progress}`,
        tooltip: 'Click to cancel the scan.',
        spoken: `${progress}. Cancel the scan.`,
        command: 'ignorelens.cancelScan',
      });
    }
    if (!editor || !format) return this.item.hide();
    const { report, refusal, version } = this.counts.of(editor.document) ?? {};
    if (refusal) {
      return this.set({
        text: `$(warning) ${format.tool}: not counted`,
        tooltip: tooltipOfRefusal(refusal),
        spoken: `${format.tool}: not counted. ${visible(refusal)} Choose a format.`,
        command: CHOOSE_FORMAT,
      });
    }
    if (!report) {
      const spoken = `${format.tool}: counting.`;
      return this.set({ text: `$(sync~spin) ${format.tool}`, tooltip: 'Counting…', spoken, command: SHOW_TOTAL });
    }
    this.set({
      text: `$(${report.notes.length ? 'warning' : 'eye-closed'}) ${totalInWords(report)}`,
      tooltip: tooltipOf(report),
      // After an edit, the cursor may be on another rule than the one that was counted there.
      spoken: spokenStatus(report, version === editor.document.version ? ruleAtCursor(editor, report) : undefined),
      command: SHOW_TOTAL,
    });
  }

  private setContext(key: string, value: boolean): void {
    if (value === this.contexts.has(key)) return;
    if (value) this.contexts.add(key);
    else this.contexts.delete(key);
    void vscode.commands.executeCommand('setContext', key, value);
  }

  private set({ spoken, ...looks }: Looks): void {
    Object.assign(this.item, looks, { accessibilityInformation: { label: `IgnoreLens. ${spoken}` } });
    this.item.show();
  }
}
