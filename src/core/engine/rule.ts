// The engine's vocabulary: a line compiles to rules, a rule in its file is an entry, an entry that matches is a hit,
// the hits on one prefix of a path are a step, and a decider turns a path's steps into a verdict.
import type { Columns } from '../text/fields/field';
import type { Pattern } from './pattern';

/** One pattern of a rule, and the kind of path that it applies to. */
export interface Test {
  readonly pattern: Pattern;
  readonly on: 'file' | 'folder' | 'any';
  /** Handed to the dialect with each hit. */
  readonly tag?: string;
  /** A hit steers the tool's walk, but does not mean that the line covers the path. */
  readonly steers?: boolean;
  /** A hit only undoes other hits on the same folder, so a folder without other hits needs no step. */
  readonly onlyUndoes?: boolean;
}

/** What one line means, wherever it stands. */
export interface Rule {
  readonly negated: boolean;
  readonly tests: readonly Test[];
  /** The rule can change the verdict on files that it does not hit. */
  readonly sweeps?: boolean;
  /** A tag that only the rule's dialect interprets, such as the list that the rule belongs to. */
  readonly sort?: string;
  /** What the line does, where its tests do not tell. */
  readonly meaning?: string;
  readonly invalid?: Fault;
}

/** Whether the rule matches at any depth. */
export function floats({ tests }: Rule): boolean {
  return tests.some(({ pattern, steers }) => pattern.floats && !steers);
}

export function patternsOf(rules: readonly Rule[]): Pattern[] {
  return rules.flatMap(({ tests }) => tests.map(({ pattern }) => pattern));
}

/** Whether both rules could match one path. True in doubt. */
export function mayShareAPath(a: Rule, b: Rule): boolean {
  return a.tests.some(({ pattern }) => b.tests.some((other) => pattern.mayShareAPath(other.pattern)));
}

/** Why a line is invalid. */
interface Fault {
  readonly cause: string;
  /** The tool stops, where it would otherwise skip the line. */
  readonly fatal: boolean;
}

/** Where an entry stands against the file being counted. `workspace/sources/precedence.ts` gives each its role. */
export type Role = 'default' | 'forced' | 'inherited' | 'own' | 'final';

/** A rule in its place. A list of entries runs from the lowest precedence to the highest. */
export interface Entry {
  readonly rule: Rule;
  readonly text: string;
  /** The file that the rule is written in. Undefined for a built-in rule. */
  readonly file: string | undefined;
  readonly line: number;
  /** Where on the line, for an entry of a config's list. */
  readonly columns?: Columns;
  /** The folder that its patterns are relative to. */
  readonly base: string;
  readonly role: Role;
  /**
   * The line of the counted file that brings the rule in, or 0. In a config file, each entry is numbered as a line of
   * its own.
   */
  readonly ownLine: number;
  /**
   * The allow-list that the entry belongs to. With no `file`, the entry is the one that leaves out all that the list
   * does not name.
   */
  readonly allowList?: { readonly name: string; readonly file: string; readonly line: number };
  /** The tool does not read the entry's file here, so the entry matches files but decides nothing. */
  readonly unread?: boolean;
}

export interface Placed {
  readonly entry: Entry;
  /** The entry's index in the list of entries, and so its precedence. */
  readonly order: number;
}

/** One of an entry's tests, where it matches a path. */
export interface Hit extends Placed {
  readonly test: Test;
  readonly baseDepth: number;
}

/** Whether the hits on a folder are worth a step. */
export function needAStep(hits: readonly Hit[]): boolean {
  return hits.some(({ test }) => !test.onlyUndoes);
}

/** Sorts hits in place, by rising precedence. Most lists are sorted already, and a call of `sort` is slow even then. */
export function byPrecedence(hits: Hit[]): Hit[] {
  for (let at = 1; at < hits.length; at++)
    if (hits[at].order < hits[at - 1].order) return hits.sort((a, b) => a.order - b.order);
  return hits;
}

/** The hits on one prefix of a path, by rising precedence. */
export interface Step {
  readonly hits: readonly Hit[];
  readonly isFolder: boolean;
  /** The number of names in the absolute path. In a group it is 0, unless the decider asks for depths. */
  readonly depth: number;
}

export interface Verdict {
  readonly ignored: boolean;
  /** The entry that decides. */
  readonly by?: Placed;
  /** The excluded folder that decides, where no later line can reach the file. */
  readonly heldAt?: Step;
  /** Another list decides, which no line of this file can undo. */
  readonly overruled?: boolean;
}

/** The entries that a decider may use for one verdict. */
export interface Rulebook {
  /** Whether an entry takes part in this decision. */
  readonly live: (placed: Placed) => boolean;
  /** The live entries whose rule sweeps. */
  readonly sweeping: readonly Placed[];
}

/** How hits become a verdict. Folders without hits are left out of `steps`; the last step is the path itself. */
export interface Decider {
  readonly decide: (steps: readonly Step[], book: Rulebook) => Verdict;
  /** Nothing below an ignored folder can be brought back. */
  readonly prunes?: boolean;
  readonly needsDepth?: boolean;
  /**
   * Whether a verdict can depend on the depth of this step. If absent, the depth of every step matters. `hasInnerRules`
   * says that the rules are based in more than one folder.
   */
  readonly depthMatters?: (step: Step, hasInnerRules: boolean) => boolean;
  /** A folder with the same hits as the step before it never changes a verdict, unless its depth matters. */
  readonly ignoresRepeats?: boolean;
}

export function rulebook(entries: readonly Entry[], wanted: Rulebook['live'] = () => true): Rulebook {
  const live = (placed: Placed): boolean => !placed.entry.unread && wanted(placed);
  const sweeping: Placed[] = [];
  entries.forEach((entry, order) => {
    if (entry.rule.sweeps && live({ entry, order })) sweeping.push({ entry, order });
  });
  return { live, sweeping };
}

/**
 * V8 optimises a function for the hidden classes of the objects that it has met, and throws the code away when it meets
 * another. That would happen in the middle of a keystroke, so every rule, entry and verdict that a count reads is made
 * by the three functions below, with all fields in one order.
 */
export function newRule({ negated, tests, sweeps, sort, meaning, invalid }: Rule): Rule {
  return { negated, tests, sweeps, sort, meaning, invalid };
}

export function newEntry({ rule, text, file, line, columns, base, role, ownLine, allowList, unread }: Entry): Entry {
  return { rule, text, file, line, columns, base, role, ownLine, allowList, unread };
}

export function newVerdict(ignored: boolean, by?: Placed, heldAt?: Step, overruled?: boolean): Verdict {
  return { ignored, by, heldAt, overruled };
}
