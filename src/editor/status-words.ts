// What the status item says beyond its text: to the eye in a tooltip, and to a screen reader in plain words.
import * as vscode from 'vscode';
import { lineInText } from '../core/engine/labels';
import { markdownText, visible } from '../core/text/display';
import type { CountReport, ReportLine } from '../queries/count';
import { labelInWords, totalInWords } from '../queries/report-words';

export const CHOOSE_FORMAT = 'ignorelens.chooseFormat';
export const SHOW_TOTAL = 'ignorelens.showTotal';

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

export function tooltipOf({ confidence, notes, isShipping }: CountReport): vscode.MarkdownString {
  return withCommands([
    markdownText(confidence),
    ...notes.map((note) => markdownText(`⚠ ${note}`)),
    legendOf(isShipping),
    `[Show ${isShipping ? 'Shipped' : 'Ignored'} Files](command:${SHOW_TOTAL}) · ${FORMAT_LINK}`,
  ]);
}

export function tooltipOfRefusal(refusal: string): vscode.MarkdownString {
  return withCommands([markdownText(refusal), FORMAT_LINK]);
}

/** A screen reader cannot read the labels, which are CSS content, so it finds that of the cursor's rule here. */
export function spokenStatus(report: CountReport, atCursor: ReportLine | undefined): string {
  const sentences = [
    `${totalInWords(report)}.`,
    ...(atCursor ? [`Line ${lineInText(atCursor)}: ${labelInWords(atCursor)}.`] : []),
    ...report.notes.map((note) => `Warning: ${note}`),
    `Show the ${report.isShipping ? 'shipped' : 'ignored'} files.`,
  ];
  return visible(sentences.join(' '));
}
