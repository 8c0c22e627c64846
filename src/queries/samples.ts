import type { Folder, Tree } from '../core/engine/tree';
import { Paths } from './walks';

/** Deeper than any fork: a second file of one folder is taken only when no other folder has one. */
const SAME_FOLDER = Number.MAX_SAFE_INTEGER;

interface Sample {
  readonly folder: Folder;
  readonly name: number;
  /** The depth at which its path parts from that of the file before it. */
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
 * A few files of a walk that lie far apart. A walk finishes one folder before the next, so the files that part from
 * their predecessor nearest the top are the first ones of the different top folders.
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

  /** Absolute and sorted. With a smaller number, those that lie furthest apart. */
  paths(tree: Tree, most: number): string[] {
    const paths = new Paths(tree);
    return this.best
      .slice(0, most)
      .map(({ folder, name }) => paths.ofFile(folder, name))
      .sort();
  }
}
