// What the tool would do without one line. The file is read again, since the line may keep the tool out of a folder that
// has an ignore file of its own, or be the last entry of a list.
import type { Survey } from '../core/engine/grouping';
import type { Entry, Step } from '../core/engine/rule';
import { editedListing } from '../core/lines/listing-edits';
import { applyEdits, replaceLine } from '../core/text/line-edits';
import { openAt, type Subject } from '../workspace/sources/subject';
import { comparison, type Comparison } from './walks';

/**
 * What the tool would do without one line. The rules are read again, since the line may keep the tool out of a folder
 * that has an ignore file of its own, or be the last entry of a list.
 */
export class LineDeletion {
  private readonly both: Comparison;

  private constructor(
    private readonly subject: Subject,
    private readonly without: Subject,
    private readonly line: number,
  ) {
    this.both = comparison(subject, without);
  }

  /** The subject must have been opened for the `final` purpose. */
  static async of(subject: Subject, line: number): Promise<LineDeletion> {
    const { isConfig, listing } = subject;
    const edits = [replaceLine(line)];
    const text = isConfig && listing ? editedListing(listing, edits) : applyEdits(subject.text, edits);
    const without = await openAt(subject, 'final', { text, skipsUnreadable: true });
    return new LineDeletion(subject, without, line);
  }

  /** A survey whose groups have the hits of the rules both with and without the line. */
  get survey(): Survey {
    return this.both.survey;
  }

  /** False if a rule file that would then count cannot be read. */
  get isKnown(): boolean {
    return this.without.unreadable.length <= this.subject.unreadable.length;
  }

  /** A group's steps as they are with the line. */
  presentSteps(steps: readonly Step[]): Step[] {
    return steps.map((step) => ({ ...step, hits: step.hits.filter((hit) => !this.both.isOfSecond(hit)) }));
  }

  wouldIgnore(steps: readonly Step[]): boolean {
    return this.both.secondOf(steps).ignored;
  }

  /** The rule that would decide on a group's files or, if none does, on the folder that the line matches. */
  decidingRule(steps: readonly Step[]): Entry | undefined {
    const { both, line } = this;
    const by = both.secondOf(steps).by;
    if (by) return by.entry;
    const matched = this.presentSteps(steps).findLastIndex(({ hits }) =>
      hits.some(({ entry }) => entry.ownLine === line),
    );
    return matched < 0 ? undefined : both.secondOf(steps.slice(0, matched + 1)).by?.entry;
  }

  /** Finds the same rule in the present file, as the deletion moves the later lines up. */
  atPresentPlace(rule: Entry): Entry {
    const { entries, file } = this.subject;
    if (rule.file !== file) return rule;
    const from = rule.ownLine < this.line ? rule.ownLine : rule.ownLine + 1;
    return entries.find((each) => each.file === file && each.ownLine >= from && each.text === rule.text) ?? rule;
  }
}
