// What IgnoreLens must be told about a tool. All but the formats is optional.
import type { Check } from '../checks/shared/check';
import type { Entry } from '../core/engine/rule';
import type { Format } from '../core/formats/format';
import { Reader } from '../core/lines/reader';
import { type Marker, Project } from '../runs/project';
import type { DeclaredRun, FoundRuns, Reach, Run } from '../runs/run';

export interface Tool {
  readonly formats: readonly Format[];
  /** The files that `findRuns` asks the project for, beyond its formats' own and those that hold commands. */
  readonly markers?: readonly Marker[];
  /** Each use of the tool, with its needs. Without it, the tool is taken to run where its ignore file is. */
  findRuns?(project: Project): Promise<FoundRuns>;
  /** Any build file may state one of its runs. Otherwise only the files in the run's folder and above it tell. */
  readonly isStatedAnywhere?: boolean;
  /** For a tool whose `findRuns` takes up the project file's runs itself: the path that such a run names, and lacks. */
  missingPathOfDeclared?(project: Project, declared: DeclaredRun): Promise<string | undefined>;
  /** Whether the run may read a rule file that its format does not name. */
  mayRead?(run: Run, file: string): boolean;
  /** The run as it would be once this rule file is made, where that takes the place of the one that it reads. */
  runWithNewFile?(project: Project, runs: readonly Run[], file: string): Promise<Run | undefined>;

  /** The format, as the run's release reads it. */
  formatOf?(run: Run, format: Format): Format;
  /** The same run under the other releases that the project may be using. */
  variants?(run: Run): Run[];
  /** Nothing where the run ships all that it keeps. */
  reach?(run: Run, reader: Reader): Reach | undefined;

  /** The checks for this tool's files and runs alone. Within a phase, they come before the general checks. */
  readonly checks?: readonly Check[];

  /** A sentence for each finding about a run that is guessed or doubtful. `folder` is the run's, as it is to be shown. */
  reservation?(run: Run, folder: string): string | undefined;
  /** A sentence on why the tool ships a file that git ignores. `keptBy` is the rule that keeps it. */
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
