// An entry of `accept` names a line by its text, which stays the same when other lines come or go.
import type { FileProblem } from '../checks/shared/problem';

export interface Quote {
  /** The line, or in a config file the entry with its quotes. */
  readonly text: string;
  /** Which of several lines or entries with that text is meant, from 1. */
  readonly occurrence: number;
}

export type LinesOf = (file: string) => Promise<readonly string[]>;

/** Nothing for a finding about a whole file, or on an empty line. */
export function quoteOf(
  { line, columns, isOfWholeFile }: Pick<FileProblem, 'line' | 'columns' | 'isOfWholeFile'>,
  lines: readonly string[],
): Quote | undefined {
  const whole = isOfWholeFile ? undefined : lines.at(line - 1);
  const text = columns ? whole?.slice(...columns) : whole;
  if (!whole || !text) return undefined;
  const above = lines.slice(0, line - 1);
  const occurrence = columns
    ? [...above, whole.slice(0, columns[0])].join('\n').split(text).length
    : above.filter((each) => each === text).length + 1;
  return { text, occurrence };
}

export function isSameQuote({ text, occurrence = 1 }: Partial<Quote>, quote: Quote | undefined): boolean {
  return text === quote?.text && occurrence === quote?.occurrence;
}
