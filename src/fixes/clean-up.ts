// Finds the lines that change nothing today, tells those that never will from those that may, and plans their removal.
import { repeats } from '../checks/duplicates';
import { isFileComment, keepingComments } from '../checks/shared/comments';
import type { Line } from '../checks/shared/inspection';
import { nameOf } from '../checks/shared/wording';
import { PathJudge } from '../core/engine/path-steps';
import { type Entry, mayShareAPath, rulebook, type Rulebook, type Verdict } from '../core/engine/rule';
import { editedListing } from '../core/lines/listing-edits';
import { rulesOf } from '../core/lines/reader';
import { examplesOf, newFilesBelow } from '../core/lines/synthetic-paths';
import { number } from '../core/text/display';
import { applyEdits, type LineEdit, linesOf, replaceLine, withoutBom } from '../core/text/line-edits';
import { join } from '../core/text/paths';
import { inspect } from '../queries/check/inspection';
import { policyFor } from '../queries/check/policy';
import { startsElsewhere } from '../queries/count';
import { surveyOf, walk } from '../queries/walks';
import { isPersonal } from '../workspace/sources/place';
import { finalOf, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import { type Plan, PlanBuilder } from './plan';

/**
 * Why a line can go:
 * - `duplicate`, `covered`: other lines do its work for any file that could be made
 * - `shadowed`: other lines do its work for the files that exist today
 * - `unmatched`: it matches no file here
 */
export type Spareness = 'duplicate' | 'covered' | 'shadowed' | 'unmatched';

export interface SpareLine {
  readonly line: number;
  /** The line in the file. For an entry of a config file, `line` is instead its number among the entries. */
  readonly lineInText: number;
  readonly text: string;
  readonly kind: Spareness;
  readonly reason: string;
}

export function isSpareForGood(kind: Spareness): boolean {
  return kind === 'duplicate' || kind === 'covered';
}

/** Personal files are left out, since teammates do not have them. */
function sharedEntries(subject: Subject): Entry[] {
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

/** A longer comment at the top of a file is more likely to be about the whole file than about the first rules. */
const LONGEST_HEADING_AT_TOP = 2;

/** As many of these lines as can go together without changing the verdict on any file that exists. */
async function removable(final: Subject, lines: readonly number[], task: Task): Promise<number[]> {
  const entries = sharedEntries(final);
  const { groups } = await walk(surveyOf(final, entries), task);
  const whole = rulebook(entries);
  const verdicts = groups.map(({ steps }) => final.decider.decide(steps, whole).ignored);
  const changesNothing = (gone: ReadonlySet<number>): boolean => {
    const book = rulebook(entries, ({ entry }) => !gone.has(entry.ownLine));
    return groups.every(({ steps }, index) => final.decider.decide(steps, book).ignored === verdicts[index]);
  };
  if (changesNothing(new Set(lines))) return [...lines];
  const gone = new Set<number>();
  for (const line of [...lines].reverse()) {
    if (!changesNothing(gone.add(line))) gone.delete(line);
    await task.yield();
  }
  return lines.filter((line) => gone.has(line));
}

type LineKind = 'blank' | 'comment' | 'rule';

/** The comments that head nothing but removed rules, and the blank line between such a section and the next. */
function orphanedLines({ text, lines }: Subject, gone: ReadonlySet<number>): number[] {
  const texts = linesOf(withoutBom(text));
  const kinds = texts.map((line): LineKind => (line.trim() ? 'rule' : 'blank'));
  for (const { line, reading } of lines) {
    const isDirective = 'include' in reading || 'mode' in reading || isFileComment(texts[line - 1] ?? '');
    if (kinds[line - 1] === 'rule' && !isDirective && !rulesOf(reading).length) kinds[line - 1] = 'comment';
  }
  const endOfRun = (from: number, kind: LineKind): number => {
    let end = from;
    while (kinds[end] === kind) end++;
    return end;
  };
  const numbers = (from: number, end: number): number[] => Array.from({ length: end - from }, (_, at) => from + at + 1);

  const orphans: number[] = [];
  for (let start = endOfRun(0, 'blank'); start < kinds.length;) {
    const firstRule = endOfRun(start, 'comment');
    const end = endOfRun(firstRule, 'rule');
    const next = endOfRun(end, 'blank');
    const isPreamble = start === 0 && firstRule > LONGEST_HEADING_AT_TOP;
    if (end > firstRule && !isPreamble && numbers(firstRule, end).every((line) => gone.has(line))) {
      orphans.push(...numbers(start, firstRule));
      if (start === 0 || kinds[start - 1] === 'blank') orphans.push(...numbers(end, next));
    }
    start = next;
  }
  // With the last section gone, the blank lines before it separate nothing.
  const isGone = (line: number): boolean => gone.has(line) || orphans.includes(line);
  if (!isGone(kinds.length)) return orphans;
  for (let line = kinds.length; line > 0 && (isGone(line) || kinds[line - 1] === 'blank'); line--)
    if (!isGone(line)) orphans.push(line);
  return orphans;
}

function without(final: Subject, gone: ReadonlySet<number>): string {
  const { text, isConfig, listing } = final;
  const removals = (lines: Iterable<number>): LineEdit[] => Array.from(lines, (line) => replaceLine(line));
  if (isConfig && listing) return editedListing(listing, removals(gone));
  return applyEdits(text, keepingComments(text, removals([...gone, ...orphanedLines(final, gone)])));
}

/** Plans to remove the ticked lines, as far as the same files stay ignored. The subject must be a final one. */
export async function planCleanUp(final: Subject, ticked: readonly SpareLine[], task: Task): Promise<Plan> {
  const { workspace, request, file, text } = final;
  const numbers = ticked.map(({ line }) => line).sort((a, b) => a - b);
  const gone = new Set(await removable(final, numbers, task));
  const removed = ticked.filter(({ line }) => gone.has(line));
  const givesUp = removed.filter(({ kind }) => !isSpareForGood(kind)).map((line) => line.text);

  const builder = new PlanBuilder(workspace, { ...request.texts, [file]: text }, task);
  if (gone.size) await builder.propose(request, { texts: { [file]: without(final, gone) }, aim: { givesUp } });
  const needed = ticked.filter(({ line }) => !gone.has(line)).map(({ lineInText }) => number(lineInText));
  const notes = needed.length
    ? [`Kept line ${needed.join(', ')}: without it, other files would be ignored than now.`]
    : [];
  return builder.build({ done: removed.map((line) => line.text), notes });
}
