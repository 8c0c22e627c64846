// Explains one line for the hover: what it means, which files it acts on, and what deleting it would change.
import { type Effect, Prefixes } from '../core/engine/counts';
import type { Group, Survey } from '../core/engine/grouping';
import type { Entry, Step } from '../core/engine/rule';
import { editedListing } from '../core/lines/listing-edits';
import { faultOf, meaningOf } from '../core/lines/meaning';
import { quote } from '../core/text/display';
import { applyEdits, replaceLine } from '../core/text/line-edits';
import { basename, dirname } from '../core/text/paths';
import { isPersonal } from '../workspace/sources/place';
import { openAt, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import { countsShipped } from './count';
import { coverageTest, trackedOf } from './files';
import { comparison, type Comparison, PathCache, perGroup, Samples, verdicts, walk } from './walks';

const SAMPLES = 5;
const MOST_RELATED = 6;
const MOST_SUCCESSORS = 5;

export interface RulePlace {
  readonly file: string | undefined;
  readonly line: number;
  readonly text: string;
}

export interface RelatedRule extends RulePlace {
  readonly relation: 'shadowed' | 'blocked' | 'undone';
  files: number;
}

/** A rule that would do the line's work on some of its files, if the line were deleted. */
export interface Successor extends RulePlace {
  readonly files: number;
  /** The rule stands in one of git's personal files, which teammates do not have. */
  readonly isPersonal: boolean;
}

export interface LineExplanation {
  readonly root: string;
  readonly meaning: string;
  readonly fault: string | undefined;
  readonly complete: boolean;
  readonly negated: boolean;
  readonly effects: Readonly<Record<Effect, number>>;
  /** The files that are ignored up to this line or, where a list names what goes in, that ship. */
  readonly total: number;
  readonly isShipping: boolean;
  readonly covered: number;
  /** Some of the covered files. Files that the line acts on come first. */
  readonly samples: readonly string[];
  readonly related: readonly RelatedRule[];
  /** How many of the covered files git tracks. Undefined without git. */
  readonly tracked: number | undefined;
  /** How many files would become ignored, or kept. Files that git tracks are not counted. */
  readonly ifDeleted: { readonly ignored: number; readonly kept: number };
  /** False where files or rules that bear on a deletion could not be read. */
  readonly isDeletionKnown: boolean;
  /** The successors with the most files. `moreSuccessors` counts the others. */
  readonly successors: readonly Successor[];
  readonly moreSuccessors: number;
}

export function placeOfRule({ file, line, text }: Entry): RulePlace {
  return { file, line, text };
}

/**
 * A line of several words, as in .cvsignore, has a rule for each. A config's entry may have several rules, which all
 * mean the same.
 */
function meaningInWords({ isConfig, format, lines, file, root }: Subject, own: readonly Entry[]): string {
  const { text, base, ownLine } = own[0];
  const idle = isConfig ? lines[ownLine - 1].item?.idle : undefined;
  if (idle) return `This entry is not counted (${idle})`;
  const isAnchored = isConfig && !!format.config?.isAnchored && own[0].rule.negated && !text.startsWith('**');
  const start = format.packageFile ? root : base;
  const folder = start === dirname(file) ? undefined : `the folder ${quote(basename(start) || start)}`;
  if (isConfig) return meaningOf(own[0], { isAnchored, folder });
  const words = own.length > 1 ? text.trim().split(/\s+/) : [text];
  return own
    .slice(0, 3)
    .map(({ rule }, at) => meaningOf({ rule, text: words[at] ?? text }, { folder }))
    .join('. ');
}

/**
 * False for the two rules that are written nowhere: the one by which an allow-list leaves out all else, and a dialect's
 * preamble.
 */
function canBeNamed({ file, allowList, text }: Entry): boolean {
  return file !== undefined || (!allowList && text !== '');
}

/**
 * What the tool would do without one line. The rules are read again, since the line may keep the tool out of a folder
 * that has an ignore file of its own, or be the last entry of a list.
 */
class LineDeletion {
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

/** What becomes of one group's files. */
interface GroupOutcome {
  readonly effect: Effect | undefined;
  readonly isCovered: boolean;
  readonly isIgnoredAfterLine: boolean;
  readonly isIgnored: boolean;
  readonly turnsIfDeleted: boolean;
  readonly relation?: { readonly relation: RelatedRule['relation']; readonly entry: Entry | undefined };
  readonly successor: Entry | undefined;
  /** How many of the files git tracks. The walk counts this up. */
  tracked: number;
}

function groupOutcomes(
  subject: Subject,
  line: number,
  negated: boolean,
  deletion: LineDeletion,
): (group: Group) => GroupOutcome {
  const prefixes = new Prefixes(subject.entries, subject.decider);
  const [covers, finalVerdict] = [coverageTest(subject, line), verdicts(subject)];
  return perGroup((group) => {
    const present = { ...group, steps: deletion.presentSteps(group.steps) };
    const [before, final] = [prefixes.verdict(present.steps, line - 1), finalVerdict(present)];
    const { effect, after } = prefixes.effect(present.steps, line, before);
    let relation: GroupOutcome['relation'];
    if (effect === 'already') relation = { relation: negated ? 'blocked' : 'shadowed', entry: before.by?.entry };
    else if (effect === 'blocked') relation = { relation: 'blocked', entry: after.by?.entry };
    else if (effect && final.ignored !== after.ignored) relation = { relation: 'undone', entry: final.by?.entry };
    const [isCovered, turnsIfDeleted] = [covers(present), deletion.wouldIgnore(group.steps) !== final.ignored];
    const isMeantToIgnore = effect === 'added' || (effect !== 'removed' && !negated);
    const isTakenOver = (isCovered || !!effect) && !turnsIfDeleted && final.ignored === isMeantToIgnore;
    return {
      effect,
      isCovered,
      isIgnoredAfterLine: after.ignored,
      isIgnored: final.ignored,
      turnsIfDeleted,
      relation,
      successor: isTakenOver ? deletion.decidingRule(group.steps) : undefined,
      tracked: 0,
    };
  });
}

/**
 * The best sample has rank 0: its verdict hangs on the line. At 1 the line is the first to act on it, and at 2 the line
 * only matches it.
 */
function rankAsSample({ turnsIfDeleted, effect }: GroupOutcome, isTracked: boolean): number {
  if (turnsIfDeleted && !isTracked) return 0;
  return effect === 'added' || effect === 'removed' ? 1 : 2;
}

function keyOf({ file, line, text }: RulePlace): string {
  return `${file} ${line} ${text}`;
}

function relatedRules(
  groups: readonly Group[],
  outcomeOf: (group: Group) => GroupOutcome,
  line: number,
): RelatedRule[] {
  const related = new Map<string, RelatedRule>();
  for (const group of groups) {
    const { relation, entry } = outcomeOf(group).relation ?? {};
    if (!relation || !entry || entry.ownLine === line || !canBeNamed(entry)) continue;
    const key = `${relation} ${keyOf(entry)}`;
    const known = related.get(key) ?? { ...placeOfRule(entry), relation, files: 0 };
    known.files += group.files;
    related.set(key, known);
  }
  return [...related.values()].sort((a, b) => b.files - a.files).slice(0, MOST_RELATED);
}

/** The rules with the most files come first. Their line numbers are those after the deletion. */
function succeedingRules(
  groups: readonly Group[],
  outcomeOf: (group: Group) => GroupOutcome,
): { entry: Entry; files: number }[] {
  const found = new Map<string, { entry: Entry; files: number }>();
  for (const group of groups) {
    const { successor: entry, tracked } = outcomeOf(group);
    if (!entry || !canBeNamed(entry) || tracked === group.files) continue;
    const known = found.get(keyOf(entry)) ?? { entry, files: 0 };
    known.files += group.files - tracked;
    found.set(keyOf(entry), known);
  }
  return [...found.values()].sort((a, b) => b.files - a.files || a.entry.line - b.entry.line);
}

/** The subject must hold all that the tool reads, as lines of other files may undo this one. */
export async function explainLine(subject: Subject, line: number, task: Task): Promise<LineExplanation | undefined> {
  const { entries, tree, format } = subject;
  const own = entries.filter((entry) => entry.ownLine === line && entry.file === subject.file);
  if (!own.length) return undefined;
  const { negated } = own[0].rule;
  const [index, deletion] = [await trackedOf(subject), await LineDeletion.of(subject, line)];
  const [paths, outcomeOf] = [new PathCache(tree), groupOutcomes(subject, line, negated, deletion)];
  const ranks = [new Samples(SAMPLES), new Samples(SAMPLES), new Samples(SAMPLES)];
  const survey = { ...deletion.survey, root: tree.folderAt(subject.root) ?? subject.folder };
  const { groups } = await walk(survey, task, (group, folder, name) => {
    const outcome = outcomeOf(group);
    if (!outcome.isCovered) return;
    const isTracked = !!index?.hasIn(paths.ofFolder(folder), tree.names.texts[name]);
    if (isTracked) outcome.tracked++;
    ranks[rankAsSample(outcome, isTracked)].offer(folder, name);
  });

  const isShipping = countsShipped(subject);
  const effects = { added: 0, removed: 0, already: 0, notInSet: 0, blocked: 0 };
  const ifDeleted = { ignored: 0, kept: 0 };
  let [tracked, covered, total] = [0, 0, 0];
  for (const group of groups) {
    const [outcome, { files }] = [outcomeOf(group), group];
    tracked += outcome.tracked;
    if (outcome.isCovered) covered += files;
    if (outcome.isIgnoredAfterLine !== isShipping) total += files;
    if (outcome.turnsIfDeleted) ifDeleted[outcome.isIgnored ? 'kept' : 'ignored'] += files - outcome.tracked;
    if (outcome.effect) effects[outcome.effect] += files;
  }
  const samples: string[] = [];
  for (const rank of ranks) samples.push(...rank.paths(tree, SAMPLES - samples.length));
  const succeeding = succeedingRules(groups, outcomeOf);
  const successors = succeeding.slice(0, MOST_SUCCESSORS).map(({ entry, files }) => ({
    ...placeOfRule(deletion.atPresentPlace(entry)),
    files,
    isPersonal: entry.file !== subject.file && isPersonal(subject, entry.file),
  }));
  return {
    root: subject.root,
    meaning: meaningInWords(subject, own),
    fault: faultOf(format, own[0].rule),
    complete: !subject.gap,
    negated,
    effects,
    total,
    isShipping,
    covered,
    samples,
    related: relatedRules(groups, outcomeOf, line),
    tracked: index && tracked,
    ifDeleted,
    isDeletionKnown: !subject.gap && deletion.isKnown,
    successors,
    moreSuccessors: succeeding.length - successors.length,
  };
}
