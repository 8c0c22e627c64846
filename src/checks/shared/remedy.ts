// A remedy says what would mend a finding about a run. Unlike a fix it holds no edit: the edit is worked out when the
// user asks for it, from the files as they are then.
import type { RuleMove, Run } from '../../runs/run';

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
