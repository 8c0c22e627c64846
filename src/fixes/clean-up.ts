import { rulebook } from '../core/engine/rule';
import { editedListing } from '../core/lines/listing-edits';
import { rulesOf } from '../core/lines/reader';
import { number } from '../core/text/display';
import { applyEdits, type LineEdit, linesOf, replaceLine, withoutBom } from '../core/text/line-edits';
import { isFileComment, keepingComments } from '../policy/comments';
import { surveyOf, walk } from '../queries/walks';
import type { Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import { Draft, type Plan } from './plan';
import { isSpareForGood, sharedEntries, type SpareLine } from './spare-lines';

/** A longer comment at the top of a file is more likely to be about the whole of it. */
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

type Kind = 'blank' | 'comment' | 'rule';

/** The comments that head nothing but removed rules, and the blank line that parted such a section from the next. */
function orphanedLines({ text, lines }: Subject, gone: ReadonlySet<number>): number[] {
  const texts = linesOf(withoutBom(text));
  const kinds = texts.map((line): Kind => (line.trim() ? 'rule' : 'blank'));
  for (const { line, reading } of lines) {
    const isDirective = 'include' in reading || 'mode' in reading || isFileComment(texts[line - 1] ?? '');
    if (kinds[line - 1] === 'rule' && !isDirective && !rulesOf(reading).length) kinds[line - 1] = 'comment';
  }
  const endOfRun = (from: number, kind: Kind): number => {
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
  // With the last section gone, the blank lines before it part nothing.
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

  const draft = new Draft(workspace, { ...request.texts, [file]: text }, task);
  if (gone.size) await draft.propose(request, { [file]: without(final, gone) }, { givesUp });
  const needed = ticked.filter(({ line }) => !gone.has(line)).map(({ lineInText }) => number(lineInText));
  const notes = needed.length
    ? [`Kept line ${needed.join(', ')}: without it, other files would be ignored than now.`]
    : [];
  return { changes: draft.changes, rulings: draft.rulings, done: removed.map((line) => line.text), notes };
}
