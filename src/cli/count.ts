// The `count` command: prints an ignore file with the counts of each line beside it.
import { labelColumn, labeller, lineInText, shortLabel, toneOf } from '../core/engine/labels';
import { visible, width } from '../core/text/display';
import { linesOf, withoutBom } from '../core/text/line-edits';
import { addTo } from '../core/text/lists';
import { count, type CountReport, type ReportLine } from '../queries/count';
import { totalInWords } from '../queries/report-words';
import { siblingFormats } from '../queries/siblings';
import { formatWithId } from '../tools/registry';
import { openSubject, type Subject } from '../workspace/sources/subject';
import type { Session } from './session';
import { paint, TAB_SIZE } from './terminal';

function shownText(text: string): string {
  return text.split('\t').map(visible).join('\t');
}

/** Puts each label after its entry, for a line of a config file that has several entries. */
function withInlineLabels(
  line: string,
  rows: readonly ReportLine[],
  paintLabel: (row: ReportLine, label: string) => string,
): string {
  const endOf = (row: ReportLine | undefined): number => row?.place?.columns[1] ?? 0;
  const inOrder = [...rows].sort((a, b) => endOf(a) - endOf(b));
  const parts = inOrder.map(
    (row, at) =>
      `${shownText(line.slice(endOf(inOrder[at - 1]), endOf(row)))} ${paintLabel(row, `‹${shortLabel(row)}›`)}`,
  );
  return parts.join('') + shownText(line.slice(endOf(inOrder.at(-1))));
}

function annotated(session: Session, { text, isConfig }: Subject, report: CountReport): string[] {
  const written = linesOf(withoutBom(text));
  const byLine = new Map<number, ReportLine[]>();
  for (const row of report.lines) addTo(byLine, lineInText(row), row);
  const shown = written.map(shownText);
  const widthOf = (line: number): number => width(shown[line - 1] ?? '', TAB_SIZE);
  const column = labelColumn([...byLine].flatMap(([line, rows]) => (rows.length > 1 ? [] : [widthOf(line)])));
  const paintLabel = (row: ReportLine, label: string): string => paint(toneOf(row, report.complete), visible(label));
  const labelOf = labeller(report.lines);
  const lines = shown.map((line) => line && paint('dim', line));
  for (const [line, rows] of byLine) {
    const gap = ' '.repeat(Math.max(column - widthOf(line), 2));
    lines[line - 1] =
      rows.length > 1
        ? withInlineLabels(written[line - 1], rows, paintLabel)
        : (shown[line - 1] ?? '') + gap + paintLabel(rows[0], labelOf(rows[0]));
  }
  // Of a config file, only the lines with entries are of interest.
  const numbered = (line: number): string =>
    `${paint('dim', `${String(line).padStart(String(written.length).length)} |`)} ${lines[line - 1]}`;
  const body = isConfig ? [...byLine.keys()].sort((a, b) => a - b).map(numbered) : lines;
  return [...body, '', totalInWords(report)];
}

export async function handleCount(session: Session): Promise<number> {
  const subject = await openSubject(session.workspace, await session.request(session.invocation.paths[0]));
  const report = count(subject);
  const { format, files, complete, notes } = report;
  if (session.invocation.flags.json) {
    const lines = report.lines.map((row) => {
      const { place, text, state, added, removed, already, notInSet, blocked, total } = row;
      const column = place && place.columns[0] + 1;
      return { line: lineInText(row), column, text, state, added, removed, already, notInSet, blocked, total };
    });
    session.print([JSON.stringify({ file: session.shown(subject.file), format, files, complete, lines }, null, 2)]);
  } else session.print(annotated(session, subject, report));
  const others = siblingFormats(subject).map(
    (id) => `To count the entries for ${formatWithId(id).tool}, add --format ${id}.`,
  );
  session.warn([...notes, ...others]);
  return 0;
}
