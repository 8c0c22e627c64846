import type { Folder } from './tree';

/**
 * A folder and all below it, laid out in arrays in the order of a walk. Each keystroke walks it again, and reading
 * memory in order is faster than following the tree's pointers.
 */
export class Layout {
  readonly nodes: Folder[] = [];
  readonly repositories: Folder[] = [];
  readonly junctions: Folder[] = [];
  readonly names: Int32Array;
  readonly depths: Int32Array;
  /** 1 for a folder that is no link, junction or repository, and so looks alike to every tool. */
  readonly plain: Uint8Array;
  /** Where each node's files start in `files`. They end where the next node's start. */
  readonly fileStarts: Int32Array;
  readonly files: Int32Array;

  constructor(root: Folder) {
    const depths: number[] = [];
    const pending = [root];
    const pendingDepths = [0];
    let fileCount = 0;
    for (let node = pending.pop(); node; node = pending.pop()) {
      const depth = pendingDepths.pop() ?? 0;
      this.nodes.push(node);
      if (node.isRepository) this.repositories.push(node);
      if (node.isJunction) this.junctions.push(node);
      depths.push(depth);
      fileCount += node.files.length;
      for (let at = 0; at < node.folders.length; at++) {
        pending.push(node.folders[at]);
        pendingDepths.push(depth + 1);
      }
    }
    this.depths = new Int32Array(depths);
    this.names = new Int32Array(depths.length);
    this.plain = new Uint8Array(depths.length);
    this.fileStarts = new Int32Array(depths.length + 1);
    this.files = new Int32Array(fileCount);
    for (let index = 0; index < depths.length; index++) {
      const { name, kind, isRepository, isJunction, files } = this.nodes[index];
      this.names[index] = name;
      this.plain[index] = Number(kind === 'folder' && !isRepository && !isJunction);
      const start = this.fileStarts[index];
      for (let at = 0; at < files.length; at++) this.files[start + at] = files[at];
      this.fileStarts[index + 1] = start + files.length;
    }
  }

  /** The index of the first node that is not below this one. */
  after(index: number): number {
    let next = index + 1;
    while (next < this.depths.length && this.depths[next] > this.depths[index]) next++;
    return next;
  }
}
