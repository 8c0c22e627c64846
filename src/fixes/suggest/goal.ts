// What an ignore file is to achieve, whatever its syntax.
import type { Entry } from '../../core/engine/rule';
import { looseEntry, Probe } from '../../core/lines/probe';
import type { Need } from '../../runs/run';
import { git } from '../../tools/git/dialect';
import type { Subject } from '../../workspace/sources/subject';

export interface Reason {
  /** The heading under which the rules for this reason are written. */
  readonly group: string;
  readonly why: string;
  /** In git's syntax, relative to the ignore file's folder. Empty where no rule in that folder can say the same. */
  readonly globs: readonly string[];
}

export interface Goal {
  /**
   * The ignore file with the text that the rules will be added to, and with all else that the tool reads on every
   * machine.
   */
  readonly subject: Subject;
  /** Rules in git's syntax. What git would hide with them is to be left out. */
  readonly wanted: readonly Entry[];
  /** For each wanted rule that is no negation, in the order in which the rules are to be written. */
  readonly reasons: ReadonlyMap<Entry, Reason>;
  /** Paths that are not on disk, and that the project is likely to get. */
  readonly expected: readonly string[];
  readonly needs: readonly Need[];
  /** The needs of which git would hide everything. */
  readonly hiddenNeeds: ReadonlySet<Need>;
  /** The files that `check` says would ship as secrets, whatever their names. */
  readonly secrets: ReadonlySet<string>;
  /** Why a file must stay although the wanted rule covers it. */
  spares(folder: string, name: string, rule: Entry): 'tracked' | 'placeholder' | 'data' | undefined;
  readonly notes: readonly string[];
}

export function gitProbe({ workspace }: Subject): Probe {
  return new Probe(workspace.reader, git, { mode: '' });
}

/** Lines in git's syntax, as if they stood in the subject's folder. */
export function gitEntries(subject: Subject, line: string): Entry[] {
  return subject.workspace.reader.line(git, line, subject.context).map((rule) => looseEntry(rule, line, subject.root));
}

/** A path as it stands behind a slash in git's syntax. */
export function escapedForGit(path: string): string {
  return path.replace(/[\\*?[]| $/g, '\\$&');
}
