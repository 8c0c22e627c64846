// The dialects of the tools that build a package or an archive: Dart's pub, R, WP-CLI's dist-archive and jpm.
import { Refusal } from '../../../core/engine/limits';
import { ANY_DEPTH, Pattern, type PatternOptions } from '../../../core/engine/pattern';
import { BadPattern } from '../../../core/engine/regex-syntax';
import type { Hit, Rule } from '../../../core/engine/rule';
import {
  anyList,
  decideAlongPath,
  enteringOnlyTowardNegations,
  FLAT,
  lastHit,
  type Picker,
  TOWARD,
  verdictOf,
} from '../../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../../core/syntax/dialect';
import { globSource, type GlobSyntax, hasBareBar, unanchoredSource } from '../../../core/syntax/glob';
import { alternatives, pathSource, STARS, withoutPosixClasses } from '../../../core/syntax/minimatch-syntax';
import {
  ANY_NAME,
  endsInEscape,
  isBlankOrComment,
  literal,
  prefixesSource,
  rule,
  splitFolderMark,
  splitNegation,
  test,
  trim,
  trimUnescapedSpaces,
} from '../../../core/syntax/rules';

const PUB_GLOB: GlobSyntax = {
  negators: '!^',
  escapes: true,
  classEscapes: true,
  classCrossesSlash: true,
  globstar: 'loose',
};
const PUB_OPTIONS = { unit: 'utf16' } as const;

/** The defaults belong to the package's folder, so they outrank the files above it. */
const pickInnermost: Picker = ({ hits }, book) => {
  let best: Hit | undefined;
  for (const hit of hits) if (book.live(hit) && hit.baseDepth >= (best?.baseDepth ?? 0)) best = hit;
  return best;
};

/** Dart's pub has a matcher of its own, which tests a folder with a slash after it. */
export const pub: Dialect = {
  decider: decideAlongPath(pickInnermost),
  view: { unseen: [], links: 'follow' },
  read(text) {
    const line = trimUnescapedSpaces(text);
    if (isBlankOrComment(line)) return [];
    const { negated, body: marked } = splitNegation(line);
    const { on, body } = splitFolderMark(marked);
    if (!body) return rule(negated);
    if (body === '**') return rule(negated, test(ANY_NAME, on));
    const path = body.replace(/^\//, '');
    const source = (body.includes('/') ? '' : ANY_DEPTH) + globSource(path, PUB_GLOB);
    // `a/**` matches `a/`, so the folder itself is ignored.
    const folder = on === 'any' ? /^(.+?)(?:\/\*{2,})+$/s.exec(path)?.[1] : undefined;
    const onFolder = folder ? [test(globSource(folder, PUB_GLOB), 'folder', PUB_OPTIONS)] : [];
    return rule(negated, test(source, on, PUB_OPTIONS), ...onFolder);
  },
  doubt: (line) =>
    /.\[[!^][^\]]*\]\**$/.test(line) ? "ends in a negated class, which pub lets match a folder's slash" : undefined,
};

/** Perl's escapes, spelt in Python's syntax, which the engine reads. */
const PERL_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['\\z', '$'],
  ['\\Z', '$'],
  ['\\R', '[\\n-\\r]'],
  ['\\h', '[ \\t]'],
  ['\\N', '[^\\n]'],
  ['\\e', '\\x1b'],
  ['\\E', ''],
  ['{,', '\\{,'],
]);
const PERL_TOKENS =
  /\\Q(.*?)(?:\\E|$)|\\x\{|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\{,|\(\?(?:<\w+>|[#|'R\d&])|\(\*[A-Z]|\$[*+?]/gs;
const UNSUPPORTED_PERL = /^(?:\\[cgkopCGHKPVX0]|\\x\{|\(\?[#|'R\d&]|\(\*)/;

function perlAsPython(expression: string): string {
  return expression.replace(PERL_TOKENS, (token, quoted: string | undefined) => {
    if (quoted !== undefined) return literal(quoted);
    if (UNSUPPORTED_PERL.test(token)) throw new Refusal(`Perl's ${token} cannot be counted.`);
    if (token.startsWith('$')) throw new BadPattern('a repeat with nothing to repeat');
    if (/^\[:\w+:\]$/.test(token)) throw new BadPattern('a POSIX class outside [ ]');
    if (token.startsWith('[') && /\\[dsw]-[^\]]/i.test(token)) throw new BadPattern('a range that starts at a class');
    return token.startsWith('(?<') ? '(' : (PERL_SPELLINGS.get(token) ?? token);
  });
}

function optionsFor(expression: string): PatternOptions {
  // Of the engine's regex flavours, only Go's has POSIX classes, and only the others have look-arounds.
  if (!/\[:\^?\w+:\]/.test(expression)) return { flavour: 'python', foldCase: true };
  if (/\(\?<?[=!]/.test(expression)) throw new Refusal('a POSIX class beside a look-around cannot be counted.');
  return { flavour: 'go', foldCase: true };
}

function rBuildRule(line: string): Rule {
  const expression = perlAsPython(line);
  const options = optionsFor(expression);
  // The expression is compiled alone first, as the text that is added around it could mend a fault such as a leading
  // `?`.
  new Pattern(expression, options);
  const isAnchored = expression.startsWith('^');
  // Every folder above a file is tested too, so a plain expression need not look past the name in which it ends.
  const isPlain = !hasBareBar(expression) && !expression.includes('(?');
  const end = expression.endsWith('$') && !endsInEscape(expression.slice(0, -1)) ? '' : '[^/]*';
  const source = isPlain ? (isAnchored ? '' : ANY_NAME) + expression + end : unanchoredSource(expression);
  return {
    negated: false,
    tests: [test(source, 'any', options)],
    meaning: `Ignores paths that match this regular expression${isAnchored ? '' : ' anywhere'}, in any letter case`,
  };
}

/** R takes each line as a Perl expression, and searches for it in each path, a folder's too, in any letter case. */
export const rBuild: Dialect = {
  decider: { ...FLAT, prunes: true },
  view: { unseen: [], links: 'follow' },
  regex: true,
  diesOnBadPattern: true,
  read: (line) => line.split('\r').filter(Boolean).map(rBuildRule),
};

const PCRE: PatternOptions = { flavour: 'python', foldCase: true };

/**
 * WP-CLI finds each segment at the first name that it matches. The later segments must be found after the first one.
 */
function wpDistSource(segments: readonly string[], anchored: boolean): string {
  const nameOf = (segment: string): string =>
    `(?:${segment
      .replaceAll('.', '\\.')
      .replace(/\*+/g, '[^/]*')
      .replace(/\[\^(?!\/)/g, '[^/')})`;
  const first = nameOf(segments[0]);
  const others = segments
    .slice(1)
    .filter((segment) => !/^\*\*?$/.test(segment))
    .map(nameOf);
  if (!others.length) return (anchored ? '' : ANY_DEPTH) + first;
  const none = (names: readonly string[]): string => `(?!(?:${names.join('|')})(?:/|$))`;
  const before = anchored ? '' : `(?:${none([first, ...others])}[^/]*/)*`;
  return `${before}${none(others)}${first}${others.map((name) => `(?=/(?:.*/)?${name}(?:/|$))`).join('')}/.*`;
}

export const wpDist: Dialect = {
  decider: anyList((hit) => hit.entry.file, enteringOnlyTowardNegations(FLAT.decide)),
  view: EVERYTHING,
  keepsBom: true,
  regex: true,
  nestedFromTop: true,
  read(text, { mode: folder }) {
    const line = trim(text);
    if (!line || line.startsWith('#')) return [];
    const { negated, body: marked } = splitNegation(line);
    const { on, body } = splitFolderMark(marked);
    const segments = body.split('/').filter(Boolean);
    if (!segments.length) return [{ negated, tests: [] }];
    const source = wpDistSource(segments, body.startsWith('/'));
    if (folder)
      return rule(
        negated,
        test(`(?=${literal(folder)}/)${source}${on === 'folder' ? '/.*' : '(?:/.*)?'}`, 'file', PCRE),
      );
    const sweeps = negated && (!body.startsWith('/') || /[*?[]/.test(body));
    const leading =
      negated && !sweeps ? [test(prefixesSource(segments.join('/')), 'folder', {}, { tag: TOWARD, steers: true })] : [];
    return [{ negated, sweeps, tests: [test(source, on, PCRE), ...leading] }];
  },
};

export const jpm: Dialect = {
  view: EVERYTHING,
  decider: {
    decide: (steps, book) =>
      verdictOf(steps.reduce((last: Hit | undefined, step) => lastHit(step, book) ?? last, undefined)),
  },
  read(text) {
    if (isBlankOrComment(text.trim())) return [];
    const { negated, body } = splitNegation(text.trim());
    const tests = alternatives(withoutPosixClasses(body), false).map(
      ({ names, leadingSlash, trailingSlash, options }) => {
        const byName = names.length === 1 && !leadingSlash && !trailingSlash && names[0] !== STARS;
        return test((byName ? ANY_DEPTH : '') + pathSource(names), trailingSlash ? 'folder' : 'any', options);
      },
    );
    return rule(negated, ...tests);
  },
};
