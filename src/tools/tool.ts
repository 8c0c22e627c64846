// The contract between a tool's folder and the rest of the code. Only `formats` is required.
import type { Check } from '../checks/shared/check';
import type { Entry } from '../core/engine/rule';
import type { Format } from '../core/formats/format';
import { Reader } from '../core/lines/reader';
import { type Marker, Project } from '../runs/project';
import type { DeclaredRun, FoundRuns, Reach, Run } from '../runs/run';

export interface Tool {
  readonly formats: readonly Format[];
  /** The files that `findRuns` looks for. The formats' own files, and the files that hold commands, need not be listed. */
  readonly markers?: readonly Marker[];
  /** Finds each use of the tool, with its needs. Without this hook, a run is assumed wherever an ignore file lies. */
  findRuns?(project: Project): Promise<FoundRuns>;
  /** The checks for this tool's files and runs alone. Within a phase, they come before the general checks. */
  readonly checks?: readonly Check[];

  // Where the tool runs, and what it reads

  /** Any build file of the project may state a run. Without this, only the files in a run's folder and above it can. */
  readonly isStatedAnywhere?: boolean;
  /**
   * Gives the path that a run in .ignorelens.json needs and the project lacks. A tool with this hook makes its own runs
   * of such declarations, in `findRuns`.
   */
  missingPathOfDeclared?(project: Project, declared: DeclaredRun): Promise<string | undefined>;
  /** Whether the run may read a rule file that its format does not name. */
  mayRead?(run: Run, file: string): boolean;
  /** The run that would read `file` once it is created, in place of the file that the run reads today. */
  runWithNewFile?(project: Project, runs: readonly Run[], file: string): Promise<Run | undefined>;
  /** The format as the run's `release` reads it. */
  formatOf?(run: Run, format: Format): Format;
  /** The same run under each other release that the project may be using. */
  variants?(run: Run): Run[];
  /** Which of the kept files the run takes further. Gives nothing for a run that ships all that it keeps. */
  reach?(run: Run, reader: Reader): Reach | undefined;

  // Sentences that only the tool can word

  /** Ends each finding about a run that is guessed or doubtful. `folder` is the run's, as the message shows it. */
  reservation?(run: Run, folder: string): string | undefined;
  /** Why the tool ships a file that git ignores. `keptBy` is the rule that keeps the file. */
  whyShipsIgnored?(keptBy: Entry | undefined): string | undefined;
  /** What a reader of a file's counts must know about the folder that they are made for. */
  countCaveats?(counted: CountedFile): string[];
}

export interface CountedFile {
  readonly file: string;
  /** None if no run is known to read the file. */
  readonly run?: Run;
  /** Why no run reads it. */
  readonly unread?: string;
  /** Why a build file that may state its run was refused. */
  readonly refusal?: string;
  /** Paths are shown relative to this folder. */
  readonly project?: string;
}
