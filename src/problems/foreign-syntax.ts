// Syntax from other tools, which this one reads literally.
import { braceExpand } from 'minimatch';
import { capitalised } from '../text/display';
import type { Inspection, Line, Problem } from './problem';
import { onPattern, rewrite } from './rewrites';

const MOST_LINES = 50;
const REGEX_SIGNS =
  /\]\+(?!\+)|\]\{\d|\\[dws](?:[+*{]|\\d|$)|^!?\^|\([^()]*\|[^()]*\)|(?:\\\.|\.[*+]).*\w\$$|[?*+@!]\([^()]+\)(?:\.|\/|$)(?<!\*\([^()]+\).?)/;

function expanded(text: string): string[] | undefined {
  const lines = text.includes('\\') ? [] : braceExpand(text, { braceExpandMax: MOST_LINES + 1 });
  return lines.length > 1 && lines.length <= MOST_LINES ? lines : undefined;
}

function braces(line: Line, tool: string): Problem | undefined {
  if (!/(?<![\\$])\{(?:[^{}]*,[^{}]*|\w+\.\.\w+)\}/.test(line.text) || line.tryout.covers('{a,b}', 'a'))
    return undefined;
  const lines = expanded(line.text);
  const repair = lines && { ...rewrite(line, true, ...lines), title: `Write it as ${lines.length} lines` };
  return {
    line: line.line,
    code: 'braces',
    severity: 'warning',
    message: `${tool} does not expand braces: it looks for a name that has them.`,
    repair,
  };
}

/** The nearest globs. A repeat is written out up to four times. */
function asGlobs(text: string): string[] | undefined {
  const glob = onPattern(text, (pattern) => pattern.replace(/^\^/, '/'))
    .replace(/\$$/, '')
    .replaceAll('\\d', '[0-9]')
    .replace(/(?<!\\)\.[*+]/g, '*')
    .replaceAll('\\.', '.')
    .replace(/(\[[^\]]+\])\{(\d)\}/g, (_, set: string, times: string) => set.repeat(Number(times)))
    .replace(/(\[[^\]]+\])\+/g, '$1{,$1,$1$1,$1$1$1}')
    .replace(/@?(?<![?*+!])\(([^()]*\|[^()]*)\)/g, (_, options: string) => `{${options.replaceAll('|', ',')}}`);
  return glob === text || /[()\\]/.test(glob)
    ? undefined
    : (expanded(glob) ?? (glob.includes('{') ? undefined : [glob]));
}

function regex(line: Line, tool: string): Problem | undefined {
  const { text, tryout } = line;
  const hasExtglobs = /[?*+@!]\(/.test(text) && tryout.covers('@(a|b)', 'a');
  if (
    tryout.dialect.regex ||
    hasExtglobs ||
    !REGEX_SIGNS.test(text) ||
    line.rules.some(({ negated }) => negated && text.startsWith('^'))
  )
    return undefined;
  const globs = asGlobs(text);
  const message = `${tool} reads this line as a glob, so its regular-expression syntax is taken literally.`;
  return {
    line: line.line,
    code: 'regex-syntax',
    severity: 'warning',
    message,
    repair: globs && rewrite(line, false, ...globs),
  };
}

export function foreignSyntax({ lines, format }: Inspection): Problem[] {
  const tool = capitalised(format.tool);
  return lines.flatMap((line) => (line.dead && !line.isRegex && (regex(line, tool) ?? braces(line, tool))) || []);
}
