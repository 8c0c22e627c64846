// The dialects of the tools that are built on npm's `ignore` package. The releases of that package differ.
import ignore4 from 'ignore-4';
import ignore5 from 'ignore-5';
import { ANY_DEPTH, type PatternOptions } from '../../../core/engine/pattern';
import { BadPattern } from '../../../core/engine/regex-syntax';
import type { Decider, Hit, Rule, Rulebook, Test } from '../../../core/engine/rule';
import {
  anyList,
  decideAlongPath,
  heldAt,
  KEPT,
  lastHit,
  laterHit,
  type Picker,
  verdictOf,
} from '../../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../../core/syntax/dialect';
import { gitRule, gitSource, WILDMATCH } from '../../../core/syntax/git-syntax';
import { unanchoredSource } from '../../../core/syntax/glob';
import { ANY_NAME, isBlankOrComment, rule, splitNegation, test, trimUnescapedSpaces } from '../../../core/syntax/rules';
import { BOM } from '../../../core/text/bytes';

const OPTIONS: PatternOptions = { unit: 'utf16', foldCase: true };
/** Tags an expression that is open at the end, as most of release 4's are. It also matches all that lies below. */
const OPEN_ENDED = 'open';

/** The regular expression that a pinned release makes of a line. The package has no public way to get it. */
function expressionOf(create: () => { add(lines: string[]): unknown }, line: string): string | undefined {
  try {
    return (create().add([line]) as { _rules: { regex: RegExp }[] })._rules[0]?.regex.source;
  } catch {
    throw new BadPattern('a pattern that the ignore package cannot compile');
  }
}

/** The package searches `path` for a file and `path/` for a folder. */
function ruleOf(expression: string, negated: boolean): Rule[] {
  const found = /^(\^\(\?:\.\*\\\/\)\?|\(\?:\^\|\\\/\)|\^)(.*?)(\(\?=\$\|\\\/\$?\)|\\\/\$?|)$/s.exec(expression);
  if (!found)
    return rule(negated, test(expression === '(?:)' ? ANY_NAME : unanchoredSource(expression), 'any', OPTIONS));
  const [, start, body, end] = found;
  // `**/` leaves an empty pattern, which matches after the slash of any folder.
  if (!body && end && start !== '^') return rule(negated, test(ANY_NAME, 'folder', OPTIONS));
  const source = (start === '^' ? '' : ANY_DEPTH) + body + (end ? '' : '.*');
  const tag = end.endsWith('$') || end.endsWith('$)') ? undefined : OPEN_ENDED;
  // `a/[^/]*` also matches the folder `a/`, with nothing after the slash.
  const parent = /^(.+)\\\/(?:\[\^\\?\/\]\*)+$/s.exec(source)?.[1];
  const tests = [test(source, end.startsWith('\\/') ? 'folder' : 'any', OPTIONS, { tag })];
  return rule(negated, ...tests, ...(parent && end.startsWith('(') ? [test(parent, 'folder', OPTIONS)] : []));
}

/** For a tool that also asks about a folder without its slash, which a rule for folders does not match. */
function askingWithoutSlash(pick: Picker): Picker {
  return (step, book, steps) => {
    const asFile = { ...step, hits: step.hits.filter((hit) => hit.test.on !== 'folder') };
    const bare = step.isFolder
      ? pick(
          asFile,
          book,
          steps.map((each) => (each === step ? asFile : each)),
        )
      : undefined;
    return bare && !bare.entry.rule.negated ? bare : pick(step, book, steps);
  };
}

const pickLast: Picker = (step, book) => lastHit(step, book);

/**
 * Release 4 caches an expression by its text without the `!`, so a negation is open at the end if the same pattern came
 * earlier without `!`.
 */
const pickWithOpenRules: Picker = (step, book, steps) => {
  let last = lastHit(step, book);
  for (const above of steps.slice(0, steps.indexOf(step))) {
    const firstTwin = (hit: Hit): Hit | undefined =>
      above.hits.find((other) => splitNegation(other.entry.text).body === splitNegation(hit.entry.text).body);
    last = laterHit(
      lastHit(above, book, (hit) => hit.test.tag === OPEN_ENDED && !firstTwin(hit)?.entry.rule.negated),
      last,
    );
  }
  return last;
};

/** Each path is judged by the closest ignore file above it alone. */
const NEAREST_FILE_DECIDES: Decider = {
  needsDepth: true,
  decide(steps, book) {
    let verdict = KEPT;
    let base: string | undefined;
    for (const [index, step] of steps.entries()) {
      const marker = lastHit(step, book, (hit) => !!hit.test.steers);
      // An ignored folder is still entered if it has an ignore file, which takes over before the folder's slash is
      // tested.
      if (verdict.ignored && marker?.baseDepth !== steps[index - 1].depth) return heldAt(steps[index - 1], verdict);
      base = marker?.entry.base ?? base;
      const applies = ({ entry, test: { steers } }: Hit): boolean => entry.base === base && !steers;
      const bare = verdictOf(lastHit(step, book, (hit) => applies(hit) && hit.test.on !== 'folder'));
      if (bare.ignored && index < steps.length - 1) return heldAt(step, bare);
      verdict = verdictOf(lastHit(step, book, applies));
    }
    return verdict;
  },
};

export const ignoreNew: Dialect = {
  decider: decideAlongPath(),
  view: EVERYTHING,
  read(text) {
    const line = trimUnescapedSpaces(text);
    return isBlankOrComment(line) ? [] : gitRule(line, WILDMATCH, OPTIONS);
  },
};

export const ignoreOld: Dialect = {
  decider: decideAlongPath(),
  view: EVERYTHING,
  diesOnBadPattern: true,
  // The package drops a BOM only after it has looked for `#` and `!`.
  keepsBom: true,
  read(line) {
    if (isBlankOrComment(line) || !line.trim()) return [];
    const expression = expressionOf(ignore5, line);
    return expression ? ruleOf(expression, line.startsWith('!')) : rule(line.startsWith('!'));
  },
};

export function trimming(dialect: Dialect): Dialect {
  return { ...dialect, keepsBom: false, read: (line, context) => dialect.read(line.trim(), context) };
}

function nearest(dialect: Dialect): Dialect {
  return {
    ...dialect,
    decider: NEAREST_FILE_DECIDES,
    asksWithoutSlash: true,
    preamble: () => ({ negated: false, tests: [test('[^/]+', 'any', {}, { steers: true })] }),
  };
}

export const eslint: Dialect = { ...ignoreOld, keepsBom: false };
export const nuxt: Dialect = { ...ignoreNew, trimsFile: true };
export const alex = nearest(ignoreOld);
export const remark = nearest(ignoreNew);
export const prettier: Dialect = { ...ignoreNew, decider: anyList((hit) => hit.entry.file, decideAlongPath()) };
export const wrangler: Dialect = { ...ignoreOld, keepsBom: false, view: { unseen: [], links: 'follow' } };

export const cline: Dialect = {
  ...ignoreNew,
  read(line, context) {
    const path = /^\s*!include (.*)$/.exec(line)?.[1].trim();
    return path ? { include: { path } } : ignoreNew.read(line, context);
  },
};

export const eas: Dialect = {
  ...ignoreOld,
  decider: decideAlongPath(askingWithoutSlash(pickLast)),
  asksWithoutSlash: true,
  read: (line, context) => (line.startsWith(BOM) ? rule(false) : ignoreOld.read(line, context)),
};

export const vercel: Dialect = {
  ...ignoreOld,
  decider: decideAlongPath(askingWithoutSlash(pickWithOpenRules)),
  asksWithoutSlash: true,
  read(text) {
    const line = text.replace(/^\.\//, '');
    if (isBlankOrComment(line) || !line.trim()) return [];
    const { negated, body } = splitNegation(line);
    // Always passing the pattern without its `!` keeps release 4's cache from changing the result.
    return ruleOf(expressionOf(ignore4, body.replace(/^[!#]/, '\\$&')) ?? '(?:)', negated);
  },
};

const SKIPPED_EARLY = 'skipped early';
const GLOBBY_GLOB = { ...WILDMATCH, unclosedClass: 'literal' } as const;
const WILDCARD = /(?<!\\)[*?[]/;

const lastName = (line: string): string =>
  line
    .trim()
    .replace(/^!|\/+$/g, '')
    .replace(/.*\//, '')
    .toLowerCase();

/** To fast-glob, `[id]` also stands for itself. */
function withLiteralBrackets(glob: string): string[] {
  const escaped = glob.replace(/(?<!\\)\[(\w+)\]/g, '\\[$1\\]');
  return escaped === glob ? [] : [escaped];
}

/** globby hands a rule to fast-glob only if no negation could bring back what the rule skips. */
function isHandedOver({ entry, baseDepth }: Hit, depth: number, { sweeping }: Rulebook): boolean {
  const body = entry.text
    .trim()
    .replace(/\/+$/, '')
    .replace(/^\*\*\/(?=[^/]+$)/, '');
  const name = lastName(body);
  const clashes = sweeping.some(
    ({ entry: { text } }) => WILDCARD.test(lastName(text) + name) || lastName(text) === name,
  );
  if (!body.includes('/') && !clashes) return true;
  return WILDCARD.test(body) ? !sweeping.length : body.includes('/') || depth === baseDepth + 1;
}

/**
 * globby filters with the `ignore` package, but also hands some rules to fast-glob, to skip folders early. fast-glob
 * reads `name/**` as matching a file of that name too.
 */
export const globby: Dialect = {
  ...ignoreNew,
  view: { unseen: [], links: 'skip' },
  decider: {
    ...decideAlongPath((step, book) =>
      lastHit(step, book, (hit) => hit.test.tag !== SKIPPED_EARLY || isHandedOver(hit, step.depth, book)),
    ),
    needsDepth: true,
  },
  doubt(line, { negations, hitsFile }) {
    if (/^\.\/|\\|\[[!^]|\*\*\/\*\*|\*\*\*/.test(line)) return 'has syntax that fast-glob may read differently';
    return negations && hitsFile(SKIPPED_EARLY) ? 'may or may not match a file, depending on the ! lines' : undefined;
  },
  read(text) {
    const line = trimUnescapedSpaces(text.replace(/\t+$/, ''));
    if (isBlankOrComment(line)) return [];
    const [parsed] = gitRule(line, GLOBBY_GLOB, { unit: 'utf16', foldCase: true });
    if (parsed.negated) return [{ ...parsed, sweeps: true }];
    const folder = /^(.+)\/$/s.exec(line)?.[1] ?? /^(.+)\/\*\*$/s.exec(line)?.[1].replace(/^(?!\/)/, '/');
    if (WILDCARD.test(line) && /[(){}|\\]/.test(line)) return [parsed];
    const skipping = (glob: string, on: Test['on']): Test =>
      test(gitSource(glob, GLOBBY_GLOB), on, { unit: 'utf16' }, { tag: SKIPPED_EARLY });
    const asFile = folder !== undefined && !/(?<!(?:^|\/)\*)\*$/.test(folder) ? [folder] : [];
    const early = [
      ...[...asFile, ...asFile.flatMap(withLiteralBrackets)].map((glob) => skipping(glob, 'file')),
      ...withLiteralBrackets(line.replace(/\/$/, '')).map((glob) => skipping(glob, 'any')),
    ];
    return [{ ...parsed, tests: [...parsed.tests, ...early] }];
  },
};
