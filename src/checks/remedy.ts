// What would mend a finding about a run. It names no lines: those are worked out when it is wanted, from the text of then.
import type { RuleMove, Run } from '../runs/run';

/**
 * - `exclude`, `include`: the run must leave these files or folders out, or keep them
 * - `supply`: it must keep these needs, with the folder that an entry point is built into
 */
export interface PathRemedy {
  readonly kind: 'exclude' | 'include' | 'supply';
  readonly run: Run;
  readonly paths: readonly string[];
}

/** The rules of a file that nothing reads must go where they are read. */
export interface MoveRemedy extends RuleMove {
  readonly kind: 'move';
  readonly file: string;
}

export type Remedy = PathRemedy | MoveRemedy;
