import type { PackerId } from '../tools/npm/packers';
import type { Columns } from '../core/text/fields/field';
import { relative } from '../core/text/paths';

/** A file, or a line in one. */
export interface Location {
  readonly file: string;
  readonly line?: number;
  readonly columns?: Columns;
}

/** Something that a run must keep. It need not exist yet. */
export interface Need {
  /** Absolute. For `glob`, the part below the run's folder is a pattern in Docker's syntax. */
  readonly path: string;
  readonly kind: 'file' | 'fileOrFolder' | 'glob';
  /** Other files that would do, as `a.js` does for `a`. */
  readonly orElse?: readonly string[];
  /** What asks for it: `COPY`, or `"main"`. */
  readonly by: string;
  readonly at: Location;
  /** False where the run may well do without it. */
  readonly isSure: boolean;
}

/** A `COPY`, an `ADD` or a bind mount that takes files from the context. */
export interface Copy {
  /** A pattern relative to the context, and empty for all of it. Nothing if a variable hides it. */
  readonly source: string | undefined;
  readonly excludes: readonly string[];
  readonly verb: string;
  readonly at: Location;
  /** False in a stage that the run's target does not need. */
  readonly isBuilt: boolean;
}

/** Stands for the copies of a Dockerfile that is not understood, which may take anything. */
export function unknownCopy(file: string): Copy {
  return { source: undefined, excludes: [], verb: 'COPY', at: { file }, isBuilt: true };
}

/** One use of one tool in a project. It holds plain data only, as it crosses into the editor. Paths are absolute. */
export interface Run {
  /** The same for as long as the run is there. */
  readonly id: string;
  readonly format: string;
  /** The program, with its release where that matters. */
  readonly tool: string;
  /** What tells it from the tool's other runs: a service, a Dockerfile or a package. */
  readonly name?: string;
  /** The build context, the package, or wherever else the tool works. */
  readonly folder: string;
  readonly evidence: Location;
  /** Nothing in the project says that the tool works in this folder. */
  readonly guessed: boolean;
  /** The rule file that it reads for its folder. If there is none, this is the one to create. */
  readonly ruleFile: string;
  /** What the tool assumes in place of a missing rule file. */
  readonly defaultRules?: readonly string[];
  /** Rule files above its folder, which it reads as if they were in it. */
  readonly inherits?: { readonly files: readonly string[]; readonly onlyWithoutRuleFile: boolean };
  readonly needs: readonly Need[];
  /** Of a context, only these parts reach the image. */
  readonly copies?: readonly Copy[];
  readonly packer?: PackerId;
  /** The release is not known, and this one would read package.json otherwise. */
  readonly otherPacker?: PackerId;
  /** Nothing shows that the tool is ever used here, so its findings are info. */
  readonly isDoubtful?: boolean;
}

/** A run as the project file states it. Paths are absolute. */
export interface DeclaredRun {
  readonly format: string;
  readonly folder: string;
  /** A build's Dockerfile. For any other tool, the rule file that it is told to read. */
  readonly file: string | undefined;
  readonly evidence: Location;
}

/** A file that looks like rules, and that no run reads. */
export interface UnreadFile {
  readonly file: string;
  /** Why not, and what works instead. */
  readonly message: string;
  /** False where that rests on a guess. */
  readonly isSure: boolean;
  /** The build that it seems to be for. Many a project keeps such a file that would change nothing today. */
  readonly meantFor?: Run;
  readonly move?: RuleMove;
}

/** Where a file's rules would be read. */
export interface RuleMove {
  readonly to: string;
  /** The run that would read them there. */
  readonly run: Run;
  /** The rules are relative to their old folder, and must be rewritten for the run's. */
  readonly rebases: boolean;
}

/** What one tool's finder gives. */
export interface FoundRuns {
  readonly runs: readonly Run[];
  readonly unread?: readonly UnreadFile[];
  /** Runs that never happen, as that of a private package. They serve only to count their rule files. */
  readonly idle?: readonly Run[];
}

export function mergeRuns(all: readonly FoundRuns[]): Required<FoundRuns> {
  return {
    runs: all.flatMap(({ runs }) => runs),
    unread: all.flatMap(({ unread = [] }) => unread),
    idle: all.flatMap(({ idle = [] }) => idle),
  };
}

export function titleOf({ tool, name }: Pick<Run, 'tool' | 'name'>): string {
  return name ? `${tool} (${name})` : tool;
}

export function locationInWords(folder: string, { file, line }: Location): string {
  return (relative(folder, file) || '.') + (line ? `:${line}` : '');
}

/** Runs with the same key keep the same files, as two Dockerfiles with one context do. */
export function keyOfRules({ format, folder, ruleFile, packer }: Run): string {
  return [format, folder, ruleFile, packer].join('\0');
}

/** The same run under the release that it may also have. */
export function underOtherPacker(run: Run): Run | undefined {
  return run.otherPacker && { ...run, tool: run.otherPacker, packer: run.otherPacker, otherPacker: undefined };
}
