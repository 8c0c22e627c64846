// Helpers for walking a subject's files: grouping, verdicts, the comparison of two rule sets, paths and samples.
import { type FileVisitor, type Group, Grouping, type Survey } from '../core/engine/grouping';
import {
  type Entry,
  patternsOf,
  type Placed,
  rulebook,
  type Rulebook,
  type Step,
  type Verdict,
} from '../core/engine/rule';
import type { Folder, Tree } from '../core/engine/tree';
import { contains, join } from '../core/text/paths';
import type { Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';

const FOLDERS_A_SLICE = 1000;

/** Groups the files in slices, and yields between them. For every query but the count on a keystroke. */
export async function walk(survey: Survey, task: Task, visit?: FileVisitor): Promise<Grouping> {
  const grouping = new Grouping(survey, visit);
  while (grouping.advance(FOLDERS_A_SLICE)) await task.yield();
  return grouping;
}

/** Remembers an answer for each group, as a walk asks once for each file. */
export function perGroup<T>(compute: (group: Group) => T): (group: Group) => T {
  const known = new Map<Group, T>();
  let last: { group: Group; answer: T } | undefined;
  return (group) => {
    if (last?.group !== group) {
      const answer = known.has(group) ? (known.get(group) as T) : compute(group);
      known.set(group, answer);
      last = { group, answer };
    }
    return last.answer;
  };
}

/** Gives the paths of visited files. A folder's path is worked out once for all files in it. */
export class PathCache {
  private last: { folder: Folder; path: string } | undefined;

  constructor(private readonly tree: Tree) {}

  ofFolder(folder: Folder): string {
    if (this.last?.folder !== folder) this.last = { folder, path: this.tree.pathOf(folder) };
    return this.last.path;
  }

  ofFile(folder: Folder, name: number): string {
    return join(this.ofFolder(folder), this.tree.names.texts[name]);
  }
}

/** The rulebook of one subject's entries, where they stand from `offset` on in a longer list. */
export function bookOf(entries: readonly Entry[], offset: number): Rulebook {
  const { live, sweeping } = rulebook(entries);
  return {
    live: (placed) => placed.order >= offset && placed.order < offset + entries.length && live(placed),
    sweeping: sweeping.map(({ entry, order }) => ({ entry, order: order + offset })),
  };
}

/** `offset` is where these rules start among those of the walk. */
export function verdicts(
  { entries, decider }: Pick<Subject, 'entries' | 'decider'>,
  offset = 0,
): (group: Group) => Verdict {
  const book = bookOf(entries, offset);
  return perGroup(({ steps }) => decider.decide(steps, book));
}

export interface Comparison {
  readonly survey: Survey;
  readonly firstOf: (steps: readonly Step[]) => Verdict;
  readonly secondOf: (steps: readonly Step[]) => Verdict;
  /** The first subject's verdict, as it would be without some of its rules. */
  readonly firstWithout: (steps: readonly Step[], isGone: (entry: Entry) => boolean) => Verdict;
  readonly isOfSecond: (hit: Placed) => boolean;
}

/** Tries the rules of two subjects on the first subject's files, in one walk. */
export function comparison(first: Subject, second: Subject): Comparison {
  const offset = first.entries.length;
  const firstBook = bookOf(first.entries, 0);
  const secondBook = bookOf(second.entries, offset);
  return {
    survey: {
      ...surveyOf(first, [...first.entries, ...second.entries]),
      needsDepth: !!(first.decider.needsDepth || second.decider.needsDepth),
    },
    firstOf: (steps) => first.decider.decide(steps, firstBook),
    secondOf: (steps) => second.decider.decide(steps, secondBook),
    firstWithout: (steps, isGone) =>
      first.decider.decide(steps, { ...firstBook, live: (placed) => firstBook.live(placed) && !isGone(placed.entry) }),
    isOfSecond: ({ order }) => order >= offset,
  };
}

export function surveyOf(subject: Subject, entries: readonly Entry[] = subject.entries): Survey {
  return {
    tree: subject.tree,
    root: subject.folder,
    view: subject.format.dialect.view,
    entries,
    needsDepth: !!subject.decider.needsDepth,
  };
}

/** For a walk that is only about the files which some of the entries cover. */
export function surveyAbout(
  subject: Subject,
  wanted: readonly Entry[],
  entries: readonly Entry[] = subject.entries,
): Survey {
  const folder = subject.tree.pathOf(subject.folder);
  const areWithin = wanted.every(({ base }) => contains(folder, base));
  return { ...surveyOf(subject, entries), focus: areWithin ? patternsOf(wanted.map(({ rule }) => rule)) : undefined };
}

/** Deeper than any real fork, so that a second file of one folder is taken only when no other folder has a file. */
const SAME_FOLDER = Number.MAX_SAFE_INTEGER;

interface Sample {
  readonly folder: Folder;
  readonly name: number;
  /** The depth at which the file's path parts from that of the file before it. */
  readonly fork: number;
}

function depthOf(folder: Folder): number {
  let depth = 0;
  for (let at = folder.parent; at; at = at.parent) depth++;
  return depth;
}

function depthOfFork(a: Folder, b: Folder): number {
  let [depthOfA, depthOfB] = [depthOf(a), depthOf(b)];
  for (let [fromA, fromB] = [a, b]; fromA !== fromB;) {
    if (depthOfA > depthOfB) [fromA, depthOfA] = [fromA.parent ?? fromA, depthOfA - 1];
    else [fromB, depthOfB] = [fromB.parent ?? fromB, depthOfB - 1];
  }
  return depthOfA;
}

/**
 * Picks a few files of a walk that lie far apart. A walk finishes one folder before the next, so the files whose paths
 * part from the previous file's nearest the top are the first files of the different top folders.
 */
export class Samples {
  private readonly best: Sample[] = [];
  private last: Folder | undefined;

  constructor(private readonly most: number) {}

  offer(folder: Folder, name: number): void {
    const { best, last, most } = this;
    this.last = folder;
    let fork = -1;
    if (last) fork = last === folder ? SAME_FOLDER : depthOfFork(last, folder);
    if (best.length === most && best[most - 1].fork <= fork) return;
    best.push({ folder, name, fork });
    best.sort((a, b) => a.fork - b.fork).splice(most);
  }

  /** The samples' absolute paths, sorted. With a smaller `most`, the samples that lie furthest apart. */
  paths(tree: Tree, most: number): string[] {
    const paths = new PathCache(tree);
    return this.best
      .slice(0, most)
      .map(({ folder, name }) => paths.ofFile(folder, name))
      .sort();
  }
}
