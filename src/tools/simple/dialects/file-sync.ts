// The dialects of the tools that keep folders in sync: Syncthing and Floobits.
import { ANY_DEPTH, type PatternOptions } from '../../../core/engine/pattern';
import { BadPattern } from '../../../core/engine/regex-syntax';
import type { Decider, Hit, Rule, Test } from '../../../core/engine/rule';
import { decideAlongPath, ignoredBy, lastHit, verdictOf } from '../../../core/syntax/deciders';
import { type Dialect, EVERYTHING, type ParsedLine } from '../../../core/syntax/dialect';
import { FNMATCH, globSource } from '../../../core/syntax/glob';
import {
  ANY_NAME,
  fatal,
  isBlankOrComment,
  literal,
  rule,
  splitFolderMark,
  test,
  trim,
} from '../../../core/syntax/rules';

const FIRST_MATCH: Decider = {
  decide(steps, book) {
    let first: Hit | undefined;
    for (const { hits } of steps) {
      const hit = hits.find((each) => !each.test.steers && book.live(each));
      if (hit && (!first || hit.order < first.order)) first = hit;
    }
    // No later line can bring back what is ignored.
    return first && !first.entry.rule.negated ? ignoredBy(first, true) : verdictOf(first);
  },
};

/** A class holds either one range or a list, in which a `-` is itself. */
const TOKENS = /\[!?(?:.-.\]|(?!.-)(?:\\.|[^\\\]])+\])|\*\*|\\.?|./gsu;
const WILDCARDS: ReadonlyMap<string, string> = new Map([
  ['**', '.*'],
  ['*', '[^/]*'],
  ['?', '[^/]'],
]);

function classSource(token: string): string {
  const negated = token.startsWith('[!');
  const body = token.slice(negated ? 2 : 1, -1);
  if (!body) throw new BadPattern('an empty [ ] class');
  const spell = (text: string): string => text.replace(/[\\\][^-]/g, '\\$&');
  const range = /^(.)-(.)$/su.exec(body);
  const members = range ? `${spell(range[1])}-${spell(range[2])}` : spell(body.replace(/\\(.)/gsu, '$1'));
  return `[${negated ? '^' : ''}${members}]`;
}

function sourceOf(glob: string): string {
  let source = '';
  let depth = 0;
  for (const [token] of glob.matchAll(TOKENS)) {
    if (token === '[') throw new BadPattern('a [ ] class that is neither one range nor a closed list');
    if (token === '{') {
      source += '(?:';
      depth++;
    } else if (depth && token === '}') {
      source += ')';
      depth--;
    } else if (depth && token === ',') source += '|';
    else if (token.startsWith('[')) source += classSource(token);
    else source += WILDCARDS.get(token) ?? literal(token.replace(/^\\/, ''));
  }
  return source + ')'.repeat(depth);
}

/** Syncthing's three prefixes, `!`, `(?i)` and `(?d)`, may each stand once, in any order. */
function splitPrefixes(line: string): { prefixes: string[]; body: string } {
  const prefixes: string[] = [];
  let body = line;
  for (;;) {
    const prefix = /^(?:!|\(\?[id]\))/.exec(body)?.[0];
    if (!prefix || prefixes.includes(prefix)) return { prefixes, body };
    prefixes.push(prefix);
    body = body.slice(prefix.length);
  }
}

const BEYOND_ASCII = 'beyond ASCII';
const ONE_CHARACTER = /\?|\[![^\]]+\]/g;

/**
 * Syncthing counts a one-character wildcard as a byte in some patterns and as a character in others. These tests find
 * the names for which that matters.
 */
function namesBeyondAscii(path: string, options: PatternOptions): Test[] {
  const name = path.slice(path.lastIndexOf('/') + 1);
  const loose = name.replace(ONE_CHARACTER, '{?,}');
  if (loose === name || name.includes('\\')) return [];
  const source = `${ANY_DEPTH}(?=[^/]*[^\\x00-\\x7f])${sourceOf(loose)}`;
  return [test(source, 'file', options, { tag: BEYOND_ASCII, steers: true })];
}

/**
 * In Syncthing, the plain texts around a single `**` may overlap, but only from the top. So `a/**` + `/b` matches
 * `a/b`, and not `x/a/b`.
 */
function overlaps(path: string, options: PatternOptions): Test[] {
  const [, head = '', tail = ''] = /^([^*?[{\\]+)\*\*([^*?[{\\]+)$/.exec(path) ?? [];
  const shared = Array.from({ length: tail.length }, (_, index) => index + 1).filter((length) =>
    head.endsWith(tail.slice(0, length)),
  );
  const source = shared.map((length) => literal(head + tail.slice(length))).join('|');
  return source ? [test(source, 'any', options)] : [];
}

function patternRule(line: string): Rule[] {
  const { prefixes, body } = splitPrefixes(line);
  const negated = prefixes.includes('!');
  if (!body) return fatal('a prefix without a pattern', negated);
  const options: PatternOptions = { foldCase: prefixes.includes('(?i)') };
  const whole = body.endsWith('/') ? `${body}**` : body;
  const path = whole.replace(/^(?:\*\*)?\//, '');
  if (path === '**') return rule(negated, test(ANY_NAME, 'any'));
  const depth = whole.startsWith('/') ? '' : ANY_DEPTH;
  const takesContents = path.endsWith('/**');
  const source = depth + sourceOf(takesContents ? path.slice(0, -3) : path);
  return rule(
    negated,
    test(source, takesContents ? 'folder' : 'any', options),
    ...overlaps(path, options),
    ...namesBeyondAscii(path, options),
  );
}

function directive(line: string): ParsedLine | undefined {
  if (line.startsWith('#escape')) {
    const mode = /^#escape\s*=\s*(.)$/u.exec(line)?.[1];
    return mode ? { mode } : fatal('an #escape without = and one character');
  }
  if (!line.startsWith('#include')) return undefined;
  const path = / (.*)/s.exec(line)?.[1].trim();
  return path ? { include: { path: `./${path}`, nests: true, required: true } } : fatal('an #include without a file');
}

function withBackslashes(line: string, escape: string): string {
  return escape && escape !== '\\' ? line.replaceAll(escape, '\\').replaceAll('\\\\', () => `\\${escape}`) : line;
}

const isComment = (line: string): boolean => line.startsWith('//');

/** The mode is the character that `#escape` has named. */
export const syncthing: Dialect = {
  decider: FIRST_MATCH,
  view: EVERYTHING,
  keepsBom: true,
  diesOnBadPattern: true,
  read(text, { mode }) {
    const line = trim(text);
    return !line || isComment(line) ? [] : (directive(line) ?? patternRule(withBackslashes(line, mode)));
  },
  doubt(text, { hitsFile, negations }) {
    const { prefixes, body } = splitPrefixes(trim(text));
    if (prefixes.includes('!') && /^\/[^/]+\/(?:\*\*)?$/.test(body))
      return 'keeps the contents of a top folder, which Syncthing 2 does not enter if a later line ignores it';
    if (/\?|\[!/.test(body) && hitsFile(BEYOND_ASCII))
      return 'has a wildcard for one character, which Syncthing may count otherwise in a name beyond ASCII';
    if (negations && overlaps(body.replace(/^(?:\*\*)?\//, ''), {}).length)
      return 'has a ** that may stand for no folder, and Syncthing then takes the contents only where no ! line makes it look inside';
    return undefined;
  },
};

export const floobits: Dialect = {
  // The outermost file with a match decides.
  decider: decideAlongPath((step, book) => {
    const outermost = step.hits.find(book.live)?.baseDepth;
    return lastHit(step, book, (hit) => hit.baseDepth === outermost);
  }),
  view: EVERYTHING,
  read(text) {
    const line = text.trim();
    if (isBlankOrComment(line)) return [];
    const negated = /^[!^]/.test(line);
    const written = negated ? line.slice(1) : line;
    const onPath = (glob: string): string =>
      globSource(glob, { ...FNMATCH, star: '.*', question: '.', classCrossesSlash: true });
    if (written.startsWith('/')) return rule(negated, test(onPath(written.slice(1)), 'any'));
    const { on, body } = splitFolderMark(written);
    const onName = body.includes('/') ? [] : [test(ANY_DEPTH + globSource(body, FNMATCH), on)];
    return rule(negated, ...onName, test(onPath(body), on));
  },
};
