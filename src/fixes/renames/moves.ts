// Renames and moves as plain data, and where they take a path.
import { ancestors, contains, rebase } from '../../core/text/paths';

/** A file or folder that has been renamed or moved. */
export interface Rename {
  readonly from: string;
  readonly to: string;
  /** The rename takes back an earlier one that the rules did not follow, so the file has its first verdict again. */
  readonly isReturn?: boolean;
}

export interface Move extends Rename {
  readonly isFolder: boolean;
}

function carried(path: string, places: ReadonlyMap<string, string>): string {
  const moved = ancestors(path).find((each) => places.has(each));
  return moved === undefined ? path : places.get(moved) + path.slice(moved.length);
}

/** The net effect of renames that were made one after the other: each path from its first place to its last. */
export function netOf(renames: readonly Rename[]): Rename[] {
  const net = new Map<string, Rename>();
  const origins = new Map<string, string>();
  for (const rename of renames) {
    const origin = carried(rename.from, origins);
    for (const earlier of [...net.values()].filter(({ to }) => contains(rename.from, to))) {
      const to = rebase(earlier.to, rename.from, rename.to);
      origins.delete(earlier.to);
      origins.set(to, earlier.from);
      net.set(earlier.from, { from: earlier.from, to });
    }
    if (net.has(origin)) continue;
    net.set(origin, { ...rename, from: origin });
    origins.set(rename.to, origin);
  }
  return [...net.values()].filter(({ from, to }) => from !== to);
}

/** Moves that were made at once. Tells where any path is now, and where it was. */
export class Moves {
  private readonly forward: ReadonlyMap<string, string>;
  private readonly backward: ReadonlyMap<string, string>;

  constructor(readonly all: readonly Move[]) {
    this.forward = new Map(all.map(({ from, to }) => [from, to]));
    this.backward = new Map(all.map(({ from, to }) => [to, from]));
  }

  present(oldPath: string): string {
    return carried(oldPath, this.forward);
  }

  former(path: string): string {
    return carried(path, this.backward);
  }

  isTarget(path: string): boolean {
    return this.backward.has(path);
  }
}
