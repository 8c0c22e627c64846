// The gate's result as plain data, and the words in which users are told of it.
import type { FolderDoubt } from '../../checks/shared/inspection';
import { withStars } from '../../core/lines/synthetic-paths';
import { number, plural, quote } from '../../core/text/display';
import { relative } from '../../core/text/paths';
import type { Difference } from '../../queries/changes';

/**
 * - `secret`: a secret would no longer be left out
 * - `tracked`: a rule would cover a file that git tracks
 * - `needed`: a run would leave out something that it needs
 * - `freed`, `hidden`: a file would come back, or be ignored, that the change is not meant for
 */
export const HARMS = ['secret', 'tracked', 'needed', 'freed', 'hidden'] as const;
export type HarmKind = (typeof HARMS)[number];

/** Some files whose verdict changes for one tool. */
export interface Affected {
  readonly tool: string;
  /** How many of the files are on disk. With 0, the finding is about files that may be made later. */
  readonly files: number;
  /**
   * Absolute. All the paths for the harm `tracked`, and else the first few. With no files on disk, one synthetic path.
   */
  readonly paths: readonly string[];
}

export interface Harm extends Affected {
  readonly kind: HarmKind;
}

/** What the gate says of one fix. */
export interface GateResult {
  /**
   * - `useless`: the fix does not do what it is for, and is not offered
   * - `harmful`: the user must be told of the harm, and agree
   * - `unsure`: the fix is offered, but never made unasked
   * - `unsafe`: as a repair, the fix is made only with `--unsafe-fixes`, or once the user has seen its files
   * - `automatic`: the fix may be made unasked
   */
  readonly status: 'useless' | 'harmful' | 'unsure' | 'unsafe' | 'automatic';
  readonly harms: readonly Harm[];
  /** What could not be seen, if that could hide a harm. */
  readonly doubt: string | undefined;
  readonly difference: Difference;
  /** The first few of the files that the fix newly ignores, as absolute paths. */
  readonly newlyIgnored: readonly string[];
  /** For each tool, the files that the fix lets out although no `!` line gives their exact names. */
  readonly letOut: readonly Affected[];
  /** Set for a repair in a file whose tool's folder is not known. */
  readonly folderDoubt: FolderDoubt | undefined;
  /** The objection to this fix involves another fix that was judged with it, so this one might pass alone. */
  readonly involvesOtherFix: boolean;
}

/** A result of any status may be unsafe as well. */
export function isUnsafe({ letOut, folderDoubt }: Pick<GateResult, 'letOut' | 'folderDoubt'>): boolean {
  return letOut.length > 0 || !!folderDoubt;
}

const PATHS_NAMED = 5;

const ON_DISK: Readonly<Record<HarmKind, (tool: string, files: number) => string>> = {
  secret: (tool, files) => `${tool} would no longer leave out ${files === 1 ? 'a secret' : plural(files, 'secret')}`,
  tracked: (_, files) => `It covers ${plural(files, 'file')} that git tracks`,
  needed: (tool) => `${tool} would leave out what it needs`,
  freed: (_, files) => `It would also bring back ${plural(files, 'other file')}`,
  hidden: (_, files) => `It would also ignore ${plural(files, 'other file')}`,
};
const IN_FUTURE: Readonly<Record<HarmKind, (tool: string) => string>> = {
  secret: (tool) => `${tool} would no longer leave out a secret that is made later`,
  tracked: () => 'It covers files that git tracks',
  needed: (tool) => `${tool} would leave out what it needs`,
  freed: () => 'It would also bring back other files that are made later',
  hidden: () => 'It would also ignore other files that are made later',
};
const IN_BRIEF: Readonly<Record<HarmKind, string>> = {
  secret: 'a secret',
  tracked: 'covers tracked files',
  needed: 'leaves out a needed file',
  freed: 'may bring back other files',
  hidden: 'may ignore other files',
};

export const FOLDER_DOUBTS: Readonly<Record<FolderDoubt, string>> = {
  elsewhere: 'The tool seems to run in another folder, so the rule may be right as it is.',
  guessed: 'Nothing says in which folder the tool runs, so the rule may be right as it is.',
};

/** Files on disk weigh more than synthetic paths, and a secret more than all else. */
export function gravity({ harms }: GateResult): number {
  return harms.reduce((sum, { kind, files }) => sum + (kind === 'secret' ? 10 : 1) * (files ? 100 : 1), 0);
}

/** The start of a sentence, which the paths continue. */
export function harmHeading({ kind, tool, files }: Harm): string {
  return files ? ON_DISK[kind](tool, files) : IN_FUTURE[kind](tool);
}

/** The start of a sentence about files that are let out. */
export function letOutHeading({ tool, files }: Affected): string {
  return `${tool} would no longer leave out ${files ? plural(files, 'file') : 'files that are made later'}`;
}

/** Paths are given relative to `folder`. */
function withPaths(heading: string, { files, paths }: Affected, folder: string): string {
  const names = paths.slice(0, files ? PATHS_NAMED : 1).map((path) => relative(folder, path));
  if (!files) return `${heading}, such as ${quote(withStars(names[0]))}.`;
  const more = files > names.length ? ` and ${number(files - names.length)} more` : '';
  return `${heading}: ${names.map(quote).join(', ')}${more}.`;
}

export function harmInWords(harm: Harm, folder: string): string {
  return withPaths(harmHeading(harm), harm, folder);
}

/** The first reason why a repair is unsafe, if it is. */
export function riskInWords({ letOut, folderDoubt }: GateResult, folder: string): string | undefined {
  const first = letOut.find(({ files }) => files) ?? letOut.at(0);
  return first ? withPaths(letOutHeading(first), first, folder) : folderDoubt && FOLDER_DOUBTS[folderDoubt];
}

export function describeDifference({ ignored, kept }: Difference): string {
  const parts = [ignored && `ignores ${plural(ignored, 'more file')}`, kept && `brings back ${plural(kept, 'file')}`];
  return parts.filter(Boolean).join(', ') || "makes no difference to today's files";
}

/** The effect of a change and its gravest harm, short enough for a menu. */
export function resultInBrief(result: GateResult): string {
  const { difference, harms } = result;
  const [gravest] = harms;
  if (!gravest) return describeDifference(difference) + (isUnsafe(result) ? '; unsafe' : '');
  const verb = gravest.files ? 'exposes ' : 'may expose ';
  return `${describeDifference(difference)}; ${gravest.kind === 'secret' ? verb : ''}${IN_BRIEF[gravest.kind]}`;
}
