// The dialect of .helmignore, as Helm reads it with Go's `filepath.Match`.
import { ANY_DEPTH, Pattern } from '../../core/engine/pattern';
import { BadPattern } from '../../core/engine/regex-syntax';
import { ignoredBy, KEPT, lastOverall } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { globSource, GO_MATCH } from '../../core/syntax/glob';
import {
  ANY_NAME,
  fatal,
  isBlankOrComment,
  NOTHING,
  rule,
  splitFolderMark,
  splitNegation,
  test,
} from '../../core/syntax/rules';

function sourceOf(glob: string, byName: boolean): string | BadPattern {
  try {
    return globSource(glob, { ...GO_MATCH, classCrossesSlash: !byName });
  } catch (error) {
    if (error instanceof BadPattern) return error;
    throw error;
  }
}

/** Helm tries each pattern on "abc", and notices a fault only if the match gets that far. */
function trialReachesFault(line: string): boolean {
  const heads = [...line.matchAll(/\*/g)].map(({ index }) => sourceOf(line.slice(0, index + 1), true));
  const sound = heads.findLast((source): source is string => typeof source === 'string');
  return sound === undefined || new Pattern(sound).matches('abc');
}

export const helm: Dialect = {
  view: { unseen: [], links: 'follow' },
  decider: {
    prunes: true,
    decide(steps, book) {
      const by = lastOverall(steps, book, (hit) => !hit.entry.rule.negated || !!hit.test.steers);
      return by ? ignoredBy(by) : KEPT;
    },
  },
  read(text) {
    const line = text.trim();
    if (isBlankOrComment(line)) return [];
    const { negated, body: marked } = splitNegation(line);
    if (line.includes('**')) return fatal('**', negated);
    const { on, body } = splitFolderMark(marked);
    const byName = !body.includes('/');
    const parsed = sourceOf(body.replace(/^\//, ''), byName);
    if (parsed instanceof BadPattern && trialReachesFault(line)) return fatal(parsed.message, negated);
    const source = parsed instanceof BadPattern ? NOTHING : parsed;
    const match = test((byName ? ANY_DEPTH : '') + source, on);
    if (!negated) return rule(false, match);
    const miss = test(byName ? `${ANY_DEPTH}(?!${source}$)[^/]*` : `(?!${source}$).*`, 'any', {}, { steers: true });
    const everyFile = on === 'folder' ? [test(ANY_NAME, 'file', {}, { steers: true })] : [];
    return [
      {
        negated,
        tests: [match, miss, ...everyFile],
        meaning: 'Ignores every file and folder that does not match it. In Helm a ! line never brings anything back',
      },
    ];
  },
};
