import type { LineCounts, Prefixes } from '../core/engine/counts';
import type { Group } from '../core/engine/grouping';
import type { NearNames } from '../core/engine/near-names';
import type { PathJudge } from '../core/engine/path-steps';
import type { Entry, Rule, Verdict } from '../core/engine/rule';
import type { NodeKind } from '../core/engine/tree';
import type { Item, Listing } from '../core/formats/config';
import type { Format } from '../core/formats/format';
import type { Probe } from '../core/lines/probe';
import type { Columns } from '../core/text/fields/field';
import type { Categories } from '../paths/category';
import type { Policy } from '../policy/policy';
import type { Location } from '../runs/run';
import type { Code, Severity } from './codes';
import type { Fix } from './fix';
import type { Remedy } from './remedy';

/** Another place that a problem has to do with. */
export interface Related extends Location {
  readonly message: string;
}

/** What it takes to tell a finding about one file together with others of its kind. */
export interface Kin {
  /** The id of the run that it is about. */
  readonly run: string;
  /** The title of that run, if the finding is that it ships the file. */
  readonly shipper?: string;
  /** The file, as a message names it. */
  readonly name: string;
  /** Continues the name: `holds a private key`. */
  readonly says: string;
  /** What a message about several says before their names, from its verb on, and in whole sentences after them. */
  readonly ofSeveral: readonly [before: string, after: string];
}

export interface Problem {
  /** Set if it stands in another file than the one that was checked. */
  readonly file?: string;
  readonly line: number;
  /** Where on the line, as for an entry of a config's list. */
  readonly columns?: Columns;
  /** It is about no line in particular, so none is marked or quoted. Where a number is needed, it has that of the first. */
  readonly isOfWholeFile?: boolean;
  /** The place that answers for it, where it stands in another: as a rule, the rule file. It can be accepted there too. */
  readonly home?: Location;
  readonly related?: readonly Related[];
  readonly kin?: Kin;
  /** Further lines that are part of the same fault. */
  readonly alsoExplains?: readonly number[];
  readonly code: Code;
  readonly severity: Severity;
  readonly message: string;
  /** Changes that may mend it, the plainest first. A function puts off the work until they are wanted. */
  readonly fixes?: readonly Fix[] | (() => readonly Fix[]);
  /** For a finding about a run, whose repair may be in another file, or create one. It is never made unasked. */
  readonly remedy?: Remedy;
  /** The files that git must let go of, where no rule can mend it. */
  readonly untrack?: readonly string[];
  /** The files that it is about, by which a project can accept it. A folder ends in a slash. */
  readonly paths?: readonly string[];
  /** What it is about, where several ignore files could report the same. */
  readonly about?: string;
}

export interface FileProblem extends Problem {
  readonly file: string;
}

/** The place of a problem that is about no line in particular. */
export const WHOLE_FILE = { line: 1, isOfWholeFile: true } as const;

export function fixesOf({ fixes = [] }: Problem): readonly Fix[] {
  return typeof fixes === 'function' ? fixes() : fixes;
}

export interface Line {
  readonly line: number;
  /** For an entry of a config's list. Its `line` is then its number among the entries, and edits go by that. */
  readonly item?: Item;
  readonly text: string;
  /** None for a comment. */
  readonly rules: readonly Rule[];
  readonly counts: LineCounts | undefined;
  /** Tries text in the mode that is in force here. */
  readonly probe: Probe;
  /** It holds a rule that matches nothing on disk. */
  readonly dead: boolean;
  /** Its pattern is a regular expression. */
  readonly isRegex: boolean;
}

export interface Coverage {
  readonly files: number;
  /** Of those, the ones that no rule decides on yet, or for a negation the ignored ones. */
  readonly news: number;
  /** One of the news if there are any, relative to the ignore file. */
  readonly sample: string;
  readonly sampleIsLink: boolean;
  /** One of the news that git is not known to track. */
  readonly untracked?: string;
}

export interface Found {
  /** Absolute. */
  readonly path: string;
  readonly verdict: Verdict;
  readonly tracked: boolean;
}

/** The files that another release of the tool decides otherwise, because of one entry. */
export interface ReleaseDifference {
  readonly tool: string;
  /** That release ships them. */
  readonly isShipped: boolean;
  readonly files: number;
  readonly sample: string;
}

/**
 * Why it is not known which folder a rule file's patterns start from.
 * - `elsewhere`: the tool seems to run in a folder for which it does not read the file
 * - `guessed`: nothing in the project says where the tool runs
 */
export type FolderDoubt = 'elsewhere' | 'guessed';

export type IndexFailure = 'untrusted' | 'virtual' | 'missing' | 'owner' | 'broken' | 'other';

/** Something that the checks could not look at. Paths are absolute. */
export type Unseen =
  | { readonly cause: 'limit'; readonly detail: string }
  | { readonly cause: 'cancelled' }
  | { readonly cause: 'index'; readonly top: string; readonly failure: IndexFailure; readonly detail: string }
  | { readonly cause: 'rules'; readonly path: string; readonly detail: string }
  | { readonly cause: 'manifest'; readonly path: string; readonly detail: string }
  | {
      readonly cause: 'folder';
      readonly path: string;
      readonly detail: string;
      readonly isLoop: boolean;
      /** The tool takes nothing from it, whatever it holds. */
      readonly isIgnored: boolean;
    };

export interface FileFacts {
  readonly format: Format;
  readonly text: string;
  readonly probe: Probe;
  readonly unread?: string;
  readonly failure?: string;
  readonly obsolete?: string;
  readonly hasRules: boolean;
}

/** All that a check may know. What needs the disk or a walk over the tree is handed in as a function. */
export interface Inspection extends FileFacts {
  readonly file: string;
  readonly root: string;
  readonly policy: Policy;
  /** It is one of the files by which git decides what to commit. */
  readonly decidesCommits: boolean;
  /** Set for a config file, whose entries stand in for its lines. */
  readonly listing?: Listing;
  /** The tool takes something into account that the counts do not. */
  readonly isApproximate: boolean;
  readonly lines: readonly Line[];
  /** The number that a line added at the end would have. */
  readonly endLine: number;
  readonly complete: boolean;
  readonly entries: readonly Entry[];
  readonly groups: readonly Group[];
  readonly prefixes: Prefixes;
  readonly judge: PathJudge;
  hasName(name: string): boolean;
  readonly nearNames: NearNames;
  /** Whether this run of folders also starts somewhere below a subfolder, in any letter case. */
  isFurtherDown(names: readonly string[]): boolean;
  readonly categories: Categories;
  /** Those of the tracked files that `secret-committed` is about. */
  secretsAmong(files: readonly Found[]): Promise<ReadonlySet<string>>;
  /** Whether a message may quote this rule file's lines. */
  mayQuote(file: string): boolean;
  kindAt(path: string): NodeKind | 'file' | undefined;
  /** Lets other work run. Call it in any long loop. */
  yield(): Promise<void>;
  /** What each list of rules would cover, in one walk. */
  coverage(candidates: readonly (readonly Rule[])[]): Promise<Coverage[]>;
  /** Absolute paths, up to a number. */
  pathsWhere(wanted: (group: Group) => boolean, most: number): Promise<string[]>;
  /** The path need not exist. */
  isIgnoredByGit(path: string): Promise<boolean>;
  /** By the number of the entry. */
  underOtherRelease(): Promise<ReadonlyMap<number, ReleaseDifference>>;
  folderDoubt(): Promise<FolderDoubt | undefined>;
  namesIn(folder: string): readonly string[];
  isTracked(path: string): Promise<boolean>;
  /** With the final verdict. Tracked files are known only where git can be asked. */
  trackedButIgnored(): Promise<Found[]>;
}

export type Check = (inspection: Inspection) => Promise<Problem[]> | Problem[];
