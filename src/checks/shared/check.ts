// What a check is: its codes, when it runs, and a function from a context to problems.
import { Refusal } from '../../core/engine/limits';
import { Project, type UnparsedFile } from '../../runs/project';
import type { DeclaredRun, UnreadFile } from '../../runs/run';
import type { Code, CodeInfo, Severities } from './codes';
import type { Inspection } from './inspection';
import type { Problem } from './problem';
import type { RunContext } from './run-context';

/** Paths are absolute, and a folder's path must end in a slash. */
export interface CheckPolicy {
  /** The project's folder. Only the names below it can mark a path as a fixture. */
  readonly root: string;
  readonly severities: Severities;
  /** The codes of all checks, the tools' own included. */
  readonly codes: readonly Code[];
  isExcluded(path: string): boolean;
  /** Whether findings with this code about this path are unwanted, as they are for every excluded path. */
  accepts(code: Code, path: string): boolean;
}

/**
 * A line gets only the first finding, since later checks would say the same less exactly. So the phases run in this order, and
 * checks.ts says which lines each phase is given.
 * - `idle`: the tool skips a config's entry
 * - `syntax`: the tool reads the line otherwise than it was meant
 * - `order`, `allow-list`: the traps of a config's list, first those of the entries' order
 * - `effect`: the line is well formed, and other rules defeat it
 * - `near miss`: the line narrowly misses a file on disk
 * - `slip`: a near miss that is costly to find and never more than info
 * - `no effect`: the line does nothing, and no earlier phase has found out why
 */
export const LINE_PHASES = [
  'idle',
  'syntax',
  'order',
  'allow-list',
  'effect',
  'near miss',
  'slip',
  'no effect',
] as const;

/**
 * The order in which a run's findings are listed.
 * - `unseen`: what could not be checked
 * - `secrets`, `surplus`: what the run takes and should not
 * - `missing`: what the run needs and does not get
 * - `advice`: anything else
 */
export const RUN_PHASES = ['unseen', 'secrets', 'surplus', 'missing', 'advice'] as const;

interface CheckOf<Context, C extends Code> {
  /** `run` can report no other code. */
  readonly codes: readonly [CodeInfo<C>, ...CodeInfo<C>[]];
  run(context: Context): Promise<Problem<NoInfer<C>>[]> | Problem<NoInfer<C>>[];
}

interface InspectionCheck<C extends Code> extends CheckOf<Inspection, C> {
  /** Without this, the check is for both kinds of file. */
  readonly only?: 'ignore files' | 'configs';
}

/** Checks the lines of an ignore file, or the entries of a config's lists. */
export interface LineCheck<C extends Code = Code> extends InspectionCheck<C> {
  readonly on: 'line';
  readonly phase: (typeof LINE_PHASES)[number];
}

/** Checks a file as a whole. Its findings come in addition to those of the line checks. */
interface FileCheck<C extends Code> extends InspectionCheck<C> {
  readonly on: 'file';
  readonly phase: 'before lines' | 'after lines';
  /** Its messages quote the file, so it is skipped for a link that leads out of the project. */
  readonly quotesFile?: boolean;
}

/** Checks one use of a tool, such as a build or a package. Each problem must name its file. */
interface RunCheck<C extends Code> extends CheckOf<RunContext, C> {
  readonly on: 'run';
  readonly phase: (typeof RUN_PHASES)[number];
}

/** Reports a file whose lines cannot be checked. */
interface SkippedFileCheck<C extends Code> extends CheckOf<SkippedFile, C> {
  readonly on: 'skipped file';
}

export interface SkippedFile {
  readonly file: string;
  readonly cause: Refusal | 'leads out of the project';
}

/** Checks what belongs to no run. Each problem must name its file. */
interface WholeProjectCheck<C extends Code> extends CheckOf<ProjectContext, C> {
  readonly on: 'project';
  /** `settings` is .ignorelens.json, and `files` are all others. */
  readonly phase: 'settings' | 'files';
}

export interface ProjectContext {
  readonly project: Project;
  /** Set if the user checks this one file, and not the whole project. */
  readonly only: string | undefined;
  /** The project file's path, and what its parser has found wrong. */
  projectFile(): Promise<{ readonly file: string; readonly faults: readonly Problem<'bad-config'>[] }>;
  /** The path that a run in the project file names, and that is not there. */
  missingPathOf(declared: DeclaredRun): Promise<string | undefined>;
  /** The files that look like rule files, and that no run reads. With `only`, that file at most. */
  unreadFiles(): Promise<UnreadFile[]>;
  /** The build files and manifests that could not be parsed. With `only`, those that may hide a run which reads that file. */
  unparsedFiles(): Promise<UnparsedFile[]>;
}

/** Runs last, once all other findings of a project have been held against the entries of `accept`. */
interface AuditCheck<C extends Code> extends CheckOf<Audit, C> {
  readonly on: 'audit';
}

interface Audit {
  /** The project file. */
  readonly file: string;
  /** The entries of `accept` that have accepted nothing. */
  readonly unused: readonly UnusedEntry[];
}

export interface UnusedEntry {
  readonly code: Code;
  readonly path: string;
  readonly text?: string;
  readonly line: number;
}

export type Check<C extends Code = Code> =
  LineCheck<C> | FileCheck<C> | RunCheck<C> | SkippedFileCheck<C> | WholeProjectCheck<C> | AuditCheck<C>;

/** Makes the compiler hold `run` to the codes that the check declares. */
export function defineCheck<const C extends Code>(check: Check<C>): Check {
  return check;
}
