import * as vscode from 'vscode';
import { labelColumn, labeller, type Tone, toneOf } from '../engine/labels';
import type { DocumentReport } from '../service/protocol';
import { visible, width } from '../text/display';
import { editorLine } from './line-numbers';
import type { Counted, LiveCounts } from './live-counts';
import { readSettings, SECTION } from './settings';

/** Each distinct label costs the editor a style rule, so in a long file only those near the screen are drawn. */
const DRAWN_WHOLE = 400;
const LINES_AROUND_SCREEN = 60;
const COLOURS: Readonly<Record<Exclude<Tone, 'unknown'>, string>> = {
  green: 'matchCountForeground',
  yellow: 'negationForeground',
  red: 'noMatchForeground',
};

function colour(name: string, stale: boolean): vscode.ThemeColor {
  return new vscode.ThemeColor(`${SECTION}.${stale ? `stale${name[0].toUpperCase()}${name.slice(1)}` : name}`);
}

function label(range: vscode.Range, text: string, color: vscode.ThemeColor, gap: number): vscode.DecorationOptions {
  // The text is CSS content, in which plain spaces collapse.
  const contentText = visible(text).replaceAll(' ', '\u00a0');
  return { range, renderOptions: { after: { contentText, color, margin: `0 0 0 ${gap}ch` } } };
}

/** Draws the counts beside the rules, and styles the lines that match nothing. */
export class Decorations implements vscode.Disposable {
  private readonly rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
  /** One type holds all labels, so that a change of colour replaces them in one step and never shows two. */
  private readonly labels = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    rangeBehavior: this.rangeBehavior,
    after: { fontStyle: 'italic' },
  });
  private readonly deadLines = [false, true].map((stale) => ({
    text: vscode.window.createTextEditorDecorationType({
      color: colour('noMatchForeground', stale),
      rangeBehavior: this.rangeBehavior,
    }),
    background: vscode.window.createTextEditorDecorationType({
      backgroundColor: colour('noMatchBackground', stale),
      isWholeLine: true,
      rangeBehavior: this.rangeBehavior,
    }),
  }));
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly counts: LiveCounts) {
    const { window } = vscode;
    this.subscriptions = [
      this.labels,
      ...this.deadLines.flatMap(({ text, background }) => [text, background]),
      counts.onDidChange((document) =>
        window.visibleTextEditors
          .filter((editor) => editor.document === document)
          .forEach((editor) => this.draw(editor)),
      ),
      window.onDidChangeTextEditorOptions(({ textEditor }) => counts.of(textEditor.document) && this.draw(textEditor)),
      window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        const state = counts.of(textEditor.document);
        if (state?.version === textEditor.document.version && (state.report?.lines.length ?? 0) > DRAWN_WHOLE)
          this.draw(textEditor);
      }),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private draw(editor: vscode.TextEditor): void {
    const state = this.counts.of(editor.document);
    const { decorationStyle, showMatchCount } = readSettings();
    const { labels, dead } = state?.report ? layOut(editor, state, state.report) : { labels: [], dead: [] };
    const notice =
      state?.refusal && label(editor.document.lineAt(0).range, `⚠ ${state.refusal}`, colour(COLOURS.yellow, false), 3);
    editor.setDecorations(this.labels, showMatchCount ? (notice ? [notice] : labels) : []);
    this.deadLines.forEach((types, stale) => {
      for (const style of ['text', 'background'] as const) {
        const applies = !!stale === state?.stale && [style, 'both'].includes(decorationStyle);
        editor.setDecorations(types[style], applies ? dead : []);
      }
    });
  }
}

function layOut(
  { document, options, visibleRanges }: vscode.TextEditor,
  state: Counted,
  report: DocumentReport,
): { labels: vscode.DecorationOptions[]; dead: vscode.Range[] } {
  const indexes = report.lines.map(({ line }) => editorLine(report, line));
  const shown = report.extraBreaks.length || report.lines.some(({ text }) => text.includes('\0'));
  const textOf = (at: number): string =>
    shown && indexes[at] < document.lineCount
      ? document.lineAt(indexes[at]).text
      : report.lines[at].text.replace(/^\ufeff|\r$/g, '');
  const widths = indexes.map((_, at) => width(textOf(at), Number(options.tabSize) || 4));
  const column = labelColumn(widths);
  const isNear = (index: number): boolean =>
    visibleRanges.some(
      ({ start, end }) => index >= start.line - LINES_AROUND_SCREEN && index <= end.line + LINES_AROUND_SCREEN,
    );
  const result = { labels: [] as vscode.DecorationOptions[], dead: [] as vscode.Range[] };
  const labelOf = labeller(report.lines);
  report.lines.forEach((row, at) => {
    const index = indexes[at];
    if (index >= document.lineCount || (report.lines.length > DRAWN_WHOLE && !isNear(index))) return;
    const line = document.lineAt(index);
    // After an edit, an old count may stand only beside the very text that it was for.
    if (state.version !== document.version && line.text !== textOf(at)) return;
    const tone = toneOf(row, report.complete);
    const color =
      tone === 'unknown' ? new vscode.ThemeColor('descriptionForeground') : colour(COLOURS[tone], state.stale);
    result.labels.push(label(line.range, labelOf(row), color, Math.max(column - widths[at], 2)));
    if (tone === 'red') result.dead.push(line.range);
  });
  return result;
}
