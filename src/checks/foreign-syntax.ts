// Characters that the tool reads otherwise than they were meant: another tool's syntax that it takes literally, and parts of a
// file's name that it takes for syntax.
import { braceExpand } from 'minimatch';
import { literalPath } from '../core/lines/spelling';
import { quote } from '../core/text/display';
import { defineCheck } from './shared/check';
import { confirmed, type Guess, type Line } from './shared/inspection';
import type { Problem } from './shared/problem';
import { guess, onPattern, respelt, widened } from './shared/rewrites';

const MOST_LINES = 50;

/** `{a,b}` or `{1..9}`, but not `\{a,b}` or the variable `${a,b}`. */
const BRACE_LIST = /(?<![\\$])\{(?:[^{}]*,[^{}]*|\w+\.\.\w+)\}/;

/** Each of these signs is usual in a regular expression, and hardly ever part of a file's name. */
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

function braces(line: Line, tool: string): Problem<'braces'> | undefined {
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

function regex(line: Line, tool: string): Problem<'regex-syntax'> | undefined {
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

export const foreignSyntax = defineCheck({
  on: 'line',
  phase: 'syntax',
  codes: [
    {
      code: 'braces',
      severity: 'warning',
      fix: 'safe',
      summary: 'The tool does not expand `{a,b}`.',
      mayBeNeedless: true,
    },
    {
      code: 'regex-syntax',
      severity: 'warning',
      summary: 'The line is a regular expression, and the tool reads globs.',
    },
  ],
  run({ lines, format }) {
    const tool = format.title;
    // A packer whose syntax is only approximated may well read groups as a regular expression does.
    const isUnknownSyntax = !!format.packageFile && format.confidence === 'approximate';
    const suspects = lines.filter(({ dead, isRegex, item }) => dead && !isRegex && !(item && isUnknownSyntax));
    return suspects.flatMap((line) => regex(line, tool) ?? braces(line, tool) ?? []);
  },
});

const BRACKETS = /(?<!\\)\[+([^\]]*)\]+/g;

function withLiteralBrackets(line: Line): Guess[] {
  const hasEscapes = line.probe.covers('\\[a\\]', '[a]');
  const literally = (bracket: string): string => {
    if (hasEscapes) return `\\${bracket}`;
    return bracket === '[' ? '[[]' : bracket;
  };
  const text = line.text.replace(/\\.|[[\]]/g, (token) => (token.length > 1 ? token : literally(token)));
  return text === line.text ? [] : [{ line, text }];
}

/** Sets are written as ranges, as `[Bb]` for both cases, or as `[abc]` in order. */
function isWrittenLikeSet(inside: string): boolean {
  const hasRange = /^[!^:]|^(?:.?.-.)+.?$/.test(inside);
  const isBothCases = inside.length === 2 && inside[0] !== inside[1] && /^(.)\1$/i.test(inside);
  const isInOrder = inside.length > 1 && [...inside].every((char, at) => at === 0 || inside[at - 1] < char);
  return hasRange || isBothCases || isInOrder;
}

/** `[slug]` or `[...path]`. A shorter word, such as the `[cod]` of `*.py[cod]`, may well be a set. */
function isWord(inside: string): boolean {
  return /^(?:\.\.\.)?\p{L}[\p{L}\d_ -]{3,}$|^\.\.\.\w/u.test(inside) && /[aeiouy]/i.test(inside);
}

/** Web frameworks name a route after its parameter: `[id]/` or `[id].tsx`. */
function isWholeStem(text: string, { 0: brackets, index }: RegExpExecArray): boolean {
  return /(?:^|[/!])$/.test(text.slice(0, index)) && /^(?:[./]|\s*$)/.test(text.slice(index + brackets.length));
}

function bracketsAreMeantAs({ text, dead }: Line): 'text' | 'set' | 'either' {
  const all = [...text.matchAll(BRACKETS)];
  const isInExtension = /\.[^./[]*\[[^/.]*$/.test(text);
  if (all.some(([, inside]) => isWrittenLikeSet(inside))) return dead && !isInExtension ? 'either' : 'set';
  if (isInExtension) return 'set';
  if (all.every(([, inside]) => isWord(inside))) return 'text';
  // Nobody needs a set for one character, so `photo[1].jpg` is a name.
  const looksLikeName = all.every((found) => found[1].length === 1 || isWholeStem(text, found));
  if (looksLikeName) return dead ? 'text' : 'either';
  return dead ? 'either' : 'set';
}

export const literalBrackets = defineCheck({
  on: 'line',
  phase: 'syntax',
  codes: [
    {
      code: 'literal-brackets',
      severity: 'warning',
      fix: 'unsafe',
      summary: 'A name such as `[id]` is read as a set of letters, and misses the file that has this name.',
    },
  ],
  async run(inspection) {
    const suspects = inspection.lines.filter((line) => {
      const { text, rules, isRegex } = line;
      return rules.length && !rules[0].invalid && !isRegex && text.includes('[') && bracketsAreMeantAs(line) !== 'set';
    });
    const found = await confirmed(inspection, suspects.flatMap(withLiteralBrackets));
    return found
      .filter(({ line, sample }) => !line.probe.covers(line.text, sample))
      .map(({ line, text, sample }) => {
        const isText = bracketsAreMeantAs(line) === 'text';
        return {
          line: line.line,
          code: 'literal-brackets',
          severity: isText ? 'warning' : 'info',
          message: `Brackets stand for one character out of a set, so this line misses ${quote(sample)}.`,
          fixes: [isText ? respelt(line, text) : widened(line, text)],
        };
      });
  },
});

export const leadingHashes = defineCheck({
  on: 'line',
  phase: 'syntax',
  codes: [
    {
      code: 'leading-hash',
      severity: 'warning',
      summary: 'A line that starts with `#` is a comment, though it names an existing file.',
    },
  ],
  async run(inspection) {
    const comments = inspection.lines.filter(
      ({ text, rules }) => !rules.length && /^#[^\s#]\S*$/.test(text) && text.length < 200,
    );
    const guesses = comments.map((line) => ({
      line,
      text: line.probe.covers('\\#a', '#a') ? `\\${line.text}` : `[#]${line.text.slice(1)}`,
    }));
    return (await confirmed(inspection, guesses)).map(({ line, text, sample }) => {
      const message = `A line that starts with # is a comment, so it does not ignore ${quote(sample)}.`;
      // With a wildcard it may be a rule that was commented out.
      const severity = literalPath(line.text) === undefined ? 'info' : 'warning';
      return { line: line.line, code: 'leading-hash', severity, message, fixes: [guess(respelt(line, text))] };
    });
  },
});
