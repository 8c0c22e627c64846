// Text around a pattern that the tool takes for part of it.
import { endsInEscape } from '../core/syntax/rules';
import { quote } from '../core/text/display';
import { defineCheck } from './shared/check';
import { confirmed, type Line } from './shared/inspection';
import type { Problem } from './shared/problem';
import { guess, onPattern, respelt, type Rewritten, uncovered } from './shared/rewrites';

const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]+/g;
const JOINERS_AND_DIRECTION_MARKS = /^[\u200c-\u200f]+$/;
/** A comment, or the line by which Mercurial can read the same file. */
const NO_PATTERN = /^\s*#|^syntax: *\w+\s/;
const QUOTED = /^(!?)(?:"(?=.*"\s*$)|'(?=.*'\s*$)|[“‘](?=.*[”’]\s*$)|`(?=.*`\s*$))(.+)\S\s*$/;

function leadingSpace(line: Rewritten, tool: string): Problem<'leading-space'> | undefined {
  const { text, probe } = line;
  const common = { line: line.line, code: 'leading-space' } as const;
  if (/^\s+#/.test(text)) {
    const message = `${tool} reads an indented # as a pattern, not as a comment.`;
    return { ...common, severity: 'info', message, fixes: [uncovered(line, text.trimStart())] };
  }
  const lead = /^!?[^\S\ufeff]+/.exec(text)?.[0];
  if (!lead || probe.covers(`${lead}a`, 'a')) return undefined;
  const trimmed = onPattern(text, (pattern) => pattern.trimStart());
  const message = `${tool} takes the white space at the start for part of the name.`;
  return { ...common, severity: 'warning', message, fixes: [uncovered(line, trimmed)] };
}

function nameOfSpace(space: string): string {
  if (space.includes('\t')) return 'tab';
  return space === '\r' ? 'CR' : 'white space';
}

function trailingSpace(line: Rewritten, tool: string): Problem<'trailing-space'> | undefined {
  const { text, probe } = line;
  const body = text.trimEnd();
  const trail = text.slice(body.length);
  const mark = body.endsWith('/') ? '/' : '';
  const works = (end: string): boolean => probe.covers(`a${mark}${end}`, mark ? 'a/b' : 'a');
  // A CR at the end is how the macOS file `Icon` is matched on purpose.
  if (!trail || endsInEscape(body) || (trail === '\r' && !probe.dialect.keepsCr) || works(trail) || !works(''))
    return undefined;
  return {
    line: line.line,
    code: 'trailing-space',
    severity: 'warning',
    message: `${tool} takes the ${nameOfSpace(trail)} at the end for part of the name.`,
    fixes: trail === '\r' ? undefined : [uncovered(line, body)],
  };
}

export function whiteSpace(line: Rewritten, tool: string): Problem<'leading-space' | 'trailing-space'> | undefined {
  return leadingSpace(line, tool) ?? trailingSpace(line, tool);
}

function quotedProblem(line: Line, tool: string, fixes: Problem['fixes']): Problem<'quoted'> {
  const message = `${tool} takes the quotes for part of the name.`;
  return { line: line.line, code: 'quoted', severity: 'warning', message, fixes };
}

/** Without its quotes, `"#a"` would be a comment and `"!a"` a negation. Gives the line that matches such a name literally. */
function quotedNameWithMark({ text, probe }: Line): string | undefined {
  const [, negation, inner] = QUOTED.exec(text) ?? [];
  if (negation || !/^[#!]/.test(inner ?? '')) return undefined;
  return probe.covers('\\#a', '#a') ? `\\${inner}` : `[${inner[0]}]${inner.slice(1)}`;
}

function quotes(line: Line, tool: string, namesFileOnDisk: boolean): Problem<'quoted'> | undefined {
  const [, negation, inner] = QUOTED.exec(line.text) ?? [];
  if (!inner) return undefined;
  const asName = quotedNameWithMark(line);
  if (asName && namesFileOnDisk) return quotedProblem(line, tool, [respelt(line, asName)]);
  if (asName) return quotedProblem(line, tool, [guess(uncovered(line, inner.startsWith('!') ? inner : asName))]);
  const quotesMayMatter = /["'`]/.test(inner) || inner !== inner.trim();
  return quotedProblem(line, tool, [guess(uncovered(line, negation + inner), quotesMayMatter)]);
}

/** Persian, Indic scripts and emoji are spelt with joiners, and Thai and Khmer part their words with a zero-width space. */
function isSpelling(run: string, before: string, after: string): boolean {
  const [leftIsScript, rightIsScript] = [before, after].map((char) => char > '\u024f');
  if (JOINERS_AND_DIRECTION_MARKS.test(run)) return leftIsScript || rightIsScript;
  return leftIsScript && rightIsScript && !run.includes('\ufeff');
}

function invisible(line: Line): Problem<'invisible-character'> | undefined {
  const strays: string[] = [];
  const cleaned = line.text.replace(INVISIBLE, (run, at: number, text: string) => {
    // A BOM at the start of the file is a fault of the whole file.
    const isBomOfFile = run === '\ufeff' && at === 0 && line.line === 1;
    if (isBomOfFile || isSpelling(run, text.charAt(at - 1), text.charAt(at + run.length))) return run;
    strays.push(run);
    return '';
  });
  if (!strays.length) return undefined;
  return {
    line: line.line,
    code: 'invisible-character',
    severity: 'warning',
    message: `The invisible character U+${strays[0].charCodeAt(0).toString(16).toUpperCase()} is part of this pattern.`,
    fixes: [uncovered(line, cleaned)],
  };
}

export const strayText = defineCheck({
  on: 'line',
  phase: 'syntax',
  codes: [
    {
      code: 'leading-space',
      severity: 'warning',
      fix: 'safe',
      summary: 'White space at the start of a line is part of the name.',
      mayBeNeedless: true,
    },
    {
      code: 'trailing-space',
      severity: 'warning',
      fix: 'safe',
      summary: 'The tool keeps a tab or other white space at the end of the line as part of the name.',
      mayBeNeedless: true,
    },
    {
      code: 'quoted',
      severity: 'warning',
      fix: 'safe',
      summary: 'The tool takes the quotes around a pattern for part of the name.',
      mayBeNeedless: true,
    },
    {
      code: 'invisible-character',
      severity: 'warning',
      fix: 'safe',
      summary: 'A zero-width character, or a byte-order mark in the middle of the file, is part of the pattern.',
    },
  ],
  async run(inspection) {
    const tool = inspection.format.title;
    const dead = inspection.lines.filter((line) => line.dead && line.text.trim());
    const marked = dead.flatMap((line) => {
      const text = quotedNameWithMark(line);
      return text ? [{ line, text }] : [];
    });
    const onDisk = new Set((await confirmed(inspection, marked)).map(({ line }) => line));
    return dead.flatMap(
      (line) => invisible(line) ?? whiteSpace(line, tool) ?? quotes(line, tool, onDisk.has(line)) ?? [],
    );
  },
});

/** `C # notes/` and `Track # 1.mp3` end as a path does, and what comes before the `#` does not. */
function readsAsOneName(pattern: string, rest: string): boolean {
  const endsLikePath = (text: string): boolean => /\/\**$|\.[\w*]{1,5}$/.test(text.trimEnd());
  return rest.startsWith(' #') && (endsLikePath(rest) || /^ # ?\S*\*$/.test(rest)) && !endsLikePath(pattern);
}

function isSurelyComment(pattern: string, rest: string, patternMatchesFiles: boolean): boolean {
  if (readsAsOneName(pattern, rest)) return false;
  const isSpacedLikeComment = /^(?:\s{2,}|\t)#|^ #(?:\s|#|$)/.test(rest);
  const isNumbering = /^ #\d/.test(rest);
  return isSpacedLikeComment || (patternMatchesFiles && !isNumbering);
}

export const trailingComments = defineCheck({
  on: 'line',
  phase: 'syntax',
  only: 'ignore files',
  codes: [
    {
      code: 'trailing-comment',
      severity: 'warning',
      fix: 'safe',
      summary: 'The tool allows no comment after a pattern, so it reads `*.log # note` as one long name.',
      mayBeNeedless: true,
    },
  ],
  async run(inspection) {
    const tool = inspection.format.title;
    const suspects = inspection.lines.flatMap((line) => {
      const at = line.text.search(/(?<=[^\s\\])\s+#/);
      const isSuspect = line.dead && at > 0 && !NO_PATTERN.test(line.text) && !line.probe.covers('a # b', 'a');
      return isSuspect ? [{ line, pattern: line.text.slice(0, at), rest: line.text.slice(at) }] : [];
    });
    const coverage = await inspection.coverage(suspects.map(({ line, pattern }) => line.probe.rules(pattern)));
    return suspects.map(({ line, pattern, rest }, index) => {
      const certain = isSurelyComment(pattern, rest, coverage[index].files > 0);
      const moved = { ...uncovered(line, rest.trim(), pattern), title: 'Move the comment to its own line' };
      return {
        line: line.line,
        code: 'trailing-comment',
        severity: certain ? 'warning' : 'info',
        message: `${tool} does not allow a comment after a pattern: it looks for a name that ends in ${quote(rest.trim())}.`,
        fixes: [guess(moved, !certain)],
      };
    });
  },
});

export const falseComments = defineCheck({
  on: 'line',
  phase: 'syntax',
  only: 'ignore files',
  codes: [
    {
      code: 'not-a-comment',
      severity: 'warning',
      summary: 'This format has no comments, so the words on the line ignore files.',
    },
  ],
  run({ lines, format }) {
    return lines
      .filter(({ text, counts }) => /^#\s/.test(text) && counts?.added)
      .map((line) => {
        const message = `${format.title} does not allow comments: the words on this line are patterns, and they ignore files.`;
        return { line: line.line, code: 'not-a-comment', severity: 'warning', message, fixes: [guess(respelt(line))] };
      });
  },
});
