import { witnessOf } from '../dialects/spelling';
import type { Inspection, Line, Problem } from './problem';
import { rewrite } from './rewrites';

/** For each line that repeats a rule, the earlier line. A rule of the other sign in between gives a repeat a purpose. */
export function repeats(lines: readonly Line[]): Map<Line, Line> {
  const found = new Map<Line, Line>();
  const seen = new Map<string, Line>();
  const lastOfSign = [0, 0];
  for (const line of lines) {
    if (!line.counts || !line.rules.length || !line.text.trim()) continue;
    const sign = Number(line.counts.negated);
    const key = `${line.isRegex} ${line.text.replace(/(?<!\\) +$/, '')}`;
    const first = seen.get(key);
    const isIdle = !line.counts.added && !line.counts.removed;
    if (first && isIdle && (first.line > lastOfSign[1 - sign] || !hasOpponent(lines, first, line)))
      found.set(line, first);
    else seen.set(key, line);
    lastOfSign[sign] = line.line;
  }
  return found;
}

function hasOpponent(lines: readonly Line[], first: Line, repeat: Line): boolean {
  const witness = witnessOf(repeat.text) + (repeat.text.trim().endsWith('/') ? '/x0' : '');
  return lines.some(({ line, counts, text, tryout }) => {
    const opposes = line > first.line && line < repeat.line && counts && counts.negated !== repeat.counts?.negated;
    return opposes && (tryout.covers(text, witness) || tryout.covers(repeat.text, witnessOf(text)));
  });
}

export function duplicates({ lines }: Inspection): Problem[] {
  return [...repeats(lines)].map(([line, first]) => {
    return {
      line: line.line,
      code: 'duplicate',
      severity: 'info',
      message: `This repeats line ${first.line}.`,
      repair: rewrite(line, false),
    };
  });
}
