// Converts between the positions in a report (lines, and entries of a config file) and those in the editor.
import * as vscode from 'vscode';
import type { Labelled } from '../core/engine/labels';
import type { ReportLine } from '../queries/count';
import type { DocumentReport } from '../service/protocol';

type Breaks = Pick<DocumentReport, 'extraBreaks'> | undefined;

/**
 * The editor's line, from 0, on which the tool's line, from 1, ends. The two can differ, because the editor breaks a
 * line at a lone CR and the tools do not.
 */
export function editorLine(report: Breaks, line: number): number {
  return line - 1 + (report?.extraBreaks.filter((broken) => broken <= line).length ?? 0);
}

export function toolLine(report: Breaks, index: number): number {
  return index + 1 - (report?.extraBreaks.filter((broken, earlier) => broken + earlier <= index).length ?? 0);
}

export function rangeOfLine(document: vscode.TextDocument, report: Breaks, line: number): vscode.Range {
  return document.lineAt(Math.min(editorLine(report, line), document.lineCount - 1)).range;
}

type EntryPosition = NonNullable<Labelled['place']>;

/** The text that may follow an entry whose label goes at the end of the line: closing punctuation and a comment. */
const END_OF_LIST = /^[\s,;\])}]*(?:(?:#|\/\/).*|\/\*.*)?$/;

export function rangeOfEntry({ line, columns }: EntryPosition): vscode.Range {
  return new vscode.Range(line - 1, columns[0], line - 1, columns[1]);
}

/** The entry's position after the change, or undefined if the change touches the entry. */
function moved(
  place: EntryPosition,
  { range, text }: vscode.TextDocumentContentChangeEvent,
): EntryPosition | undefined {
  const own = rangeOfEntry(place);
  if (range.start.isAfterOrEqual(own.end)) return place;
  if (range.end.isAfter(own.start)) return undefined;
  const pieces = text.split('\n');
  const line = place.line + pieces.length - 1 - (range.end.line - range.start.line);
  const newEnd = pieces[pieces.length - 1].length + (pieces.length > 1 ? 0 : range.start.character);
  const shift = range.end.line === own.start.line ? newEnd - range.end.character : 0;
  return { line, columns: [place.columns[0] + shift, place.columns[1] + shift] };
}

/** Moves the report's entries along with an edit, so that labels can stay while the text cannot be parsed. */
export function afterEdit(
  report: DocumentReport,
  changes: readonly vscode.TextDocumentContentChangeEvent[],
): DocumentReport {
  const lines = report.lines.flatMap((row) => {
    const place = changes.reduce((at, change) => at && moved(at, change), row.place);
    return place ? [{ ...row, place }] : [];
  });
  return { ...report, lines };
}

/** Whether the entry is alone on its line, with only punctuation or a comment after it. */
export function endsItsLine(document: vscode.TextDocument, place: EntryPosition, entriesOnLine: number): boolean {
  return entriesOnLine === 1 && END_OF_LIST.test(document.lineAt(place.line - 1).text.slice(place.columns[1]));
}

/** The entry at the position. The end of a line, where the label is, counts as that line's entry. */
export function entryAt(
  document: vscode.TextDocument,
  { lines }: DocumentReport,
  position: vscode.Position,
): ReportLine | undefined {
  const onLine = lines.filter(({ place }) => place?.line === position.line + 1);
  const isAtEnd = position.isEqual(document.lineAt(position).range.end);
  return onLine.find(
    ({ place }) =>
      place && (rangeOfEntry(place).contains(position) || (isAtEnd && endsItsLine(document, place, onLine.length))),
  );
}

/** The counts of the line, or of a config's entry, that the cursor is on. */
export function ruleAtCursor(
  { document, selection }: vscode.TextEditor,
  report: DocumentReport,
): ReportLine | undefined {
  if (report.lines.at(0)?.place) return entryAt(document, report, selection.active);
  const wanted = toolLine(report, selection.active.line);
  return report.lines.find(({ line }) => line === wanted);
}
