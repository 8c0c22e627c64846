// What a check reports.
import type { Columns } from '../../core/text/fields/field';
import type { Location } from '../../runs/run';
import type { Code, Severity } from './codes';
import type { Fix } from './fix';
import type { Remedy } from './remedy';

/** Another place that a problem has to do with. */
export interface Related extends Location {
  readonly message: string;
}

/** The parts of a message about one secret, from which policy/grouping.ts makes a message about several. */
interface SecretWording {
  /** The id of the run that lets the secret out. */
  readonly run: string;
  /** That run's title, if the run ships a secret that git commits too. */
  readonly shipper?: string;
  /** The file, as a message names it. */
  readonly name: string;
  /** Continues the name: `holds a private key`. */
  readonly says: string;
  /** A message about several secrets reads "3 files BEFORE: a, b and c.AFTER". */
  readonly ofSeveral: readonly [before: string, after: string];
}

export interface Problem<C extends Code = Code> {
  /** Set if the problem is shown in another file than the one that was checked. */
  readonly file?: string;
  readonly line: number;
  /** The range on the line, as for an entry of a config's list. */
  readonly columns?: Columns;
  /** The problem is about no line in particular, so none is marked or quoted, and `line` is 1. */
  readonly isOfWholeFile?: boolean;
  /**
   * Where the problem would be mended, if it is shown elsewhere. A leaked `.env` is shown on `.env`, and its home is the ignore
   * file that lacks a rule. The editor also shows a problem in its home, and a comment or an entry of `accept` works there too.
   */
  readonly home?: Location;
  readonly related?: readonly Related[];
  /** Set for a problem about secrets. */
  readonly secret?: SecretWording;
  /** Further lines that are part of the same fault, and so get no problem of their own. */
  readonly otherLines?: readonly number[];
  readonly code: C;
  readonly severity: Severity;
  readonly message: string;
  /** Changes that may mend the problem, the plainest first. A function puts off the work until the fixes are wanted. */
  readonly fixes?: readonly Fix[] | (() => readonly Fix[]);
  /** The repair of a problem of a run, which may change another file or create one. `--fix` never makes it. */
  readonly remedy?: Remedy;
  /** The files that git must stop tracking, where no rule can mend the problem. */
  readonly untrack?: readonly string[];
  /** The files that the problem is about, by which a project can accept it. A folder ends in a slash. */
  readonly paths?: readonly string[];
  /** Several files or runs may report the same thing. Of the problems with one key, only the gravest is shown. */
  readonly duplicateKey?: string;
  /** Checking was cut short, as without git or past a limit, so any other problem may have been missed. */
  readonly isCutShort?: boolean;
}

export interface FileProblem extends Problem {
  readonly file: string;
}

/** The place of a problem that is about no line in particular. */
export const WHOLE_FILE = { line: 1, isOfWholeFile: true } as const;

export function fixesOf({ fixes = [] }: Problem): readonly Fix[] {
  return typeof fixes === 'function' ? fixes() : fixes;
}

/** The fields that put a problem at this location. */
export function at({
  file,
  line,
  columns,
}: Location): Pick<FileProblem, 'file' | 'line' | 'columns' | 'isOfWholeFile'> {
  return line ? { file, line, ...(columns && { columns }) } : { file, ...WHOLE_FILE };
}
