import type { Folder, Tree } from '../core/engine/tree';
import { Paths } from './walks';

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
    const paths = new Paths(tree);
    return this.best
      .slice(0, most)
      .map(({ folder, name }) => paths.ofFile(folder, name))
      .sort();
  }
}
