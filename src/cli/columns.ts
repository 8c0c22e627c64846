import { width } from '../core/text/display';

const TAB_SIZE = 8;

export function inColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => width(row[column], TAB_SIZE))));
  const padded = (cell: string, column: number): string => cell + ' '.repeat(widths[column] - width(cell, TAB_SIZE));
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
}
