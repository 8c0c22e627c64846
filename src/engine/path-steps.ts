import { ancestors, segments } from '../text/paths';
import { keysOfName, LastNameIndex, WORTH_INDEXING } from './last-name-index';
import { fits, packEdge } from './name-hint';
import type { Pattern } from './pattern';
import { type Decider, type Entry, type Hit, matter, rulebook, type Rulebook, type Step, type Verdict } from './rule';

const AUTOMATA_KEPT = 3000;

/** In `a/keep.txt` and `b/keep.txt` it is the folder's name that tells the rules apart. */
function indexByRarestName(hits: readonly Hit[]): LastNameIndex<Hit> {
  const uses = new Map<string, number>();
  for (const { test } of hits.length < WORTH_INDEXING ? [] : hits)
    for (const key of test.pattern.requiredNames) uses.set(key, (uses.get(key) ?? 0) + 1);
  const rarer = (a: string, b: string): string => ((uses.get(a) ?? 0) < (uses.get(b) ?? 0) ? a : b);
  return new LastNameIndex(hits, ({ test: { pattern } }) =>
    pattern.requiredNames.length ? pattern.requiredNames.reduce(rarer) : undefined,
  );
}

/** Judges single paths, which need not exist, without a tree. */
export class PathJudge {
  private readonly byBase = new Map<string, LastNameIndex<Hit>>();
  private readonly book: Rulebook;
  private readonly used = new Set<Pattern>();

  constructor(
    entries: readonly Entry[],
    private readonly decider: Decider,
  ) {
    this.book = rulebook(entries);
    const lists = new Map<string, Hit[]>();
    entries.forEach((entry, order) => {
      const hits = lists.get(entry.base) ?? [];
      const baseDepth = hits[0]?.baseDepth ?? segments(entry.base).length;
      for (const test of entry.rule.tests) hits.push({ entry, order, test, baseDepth });
      lists.set(entry.base, hits);
    });
    for (const [base, hits] of lists) this.byBase.set(base, indexByRarestName(hits));
  }

  steps(path: string, isFolder: boolean): Step[] {
    const names = segments(path);
    const found = names.map((): Hit[] => []);
    for (const base of ancestors(path)) {
      const index = this.byBase.get(base);
      if (!index) continue;
      const baseDepth = segments(base).length;
      const candidates = index.forKeys(index.isUsed ? new Set(names.slice(baseDepth).flatMap(keysOfName)) : []);
      for (let depth = baseDepth + 1; depth <= names.length; depth++) {
        const prefix = names.slice(baseDepth, depth).join('/');
        const unfit = depth < names.length || isFolder ? 'file' : 'folder';
        const [head, tail] = [packEdge(names[depth - 1], false), packEdge(names[depth - 1], true)];
        for (const hit of candidates) {
          const { on, pattern } = hit.test;
          if (on !== unfit && fits(tail, pattern.tail) && fits(head, pattern.head) && this.matches(pattern, prefix))
            found[depth - 1].push(hit);
        }
      }
    }
    return found
      .map((hits, index) => ({
        hits: matter(hits) ? hits.sort((a, b) => a.order - b.order) : [],
        isFolder: isFolder || index < names.length - 1,
        depth: index + 1,
      }))
      .filter((step) => step.hits.length || step.depth === names.length);
  }

  verdict(path: string, isFolder = false): Verdict {
    return this.decider.decide(this.steps(path, isFolder), this.book);
  }

  private matches(pattern: Pattern, path: string): boolean {
    if (this.used.size === AUTOMATA_KEPT) {
      for (const each of this.used) each.release();
      this.used.clear();
    }
    this.used.add(pattern);
    return pattern.matches(path);
  }
}

/** The prefix of a path that a step stands for. */
export function prefixAt(path: string, step: Step): string {
  const parts = path.split('/');
  return parts.slice(0, parts.length - (segments(path).length - step.depth)).join('/');
}
