// What a check of a rule file or a config file is given. queries/check/inspection.ts supplies it.
import type { LineCounts, Prefixes } from '../../core/engine/counts';
import type { Group } from '../../core/engine/grouping';
import type { NearNames } from '../../core/engine/near-names';
import type { PathJudge } from '../../core/engine/path-steps';
import type { Entry, Rule, Verdict } from '../../core/engine/rule';
import type { NodeKind } from '../../core/engine/tree';
import type { Item, Listing } from '../../core/formats/config';
import type { Format } from '../../core/formats/format';
import type { Probe } from '../../core/lines/probe';
import type { Categories } from '../../paths/category';
import { isLitter } from '../../paths/likely-names';
import type { CheckPolicy } from './check';

/** A line of an ignore file, or an entry of a config's list. */
export interface Line {
  readonly line: number;
  /** Set for an entry of a config's list. `line` is then the entry's number among the entries, and edits use that number. */
  readonly item?: Item;
  readonly text: string;
  /** None for a comment. */
  readonly rules: readonly Rule[];
  readonly counts: LineCounts | undefined;
  /** Tries out other text in the mode that is in force on this line. */
  readonly probe: Probe;
  /** The line holds a rule that matches nothing on disk. */
  readonly dead: boolean;
  /** The line's pattern is a regular expression. */
  readonly isRegex: boolean;
}

/** The files on disk that a rule would match, if it were added. */
export interface Coverage {
  readonly files: number;
  /** How many of those files would change: no rule decides on them yet or, for a negation, they are ignored. */
  readonly changed: number;
  /** One of the files that would change, if there are any, relative to the ignore file. */
  readonly sample: string;
  readonly sampleIsLink: boolean;
  /** A file that would change, and that git is not known to track. */
  readonly untracked?: string;
}

export interface JudgedFile {
  /** Absolute. */
  readonly path: string;
  readonly verdict: Verdict;
  readonly tracked: boolean;
}

/** The files that another release of the tool decides otherwise, because of one entry. */
export interface VariantDifference {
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

/** Paths are absolute. */
export interface SecretSearch {
  /** The files that `secret-committed` is about. */
  readonly secrets: ReadonlySet<string>;
  /** The files that were to be read and were not, because they lie past the limit or cannot be read. */
  readonly unread: ReadonlySet<string>;
}

/** What is known of a file without a scan. */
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
  readonly policy: CheckPolicy;
  /** Git reads this file to decide what to commit. */
  readonly decidesCommits: boolean;
  /** Set for a config file, whose entries stand in for its lines. */
  readonly listing?: Listing;
  /** The tool takes something into account that the counts do not. */
  readonly isApproximate: boolean;
  readonly lines: readonly Line[];
  /** The number that a line added at the end would have. */
  readonly endLine: number;
  /** The scan has seen every file. */
  readonly complete: boolean;
  readonly entries: readonly Entry[];
  readonly groups: readonly Group[];
  readonly prefixes: Prefixes;
  readonly judge: PathJudge;
  /** Whether any file or folder in the scanned tree has this name. */
  hasName(name: string): boolean;
  readonly nearNames: NearNames;
  /** Whether this sequence of folders also starts somewhere below a subfolder, in any letter case. */
  isFurtherDown(names: readonly string[]): boolean;
  readonly categories: Categories;
  /** Reads tracked files for secrets. */
  searchForSecrets(files: readonly JudgedFile[]): Promise<SecretSearch>;
  /** Whether a message may quote this rule file's lines. */
  mayQuote(file: string): boolean;
  kindAt(path: string): NodeKind | 'file' | undefined;
  /** Lets other work run. Call it in any long loop. */
  yield(): Promise<void>;
  /** What each list of rules would cover, in one walk. */
  coverage(candidates: readonly (readonly Rule[])[]): Promise<Coverage[]>;
  /** The absolute paths of the files in the wanted groups, and no more than `most`. */
  pathsWhere(wanted: (group: Group) => boolean, most: number): Promise<string[]>;
  /** The path need not exist. */
  isIgnoredByGit(path: string): Promise<boolean>;
  /** What another release of the tool would decide otherwise, by the number of the entry. */
  variantDifferences(): Promise<ReadonlyMap<number, VariantDifference>>;
  folderDoubt(): Promise<FolderDoubt | undefined>;
  namesIn(folder: string): readonly string[];
  isTracked(path: string): Promise<boolean>;
  /** The tracked files that this file's lines ignore, by all of git's rules. There are none where git cannot be asked. */
  trackedButIgnored(): Promise<JudgedFile[]>;
}

export function deadRules({ lines }: Inspection): Line[] {
  return lines.filter(({ dead, isRegex, counts }) => dead && !isRegex && counts?.state === 'unmatched');
}

/**
 * One of the files that another spelling would cover, if the rule can have been meant for that file. A committed file is
 * taken to be wanted, unless everybody ignores its name. `names` are the path segments of the other spelling.
 */
export function meantFile({ sample, untracked }: Coverage, names: readonly string[]): string | undefined {
  const last = names.at(-1)?.replace(/\/$/, '') ?? '';
  return untracked ?? (isLitter(last) ? sample : undefined);
}

export interface Guess {
  readonly line: Line;
  readonly text: string;
  readonly rules?: readonly Rule[];
}

/** Finds out what each guess would cover on disk, and keeps for each line the first guess that would make a difference. */
export async function confirmed<T extends Guess>(
  inspection: Inspection,
  guesses: readonly T[],
): Promise<(T & Coverage)[]> {
  const candidates: (readonly Rule[])[] = [];
  for (const { line, text, rules } of guesses) {
    candidates.push(rules ?? line.probe.rules(text));
    await inspection.yield();
  }
  const coverage = await inspection.coverage(candidates);
  const useful = guesses.flatMap((each, index) => (coverage[index].changed ? [{ ...each, ...coverage[index] }] : []));
  return useful.filter(({ line }, index) => line !== useful[index - 1]?.line);
}
