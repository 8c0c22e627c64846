// Works out the text and the position of each label.
import * as vscode from 'vscode';
import { labelColumn, labeller, lineInText, shortLabel, type Tone, toneOf } from '../core/engine/labels';
import { width } from '../core/text/display';
import { addTo } from '../core/text/lists';
import type { ReportLine } from '../queries/count';
import type { DocumentReport } from '../service/protocol';
import { editorLine, endsItsLine, rangeOfEntry } from './positions';

/**
 * Each distinct label costs the editor a CSS rule. In a file with more rules than this, only the labels near the screen
 * are drawn.
 */
export const MOST_LABELS_DRAWN = 400;
const LINES_AROUND_SCREEN = 60;
/** An editor is often narrower than a terminal, so a long rule pushes the column less far. */
const SLACK = 6;

export interface PlacedLabel {
  readonly range: vscode.Range;
  readonly text: string;
  readonly tone: Tone;
  /** In characters. */
  readonly gap: number;
  /** The width of the line plus its label, in characters. The gap shrinks if the editor is too narrow for all three. */
  readonly needs?: number;
  /** The label stands right after its entry, not at the end of the line. */
  readonly isInline?: boolean;
}

function isDrawn({ document, visibleRanges }: vscode.TextEditor, report: DocumentReport, index: number): boolean {
  const isNear = ({ start, end }: vscode.Range): boolean =>
    index >= start.line - LINES_AROUND_SCREEN && index <= end.line + LINES_AROUND_SCREEN;
  return index < document.lineCount && (report.lines.length <= MOST_LABELS_DRAWN || visibleRanges.some(isNear));
}

interface LineToLabel {
  readonly row: ReportLine;
  readonly range: vscode.Range;
  readonly width: number;
}

/** The labels of `rows` share a column, and move left together in a narrow editor. Only `lines` are drawn. */
function inColumn(
  report: DocumentReport,
  rows: readonly ReportLine[],
  column: number,
  lines: readonly LineToLabel[],
): PlacedLabel[] {
  const labelOf = labeller(rows, { packed: true });
  // A line that is longer than the column gets the short label, as padding would align nothing there.
  const texts = lines.map((line) => (line.width < column ? labelOf : shortLabel)(line.row));
  // A label with words is left out of the shared width, or its length would push all the other labels left.
  const hasWords = ({ row }: LineToLabel): boolean => !!(row.warning ?? row.aside);
  const widest = texts.reduce((most, { length }, at) => (hasWords(lines[at]) ? most : Math.max(most, length)), 0);
  return lines.map((line, at) => ({
    range: line.range,
    text: texts[at],
    tone: toneOf(line.row, report.complete),
    gap: Math.max(column - line.width, 2),
    needs: line.width + Math.max(widest, texts[at].length),
  }));
}

/** `isCurrent` says that the report is for the document's present text. */
export function labelsOfLines(editor: vscode.TextEditor, report: DocumentReport, isCurrent: boolean): PlacedLabel[] {
  const { document, options } = editor;
  const indexes = report.lines.map(({ line }) => editorLine(report, line));
  const usesEditorText = report.extraBreaks.length || report.lines.some(({ text }) => text.includes('\0'));
  const textOf = (at: number): string =>
    usesEditorText && indexes[at] < document.lineCount
      ? document.lineAt(indexes[at]).text
      : report.lines[at].text.replace(/^\ufeff|\r$/g, '');
  const widths = indexes.map((_, at) => width(textOf(at), Number(options.tabSize) || 4));
  const lines = report.lines.flatMap((row, at) => {
    if (!isDrawn(editor, report, indexes[at])) return [];
    const { range, text } = document.lineAt(indexes[at]);
    // After an edit, an old count is shown only if the text of its line is unchanged.
    if (!isCurrent && text !== textOf(at)) return [];
    return [{ row, range, width: widths[at] }];
  });
  return inColumn(report, report.lines, labelColumn(widths, SLACK), lines);
}

/** Groups the entries on neighbouring lines. Each group gets its own column of labels. */
function inBlocks(rows: readonly ReportLine[]): ReportLine[][] {
  const blocks: ReportLine[][] = [];
  for (const row of [...rows].sort((a, b) => lineInText(a) - lineInText(b))) {
    const previous = blocks.at(-1)?.at(-1);
    if (!previous || lineInText(row) - lineInText(previous) > 2) blocks.push([]);
    blocks[blocks.length - 1].push(row);
  }
  return blocks;
}

export function labelsOfEntries(editor: vscode.TextEditor, report: DocumentReport): PlacedLabel[] {
  const { document, options } = editor;
  const byLine = new Map<number, ReportLine[]>();
  for (const row of report.lines) if (isDrawn(editor, report, lineInText(row) - 1)) addTo(byLine, lineInText(row), row);
  const [labels, atLineEnds]: [PlacedLabel[], ReportLine[]] = [[], []];
  for (const rows of byLine.values()) {
    for (const row of rows) {
      if (!row.place || endsItsLine(document, row.place, rows.length)) atLineEnds.push(row);
      else
        labels.push({
          range: rangeOfEntry(row.place),
          text: shortLabel(row),
          tone: toneOf(row, report.complete),
          gap: 1,
          isInline: true,
        });
    }
  }
  const inColumns = inBlocks(atLineEnds).flatMap((block) => {
    const lines = block.map((row) => {
      const { range, text } = document.lineAt(lineInText(row) - 1);
      return { row, range, width: width(text, Number(options.tabSize) || 4) };
    });
    return inColumn(
      report,
      block,
      labelColumn(
        lines.map((line) => line.width),
        SLACK,
      ),
      lines,
    );
  });
  return [...labels, ...inColumns];
}
