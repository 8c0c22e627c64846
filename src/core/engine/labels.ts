// Turns a line's counts into the label that is shown beside it, and chooses the label's colour and column.
import type { Columns } from '../text/fields/field';
import { type Effect, EFFECTS, type LineCounts } from './counts';

export type Tone = 'green' | 'yellow' | 'red' | 'unknown';

export interface Labelled extends LineCounts {
  /** Why the line is invalid, or why its numbers may be too low. */
  readonly warning?: string;
  /** For an entry of a config file, whose `line` is its number among the entries. */
  readonly place?: { readonly line: number; readonly columns: Columns };
  /** Set for an allow-list, whose labels count the files that ship: their number up to this entry. */
  readonly shipped?: number;
  /** Why the entry counts for nothing. The label shows this reason in place of most numbers. */
  readonly aside?: string;
}

const SHORT_RULE = 20;
const WIDEST_ALIGNED_RULE = 60;
const SYMBOLS = { added: '+', removed: '−', already: '≡', notInSet: '∅', blocked: '✗' } as const;

/** The symbols for an allow-list, where a label is about the files that ship. */
const SHIPPING: Readonly<Record<Effect, string>> = {
  added: 'drops ',
  removed: 'ships ',
  already: '∅',
  notInSet: '≡',
  blocked: '✗',
};

export function markOf(effect: Effect, files: number, isShipping: boolean): string {
  return (isShipping ? SHIPPING : SYMBOLS)[effect] + String(files);
}

export function lineInText({ line, place }: Labelled): number {
  return place?.line ?? line;
}

/** After an incomplete scan, a line that seems to match nothing may match what was not seen. In a config nothing is red. */
export function toneOf({ state, place, aside, added, removed, shipped }: Labelled, complete: boolean): Tone {
  if (aside || (state === 'unmatched' && (place || !complete))) return 'unknown';
  if (!place && (state === 'invalid' || state === 'unmatched')) return 'red';
  return added || (removed && shipped !== undefined) ? 'green' : 'yellow';
}

function cellsOf(row: Labelled): string[] {
  const mark = (effect: Effect): string => markOf(effect, row[effect], row.shipped !== undefined);
  const added = row.added || !(row.negated || row.removed) ? [mark('added')] : [];
  const removed = row.removed || !added.length ? [mark('removed')] : [];
  const extras = (['already', 'notInSet', 'blocked'] as const).map((effect) =>
    row[effect] && !row.aside ? mark(effect) : '',
  );
  return [[...added, ...removed].join(' '), row.aside ? '' : `(${row.shipped ?? row.total})`, ...extras];
}

/** A label without padding, to stand inside a line. */
export function shortLabel(row: Labelled): string {
  return [...cellsOf(row), row.aside && `· ${row.aside}`, row.warning && `⚠ ${row.warning}`].filter(Boolean).join(' ');
}

/**
 * Returns a function that gives the label of any of these rows, padded into columns. When `packed`, an absent mark
 * takes no room.
 */
export function labeller(rows: readonly Labelled[], { packed = false } = {}): (row: Labelled) => string {
  // A column is as wide as its largest number, so only those few rows have to be written out.
  const largest = (size: (row: Labelled) => number): Labelled[] =>
    rows.slice(0, 1).map((first) => rows.reduce((most, row) => (size(row) > size(most) ? row : most), first));
  const widest = [...EFFECTS, 'total' as const].flatMap((field) => largest((row) => row[field]));
  const table = [...widest, ...rows.filter(({ added, removed, place }) => place ?? (added && removed))].map(cellsOf);
  const widths = (table[0] ?? []).map((_, column) =>
    table.reduce((most, cells) => Math.max(most, cells[column].length), 0),
  );
  return (row) => {
    if (row.aside) return shortLabel(row);
    const takesRoom = (cell: string, column: number): boolean => (packed ? cell.length : widths[column]) > 0;
    const padded = cellsOf(row).flatMap((cell, column) =>
      takesRoom(cell, column) ? [cell.padEnd(widths[column])] : [],
    );
    return padded.join('  ').trimEnd() + (row.warning ? `  ⚠ ${row.warning}` : '');
  };
}

/** The column at which labels start. A rule that is `slack` characters longer than the others is left to stick out. */
export function labelColumn(ruleWidths: readonly number[], slack: number = 12): number {
  const sorted = new Int32Array(ruleWidths).sort();
  const usual = sorted[Math.floor((sorted.length - 1) * 0.9)] ?? 0;
  const limit = Math.min(WIDEST_ALIGNED_RULE, Math.max(SHORT_RULE, usual) + slack);
  return (sorted.findLast((ruleWidth) => ruleWidth <= limit) ?? 0) + 3;
}
