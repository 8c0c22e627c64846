// The ways of turning hits into a verdict that several tools share, and the pieces from which a dialect builds its own.
import {
  type Decider,
  type Hit,
  newVerdict,
  type Placed,
  type Rulebook,
  type Step,
  type Verdict,
} from '../engine/rule';

export const KEPT: Verdict = newVerdict(false);
/** The tag of a hit on a folder that leads towards a negated path. */
export const TOWARD = 'toward';

export function verdictOf(hit: Hit | undefined): Verdict {
  return hit ? newVerdict(!hit.entry.rule.negated, hit) : KEPT;
}

export function heldAt(folder: Step, { ignored, by, overruled }: Verdict): Verdict {
  return newVerdict(ignored, by, folder, overruled);
}

/** If `isOverruled`, another list decides, which no line of the counted file can undo. */
export function ignoredBy(hit: Placed | undefined, isOverruled?: boolean): Verdict {
  return newVerdict(true, hit, undefined, isOverruled);
}

export function lastHit(step: Step, book: Rulebook, wanted?: (hit: Hit) => boolean): Hit | undefined {
  for (let index = step.hits.length - 1; index >= 0; index--) {
    const hit = step.hits[index];
    if (book.live(hit) && (wanted ? wanted(hit) : !hit.test.steers)) return hit;
  }
  return undefined;
}

export function laterHit(a: Hit | undefined, b: Hit | undefined): Hit | undefined {
  return !a || (b && b.order >= a.order) ? b : a;
}

export function lastOverall(steps: readonly Step[], book: Rulebook, wanted?: (hit: Hit) => boolean): Hit | undefined {
  let last: Hit | undefined;
  for (let index = 0; index < steps.length; index++) last = laterHit(last, lastHit(steps[index], book, wanted));
  return last;
}

export type Picker = (step: Step, book: Rulebook, steps: readonly Step[]) => Hit | undefined;

/** Each folder on the path is judged in turn, and an ignored one is final. */
export function decideAlongPath(pick?: Picker): Decider {
  return {
    prunes: true,
    ignoresRepeats: !pick,
    decide(steps, book) {
      let hit: Hit | undefined;
      for (let index = 0; index < steps.length; index++) {
        hit = pick ? pick(steps[index], book, steps) : lastHit(steps[index], book);
        if (hit && !hit.entry.rule.negated && index < steps.length - 1) return newVerdict(true, hit, steps[index]);
      }
      return verdictOf(hit);
    },
  };
}

/** The last line that hits the file or a folder above it wins. */
export const FLAT: Decider = { ignoresRepeats: true, decide: (steps, book) => verdictOf(lastOverall(steps, book)) };

/** Any negation wins, wherever it stands. Without negations, any hit ignores. */
export const KEEP_LIST_WINS: Decider = {
  decide: (steps, book) =>
    verdictOf(lastOverall(steps, book, (hit) => hit.entry.rule.negated) ?? lastOverall(steps, book)),
};

/** Rules form separate lists, and a file is ignored if any list says so. */
export function anyList(listOf: (hit: Hit) => string | undefined, inner: Decider): Decider {
  return {
    ...inner,
    decide(steps, book) {
      let verdict = KEPT;
      for (const list of new Set(steps.flatMap((step) => step.hits.map(listOf)))) {
        const own = steps.map((step) => ({ ...step, hits: step.hits.filter((hit) => listOf(hit) === list) }));
        const answer = inner.decide(own, book);
        const overruled = answer.ignored && answer.by?.entry.role !== 'own';
        if (overruled) return newVerdict(true, answer.by, answer.heldAt, overruled);
        if (answer.by && !verdict.ignored) verdict = answer;
      }
      return verdict;
    },
  };
}

/**
 * For tools whose negations work below an ignored folder, provided that the tool enters the folder. It does so where a
 * negation leads towards the folder, or where any negation sweeps.
 */
export function enteringOnlyTowardNegations(decide: Decider['decide']): Decider {
  return {
    needsDepth: true,
    decide(steps, book) {
      const verdict = decide(steps, book);
      if (verdict.ignored || book.sweeping.length) return verdict;
      for (let index = 0; index < steps.length - 1; index++) {
        const step = steps[index];
        const folder = decide(steps.slice(0, index + 1), book);
        // A folder without hits has no step: it shares this verdict, and nothing leads towards it.
        const entered =
          lastHit(step, book, (hit) => hit.test.tag === TOWARD) && steps[index + 1].depth <= step.depth + 1;
        if (folder.ignored && !entered) return heldAt(step, folder);
      }
      return verdict;
    },
  };
}

/** The sort of a format's fixed rules, which decide before any other rule is asked. */
export const ALWAYS = 'always';

function isFixed(hit: Hit): boolean {
  return hit.entry.rule.sort === ALWAYS;
}

function hasFixedHit({ hits }: Step): boolean {
  return hits.some(isFixed);
}

/** Puts a format's fixed exclusions and inclusions before whatever its dialect decides. */
export function withFixedRules(decider: Decider): Decider {
  return {
    ...decider,
    decide(steps, book) {
      const fixed = steps.some(hasFixedHit) ? lastOverall(steps, book, isFixed) : undefined;
      return fixed ? verdictOf(fixed) : decider.decide(steps, book);
    },
  };
}
