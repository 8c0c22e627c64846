// Judges single paths without a tree: finds the hits on each prefix of a path, and asks the dialect for the verdict.
import { addTo } from '../text/lists';
import { basename, dirname, relative, segments } from '../text/paths';
import { keysOfName, LastNameIndex, WORTH_INDEXING } from './last-name-index';
import { fits, packEdge } from './name-hint';
import type { Pattern } from './pattern';
import {
  byPrecedence,
  type Decider,
  type Entry,
  type Hit,
  needAStep,
  rulebook,
  type Rulebook,
  type Step,
  type Verdict,
} from './rule';

const AUTOMATA_KEPT = 3000;
const FOLDERS_KEPT = 2000;
const LOOKUPS_WORTH_AN_INDEX = 20;

function ordersByBase(entries: readonly Entry[]): Map<string, number[]> {
  const orders = new Map<string, number[]>();
  entries.forEach(({ base }, order) => addTo(orders, base, order));
  return orders;
}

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

/** The rules that are relative to one folder. */
class RulesOfFolder {
  private index: LastNameIndex<Hit> | undefined;
  private lookups = 0;

  constructor(
    readonly folder: string,
    private readonly hits: readonly Hit[],
  ) {}

  /** The hits that a name could get. `keys` are the keys of the names on its folder's path. */
  candidates(name: string, keys: readonly string[]): readonly Hit[] {
    if (++this.lookups < LOOKUPS_WORTH_AN_INDEX) return this.hits;
    this.index ??= indexByRarestName(this.hits);
    return this.index.forKeys(withKeysOf(name, keys));
  }
}

/** What is known on reaching a folder. */
interface FolderContext {
  readonly steps: readonly Step[];
  readonly depth: number;
  readonly bases: readonly RulesOfFolder[];
  /** The keys of the names on the path so far. */
  readonly keys: readonly string[];
}

function withKeysOf(name: string, keys: readonly string[]): string[] {
  return keys.concat(keysOfName(name).filter((key) => !keys.includes(key)));
}

/** Removes doubled slashes and a trailing slash. */
function withSingleSlashes(path: string): string {
  return path.endsWith('/') || path.includes('//', 1) ? path.replace(/(?<=.)\/+(?=\/|$)/gs, '') : path;
}

/**
 * Judges single paths, which need not exist, without a tree. Paths in the same folder share the work for that folder.
 */
export class PathJudge {
  private readonly book: Rulebook;
  private readonly used = new Set<Pattern>();
  private readonly contexts = new Map<string, FolderContext>();
  private readonly bases = new Map<string, RulesOfFolder>();
  private ordersByBase: Map<string, number[]> | undefined;

  constructor(
    private readonly entries: readonly Entry[],
    private readonly decider: Decider,
  ) {
    this.book = rulebook(entries);
  }

  steps(written: string, isFolder: boolean): Step[] {
    const path = withSingleSlashes(written);
    const folder = dirname(path);
    if (folder === path) return path === '/' ? [] : [{ hits: [], isFolder, depth: segments(path).length }];
    const context = this.contextOf(folder);
    return [...context.steps, this.stepAt(context, path, isFolder)];
  }

  verdict(path: string, isFolder = false): Verdict {
    return this.decider.decide(this.steps(path, isFolder), this.book);
  }

  private contextOf(folder: string): FolderContext {
    const known = this.contexts.get(folder);
    if (known) return known;
    const above = dirname(folder);
    const outer = above === folder ? undefined : this.contextOf(above);
    const step = outer && this.stepAt(outer, folder, true);
    const own = this.baseAt(folder);
    const { steps = [], bases = [], keys = [] } = outer ?? {};
    const context = {
      steps: step?.hits.length ? [...steps, step] : steps,
      depth: step?.depth ?? segments(folder).length,
      bases: own ? [...bases, own] : bases,
      keys: bases.length ? withKeysOf(basename(folder), keys) : keys,
    };
    if (this.contexts.size === FOLDERS_KEPT) this.contexts.clear();
    this.contexts.set(folder, context);
    return context;
  }

  private stepAt({ bases, depth, keys }: FolderContext, path: string, isFolder: boolean): Step {
    if (!bases.length) return { hits: [], isFolder, depth: depth + 1 };
    const name = basename(path);
    const head = packEdge(name, false);
    const tail = packEdge(name, true);
    const unfit = isFolder ? 'file' : 'folder';
    const hits: Hit[] = [];
    for (const base of bases) {
      const below = relative(base.folder, path);
      const candidates = base.candidates(name, keys);
      for (let at = 0; at < candidates.length; at++) {
        const { on, pattern } = candidates[at].test;
        if (on === unfit || !fits(tail, pattern.tail) || !fits(head, pattern.head)) continue;
        if (this.matches(pattern, pattern.byName ? name : below)) hits.push(candidates[at]);
      }
    }
    return { hits: needAStep(hits) ? byPrecedence(hits) : [], isFolder, depth: depth + 1 };
  }

  private baseAt(folder: string): RulesOfFolder | undefined {
    const orders = (this.ordersByBase ??= ordersByBase(this.entries)).get(folder);
    if (!orders || this.bases.has(folder)) return this.bases.get(folder);
    const hits: Hit[] = [];
    const baseDepth = segments(folder).length;
    for (const order of orders) {
      const entry = this.entries[order];
      for (const test of entry.rule.tests) hits.push({ entry, order, test, baseDepth });
    }
    return this.bases.set(folder, new RulesOfFolder(folder, hits)).get(folder);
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
