// What the gate says of a change, as plain data.
import { withStars } from '../../lines/made-up';
import { number, plural, quote } from '../../text/display';
import { relative } from '../../text/paths';

export interface Difference {
  readonly ignored: number;
  readonly kept: number;
}

/**
 * - `secret`: a secret would no longer be left out
 * - `tracked`: a rule would cover a file that git tracks
 * - `needed`: a run would leave out something that it needs
 * - `freed`, `hidden`: a file would come back, or be ignored, that the change is not meant for
 */
export const HARMS = ['secret', 'tracked', 'needed', 'freed', 'hidden'] as const;
export type HarmKind = (typeof HARMS)[number];

export interface Harm {
  readonly kind: HarmKind;
  readonly tool: string;
  /** How many files on disk it strikes. With none, it would strike files that are made later. */
  readonly files: number;
  /** Absolute. All of them for `tracked`, and else the first few. They are made up if there are no files. */
  readonly paths: readonly string[];
}

/**
 * - `useless`: it does not do what it is for, and is not offered
 * - `harmful`: the user must be told of the harm, and agree
 * - `unsure`: it is offered, but never made unasked
 */
export type Judgement = 'useless' | 'harmful' | 'unsure' | 'automatic';

export interface Ruling {
  readonly judgement: Judgement;
  readonly harms: readonly Harm[];
  /** What could not be seen, if that could hide a harm. */
  readonly doubt: string | undefined;
  readonly difference: Difference;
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

/** Real files weigh more than made-up ones, and a secret more than all else. */
export function gravity({ harms }: Ruling): number {
  return harms.reduce((sum, { kind, files }) => sum + (kind === 'secret' ? 10 : 1) * (files ? 100 : 1), 0);
}

/** Paths are given relative to `folder`. */
export function harmInWords({ kind, tool, files, paths }: Harm, folder: string): string {
  const names = paths.slice(0, files ? PATHS_NAMED : 1).map((path) => relative(folder, path));
  if (!files) return `${IN_FUTURE[kind](tool)}, such as ${quote(withStars(names[0]))}.`;
  const more = files > names.length ? ` and ${number(files - names.length)} more` : '';
  return `${ON_DISK[kind](tool, files)}: ${names.map(quote).join(', ')}${more}.`;
}

export function describeDifference({ ignored, kept }: Difference): string {
  const parts = [ignored && `ignores ${plural(ignored, 'more file')}`, kept && `brings back ${plural(kept, 'file')}`];
  return parts.filter(Boolean).join(', ') || "makes no difference to today's files";
}

/** The effect of a change and its gravest harm, short enough for a menu. */
export function effectInWords({ difference, harms }: Ruling): string {
  const [gravest] = harms;
  if (!gravest) return describeDifference(difference);
  const verb = gravest.files ? 'exposes ' : 'may expose ';
  return `${describeDifference(difference)}; ${gravest.kind === 'secret' ? verb : ''}${IN_BRIEF[gravest.kind]}`;
}
