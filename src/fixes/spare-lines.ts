// Finds the lines that change nothing today, and tells those that never will from those that may.
import { repeats } from '../checks/duplicates';
import { nameOf } from '../checks/places';
import type { Line } from '../checks/problem';
import { PathJudge } from '../core/engine/path-steps';
import { type Entry, mayShareAPath, rulebook, type Rulebook, type Verdict } from '../core/engine/rule';
import { examplesOf, newFilesBelow } from '../core/lines/synthetic-paths';
import { join } from '../core/text/paths';
import { inspect } from '../queries/check/inspection';
import { policyFor } from '../queries/check/policy';
import { startsElsewhere } from '../queries/count';
import { isPersonal } from '../workspace/sources/place';
import { finalOf, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';

/**
 * - `duplicate`, `covered`: other lines do its work for any file that could be made
 * - `shadowed`: they do for the files that exist today
 * - `unmatched`: no such file exists here
 */
export type Spareness = 'duplicate' | 'covered' | 'shadowed' | 'unmatched';

export interface SpareLine {
  readonly line: number;
  /** For an entry of a config file, whose `line` is its number among the entries. */
  readonly lineInText: number;
  readonly text: string;
  readonly kind: Spareness;
  readonly reason: string;
}

export function isSpareForGood(kind: Spareness): boolean {
  return kind === 'duplicate' || kind === 'covered';
}

/** Personal files are left out, since teammates do not have them. */
export function sharedEntries(subject: Subject): Entry[] {
  return subject.entries.filter(({ file, role }) => role === 'own' || !isPersonal(subject, file));
}

/** Looks for the earlier rule that covers all that a line could ever match. */
class Covers {
  private readonly entries: readonly Entry[];
  private readonly judge: PathJudge;
  private readonly whole: Rulebook;
  private readonly negations: readonly { entry: Entry; order: number }[];
  private readonly orderOfLine = new Map<number, number>();

  constructor(private readonly final: Subject) {
    this.entries = sharedEntries(final);
    this.judge = new PathJudge(this.entries, final.decider);
    this.whole = rulebook(this.entries);
    this.negations = this.entries.flatMap((entry, order) => (entry.rule.negated ? [{ entry, order }] : []));
    this.entries.forEach(({ ownLine }, order) => this.orderOfLine.has(ownLine) || this.orderOfLine.set(ownLine, order));
  }

  of({ line, rules, isRegex }: Line): Entry | undefined {
    const order = this.orderOfLine.get(line) ?? 0;
    const before: Rulebook = {
      live: (placed) => placed.order < order && this.whole.live(placed),
      sweeping: this.whole.sweeping,
    };
    const paths = rules.flatMap(examplesOf).flatMap(({ path, on }) => {
      const full = join(this.final.root, path);
      return [...(on === 'folder' ? [] : [full]), ...(on === 'file' ? [] : newFilesBelow(full))];
    });
    const verdicts = paths.map((path) => this.final.decider.decide(this.judge.steps(path, false), before));
    // Examples speak for all that a glob matches, but not for a regular expression.
    if (isRegex || !verdicts.every((verdict) => verdict.ignored && this.holdsAlways(verdict, order))) return undefined;
    return verdicts.at(0)?.by?.entry;
  }

  /** The covering rule has no blind spot that the examples could miss, and no negation can undo it. */
  private holdsAlways({ by }: Verdict, order: number): boolean {
    if (!by || /\[[!^]|!\(/.test(by.entry.text)) return false;
    const own = this.entries[order].rule;
    const coversPathItself = this.coversSameStep(by.entry, this.entries[order]);
    return !this.negations.some(({ entry, order: at }) => {
      if (at < by.order) return false;
      if (!this.final.decider.prunes) return at < order;
      // A later negation overrides both rules alike, unless it can reopen a folder that the covering one excludes.
      if (coversPathItself)
        return at < order && mayShareAPath(entry.rule, by.entry.rule) && mayShareAPath(entry.rule, own);
      return mayShareAPath(entry.rule, by.entry.rule);
    });
  }

  private coversSameStep(cover: Entry, own: Entry): boolean {
    return examplesOf(own.rule).every(({ path, on }) =>
      (on === 'any' ? [false, true] : [on === 'folder']).every((isFolder) => {
        const hits = this.judge.steps(join(own.base, path), isFolder).at(-1)?.hits ?? [];
        return hits.some(({ entry }) => entry === cover);
      }),
    );
  }
}

/** The lines that change nothing where they stand. */
export async function spareLines(subject: Subject, task: Task): Promise<SpareLine[]> {
  const policy = await policyFor(subject.workspace, subject.request, subject.root, {});
  const { lines, complete, mayQuote } = await inspect(subject, policy, task);
  const [repeated, covers] = [repeats(lines), new Covers(await finalOf(subject))];
  const kindOf = (line: Line): Pick<SpareLine, 'kind' | 'reason'> | undefined => {
    // An entry that is idle, or that starts outside the project, is not spare for matching nothing here.
    if (line.item && (line.item.idle || startsElsewhere(subject, line.item))) return undefined;
    const first = repeated.get(line);
    if (first) return { kind: 'duplicate', reason: `Repeats line ${first.item?.line ?? first.line}.` };
    const state = line.counts?.state;
    if (state !== 'shadowed' && state !== 'unmatched') return undefined;
    const cover = line.counts?.negated ? undefined : covers.of(line);
    if (cover) return { kind: 'covered', reason: `Always covered by ${nameOf(cover, { ...subject, mayQuote })}.` };
    if (!complete) return undefined;
    if (state === 'shadowed')
      return { kind: state, reason: 'Ignores nothing new today, but may once files are added.' };
    return { kind: state, reason: "Matches nothing here, but may on a teammate's machine." };
  };
  const spare: SpareLine[] = [];
  for (const line of lines) {
    const found = kindOf(line);
    if (found) spare.push({ line: line.line, lineInText: line.item?.line ?? line.line, text: line.text, ...found });
    await task.yield();
  }
  return spare;
}
