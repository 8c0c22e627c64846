import { type Bases, byId, type MatcherSet } from './folder-state';
import type { Step } from './rule';

/** Files that share every verdict. */
export interface Group {
  readonly steps: readonly Step[];
  files: number;
}

/** What follows a trail, by the id of the next name's probe set. */
export class Sequels {
  readonly longer = byId<Trail>();
  readonly groups = byId<Group>();
}

/**
 * The steps of the folders so far. It is shared only between folders in which the same probes mean the same step,
 * so that what follows can be looked up by the id of a probe set.
 */
export class Trail {
  readonly atAnyDepth = new Sequels();
  /** Whether the walk keeps out of a folder with these steps, once that is known. */
  isClosed: boolean | undefined = undefined;
  private readonly byDepth = byId<Sequels>();

  constructor(
    readonly steps: readonly Step[],
    readonly bases: Bases,
    /** What matched the folder of the last step. */
    readonly lastSet?: MatcherSet,
  ) {}

  /** For the steps whose depth matters. */
  atDepth(depth: number): Sequels {
    return (this.byDepth[depth] ??= new Sequels());
  }
}
