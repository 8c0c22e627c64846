import { contains, segments } from '../text/paths';
import { packEdge } from './name-hint';
import { type Decider, type Entry, type Hit, rulebook, type Rulebook, type Step, type Verdict } from './rule';

/** Judges single paths, which need not exist, without a tree. */
export class PathJudge {
  private readonly byBase = new Map<string, Hit[]>();
  private readonly book: Rulebook;

  constructor(
    entries: readonly Entry[],
    private readonly decider: Decider,
  ) {
    this.book = rulebook(entries);
    entries.forEach((entry, order) => {
      const hits = this.byBase.get(entry.base) ?? [];
      const baseDepth = hits[0]?.baseDepth ?? segments(entry.base).length;
      for (const test of entry.rule.tests) hits.push({ entry, order, test, baseDepth });
      this.byBase.set(entry.base, hits);
    });
  }

  steps(path: string, isFolder: boolean): Step[] {
    const names = segments(path);
    const found = names.map((): Hit[] => []);
    for (const [base, candidates] of this.byBase) {
      if (!candidates.length || !contains(base, path)) continue;
      const { baseDepth } = candidates[0];
      for (let depth = baseDepth + 1; depth <= names.length; depth++) {
        const prefix = names.slice(baseDepth, depth).join('/');
        const unfit = depth < names.length || isFolder ? 'file' : 'folder';
        const tail = packEdge(names[depth - 1], true);
        for (const hit of candidates) {
          const { on, pattern } = hit.test;
          if (on !== unfit && (tail & pattern.tail.mask) === pattern.tail.value && pattern.matches(prefix))
            found[depth - 1].push(hit);
        }
      }
    }
    return found
      .map((hits, index) => ({
        hits: hits.sort((a, b) => a.order - b.order),
        isFolder: isFolder || index < names.length - 1,
        depth: index + 1,
      }))
      .filter((step) => step.hits.length || step.depth === names.length);
  }

  verdict(path: string, isFolder = false): Verdict {
    return this.decider.decide(this.steps(path, isFolder), this.book);
  }
}

/** The prefix of a path that a step stands for. */
export function prefixAt(path: string, step: Step): string {
  const parts = path.split('/');
  return parts.slice(0, parts.length - (segments(path).length - step.depth)).join('/');
}
