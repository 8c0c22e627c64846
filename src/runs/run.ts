import type { Format } from '../core/formats/format';
import type { Columns } from '../core/text/fields/field';
import { dirname, join, relative, resolve } from '../core/text/paths';

/** A file, or a line in one. */
export interface Location {
  readonly file: string;
  readonly line?: number;
  readonly columns?: Columns;
}

/** Something that a run must keep. It need not exist yet. */
export interface Need {
  /** Absolute. For `glob`, the part below the run's folder is a glob that starts there. */
  readonly path: string;
  readonly kind: 'file' | 'fileOrFolder' | 'glob';
  /** Other files that would do, as `a.js` does for `a`. */
  readonly orElse?: readonly string[];
  /** What asks for it: `COPY`, or `"main"`. */
  readonly by: string;
  readonly at: Location;
  /** For an entry point, its field in package.json. The files that are built beside it are needed too. */
  readonly entryField?: string;
  /** False where the run may well do without it. */
  readonly isSure: boolean;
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
  /** The release that reads its rules, where a tool's releases read them differently. */
  readonly release?: string;
  /** What only the run's own tool understands. */
  readonly details?: unknown;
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

/** For a run that takes only some of the files that it keeps any further, as a Dockerfile's `COPY` does. */
export interface Reach {
  /** The first instruction that takes files, if there is one. */
  readonly first: Location | undefined;
  of(path: string, isFolder?: boolean): PathReach;
}

export interface PathReach {
  /** `unused` means that only an instruction takes it which this run does not carry out. */
  readonly isTaken: 'yes' | 'maybe' | 'unused' | 'no';
  /** The instruction that takes it, or may. */
  readonly at?: Location;
  /** Says so in a sentence about `them`, with places relative to `root`. */
  inWords(them: string, root: string): string;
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

/** What a tool's `findRuns` gives. */
export interface FoundRuns {
  readonly runs: readonly Run[];
  readonly unread?: readonly UnreadFile[];
  /** Runs that never happen, as that of a private package. They serve only to count their rule files. */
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

/** What a manifest names as a need, relative to its own folder. None if it names nothing. */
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

/** The runs that each of these files tells of. */
export async function runsOfEach(
  files: readonly string[],
  find: (file: string) => Promise<FoundRuns>,
): Promise<FoundRuns> {
  const found: FoundRuns[] = [];
  for (const file of files) found.push(await find(file));
  return mergeRuns(found);
}

/** The reservation about a package that may never be published. `cure` tells how to say so to its tool. */
export function unlessPublished({ isDoubtful }: Run, cure: string): string | undefined {
  return isDoubtful ? `Nothing shows that this package is published as it stands; if it is not, ${cure}.` : undefined;
}
