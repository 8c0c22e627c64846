// Most walks of a check are about the few files that some patterns match, and need not enter any other folder.
import type { Layout } from './layout';
import type { Names } from './names';
import type { Pattern } from './pattern';

/** Thousands of rules for names that start and end alike would each mark them all, and a whole walk is then quicker. */
const MOST_MARKS_A_NAME = 10;

/**
 * 1 for each node on the way to a path that a pattern may match, and for all below it. The patterns must be relative to
 * the layout's folder, or to one inside it. Nothing if they could match almost anywhere.
 */
export function nodesInFocus(layout: Layout, names: Names, patterns: readonly Pattern[]): Uint8Array | undefined {
  const isTelling = new Uint8Array(names.texts.length);
  let marksLeft = MOST_MARKS_A_NAME * names.texts.length;
  for (const pattern of patterns) {
    const ids = names.onPathsOf(pattern);
    if (!ids || (marksLeft -= ids.length) < 0) return undefined;
    for (let at = 0; at < ids.length; at++) isTelling[ids[at]] = 1;
  }
  const { depths, files, fileStarts } = layout;
  const inFocus = new Uint8Array(depths.length);
  const way: number[] = [];
  let wholeBelow = Infinity;
  for (let node = 0; node < depths.length; node++) {
    const depth = depths[node];
    way[depth] = node;
    if (depth <= wholeBelow) wholeBelow = node > 0 && isTelling[layout.names[node]] ? depth : Infinity;
    let isWanted = wholeBelow <= depth;
    for (let at = fileStarts[node]; !isWanted && at < fileStarts[node + 1]; at++) isWanted = !!isTelling[files[at]];
    for (let above = depth; isWanted && above >= 0 && !inFocus[way[above]]; above--) inFocus[way[above]] = 1;
  }
  return inFocus;
}
