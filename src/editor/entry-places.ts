// Where the entries of a config file stand in the editor.
import * as vscode from 'vscode';
import type { Labelled } from '../core/engine/labels';
import type { ReportLine } from '../queries/count';
import type { DocumentReport } from '../service/protocol';
import { toolLine } from './line-numbers';

type Place = NonNullable<Labelled['place']>;

/** All that may stand around an entry whose label goes at the end of its line. */
const END_OF_LIST = /^[\s,;\])}]*(?:(?:#|\/\/).*|\/\*.*)?$/;

export function rangeOfPlace({ line, columns }: Place): vscode.Range {
  return new vscode.Range(line - 1, columns[0], line - 1, columns[1]);
}

/** Nothing for an entry that the change has touched. */
function moved(place: Place, { range, text }: vscode.TextDocumentContentChangeEvent): Place | undefined {
  const own = rangeOfPlace(place);
  if (range.start.isAfterOrEqual(own.end)) return place;
  if (range.end.isAfter(own.start)) return undefined;
  const pieces = text.split('\n');
  const line = place.line + pieces.length - 1 - (range.end.line - range.start.line);
  const newEnd = pieces[pieces.length - 1].length + (pieces.length > 1 ? 0 : range.start.character);
  const shift = range.end.line === own.start.line ? newEnd - range.end.character : 0;
  return { line, columns: [place.columns[0] + shift, place.columns[1] + shift] };
}

/** Moves the labels along with their entries, so that they can stay while the text cannot be parsed. */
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

/** Whether the entry is the only one on its line, and nothing of note follows it. */
export function endsItsLine(document: vscode.TextDocument, place: Place, entriesOnLine: number): boolean {
  return entriesOnLine === 1 && END_OF_LIST.test(document.lineAt(place.line - 1).text.slice(place.columns[1]));
}

/** The entry under the pointer, or the one whose label at the end of the line is. */
export function entryAt(
  document: vscode.TextDocument,
  { lines }: DocumentReport,
  position: vscode.Position,
): ReportLine | undefined {
  const onLine = lines.filter(({ place }) => place?.line === position.line + 1);
  const isAtEnd = position.isEqual(document.lineAt(position).range.end);
  return onLine.find(
    ({ place }) =>
      place && (rangeOfPlace(place).contains(position) || (isAtEnd && endsItsLine(document, place, onLine.length))),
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
