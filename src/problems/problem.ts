import type { Format } from '../dialects/format';
import type { Tryout } from '../dialects/tryout';
import type { LineCounts, Prefixes } from '../engine/counts';
import type { Group } from '../engine/grouping';
import type { PathJudge } from '../engine/path-steps';
import type { Entry, Rule, Verdict } from '../engine/rule';
import type { NodeKind } from '../engine/tree';
import type { LineEdit } from '../text/line-edits';
import type { Code, Severity } from './codes';

export type Repair = {
  readonly title: string;
  /** It is the one clear answer, so `--fix` may apply it. */
  readonly safe: boolean;
} & (
  | { readonly edits: readonly LineEdit[] }
  /** The file's new content, for a fault in bytes that an editor does not show. */
  | { readonly content: string }
  | { readonly untrack: readonly string[] }
);

export interface Problem {
  readonly line: number;
  readonly code: Code;
  readonly severity: Severity;
  readonly message: string;
  readonly repair?: Repair;
  /** The file that it is about, where several ignore files could report the same. */
  readonly about?: string;
}

export interface Line {
  readonly line: number;
  readonly text: string;
  /** None for a comment. */
  readonly rules: readonly Rule[];
  readonly counts: LineCounts | undefined;
  /** Tries text in the mode that is in force here. */
  readonly tryout: Tryout;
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
}

export interface Change {
  /** Its steps hold the hits of the present text. */
  readonly group: Group;
  readonly nowIgnored: boolean;
}

export interface Found {
  /** Absolute. */
  readonly path: string;
  readonly verdict: Verdict;
  readonly tracked: boolean;
}

export interface FileFacts {
  readonly format: Format;
  readonly text: string;
  readonly tryout: Tryout;
  readonly unread?: string;
  readonly failure?: string;
  readonly hasRules: boolean;
}

/** All that a check may know. What needs the disk or a walk over the tree is handed in as a function. */
export interface Inspection extends FileFacts {
  readonly file: string;
  readonly root: string;
  readonly lines: readonly Line[];
  readonly complete: boolean;
  readonly entries: readonly Entry[];
  readonly groups: readonly Group[];
  readonly prefixes: Prefixes;
  readonly judge: PathJudge;
  hasName(name: string): boolean;
  kindAt(path: string): NodeKind | 'file' | undefined;
  /** Lets other work run. Call it in any long loop. */
  breathe(): Promise<void>;
  /** What each list of rules would cover, in one walk. */
  coverage(candidates: readonly (readonly Rule[])[]): Promise<Coverage[]>;
  judgeAfter(edits: readonly LineEdit[]): Promise<PathJudge>;
  changesAfter(edits: readonly LineEdit[]): Promise<Change[]>;
  /** Absolute paths, up to a number. */
  pathsWhere(wanted: (group: Group) => boolean, most: number): Promise<string[]>;
  /** With the final verdict. Tracked files are known only where git can be asked. */
  trackedButIgnored(): Promise<Found[]>;
  secrets(): Promise<Found[]>;
  /** The files that git ignores and this tool keeps. */
  shippedDespiteGit(): Promise<{ files: number; samples: string[]; secrets: string[] }>;
}

export type Check = (inspection: Inspection) => Promise<Problem[]> | Problem[];
