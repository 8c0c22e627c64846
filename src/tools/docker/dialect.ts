// The dialects of .dockerignore, as Docker's `patternmatcher` reads it, and of .containerignore, as Buildah does.
import { ANY_DEPTH, type PatternOptions } from '../../core/engine/pattern';
import type { Hit, Rule, Rulebook, Step, Verdict } from '../../core/engine/rule';
import { enteringOnlyTowardNegations, FLAT, TOWARD, verdictOf } from '../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../core/syntax/dialect';
import { globSource, GO_MATCH, goRegexSource, hasBareBar, unanchoredSource } from '../../core/syntax/glob';
import {
  ANY_NAME,
  cleanPath,
  fatal,
  literal,
  prefixesSource,
  splitNegation,
  test,
  trim,
} from '../../core/syntax/rules';
import { BOM } from '../../core/text/bytes';

const GO: PatternOptions = { flavour: 'go' };
const WILDCARD = /[*?[\]\\]/;

function dockerSource(pattern: string): string {
  const [, leading, text, trailing] = /^(\*\*)?(.*?)(\*\*)?$/s.exec(pattern) ?? [];
  if (WILDCARD.test(text) || (leading && trailing)) return goRegexSource(pattern, '.+()|{}$');
  if (!leading) return literal(text) + (trailing ? '.*' : '');
  return text.startsWith('/') && text !== '/' ? ANY_DEPTH + literal(text.slice(1)) : ANY_NAME + literal(text);
}

/**
 * A line that matches a folder still counts for what is below, but only if it could change the verdict at that folder.
 */
function decideWithCarriedHits(steps: readonly Step[], book: Rulebook): Verdict {
  let carried: Hit[] = [];
  for (const step of steps) {
    const fresh = step.hits.filter((hit) => book.live(hit) && !hit.test.steers);
    if (!fresh.length) continue;
    const earlier = carried;
    const candidates = [...carried, ...fresh].sort((a, b) => a.order - b.order);
    let ignored = false;
    carried = candidates.filter((hit) => {
      const counts = earlier.includes(hit) || hit.entry.rule.negated === ignored;
      if (counts) ignored = !hit.entry.rule.negated;
      return counts;
    });
  }
  return verdictOf(carried.at(-1));
}

function read(line: string, trimsNegation: boolean, build: (pattern: string, negated: boolean) => Rule): Rule[] {
  const trimmed = trim(line);
  if (line.startsWith('#') || !trimmed) return [];
  const written = splitNegation(trimmed);
  const cleaned =
    written.body &&
    cleanPath(trimsNegation && written.negated ? written.body.trim() : written.body).replace(/^\/(?=.)/s, '');
  // The matcher trims and cleans the result once more, `!` and all, so `/!a` turns into a negation.
  const again = trim((written.negated ? '!' : '') + cleaned);
  if (!again) return [];
  const { negated, body: pattern } = splitNegation(cleanPath(again));
  if (!pattern) return fatal('a lone !', true);
  globSource(pattern, GO_MATCH); // Throws for what Go rejects.
  return [build(pattern, negated)];
}

const leadingTo = (path: string): ReturnType<typeof test> =>
  test(prefixesSource(path), 'folder', {}, { tag: TOWARD, steers: true });

export const docker: Dialect = {
  decider: enteringOnlyTowardNegations(decideWithCarriedHits),
  view: EVERYTHING,
  diesOnBadPattern: true,
  read: (line) =>
    read(line, true, (pattern, negated) => {
      const stem = pattern.replace(/\/\*\*$/, '').replace(/\/\*$/, '');
      const sweeps = negated && /[*?[\]^\\]/.test(stem);
      return {
        negated,
        sweeps,
        tests: [test(dockerSource(pattern), 'any', GO), ...(negated && !sweeps ? [leadingTo(stem)] : [])],
      };
    }),
};

export const buildah: Dialect = {
  ...docker,
  decider: enteringOnlyTowardNegations(FLAT.decide),
  regex: true,
  // A BOM is skipped too late for a `#` or `!` after it to count.
  keepsBom: true,
  read: (line) =>
    read(line, false, (pattern, negated) => {
      const source = goRegexSource(pattern.startsWith(BOM) ? pattern.slice(1) : pattern, '.$');
      const own = test(hasBareBar(source) ? unanchoredSource(`^${source}(/.*)?$`) : source, 'any', GO);
      return { negated, tests: negated ? [own, leadingTo(pattern)] : [own] };
    }),
};
