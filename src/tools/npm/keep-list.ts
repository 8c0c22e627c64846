// The dialects of vsce and Yarn 1, in which any `!` line wins, wherever it stands.
import { ANY_DEPTH } from '../../core/engine/pattern';
import type { Rule, Test } from '../../core/engine/rule';
import { KEEP_LIST_WINS, lastHit, verdictOf } from '../../core/syntax/deciders';
import { BUILT_IN, type Dialect, EVERYTHING, NESTED } from '../../core/syntax/dialect';
import { alternatives, coveringTest, pathSource, STARS } from '../../core/syntax/minimatch-syntax';
import { isBlankOrComment, rule, splitNegation, test } from '../../core/syntax/rules';

function vsceTests(pattern: string): Test[] {
  const body = pattern.replace(/^!+/, '');
  const usable = alternatives(body, false).filter(
    (each) => each.names.length && !each.leadingSlash && !each.trailingSlash,
  );
  if (pattern.startsWith('#')) return [];
  if ((pattern.length - body.length) % 2 === 0) return usable.map((each) => coveringTest(each, 'file'));
  return [test(`(?!(?:${usable.map(({ names }) => pathSource(names)).join('|')})$).*`, 'file')];
}

/** vsce adds a second pattern for what a line would hold if it were a folder. */
export function contentsTwinOf(line: string): string[] {
  return /\*[^/]*$/.test(line) ? [] : [line + (line.endsWith('/') ? '**' : '/**')];
}

function vsceRule(line: string, withTwin: boolean): Rule[] {
  if (isBlankOrComment(line)) return [];
  const twin = withTwin ? contentsTwinOf(line) : [];
  return rule(line.startsWith('!'), ...[line, ...twin].flatMap((each) => vsceTests(splitNegation(each).body)));
}

export const vsce: Dialect = {
  decider: KEEP_LIST_WINS,
  view: EVERYTHING,
  diesOnBadPattern: true,
  read: (line, { mode }) => line.split('\r').flatMap((part) => vsceRule(part.trim(), mode !== BUILT_IN)),
};

/** Tags a test that matches a bare name at any depth. It counts only for rules in the package's own folder. */
const BY_NAME = 'by name';

function yarnTests(pattern: string, nocase: boolean): Test[] {
  // micromatch 2 takes a `?` before a dot to make the character before it optional, unless that is a slash.
  const glob = pattern.replace(/^\?\./, '.').replace(/([\w?-])\?\./g, '?($1).');
  // micromatch 2 also forgets to escape the dot of a leading `./` in a pattern with wildcards.
  return alternatives(/[*?[{]/.test(pattern) ? glob.replace(/^\.\//, '?/') : glob, nocase).flatMap(
    ({ names, leadingSlash, trailingSlash, options }) => {
      if (!names.length || trailingSlash) return [];
      const tests = [test(pathSource(names), 'any', options)];
      // Yarn also tries `/path`, whose empty first name a leading `*` matches.
      if (pattern.startsWith('*/') && names.length > 1) tests.push(test(pathSource(names.slice(1)), 'any', options));
      const byName = names.length === 1 && !leadingSlash && names[0] !== STARS;
      return byName && nocase ? [...tests, test(ANY_DEPTH + names[0], 'any', options, { tag: BY_NAME })] : tests;
    },
  );
}

export const yarn: Dialect = {
  view: EVERYTHING,
  keepsBom: true,
  decider: {
    decide(steps, book) {
      const keeps = (index: number): ReturnType<typeof lastHit> =>
        lastHit(steps[index], book, (hit) => hit.entry.rule.negated);
      const own = keeps(steps.length - 1);
      const excluding = steps.findLastIndex((step, index) => lastHit(step, book) && !keeps(index));
      return verdictOf(own ?? (excluding < 0 ? undefined : lastHit(steps[excluding], book)));
    },
  },
  read(text, { mode }) {
    // The lines from package.json are matched as those of a nested file are.
    const line = mode === BUILT_IN ? text.replace(/^nested: /, '') : text;
    if (line === '!' || isBlankOrComment(line) || !line.trim()) return [];
    const { negated, body } = splitNegation(line);
    const pattern = body.replace(/\/$/, '').trim();
    // Yarn also matches with regard to case, which lets a negated class take more.
    const tests = [true, ...(/\[[!^]/.test(pattern) ? [false] : [])].flatMap((nocase) => yarnTests(pattern, nocase));
    const byName = tests.filter((each) => each.tag === BY_NAME);
    if (mode === NESTED || line !== text) return rule(negated, ...tests.filter((each) => each.tag !== BY_NAME));
    return rule(negated, ...(tests.length === 2 && byName.length ? byName : tests));
  },
  doubt(line, { nested }) {
    if (nested && /^!?\/\*/.test(line)) return 'starts with a * that Yarn also lets match the folder above';
    const odd = /^!!|\[[!^\]]|[^/!]\*\*|\*\*[^/]|\+(?!\()|(?<![@?!+*])\(/.test(line.trim());
    return odd ? "has syntax that Yarn's matcher may read differently" : undefined;
  },
  // Yarn splits at LF alone, and trims only after it has looked for a trailing slash.
  keepsCr: true,
};
