// Syntax from other tools, which this one reads literally.
import { braceExpand } from 'minimatch';
import type { Inspection, Line, Problem } from './problem';
import { guess, onPattern, respelt } from './rewrites';

const MOST_LINES = 50;

/** `{a,b}` or `{1..9}`, but not `\{a,b}` or the variable `${a,b}`. */
const BRACE_LIST = /(?<![\\$])\{(?:[^{}]*,[^{}]*|\w+\.\.\w+)\}/;

/** Each is usual in a regular expression, and hardly ever part of a file's name. */
const REGEX_SIGNS: Readonly<Record<string, RegExp>> = {
  /** `[0-9]+`, but not `[Cc]++`. */
  repeatedClass: /\]\+(?!\+)/,
  /** `[0-9]{4}` */
  countedClass: /\]\{\d/,
  /** `\d+` or `\d\d`, but not the Windows path `a\docs`. */
  shorthandClass: /\\[dws](?:[+*{]|\\d|$)/,
  /** `^build` */
  startAnchor: /^!?\^/,
  /** `(a|b)` */
  alternatives: /\([^()]*\|[^()]*\)/,
  /** `\.log$` or `.*log$`. A `$` alone ends the names of some backup files. */
  endAnchor: /(?:\\\.|\.[*+]).*\w\$$/,
  /** The shell's `+(a).js`, but not `*(1).jpg`, which is meant for copies such as `photo (1).jpg`. */
  extendedGlob: /[?+@!]\([^()]+\)(?:[./]|$)/,
};

/** The steps from a regular expression to a glob with braces, in order. */
const TOWARDS_GLOB: Readonly<Record<string, (text: string) => string>> = {
  anchorWithSlash: (text) => onPattern(text, (pattern) => pattern.replace(/^\^/, '/')),
  dropEndAnchor: (text) => text.replace(/\$$/, ''),
  spellOutDigits: (text) => text.replaceAll('\\d', '[0-9]'),
  anyTextAsStar: (text) => text.replace(/(?<!\\)\.[*+]/g, '*'),
  unescapeDots: (text) => text.replaceAll('\\.', '.'),
  writeOutCounts: (text) =>
    text.replace(/(\[[^\]]+\])\{(\d)\}/g, (_, set: string, times: string) => set.repeat(Number(times))),
  repeatUpToFourTimes: (text) => text.replace(/(\[[^\]]+\])\+/g, '$1{,$1,$1$1,$1$1$1}'),
  alternativesAsBraces: (text) =>
    text.replace(/@?(?<![?*+!])\(([^()]*\|[^()]*)\)/g, (_, options: string) => `{${options.replaceAll('|', ',')}}`),
};

function expanded(text: string): string[] | undefined {
  // The expansion would swallow escapes.
  if (text.includes('\\')) return undefined;
  const lines = braceExpand(text, { braceExpandMax: MOST_LINES + 1 });
  return lines.length > 1 && lines.length <= MOST_LINES ? lines : undefined;
}

function braces(line: Line, tool: string): Problem | undefined {
  if (!BRACE_LIST.test(line.text)) return undefined;
  const toolExpandsBraces = line.probe.covers('{a,b}', 'a');
  if (toolExpandsBraces) return undefined;
  const lines = expanded(line.text);
  return {
    line: line.line,
    code: 'braces',
    severity: 'warning',
    message: `${tool} does not expand {a,b}: it takes the braces for part of the name.`,
    fixes: lines && [{ ...respelt(line, ...lines), title: `Write it as ${lines.length} lines` }],
  };
}

function nearestGlobs(text: string): string[] | undefined {
  const glob = Object.values(TOWARDS_GLOB).reduce((sofar, step) => step(sofar), text);
  const hasRegexLeft = /[()\\]/.test(glob);
  if (glob === text || hasRegexLeft) return undefined;
  return glob.includes('{') ? expanded(glob) : [glob];
}

function toolUnderstands({ text, probe, rules }: Line): boolean {
  const readsExtendedGlobs = /[?*+@!]\(/.test(text) && probe.covers('@(a|b)', 'a');
  const negatesWithCaret = text.startsWith('^') && rules.some(({ negated }) => negated);
  return !!probe.dialect.regex || readsExtendedGlobs || negatesWithCaret;
}

function regex(line: Line, tool: string): Problem | undefined {
  const looksLikeRegex = Object.values(REGEX_SIGNS).some((sign) => sign.test(line.text));
  if (!looksLikeRegex || toolUnderstands(line)) return undefined;
  const globs = nearestGlobs(line.text);
  return {
    line: line.line,
    code: 'regex-syntax',
    severity: 'warning',
    message: `${tool} reads this line as a glob, so its regular-expression syntax is taken literally.`,
    fixes: globs && [guess(respelt(line, ...globs))],
  };
}

export function foreignSyntax({ lines, format }: Inspection): Problem[] {
  const tool = format.title;
  // Yarn's matcher, for one, takes groups as a regular expression has them.
  const isUnknownSyntax = !!format.packageFile && format.confidence === 'approximate';
  const suspects = lines.filter(({ dead, isRegex, item }) => dead && !isRegex && !(item && isUnknownSyntax));
  return suspects.flatMap((line) => regex(line, tool) ?? braces(line, tool) ?? []);
}
