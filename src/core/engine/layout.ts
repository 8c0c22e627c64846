// Flattens a folder's tree into arrays, and searches those. Each keystroke walks the tree again, and reading memory in
// order is faster than following pointers.
import type { Names } from './names';
import { Pattern } from './pattern';
import type { Folder } from './tree';

/** A folder and all below it, in depth-first order. All arrays but `unusual` and `files` are indexed by node. */
export interface Layout {
  readonly nodes: readonly Folder[];
  /** The repositories and junctions among the nodes. */
  readonly unusual: readonly Folder[];
  readonly names: Int32Array;
  readonly depths: Int32Array;
  /** 1 for a folder that is no link, junction or repository, and so looks alike to every tool. */
  readonly plain: Uint8Array;
  /** Where each node's files start in `files`. They end where the next node's files start. */
  readonly fileStarts: Int32Array;
  readonly files: Int32Array;
}

function isUnusual({ isRepository, isJunction }: Folder): boolean {
  return isRepository || isJunction;
}

export function layOut(root: Folder): Layout {
  const [nodes, unusual]: Folder[][] = [[], []];
  const depths: number[] = [];
  const pending = [root];
  const pendingDepths = [0];
  let fileCount = 0;
  for (let node = pending.pop(); node; node = pending.pop()) {
    const depth = pendingDepths.pop() ?? 0;
    const { files, folders } = node;
    nodes.push(node);
    depths.push(depth);
    fileCount += files.length;
    for (let at = 0; at < folders.length; at++) {
      pending.push(folders[at]);
      pendingDepths.push(depth + 1);
    }
  }
  const names = new Int32Array(nodes.length);
  const plain = new Uint8Array(nodes.length);
  const fileStarts = new Int32Array(nodes.length + 1);
  const files = new Int32Array(fileCount);
  for (let index = 0, next = 0; index < nodes.length; index++) {
    const node = nodes[index];
    const own = node.files;
    names[index] = node.name;
    if (isUnusual(node)) unusual.push(node);
    else if (node.kind === 'folder') plain[index] = 1;
    for (let at = 0; at < own.length; at++) files[next++] = own[at];
    fileStarts[index + 1] = next;
  }
  return { nodes, unusual, names, depths: new Int32Array(depths), plain, fileStarts, files };
}

/** The index of the first node after the subtree at `index`. */
export function endOfSubtree({ depths }: Layout, index: number): number {
  const depth = depths[index];
  let next = index + 1;
  while (next < depths.length && depths[next] > depth) next++;
  return next;
}

/** The layout of the subtree at `start`, which shares most of its memory with the whole. */
export function layoutOfSubtree(whole: Layout, start: number): Layout {
  const end = endOfSubtree(whole, start);
  const nodes = whole.nodes.slice(start, end);
  const depths = whole.depths.slice(start, end);
  for (let at = depths.length - 1; at >= 0; at--) depths[at] -= depths[0];
  return {
    nodes,
    unusual: whole.unusual.some((node) => node !== whole.nodes[0]) ? nodes.filter(isUnusual) : [],
    names: whole.names.subarray(start, end),
    depths,
    plain: whole.plain.subarray(start, end),
    fileStarts: whole.fileStarts.subarray(start, end + 1),
    files: whole.files,
  };
}

/** The files and links that have one of these names, each with its folder, in the order of a walk. */
export function entriesNamed(layout: Layout, ids: readonly number[]): { folder: Folder; name: number }[] {
  const { nodes, names, plain, fileStarts, files } = layout;
  const isWanted = new Uint8Array(ids.reduce((a, b) => Math.max(a, b)) + 1);
  for (const id of ids) isWanted[id] = 1;
  const most = isWanted.length;
  const found: { folder: Folder; name: number }[] = [];
  for (let index = 0, at = fileStarts[0]; index < names.length; index++) {
    if (!plain[index] && nodes[index].kind === 'link' && isWanted[names[index]])
      found.push({ folder: nodes[index].parent ?? nodes[index], name: names[index] });
    for (const end = fileStarts[index + 1]; at < end; at++)
      if (files[at] < most && isWanted[files[at]]) found.push({ folder: nodes[index], name: files[at] });
  }
  return found;
}

/**
 * With more candidate names than this for each name in the tree, a whole walk is quicker. Thousands of rules for names
 * that start and end alike would each mark all of those names.
 */
const MOST_MARKS_PER_NAME = 10;

/**
 * Most walks of a check are about the few files that some patterns match, and need not enter any other folder. Gives 1
 * for each node on the way to a path that a pattern may match, and for each node below such a path. The patterns must
 * be relative to the layout's folder, or to a folder inside it. Undefined if the patterns could match almost anywhere.
 */
export function nodesInFocus(layout: Layout, names: Names, patterns: readonly Pattern[]): Uint8Array | undefined {
  const isCandidate = new Uint8Array(names.texts.length);
  let marksLeft = MOST_MARKS_PER_NAME * names.texts.length;
  for (const pattern of patterns) {
    const ids = names.onPathsOf(pattern);
    if (!ids || (marksLeft -= ids.length) < 0) return undefined;
    for (let at = 0; at < ids.length; at++) isCandidate[ids[at]] = 1;
  }
  const { depths, files, fileStarts } = layout;
  const inFocus = new Uint8Array(depths.length);
  const nodeAtDepth: number[] = [];
  let wholeBelow = Infinity;
  for (let node = 0; node < depths.length; node++) {
    const depth = depths[node];
    nodeAtDepth[depth] = node;
    if (depth <= wholeBelow) wholeBelow = node > 0 && isCandidate[layout.names[node]] ? depth : Infinity;
    let isWanted = wholeBelow <= depth;
    for (let at = fileStarts[node]; !isWanted && at < fileStarts[node + 1]; at++) isWanted = !!isCandidate[files[at]];
    for (let above = depth; isWanted && above >= 0 && !inFocus[nodeAtDepth[above]]; above--)
      inFocus[nodeAtDepth[above]] = 1;
  }
  return inFocus;
}
