// Counts what each line of a rule file does: how many files it adds to the ignored set, removes from it, or leaves
// alone.
import type { Group, Grouping } from './grouping';
import {
  type Decider,
  type Entry,
  type Hit,
  type Placed,
  rulebook,
  type Rulebook,
  type Step,
  type Verdict,
} from './rule';

type LineState = 'adds' | 'negation' | 'shadowed' | 'empty' | 'unmatched' | 'invalid';
export const EFFECTS = ['added', 'removed', 'already', 'notInSet', 'blocked'] as const;
export type Effect = (typeof EFFECTS)[number];

export interface LineCounts extends Record<Effect, number> {
  readonly line: number;
  readonly negated: boolean;
  state: LineState;
  total: number;
}

interface Counts {
  readonly files: number;
  /** The number of files that are ignored after the last line. */
  readonly ignored: number;
  readonly lines: readonly LineCounts[];
}

interface LineEffect {
  readonly effect: Effect | undefined;
  readonly after: Verdict;
}

/** Answers "what if the file ended at line k" for the groups of one list of entries. */
export class Prefixes {
  /** The lines whose rule can change the verdict on files that it does not match, in ascending order. */
  readonly sweepingLines: readonly number[];
  private readonly sweeping: readonly Placed[];
  private readonly books = new Map<number, Rulebook>();

  constructor(
    entries: readonly Entry[],
    private readonly decider: Decider,
  ) {
    this.sweeping = rulebook(entries).sweeping;
    this.sweepingLines = [...new Set(this.sweeping.map(({ entry }) => entry.ownLine))]
      .filter(Boolean)
      .sort((a, b) => a - b);
  }

  verdict(steps: readonly Step[], lastLine: number): Verdict {
    let book = this.books.get(lastLine);
    if (!book) {
      const live = ({ entry }: Placed): boolean => entry.ownLine <= lastLine && !entry.unread && entry.role !== 'final';
      this.books.set(lastLine, (book = { live, sweeping: this.sweeping.filter(live) }));
    }
    return this.decider.decide(steps, book);
  }

  effect(steps: readonly Step[], line: number, before: Verdict = this.verdict(steps, line - 1)): LineEffect {
    const after = this.verdict(steps, line);
    if (before.ignored !== after.ignored) return { effect: after.ignored ? 'added' : 'removed', after };
    const cover = coveringEntry(steps, line);
    if (!cover || isOutOfSight(cover, after)) return { effect: undefined, after };
    if (!cover.rule.negated) return { effect: after.ignored ? 'already' : 'blocked', after };
    if (!after.ignored) return { effect: 'notInSet', after };
    const blocked = after.heldAt || after.overruled || cover.unread || after.by?.entry.role === 'forced';
    return { effect: blocked ? 'blocked' : 'already', after };
  }
}

/**
 * Whether an allow-list's entry matches only inside a folder that the tool's built-in rules keep it out of. The entry
 * `dist` also matches each `dist` in node_modules, but nobody means those files, so they are not counted.
 */
function isOutOfSight({ allowList }: Entry, { heldAt, by }: Verdict): boolean {
  return !!allowList && !!heldAt && by?.entry.file === undefined;
}

/** The entry of this line that matches the path or a folder above it. Of several, the one of highest precedence. */
export function coveringEntry(steps: readonly Step[], line: number): Entry | undefined {
  let last: Placed | undefined;
  for (let index = 0; index < steps.length; index++) {
    const { hits } = steps[index];
    for (let at = 0; at < hits.length; at++) {
      const hit = hits[at];
      if (hit.entry.ownLine === line && !hit.test.steers && hit.order >= (last?.order ?? 0)) last = hit;
    }
  }
  return last?.entry;
}

/**
 * Inserts a line into an ascending list, unless it is there. The list is usually short, and `sort` is slow on short
 * lists.
 */
function addInOrder(lines: number[], line: number): void {
  let place = lines.length;
  while (place > 0 && lines[place - 1] > line) place--;
  if (place > 0 && lines[place - 1] === line) return;
  for (let at = lines.length; at > place; at--) lines[at] = lines[at - 1];
  lines[place] = line;
}

/**
 * Whether both hits only let the tool into a folder, in the same way, so that only the earlier line can change a
 * verdict. Every entry below `src` in a long allow-list has such a hit on `src`.
 */
function enterFolderAlike({ test, entry }: Hit, other: Hit): boolean {
  if (!test.onlyUndoes || !other.test.onlyUndoes) return false;
  const { rule, base, unread, role } = other.entry;
  const isSameKind = rule.negated === entry.rule.negated && rule.sort === entry.rule.sort;
  return isSameKind && base === entry.base && unread === entry.unread && role === entry.role;
}

/** The only lines at which a group's verdict can change, in ascending order. */
function linesOfInterest({ steps }: Group, sweepingLines: readonly number[]): number[] {
  const lines = sweepingLines.slice();
  for (let index = 0; index < steps.length; index++) {
    const { hits } = steps[index];
    for (let at = 0; at < hits.length; at++) {
      let line = hits[at].entry.ownLine;
      while (at + 1 < hits.length && enterFolderAlike(hits[at], hits[at + 1]))
        line = Math.min(line, hits[++at].entry.ownLine);
      if (line) addInOrder(lines, line);
    }
  }
  return lines;
}

/**
 * Adds a group's files to the rows of the lines that affect them, and returns whether the files are ignored before the
 * first line.
 */
function tally(group: Group, prefixes: Prefixes, rows: ReadonlyMap<number, LineCounts>): boolean {
  const first = prefixes.verdict(group.steps, 0);
  const lines = linesOfInterest(group, prefixes.sweepingLines);
  for (let at = 0, before = first; at < lines.length; at++) {
    const { effect, after } = prefixes.effect(group.steps, lines[at], before);
    const row = rows.get(lines[at]);
    if (effect && row) row[effect] += group.files;
    before = after;
  }
  return first.ignored;
}

export function countLines(entries: readonly Entry[], grouping: Grouping, decider: Decider): Counts {
  const rows = new Map<number, LineCounts>();
  for (const entry of entries) {
    const line = entry.ownLine;
    if (!line) continue;
    const state = entry.rule.invalid ? 'invalid' : 'unmatched';
    const row: LineCounts = rows.get(line) ?? {
      line,
      negated: entry.rule.negated,
      state,
      added: 0,
      removed: 0,
      already: 0,
      notInSet: 0,
      blocked: 0,
      total: 0,
    };
    if (row.state === 'unmatched' && grouping.matched.has(entry) && !entry.allowList) row.state = 'empty';
    rows.set(line, row);
  }

  const prefixes = new Prefixes(entries, decider);
  let files = 0;
  let ignored = 0;
  for (const group of grouping.groups) {
    files += group.files;
    if (tally(group, prefixes, rows)) ignored += group.files;
  }

  const lines = [...rows.values()].sort((a, b) => a.line - b.line);
  for (const row of lines) {
    row.total = ignored += row.added - row.removed;
    if (row.state === 'invalid' || !EFFECTS.some((effect) => row[effect])) continue;
    const idle = row.negated ? 'negation' : 'shadowed';
    row.state = row.added ? 'adds' : idle;
  }
  return { files, ignored, lines };
}
