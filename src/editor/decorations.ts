// Draws the labels beside the rules, and styles the lines that match nothing.
import * as vscode from 'vscode';
import type { Tone } from '../core/engine/labels';
import { visible } from '../core/text/display';
import type { IgnoreDocuments } from './documents';
import { labelsOfEntries, labelsOfLines, MOST_LABELS_DRAWN, type PlacedLabel } from './label-layout';
import type { DocumentCounts, LiveCounts } from './live-counts';
import { readSettings, SECTION, type Settings } from './settings';

const LINE_STYLES = ['text', 'background', 'faded'] as const;

/**
 * The API does not give an editor's width, but CSS does: `1cqw` is 1% of the nearest container's width. VS Code copies
 * a decoration's values into a style sheet unescaped, so this value adds a CSS rule that makes each editor's text area
 * a container. The area has a fixed width already, so nothing moves. If the CSS rule has no effect, `cqw` measures the
 * window.
 */
const MAKES_CONTAINER = 'none; .editor-scrollable:not(&) { container-type: inline-size }';
/** The scroll bar, and a character for the symbols that some fonts draw wider than the others. */
const EDGE = '14px - 1ch';
/** The minimap's width grows with the editor's. */
const MINIMAP = '13cqw';

/** Whether the editor is part of a diff or a merge. The API's only sign is that such an editor has no column. */
function isEmbedded(editor: vscode.TextEditor): boolean {
  return editor.viewColumn === undefined;
}

function hasMinimapAtRight(editor: vscode.TextEditor): boolean {
  const minimap = vscode.workspace.getConfiguration('editor.minimap', editor.document);
  return !isEmbedded(editor) && minimap.get('enabled', true) && minimap.get<string>('side') !== 'left';
}

/** Measures an editor's text area. The CSS rule for that is added only when the first label is drawn. */
class EditorWidth implements vscode.Disposable {
  private container: vscode.Disposable | undefined;

  /** A CSS expression, so labels follow a change of the editor's width without a redraw. */
  of(editor: vscode.TextEditor): string {
    this.container ??= vscode.window.createTextEditorDecorationType({ textDecoration: MAKES_CONTAINER });
    return hasMinimapAtRight(editor) ? `100cqw - ${MINIMAP} - ${EDGE}` : `100cqw - ${EDGE}`;
  }

  dispose(): void {
    this.container?.dispose();
  }
}

/** How a line that matches nothing is drawn. */
interface NoMatchStyle {
  readonly styles: readonly (typeof LINE_STYLES)[number][];
  readonly label: 'noMatchForeground' | 'fadedForeground';
}

function noMatchStyleIn(editor: vscode.TextEditor, style: Settings['decorationStyle']): NoMatchStyle {
  if (style === 'faded') return { styles: ['faded'], label: 'fadedForeground' };
  // In a diff, red reads as a deletion.
  if (isEmbedded(editor)) return { styles: [], label: 'fadedForeground' };
  if (style === 'both') return { styles: ['text', 'background'], label: 'noMatchForeground' };
  return { styles: style === 'none' ? [] : [style], label: 'noMatchForeground' };
}

function colour(name: string, stale: boolean): vscode.ThemeColor {
  return new vscode.ThemeColor(`${SECTION}.${stale ? `stale${name[0].toUpperCase()}${name.slice(1)}` : name}`);
}

function labelColour(tone: Tone, look: NoMatchStyle, stale: boolean): vscode.ThemeColor {
  if (tone === 'unknown') return new vscode.ThemeColor('descriptionForeground');
  return colour({ green: 'matchCountForeground', yellow: 'negationForeground', red: look.label }[tone], stale);
}

function decorationOf(
  { range, text, gap, needs }: PlacedLabel,
  color: vscode.ThemeColor,
  room: string,
): vscode.DecorationOptions {
  // The text is CSS content, in which plain spaces collapse.
  const contentText = visible(text).replaceAll(' ', '\u00a0');
  const margin = needs === undefined ? `${gap}ch` : `clamp(1ch, ${room} - ${needs}ch, ${gap}ch)`;
  return { range, renderOptions: { after: { contentText, color, margin: `0 0 0 ${margin}` } } };
}

/** Draws the counts beside the rules, and styles the lines that match nothing. */
export class Decorations implements vscode.Disposable {
  private readonly rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
  /** One decoration type holds all labels, so a change of colour is one step and no line ever shows two labels. */
  private readonly labels = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    rangeBehavior: this.rangeBehavior,
    after: { fontStyle: 'italic' },
  });
  private readonly inlineLabels = vscode.window.createTextEditorDecorationType({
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
    faded: vscode.window.createTextEditorDecorationType({
      color: colour('fadedForeground', stale),
      rangeBehavior: this.rangeBehavior,
    }),
  }));
  private readonly room = new EditorWidth();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly counts: LiveCounts,
    private readonly documents: IgnoreDocuments,
  ) {
    const { window, workspace } = vscode;
    const redraw = (editor: vscode.TextEditor): void => counts.of(editor.document) && this.draw(editor);
    this.subscriptions = [
      this.labels,
      this.inlineLabels,
      this.room,
      ...this.deadLines.flatMap((types) => Object.values(types)),
      counts.onDidChange((document) =>
        window.visibleTextEditors
          .filter((editor) => editor.document === document)
          .forEach((editor) => this.draw(editor)),
      ),
      window.onDidChangeTextEditorOptions(({ textEditor }) => redraw(textEditor)),
      // An editor may learn its column only after it has appeared.
      window.onDidChangeTextEditorViewColumn(({ textEditor }) => redraw(textEditor)),
      workspace.onDidChangeConfiguration(
        (change) => change.affectsConfiguration('editor.minimap') && window.visibleTextEditors.forEach(redraw),
      ),
      window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        const state = counts.of(textEditor.document);
        if (state?.version === textEditor.document.version && (state.report?.lines.length ?? 0) > MOST_LABELS_DRAWN)
          this.draw(textEditor);
      }),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private labelsIn(editor: vscode.TextEditor, state: DocumentCounts | undefined): PlacedLabel[] {
    const { document } = editor;
    if (this.documents.isConfig(document)) return state?.report ? labelsOfEntries(editor, state.report) : [];
    if (state?.refusal)
      return [{ range: document.lineAt(0).range, text: `⚠ ${state.refusal}`, tone: 'yellow', gap: 3 }];
    return state?.report ? labelsOfLines(editor, state.report, state.version === document.version) : [];
  }

  private draw(editor: vscode.TextEditor): void {
    const state = this.counts.of(editor.document);
    const settings = readSettings(editor.document.uri);
    const look = noMatchStyleIn(editor, settings.decorationStyle);
    const labels = this.labelsIn(editor, state);
    const shown = settings.showMatchCount ? labels : [];
    const room = shown.length ? this.room.of(editor) : '';
    const drawn = (inline: boolean): vscode.DecorationOptions[] =>
      shown
        .filter(({ isInline }) => !!isInline === inline)
        .map((each) => decorationOf(each, labelColour(each.tone, look, !!state?.stale), room));
    editor.setDecorations(this.labels, drawn(false));
    editor.setDecorations(this.inlineLabels, drawn(true));
    const dead = labels.filter(({ tone }) => tone === 'red').map(({ range }) => range);
    this.deadLines.forEach((types, stale) => {
      for (const style of LINE_STYLES) {
        const applies = !!stale === state?.stale && look.styles.includes(style);
        editor.setDecorations(types[style], applies ? dead : []);
      }
    });
  }
}
