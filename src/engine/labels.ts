import type { LineCounts } from './counts';

export type Tone = 'green' | 'yellow' | 'red' | 'unknown';

export interface Labelled extends LineCounts {
  /** Why the line is invalid, or why its numbers may be too low. */
  readonly warning?: string;
}

const WIDEST_ALIGNED_RULE = 60;
export const SYMBOLS = { added: '+', removed: '−', already: '≡', notInSet: '∅', blocked: '✗' } as const;

/** After an incomplete scan, a line that seems to match nothing may match what was not seen. */
export function toneOf({ state }: LineCounts, complete: boolean): Tone {
  if (state === 'invalid') return 'red';
  if (state === 'unmatched') return complete ? 'red' : 'unknown';
  return state === 'adds' ? 'green' : 'yellow';
}

function cellsOf(row: LineCounts): string[] {
  const added = row.added || !(row.negated || row.removed) ? [`+${row.added}`] : [];
  const removed = row.removed || !added.length ? [`−${row.removed}`] : [];
  const extras = (['already', 'notInSet', 'blocked'] as const).map((effect) =>
    row[effect] ? SYMBOLS[effect] + String(row[effect]) : '',
  );
  return [[...added, ...removed].join(' '), `(${row.total})`, ...extras];
}

/** One label a row, padded with spaces into columns. */
export function labelsOf(rows: readonly Labelled[]): string[] {
  const table = rows.map(cellsOf);
  const widths = (table[0] ?? []).map((_, column) =>
    table.reduce((most, cells) => Math.max(most, cells[column].length), 0),
  );
  return table.map((cells, index) => {
    const padded = cells.flatMap((cell, column) => (widths[column] ? [cell.padEnd(widths[column])] : []));
    const { warning } = rows[index];
    return padded.join('  ').trimEnd() + (warning ? `  ⚠ ${warning}` : '');
  });
}

/** The column at which labels start. A rule far longer than the others is left to stick out. */
export function labelColumn(ruleWidths: readonly number[]): number {
  const sorted = [...ruleWidths].sort((a, b) => a - b);
  const usual = sorted[Math.floor((sorted.length - 1) * 0.9)] ?? 0;
  const limit = Math.min(WIDEST_ALIGNED_RULE, Math.max(32, usual + 12));
  return (sorted.findLast((ruleWidth) => ruleWidth <= limit) ?? 0) + 3;
}
