// Lines that the tool skips, or stops on.
import { faultOf } from '../core/lines/meaning';
import { NO_NEGATION } from '../core/syntax/rules';
import { defineCheck } from './shared/check';
import type { Inspection, Line } from './shared/inspection';
import type { Problem } from './shared/problem';
import { asRead, guess, respelt } from './shared/rewrites';

function splitClass(line: Line, next: Line | undefined): Problem<'split-class'> | undefined {
  if (!line.dead || !line.text.endsWith('[') || next?.line !== line.line + 1 || !next.text.startsWith(']'))
    return undefined;
  const joined = `${line.text}^ -~${next.text}`;
  const message =
    'These brackets are split over two lines. An editor has probably turned a carriage return between them into a line break.';
  const repair = {
    title: `Join the lines as "${joined}"`,
    isGuess: true,
    aim: { ...asRead(line.probe, [joined]), misread: [line.text, next.text] },
    edits: [{ line: line.line, remove: 2, insert: [joined] }],
  };
  return { line: line.line, code: 'split-class', severity: 'warning', message, fixes: [repair] };
}

function invalid(
  line: Line,
  { format }: Inspection,
): Problem<'unclosed-class' | 'invalid-line' | 'no-negation'> | undefined {
  const { text, probe } = line;
  const rule = line.rules.find((each) => each.invalid);
  if (
    text.startsWith('!') &&
    (rule?.invalid?.cause === NO_NEGATION || (line.dead && !line.item?.list.allows && !probe.rules('!a')[0]?.negated))
  ) {
    return {
      line: line.line,
      code: 'no-negation',
      severity: 'warning',
      message: `${format.title} does not support "!", so this line brings nothing back.`,
    };
  }
  if (!rule?.invalid) return undefined;
  const common = {
    line: line.line,
    severity: rule.invalid.fatal ? 'error' : 'warning',
    message: `${faultOf(format, rule)}.`,
  } as const;
  const works = (fixed: string): boolean => fixed !== text && probe.rules(fixed).every((each) => !each.invalid);
  const unclosed = rule.invalid.cause === 'an unclosed [';
  const asGlob =
    line.isRegex && probe.dialect.globPrefixes && /^\*|\*\*/.test(text) ? probe.dialect.globPrefixes[1] + text : text;
  const fixed = [
    asGlob,
    text.replace(/^\*\*\/(?=[^/]+\/?$)/, ''),
    text.replace(/\/\*\*$/, '/'),
    text.replace(/\[(?!.*\])/, '\\['),
    text.replace(/^\//, ''),
  ].find(works);
  const code = unclosed ? 'unclosed-class' : 'invalid-line';
  if (!text.trim()) return { ...common, code, fixes: [respelt(line)] };
  return { ...common, code, fixes: fixed === undefined ? undefined : [guess(respelt(line, fixed))] };
}

export const invalidLines = defineCheck({
  on: 'line',
  phase: 'syntax',
  codes: [
    {
      code: 'split-class',
      severity: 'warning',
      summary: "An editor has turned the carriage return in macOS's `Icon[CR]` rule into a line break.",
    },
    { code: 'unclosed-class', severity: 'warning', summary: 'A `[` has no `]`.' },
    { code: 'invalid-line', severity: 'error', summary: 'The tool skips this line, or stops on it.' },
    { code: 'no-negation', severity: 'warning', summary: 'This format has no `!` lines.' },
  ],
  run(inspection) {
    return inspection.lines.flatMap(
      (line, index, all) => splitClass(line, all[index + 1]) ?? invalid(line, inspection) ?? [],
    );
  },
});
