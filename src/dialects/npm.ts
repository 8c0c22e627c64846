import { ANY_DEPTH } from '../engine/pattern';
import type { Hit, Rulebook, Step, Test, Verdict } from '../engine/rule';
import { BUILT_IN, type Dialect } from './dialect';
import { KEPT, lastHit, TOWARD, verdictOf } from './pieces/deciders';
import { type Alternative, alternatives, pathSource, STARS } from './pieces/minimatch-syntax';
import { isBlankOrComment, test } from './pieces/rules';

/** The rule matches `path/`. */
const SLASHED = 'slashed';
/** The rule matches the folder's own name with a slash, which npm tries only in deciding whether to enter. */
const BY_NAME = 'by name';
/** npm applies its defaults anew in each folder. These sorts say in which of the folders above a path they count. */
const REAPPLIED: Readonly<Record<string, (above: number) => boolean>> = {
  everywhere: () => true,
  outside: (above) => above > 1,
  parent: (above) => above === 1,
  grandparent: (above) => above === 2,
};

type Mode = 'file' | 'exact' | 'folder';

function testsOf(alternative: Alternative, negated: boolean, relative: boolean): Test[] {
  const { names, leadingSlash, trailingSlash, options } = alternative;
  if (!names.length) return [];
  const source = pathSource(names);
  const make = (from: string, on: Test['on'], tag?: string): Test =>
    test(from, on, options, { tag, steers: tag === TOWARD });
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

/** Asks each folder from the package down. `loose` holds the depths of the folders that were entered only on a hunch. */
function judge(step: Step, mode: Mode, book: Rulebook, loose: ReadonlySet<number>): Hit | undefined {
  let last: Hit | undefined;
  const top = step.hits.reduce((least, hit) => Math.min(least, hit.baseDepth), step.depth);
  for (let depth = top; depth < step.depth; depth++) {
    if (last && !last.entry.rule.negated && loose.has(depth)) continue;
    const applies = ({ entry, test: { tag }, baseDepth }: Hit): boolean =>
      (!tag || mode === 'folder' || (mode === 'exact' && tag === SLASHED)) &&
      (entry.rule.sort ? REAPPLIED[entry.rule.sort](step.depth - depth) : baseDepth === depth);
    last = lastHit(step, book, applies) ?? last;
  }
  return last;
}

function decide(steps: readonly Step[], book: Rulebook): Verdict {
  const loose = new Set<number>();
  let verdict = KEPT;
  for (const [index, step] of steps.entries()) {
    const excludes = (mode: Mode): boolean => verdictOf(judge(step, mode, book, loose)).ignored;
    const own = verdictOf(judge(step, step.isFolder ? 'folder' : 'file', book, loose));
    if (own.ignored) return index < steps.length - 1 ? { ...own, heldAt: step } : own;
    if (step.isFolder && own.by && excludes('file') && excludes('exact')) loose.add(step.depth);
    if (own.by) verdict = own;
  }
  return verdict;
}

export const npm: Dialect = {
  decider: { decide, prunes: true, needsDepth: true },
  view: { unseen: [], links: 'skip' },
  diesOnBadPattern: true,
  read(text, { mode }) {
    const reapplied = mode === BUILT_IN ? /^(everywhere|outside|parent|grandparent): (.*)$/.exec(text) : null;
    const line = reapplied?.[2] ?? text.trim();
    if (isBlankOrComment(line)) return [];
    const body = line.replace(/^!+/, '');
    const negated = (line.length - body.length) % 2 === 1;
    const all = alternatives(body, true);
    const relative = all.some(({ names, leadingSlash }) => names.length === 1 && !leadingSlash);
    return [
      { negated, sort: reapplied?.[1], tests: all.flatMap((alternative) => testsOf(alternative, negated, relative)) },
    ];
  },
};
