// Patterns that start with "./", "../" or "/" where that fails, and backslashes that are taken for something else.
import type { Format } from '../core/formats/format';
import { startsOnMachine } from './pasted';
import { defineCheck } from './shared/check';
import type { Line } from './shared/inspection';
import type { Problem } from './shared/problem';
import { anchorOf, guess, onPattern, respelt, uncovered } from './shared/rewrites';

type StartCode = 'dot-slash' | 'parent-path' | 'leading-slash';

function start(line: Line, tool: string): Problem<StartCode> | undefined {
  const { text, probe } = line;
  const warn = (code: StartCode, message: string, fixed?: string): Problem<StartCode> => {
    return {
      line: line.line,
      code,
      severity: 'warning',
      message,
      fixes: fixed === undefined ? undefined : [respelt(line, fixed)],
    };
  };
  const anchor = anchorOf(probe);
  if (/^!?\.\.\//.test(text))
    return warn('parent-path', "A rule cannot reach outside this file's folder. Move it to an ignore file further up.");
  if (/^!?\.\/./.test(text) && !probe.covers(text.startsWith('!') ? '!./a' : './a', 'a')) {
    return warn(
      'dot-slash',
      `${tool} matches nothing with a pattern that starts with "./".`,
      onPattern(text, (pattern) => anchor + pattern.replace(/^(?:\.\/+)+/, '')),
    );
  }
  if (/^!?\/[^/]/.test(text) && anchor !== '/' && !probe.covers('/a', 'a/b')) {
    return warn(
      'leading-slash',
      `${tool} matches nothing with a pattern that starts with "/".`,
      onPattern(text, (pattern) => anchor + pattern.slice(1)),
    );
  }
  return undefined;
}

export const pathStarts = defineCheck({
  on: 'line',
  phase: 'syntax',
  codes: [
    {
      code: 'dot-slash',
      severity: 'warning',
      fix: 'safe',
      summary: 'A pattern that starts with `./` matches nothing.',
      mayBeNeedless: true,
    },
    {
      code: 'parent-path',
      severity: 'warning',
      summary: "A pattern such as `../a` cannot reach out of its file's folder.",
    },
    {
      code: 'leading-slash',
      severity: 'warning',
      fix: 'safe',
      summary: 'In this format, a pattern that starts with `/` matches nothing.',
      mayBeNeedless: true,
    },
  ],
  run({ lines, format }) {
    return lines.flatMap((line) => (line.dead && !line.isRegex && start(line, format.title)) || []);
  },
});

const withSlashes = (text: string): string => text.replace(/\\{1,2}(?![ #![\]])/g, '/');
const splitAtNewlines = (text: string): string[] => text.split(/(?:\\r)?\\n/).filter(Boolean);

/** Nobody escapes a letter or a digit, whereas `a\_b` and `\.env` are right as they stand. */
const BEFORE_LETTER_OR_END = /\\(?:[\p{L}\d]|$)/u;
const BEFORE_PUNCTUATION = /\\[^\p{L}\d\\]/u;
const AS_ANCHOR = /^!?\\[\p{L}\d]/u;
/** What stands around this `\n` could not be a path with a name that starts with n. */
const SURE_LINE_BREAK = /\/\\n|\\r\\n|\\n(?:[*./!#\\]|$)/;
const LIKELY_LINE_BREAK = /\\n[^a-z]/;

interface Evidence {
  /** With slashes, the line would match files. */
  readonly isPath: boolean;
  /** What follows the last `\n` would match files. */
  readonly endsInRule: boolean;
}

function backslash(
  line: Line,
  { tool, title }: Format,
  { isPath, endsInRule }: Evidence,
): Problem<'backslash-separator' | 'backslash-anchor' | 'literal-newline'> | undefined {
  const { text } = line;
  const common = { line: line.line, severity: 'warning' } as const;
  const isSureBreak = endsInRule || SURE_LINE_BREAK.test(text);
  if (!isPath && (isSureBreak || LIKELY_LINE_BREAK.test(text))) {
    const split = { ...uncovered(line, ...splitAtNewlines(text)), title: 'Split into lines' };
    const message = 'This \\n is a backslash and an n, not a line break.';
    return { ...common, code: 'literal-newline', message, fixes: [guess(split, !isSureBreak)] };
  }
  const slashed = respelt(line, withSlashes(text));
  if (AS_ANCHOR.test(text)) {
    const message = `For ${tool}, a backslash does not tie a pattern to this folder: it only escapes the letter after it.`;
    return { ...common, code: 'backslash-anchor', message, fixes: [guess(slashed)] };
  }
  // A line that starts with an escape, such as `\.env`, would match the same file with a slash.
  const isSeparator = BEFORE_LETTER_OR_END.test(text) || (isPath && !/^!?\\/.test(text));
  if (!isSeparator || text.includes('/\\')) return undefined;
  const mayBeOtherwise = !isPath && (text.includes('\\n') || BEFORE_PUNCTUATION.test(text));
  const message = `${title} does not take a backslash for a separator, even on Windows. Use "/".`;
  // With slashes, a path of one computer would match no more than before.
  const fixes = startsOnMachine(text) ? [] : [guess(slashed, mayBeOtherwise)];
  return { ...common, code: 'backslash-separator', message, fixes };
}

/** A backslash is a Windows separator, a line break that `echo` did not expand, or an escape. The disk tells which. */
export const backslashes = defineCheck({
  on: 'line',
  phase: 'syntax',
  codes: [
    {
      code: 'backslash-separator',
      severity: 'warning',
      fix: 'safe',
      summary: 'A backslash is an escape and not a separator, even on Windows.',
      mayBeNeedless: true,
    },
    {
      code: 'backslash-anchor',
      severity: 'warning',
      summary: 'A backslash at the start does not tie a pattern to its folder.',
    },
    {
      code: 'literal-newline',
      severity: 'warning',
      fix: 'safe',
      summary: 'The line holds a `\\n` that `echo` did not turn into a line break.',
    },
  ],
  async run(inspection) {
    const suspects = inspection.lines.filter(({ text, rules, dead, isRegex, probe }) => {
      return (
        rules.length &&
        !isRegex &&
        withSlashes(text) !== text &&
        (dead || AS_ANCHOR.test(text)) &&
        !probe.covers('a\\c', 'a/c')
      );
    });
    const asSlashes = await inspection.coverage(suspects.map(({ text, probe }) => probe.rules(withSlashes(text))));
    const lastPieces = await inspection.coverage(
      suspects.map(({ text, probe }) => (text.includes('\\n') ? probe.rules(splitAtNewlines(text).at(-1) ?? '') : [])),
    );
    return suspects.flatMap((line, index) => {
      const evidence = { isPath: asSlashes[index].files > 0, endsInRule: lastPieces[index].files > 0 };
      return backslash(line, inspection.format, evidence) ?? [];
    });
  },
});
