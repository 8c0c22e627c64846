// Lines that repeat an earlier line.
import { mayShareAPath } from '../core/engine/rule';
import { newFileIn } from '../core/lines/synthetic-paths';
import { defineCheck } from './shared/check';
import type { Line } from './shared/inspection';
import { dropped } from './shared/rewrites';

/** For each line that repeats a rule, the earlier line. A rule of the other sign in between gives a repeat a purpose. */
export function repeats(lines: readonly Line[]): Map<Line, Line> {
  const found = new Map<Line, Line>();
  const seen = new Map<string, Line>();
  const [positives, negations]: Line[][] = [[], []];
  for (const line of lines) {
    if (!line.counts || !line.rules.length || !line.text.trim()) continue;
    const [sameSign, otherSign] = line.counts.negated ? [negations, positives] : [positives, negations];
    const key = `${line.isRegex} ${line.item?.list.mode} ${line.item?.list.folder} ${line.text.replace(/(?<!\\) +$/, '')}`;
    const first = seen.get(key);
    const isIdle = !line.counts.added && !line.counts.removed;
    const between = first ? otherSign.slice(otherSign.findLastIndex((other) => other.line < first.line) + 1) : [];
    if (first && isIdle && !between.some((other) => mayMeet(line, other))) found.set(line, first);
    else seen.set(key, line);
    sameSign.push(line);
  }
  return found;
}

/** Whether one file could be covered by both lines. */
function mayMeet(a: Line, b: Line): boolean {
  const sharePath = a.rules.some((rule) => b.rules.some((other) => mayShareAPath(rule, other)));
  return sharePath || liesInside(a, b) || liesInside(b, a);
}

function liesInside(inner: Line, outer: Line): boolean {
  const example = inner.probe.exampleOf(inner.rules);
  return !!example && outer.probe.covers(outer.text, example.on === 'folder' ? newFileIn(example.path) : example.path);
}

export const duplicates = defineCheck({
  on: 'line',
  phase: 'no effect',
  codes: [
    {
      code: 'duplicate',
      severity: 'info',
      summary: 'The line repeats an earlier one, and no rule between them undoes it.',
    },
  ],
  run({ lines }) {
    return [...repeats(lines)].map(([line, first]) => ({
      line: line.line,
      code: 'duplicate',
      severity: 'info',
      message: `This repeats ${first.item ? `an entry on line ${first.item.line}` : `line ${first.line}`}.`,
      fixes: [dropped(line)],
    }));
  },
});
