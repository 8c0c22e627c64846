// The data that passes between the editor and the worker, and the methods that the worker calls on the editor.
import type { Fix } from '../checks/shared/fix';
import type { FileProblem } from '../checks/shared/problem';
import type { Plan } from '../fixes/plan';
import type { CountReport } from '../queries/count';
import type { RunTotals } from '../queries/overview';
import type { Location, Run } from '../runs/run';
import type { FileSystem } from '../workspace/disk/file-system';
import type { ProjectScope, Request } from '../workspace/sources/place';

export interface ServiceOptions {
  readonly maxFiles: number;
  /** False in an untrusted workspace. */
  readonly mayRunGit: boolean;
}

/** What the worker asks of the editor. The file system is that of virtual workspaces. */
export interface Host extends FileSystem {
  /** The counts are known to be out of date. */
  stale(): void;
  /** The rescan is over. */
  settled(changed: boolean, milliseconds: number): void;
  progress(files: number): void;
  gitPrograms(): Promise<readonly string[]>;
}

/** An open document. `text` is as the editor shows it, which is not always what the tool would read. */
export interface DocumentRequest extends Request {
  readonly text: string;
  readonly dirty: boolean;
  /** The id of the run to count for, where several runs read the document. */
  readonly chosenRun?: string;
}

export interface DocumentReport extends CountReport {
  /** The id of the run that was counted for, where the counts depend on the run. */
  readonly run: string | undefined;
  readonly stale: boolean;
  /** For each CR that the editor takes for a line break and the tool does not, the tool's line number. */
  readonly extraBreaks: readonly number[];
  readonly milliseconds: number;
}

/** A problem as plain data, without the repairs of its line. */
export type ProjectProblem = Omit<FileProblem, 'fixes'>;

export interface DocumentProblem extends FileProblem {
  readonly fixes: readonly Fix[];
}

/** A change to one open document. */
export interface DocumentPlan extends Plan {
  /**
   * The change must be written to the disk, because saving from the editor would change other bytes or keep unwanted
   * ones.
   */
  readonly asBytes: boolean;
}

export interface ProjectRun {
  readonly run: Run;
  readonly scope: ProjectScope;
}

/** A path that a run gets wrong: a secret that the run lets out, or a needed file that it drops. */
export interface FlaggedPath {
  readonly kind: 'leak' | 'missing';
  readonly path: string;
  readonly message: string;
  readonly at: Location;
}

export interface RunSummary extends RunTotals {
  readonly flagged: readonly FlaggedPath[];
}

export interface ProjectResult {
  readonly files: number;
  readonly problems: readonly ProjectProblem[];
}
