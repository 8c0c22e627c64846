import { EFFECTS, type LineCounts } from './counts';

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

/** Gives the label of any of these rows, padded with spaces into columns. */
export function labeller(rows: readonly Labelled[]): (row: Labelled) => string {
  // A column is as wide as its largest number, so only those few rows have to be written out.
  const largest = (size: (row: Labelled) => number): Labelled[] =>
    rows.slice(0, 1).map((first) => rows.reduce((most, row) => (size(row) > size(most) ? row : most), first));
  const widest = [...EFFECTS, 'total' as const].flatMap((field) => largest((row) => row[field]));
  const table = [...widest, ...rows.filter(({ added, removed }) => added && removed)].map(cellsOf);
  const widths = (table[0] ?? []).map((_, column) =>
    table.reduce((most, cells) => Math.max(most, cells[column].length), 0),
  );
  return (row) => {
    const padded = cellsOf(row).flatMap((cell, column) => (widths[column] ? [cell.padEnd(widths[column])] : []));
    return padded.join('  ').trimEnd() + (row.warning ? `  ⚠ ${row.warning}` : '');
  };
}

/** The column at which labels start. A rule far longer than the others is left to stick out. */
export function labelColumn(ruleWidths: readonly number[]): number {
  const sorted = new Int32Array(ruleWidths).sort();
  const usual = sorted[Math.floor((sorted.length - 1) * 0.9)] ?? 0;
  const limit = Math.min(WIDEST_ALIGNED_RULE, Math.max(32, usual + 12));
  return (sorted.findLast((ruleWidth) => ruleWidth <= limit) ?? 0) + 3;
}
