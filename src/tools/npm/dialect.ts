// The dialect of .npmignore, as `npm-packlist` reads it.
import { ANY_DEPTH } from '../../core/engine/pattern';
import type { Hit, Rulebook, Step, Test, Verdict } from '../../core/engine/rule';
import { heldAt, KEPT, TOWARD, verdictOf } from '../../core/syntax/deciders';
import { BUILT_IN, type Dialect } from '../../core/syntax/dialect';
import { type Alternative, alternatives, pathSource, STARS } from '../../core/syntax/minimatch-syntax';
import { isBlankOrComment, test } from '../../core/syntax/rules';

/** Tags a test that matches `path/`. */
const SLASHED = 'slashed';
/**
 * Tags a test that matches a folder's bare name with a slash. npm tries that only to decide whether to enter the
 * folder.
 */
const BY_NAME = 'by name';
/**
 * npm applies its defaults anew in each folder. For each `sort` of default, how many folders above a path it counts in.
 */
const REAPPLIED: Readonly<Record<string, { nearest: number; farthest: number }>> = {
  everywhere: { nearest: 1, farthest: Infinity },
  outside: { nearest: 2, farthest: Infinity },
  parent: { nearest: 1, farthest: 1 },
  grandparent: { nearest: 2, farthest: 2 },
};

/** Marks a built-in line for which letter case counts. */
const CASED = 'cased';

/** How npm asks about a path: as a file, also with a slash after it, or as a folder that it may enter. */
type Asking = 'file' | 'exact' | 'folder';

function testsOf(alternative: Alternative, negated: boolean, relative: boolean): Test[] {
  const { names, leadingSlash, trailingSlash, options } = alternative;
  if (!names.length) return [];
  const source = pathSource(names);
  const make = (from: string, on: Test['on'], tag?: string): Test =>
    test(from, on, options, { tag, steers: tag === TOWARD, onlyUndoes: tag === TOWARD });
  if (names.length === 1 && !leadingSlash && !trailingSlash)
    return [make(names[0] === STARS ? source : ANY_DEPTH + source, 'any')];

  const tests = [trailingSlash ? make(source, 'folder', SLASHED) : make(source, 'any')];
  const stars = names.indexOf(STARS);
  if (names.length > 1 && names.at(-1) === STARS) tests.push(make(pathSource(names.slice(0, -1)), 'folder', SLASHED));
  const single = names.length === 1 || (names.length === 2 && names[1] === STARS);
  if (relative && single && stars !== 0) tests.push(make(ANY_DEPTH + names[0], 'folder', BY_NAME));
  if (!negated) return tests;
  const head = stars < 0 ? names : names.slice(0, stars + 1);
  head.forEach((_, index) => tests.push(make(pathSource(head.slice(0, index + 1)), 'folder', TOWARD)));
  if (relative && stars !== 0) tests.push(make(ANY_DEPTH + names[0], 'folder', TOWARD));
  return tests;
}

function countsIn(mode: Asking, { test: { tag } }: Hit): boolean {
  return !tag || mode === 'folder' || (mode === 'exact' && tag === SLASHED);
}

/** The depth of the innermost folder, up to `limit`, in which a hit counts; or -1. */
function innermost({ entry, baseDepth }: Hit, step: Step, limit: number): number {
  if (!entry.rule.sort) return baseDepth <= limit ? baseDepth : -1;
  const { nearest, farthest } = REAPPLIED[entry.rule.sort];
  const depth = Math.min(limit, step.depth - nearest);
  return depth >= baseDepth && step.depth - depth <= farthest ? depth : -1;
}

/**
 * The verdict of the rules in the folders from the package down to depth `limit`. `loose` holds the depths of the
 * ignored folders that npm entered only because a negation might match inside. Their rules cannot undo an exclusion.
 */
function judge(
  step: Step,
  mode: Asking,
  book: Rulebook,
  loose: readonly number[],
  limit: number = step.depth - 1,
): Verdict {
  let last: Hit | undefined;
  let lastDepth = 0;
  for (let at = 0; at < step.hits.length; at++) {
    const hit = step.hits[at];
    const depth = countsIn(mode, hit) && book.live(hit) ? innermost(hit, step, limit) : -1;
    if (depth < lastDepth) continue;
    last = hit;
    lastDepth = depth;
  }
  // No default is a negation, so the folders further out cannot change what one says.
  const asksOuter = last && !last.entry.rule.sort && loose.includes(lastDepth);
  const outer = asksOuter ? judge(step, mode, book, loose, lastDepth - 1) : KEPT;
  return outer.ignored ? outer : verdictOf(last);
}

function decide(steps: readonly Step[], book: Rulebook): Verdict {
  const loose: number[] = [];
  let verdict = KEPT;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    const own = judge(step, step.isFolder ? 'folder' : 'file', book, loose);
    if (own.ignored) return index < steps.length - 1 ? heldAt(step, own) : own;
    if (!own.by) continue;
    if (step.isFolder && judge(step, 'file', book, loose).ignored && judge(step, 'exact', book, loose).ignored)
      loose.push(step.depth);
    verdict = own;
  }
  return verdict;
}

/**
 * A step's depth matters for the defaults that npm applies anew, and for an ignored folder that npm enters because of a
 * negation. The latter bears only on that folder's own rules, and usually only the package's folder has any.
 */
function depthMatters({ hits, isFolder }: Step, hasInnerRules: boolean): boolean {
  return hits.some(({ entry: { rule } }) => !!rule.sort || (hasInnerRules && isFolder && rule.negated));
}

export const npm: Dialect = {
  decider: { decide, prunes: true, needsDepth: true, depthMatters, ignoresRepeats: true },
  view: { unseen: [], links: 'skip' },
  diesOnBadPattern: true,
  read(text, { mode }) {
    const [, mark, marked] = (mode === BUILT_IN && /^(\w+): (.*)$/.exec(text)) || [];
    const line = marked ?? text.trim();
    if (isBlankOrComment(line)) return [];
    const body = line.replace(/^!+/, '');
    const negated = (line.length - body.length) % 2 === 1;
    const all = alternatives(body, mark !== CASED);
    const relative = all.some(({ names, leadingSlash }) => names.length === 1 && !leadingSlash);
    const sort = mark === CASED ? undefined : mark;
    return [{ negated, sort, tests: all.flatMap((alternative) => testsOf(alternative, negated, relative)) }];
  },
};
