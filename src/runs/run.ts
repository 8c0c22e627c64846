// The types that describe a run, which is one use of one tool in a project, and the helpers that make and name runs.
import type { Format } from '../core/formats/format';
import type { Columns } from '../core/text/fields/field';
import { dirname, join, relative, resolve } from '../core/text/paths';

/** A file, or a line in one. */
export interface Location {
  readonly file: string;
  readonly line?: number;
  readonly columns?: Columns;
}

/** A path that a run must keep. The path need not exist yet. */
export interface Need {
  /** Absolute. For `glob`, the part below the run's folder is a glob that starts there. */
  readonly path: string;
  readonly kind: 'file' | 'fileOrFolder' | 'glob';
  /** Other files that would do, as `a.js` does for `a`. */
  readonly orElse?: readonly string[];
  /** What asks for the path, such as `COPY` or `"main"`. */
  readonly by: string;
  readonly at: Location;
  /** For an entry point, its field in package.json. The files that are built beside an entry point are needed too. */
  readonly entryField?: string;
  /** False where the run may well work without the path. */
  readonly isSure: boolean;
}

/** One use of one tool in a project. It holds plain data only, as it crosses into the editor. Paths are absolute. */
export interface Run {
  /** Stays the same for as long as the run exists. */
  readonly id: string;
  readonly format: string;
  /** The program, with its release where that matters. */
  readonly tool: string;
  /** What sets the run apart from the tool's other runs: a service, a Dockerfile or a package. */
  readonly name?: string;
  /** The build context, the package, or wherever else the tool works. */
  readonly folder: string;
  readonly evidence: Location;
  /** Nothing in the project says that the tool works in this folder. */
  readonly guessed: boolean;
  /** The rule file that the run reads for its folder. If the file is missing, this is the path to create. */
  readonly ruleFile: string;
  /** What the tool assumes in place of a missing rule file. */
  readonly defaultRules?: readonly string[];
  /** Rule files above the run's folder, which the tool reads as if they were in that folder. */
  readonly inherits?: { readonly files: readonly string[]; readonly onlyWithoutRuleFile: boolean };
  readonly needs: readonly Need[];
  /** The release of the tool, where its releases read rules differently. */
  readonly release?: string;
  /** Data that only the run's own tool understands. */
  readonly details?: unknown;
  /** Nothing shows that the tool is ever used here, so the run's findings have the severity `info`. */
  readonly isDoubtful?: boolean;
}

/** A run as the project file states it. Paths are absolute. */
export interface DeclaredRun {
  readonly format: string;
  readonly folder: string;
  /** A build's Dockerfile. For any other tool, the rule file that the tool is told to read. */
  readonly file: string | undefined;
  readonly evidence: Location;
}

/**
 * Says which kept files a run really uses. Docker is sent a whole context, but only `COPY` takes files into the image.
 */
export interface Reach {
  /** The first instruction that takes files, if there is one. */
  readonly first: Location | undefined;
  of(path: string, isFolder?: boolean): PathReach;
}

export interface PathReach {
  /** `unused` means that the only instructions that take the path are ones that this run does not carry out. */
  readonly isTaken: 'yes' | 'maybe' | 'unused' | 'no';
  /** The instruction that takes the path, or may take it. */
  readonly at?: Location;
  /** The answer as a sentence. `them` is the words for the path, and locations are shown relative to `root`. */
  inWords(them: string, root: string): string;
}

/** A file that looks like an ignore file, and that no run reads. */
export interface UnreadFile {
  readonly file: string;
  /** Why the file is not read, and what works instead. */
  readonly message: string;
  /** False where the finding rests on a guess. */
  readonly isSure: boolean;
  /** The build that the file seems to be for. Many projects keep such a file although it would change nothing today. */
  readonly meantFor?: Run;
  readonly move?: RuleMove;
}

/** Where an unread file's rules can be moved, so that they are read. */
export interface RuleMove {
  readonly to: string;
  /** The run that would read the rules there. */
  readonly run: Run;
  /** The rules are relative to their old folder, and must be rewritten for the run's. */
  readonly rebases: boolean;
}

/** What a tool's `findRuns` gives. */
export interface FoundRuns {
  readonly runs: readonly Run[];
  readonly unread?: readonly UnreadFile[];
  /** Runs that never happen, such as that of a private package. They serve only to count their rule files. */
  readonly idle?: readonly Run[];
}

/** A run that reads its format's usual file in its folder, and needs nothing. `root` is the project's. */
export function plainRun(
  format: Format,
  root: string,
  folder: string,
  evidence: Location,
  more: Partial<Run> = {},
): Run {
  return {
    id: `${format.id} ${folder}`,
    format: format.id,
    tool: format.tool,
    name: relative(root, folder) || undefined,
    folder,
    evidence,
    guessed: false,
    ruleFile: join(folder, format.names[0]),
    needs: [],
    ...more,
  };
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
export function keyOfRules({ format, folder, ruleFile, release }: Run): string {
  return [format, folder, ruleFile, release].join('\0');
}

/** The need for a path that `file` names relative to its own folder. Empty if `written` is undefined. */
export function needNamedIn(
  file: string,
  by: string,
  written: string | undefined,
  line?: number,
  kind: Need['kind'] = 'file',
): Need[] {
  return written === undefined
    ? []
    : [{ path: resolve(dirname(file), written), kind, by, at: { file, line }, isSure: true }];
}

/** Calls `find` for each file in turn, and merges the results. */
export async function runsOfEach(
  files: readonly string[],
  find: (file: string) => Promise<FoundRuns>,
): Promise<FoundRuns> {
  const found: FoundRuns[] = [];
  for (const file of files) found.push(await find(file));
  return mergeRuns(found);
}

/** The `reservation` about a package that may never be published. `cure` says how to mark a package as private. */
export function unlessPublished({ isDoubtful }: Run, cure: string): string | undefined {
  return isDoubtful ? `Nothing shows that this package is published as it stands; if it is not, ${cure}.` : undefined;
}
