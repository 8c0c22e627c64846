import * as vscode from 'vscode';
import { capitalised, plural, visible } from '../core/text/display';
import { totalInWords } from '../queries/report-words';
import type { IgnoreDocuments } from './documents';
import { ruleAtCursor } from './entry-places';
import type { LiveCounts } from './live-counts';
import type { Scan, ScanProgress } from './scan-progress';
import { CHOOSE_FORMAT, SHOW_TOTAL, spokenStatus, tooltipOf, tooltipOfRefusal } from './status-words';

interface Looks {
  readonly text: string;
  readonly tooltip: string | vscode.MarkdownString;
  /** Without it, a screen reader is given the tooltip's markup. */
  readonly spoken: string;
  readonly command: string;
}

function looksOfScan({ files }: Scan): Looks {
  const progress = files ? `scanning, ${plural(files, 'file')} so far` : 'scanning';
  return {
    text: `$(sync~spin) IgnoreLens: ${progress}`,
    tooltip: 'IgnoreLens is reading the disk. Click to cancel the scan.',
    spoken: `${capitalised(progress)}. Cancel the scan.`,
    command: 'ignorelens.cancelScan',
  };
}

export class StatusBar implements vscode.Disposable {
  /** Empty while the item is hidden. */
  text = '';
  private readonly item = vscode.window.createStatusBarItem('ignorelens.status', vscode.StatusBarAlignment.Right, 100);
  private readonly subscriptions: vscode.Disposable[];
  /** The context keys that are set. */
  private readonly contexts = new Set<string>();

  constructor(
    private readonly counts: LiveCounts,
    private readonly documents: IgnoreDocuments,
    private readonly scans: ScanProgress,
  ) {
    this.item.name = 'IgnoreLens';
    this.subscriptions = [
      this.item,
      counts.onDidChange(() => this.show()),
      scans.onDidChange(() => this.show()),
      vscode.window.onDidChangeActiveTextEditor(() => this.show()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => counts.of(textEditor.document) && this.show()),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private show(): void {
    const editor = vscode.window.activeTextEditor;
    const document = editor?.document;
    const isConfig = !!document && this.documents.isConfig(document);
    const format = document && (!isConfig || this.counts.of(document)) ? this.documents.formatOf(document) : undefined;
    this.setContext('ignorelens.isIgnoreFile', !!format && !isConfig);
    this.setContext('ignorelens.hasRules', !!format);
    const scan = this.scans.current;
    if (scan) return this.set(looksOfScan(scan));
    if (!editor || !format) return this.hide();
    const { report, refusal, version } = this.counts.of(editor.document) ?? {};
    if (refusal) {
      return this.set({
        text: `$(warning) ${format.tool}: not counted`,
        tooltip: tooltipOfRefusal(refusal),
        spoken: `${format.tool}: not counted. ${visible(refusal)} Choose a format.`,
        command: CHOOSE_FORMAT,
      });
    }
    if (!report) return this.hide();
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
    this.text = looks.text;
    this.item.show();
  }

  private hide(): void {
    this.text = '';
    this.item.hide();
  }
}
