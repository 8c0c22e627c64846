import type { Rule } from '../engine/rule';
import { quote } from '../text/display';
import { replaceLine } from '../text/line-edits';
import type { Coverage, Inspection, Line, Repair } from './problem';

export function rewrite({ line }: Pick<Line, 'line'>, safe: boolean, ...texts: string[]): Repair {
  const shown = texts.slice(0, 3).map(quote).join(', ') + (texts.length > 3 ? ', …' : '');
  return {
    title: texts.length ? `Change to ${shown}` : 'Remove this line',
    safe,
    edits: [replaceLine(line, ...texts)],
  };
}

/** Changes the pattern and leaves a leading `!` in place. */
export function onPattern(text: string, change: (pattern: string) => string): string {
  return text.startsWith('!') ? `!${change(text.slice(1))}` : change(text);
}

export interface Guess {
  readonly line: Line;
  readonly text: string;
  readonly rules?: readonly Rule[];
}

/** Finds out what each guess would cover on disk, and keeps for each line the first that would make a difference. */
export async function confirmed<T extends Guess>(
  inspection: Inspection,
  guesses: readonly T[],
): Promise<(T & Coverage)[]> {
  const candidates: (readonly Rule[])[] = [];
  for (const { line, text, rules } of guesses) {
    candidates.push(rules ?? line.tryout.rules(text));
    await inspection.breathe();
  }
  const coverage = await inspection.coverage(candidates);
  const useful = guesses.map((guess, index) => ({ ...guess, ...coverage[index] })).filter(({ news }) => news > 0);
  return useful.filter(({ line }, index) => line !== useful[index - 1]?.line);
}
