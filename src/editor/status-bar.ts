// The status bar item: the active file's total, or the progress of a long scan.
import * as vscode from 'vscode';
import { lineInText } from '../core/engine/labels';
import { capitalised, markdownText, plural, visible } from '../core/text/display';
import type { CountReport, ReportLine } from '../queries/count';
import { labelInWords, totalInWords } from '../queries/report-words';
import type { EngineClient, EngineEvent } from './engine-client';
import type { Features } from './features';
import type { LiveCounts } from './live-counts';
import { ruleAtCursor } from './positions';

export const CHOOSE_FORMAT = 'ignorelens.chooseFormat';
const SHOW_TOTAL = 'ignorelens.showTotal';

/** A shorter wait is not shown, as that would only flicker. */
const SHOW_AFTER_MS = 400;
/** Progress comes several times a second, so a silence this long ends a scan that no counts are waiting for. */
const SILENCE_MS = 1000;

/** A scan that has gone on for long enough to be shown. */
interface LongScan {
  /** The number of files found so far. */
  readonly files: number;
}

/**
 * Tracks whether the user is waiting for a scan. A cold disk, or git, may report nothing for seconds, so a wait for
 * counts lasts until the counts arrive. Any other scan, as for a command or the view, lasts while it reports progress.
 */
class ScanProgress implements vscode.Disposable {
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
      engine.onEvent((event) => this.onEngineEvent(event)),
    ];
  }

  get current(): LongScan | undefined {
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

  private onEngineEvent(event: EngineEvent): void {
    if (event.kind === 'progress') this.noteProgress(event.files);
    else if (event.kind !== 'stale') this.endProgress();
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

function legendOf(isShipping: boolean): string {
  const rows = isShipping
    ? [
        ['ships N', 'The entry adds N files to the package'],
        ['drops N', 'It takes N files out again'],
        ['(N)', 'N files are in the package so far'],
        ['≡N', 'N of its files are already in the package'],
        ['∅N', 'N of its files are left out anyway'],
        ['✗N', 'It matches N files that it cannot act on'],
      ]
    : [
        ['+N', 'The rule ignores N more files'],
        ['−N', 'It brings back N files'],
        ['(N)', 'N files are ignored so far'],
        ['≡N', 'N of its files are already ignored'],
        ['∅N', 'N of its files were not ignored anyway'],
        ['✗N', 'It cannot act on N files, as in an ignored folder'],
      ];
  const table = [...rows, ['⚠', 'The rule is invalid, or its counts may be too low']].map(
    ([symbol, meaning]) => `| \`${symbol}\`&emsp; | ${meaning} |`,
  );
  return ['| Label&emsp; | Meaning |', '| :-- | :-- |', ...table].join('\n');
}

function withCommands(paragraphs: readonly string[]): vscode.MarkdownString {
  const markdown = new vscode.MarkdownString(paragraphs.join('\n\n'));
  markdown.isTrusted = { enabledCommands: [SHOW_TOTAL, CHOOSE_FORMAT] };
  return markdown;
}

const FORMAT_LINK = `[Choose Format…](command:${CHOOSE_FORMAT})`;

function tooltipOf({ confidence, notes, isShipping }: CountReport): vscode.MarkdownString {
  return withCommands([
    markdownText(confidence),
    ...notes.map((note) => markdownText(`⚠ ${note}`)),
    legendOf(isShipping),
    `[Show ${isShipping ? 'Shipped' : 'Ignored'} Files](command:${SHOW_TOTAL}) · ${FORMAT_LINK}`,
  ]);
}

function tooltipOfRefusal(refusal: string): vscode.MarkdownString {
  return withCommands([markdownText(refusal), FORMAT_LINK]);
}

/**
 * A screen reader cannot read labels, which are CSS content, so the status item speaks the label of the cursor's rule.
 */
function spokenStatus(report: CountReport, atCursor: ReportLine | undefined): string {
  const sentences = [
    `${totalInWords(report)}.`,
    ...(atCursor ? [`Line ${lineInText(atCursor)}: ${labelInWords(atCursor)}.`] : []),
    ...report.notes.map((note) => `Warning: ${note}`),
    `Show the ${report.isShipping ? 'shipped' : 'ignored'} files.`,
  ];
  return visible(sentences.join(' '));
}

interface StatusContent {
  readonly text: string;
  readonly tooltip: string | vscode.MarkdownString;
  /** The text for a screen reader, which would otherwise read the tooltip's markup. */
  readonly spoken: string;
  readonly command: string;
}

function contentOfScan({ files }: LongScan): StatusContent {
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
  private readonly scans: ScanProgress;
  /** The context keys that are set. */
  private readonly contexts = new Set<string>();

  constructor(private readonly features: Features) {
    const { counts, engine } = features;
    this.scans = new ScanProgress(counts, engine);
    this.item.name = 'IgnoreLens';
    this.subscriptions = [
      this.item,
      this.scans,
      counts.onDidChange(() => this.show()),
      this.scans.onDidChange(() => this.show()),
      vscode.window.onDidChangeActiveTextEditor(() => this.show()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => counts.of(textEditor.document) && this.show()),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private show(): void {
    const { counts, documents } = this.features;
    const editor = vscode.window.activeTextEditor;
    const document = editor?.document;
    const isConfig = !!document && documents.isConfig(document);
    const format = document && (!isConfig || counts.of(document)) ? documents.formatOf(document) : undefined;
    this.setContext('ignorelens.isIgnoreFile', !!format && !isConfig);
    this.setContext('ignorelens.hasRules', !!format);
    const scan = this.scans.current;
    if (scan) return this.set(contentOfScan(scan));
    if (!editor || !format) return this.hide();
    const { report, refusal, version } = counts.of(editor.document) ?? {};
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

  private set({ spoken, ...looks }: StatusContent): void {
    Object.assign(this.item, looks, { accessibilityInformation: { label: `IgnoreLens. ${spoken}` } });
    this.text = looks.text;
    this.item.show();
  }

  private hide(): void {
    this.text = '';
    this.item.hide();
  }
}
