// Makes the rules that name an old path name the new one.
import { keepingComments } from '../../checks/shared/comments';
import { bareLine } from '../../checks/shared/fix';
import type { Entry } from '../../core/engine/rule';
import { editedListing } from '../../core/lines/listing-edits';
import { looseEntry } from '../../core/lines/probe';
import { examplesOf } from '../../core/lines/synthetic-paths';
import { quote } from '../../core/text/display';
import { appendTo, applyEdits, type LineEdit, replaceLine } from '../../core/text/line-edits';
import { addTo } from '../../core/text/lists';
import { basename, contains, dirname, isBelow, join } from '../../core/text/paths';
import { isLitter } from '../../paths/likely-names';
import { isSecretName } from '../../paths/secrets/names';
import { probeOf } from '../../queries/count';
import { PathCache, perGroup, surveyOf, verdicts, walk } from '../../queries/walks';
import { decidesCommits, type Request, type Texts } from '../../workspace/sources/place';
import { openSubject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import type { MultiFileFix } from '../plan';
import { textOf } from '../remedies/edits';
import type { RenameContext } from './context';
import type { Mention } from './mentions';
import { fileOfOldRule, nearestRuleFile } from './rule-files';
import type { RunRules } from './run-rules';

/** What becomes of one line that names a moved path. */
interface Rewrite {
  readonly mention: Mention;
  /** Why the old line stays, if it does. */
  readonly staysAs: string | undefined;
  readonly successor?: { readonly file: string; readonly text: string };
}

interface FollowedRules {
  readonly fix: MultiFileFix;
  /** The old lines that the fix deals with. */
  readonly followed: readonly Entry[];
  readonly notes: readonly string[];
}

export interface RuleContext {
  readonly context: RenameContext;
  readonly rules: RunRules;
  /** The same run's rules, with these texts on top. */
  readonly withTexts: (texts: Texts) => RunRules;
}

/** A rule for a name at any depth may serve other files than the one that has moved. Only a scan can tell. */
interface NameCollisions {
  needOldLine(mention: Mention): boolean;
  /** Whether the line for the new name would match other files too. */
  shareNewName(mention: Mention): boolean;
}

const keyOf = ({ file, line, text }: Entry): string => [file, line, text].join('\0');

export async function nameCollisionsOf(
  workspace: Workspace,
  request: Request,
  mentions: readonly Mention[],
  task: Task,
): Promise<NameCollisions> {
  const [inUse, shared] = [new Set<string>(), new Set<Mention>()];
  const collisions: NameCollisions = {
    needOldLine: ({ entry }) => inUse.has(keyOf(entry)),
    shareNewName: (mention) => shared.has(mention),
  };
  const byName = mentions.filter(({ isByName }) => isByName);
  if (!byName.length) return collisions;

  const subject = await openSubject(workspace, request, 'final');
  const tried = new Map<Entry, Mention>();
  for (const mention of byName) {
    const line = mention.forName() ?? '';
    for (const rule of probeOf(subject, mention.mode).rules(line))
      tried.set(looseEntry(rule, line, mention.entry.base), mention);
  }
  const [verdictOf, paths] = [verdicts(subject), new PathCache(subject.tree)];
  const triedOn = perGroup((group) => {
    // A file in a folder that another rule excludes, such as node_modules, does not need the old line.
    const { by, heldAt } = verdictOf(group);
    const hits = group.steps.flatMap((step) => step.hits.filter(({ test }) => !test.steers));
    const entries = heldAt && by ? [by.entry] : hits.map(({ entry }) => entry);
    for (const entry of entries) inUse.add(keyOf(entry));
    return entries.flatMap((entry) => tried.get(entry) ?? []);
  });
  await walk(surveyOf(subject, [...subject.entries, ...tried.keys()]), task, (group, folder, name) => {
    for (const mention of triedOn(group))
      if (!contains(mention.move.to, paths.ofFile(folder, name))) shared.add(mention);
  });
  return collisions;
}

async function wasIgnored({ context, rules }: RuleContext, { move, covered }: Mention): Promise<boolean> {
  const old = context.oldRulesOf(rules.request.run);
  return (await old.verdict(join(move.from, covered.inner), covered.isFolder)).ignored;
}

async function faresAsBefore(around: RuleContext, rules: RunRules, mention: Mention): Promise<boolean> {
  const { move, covered } = mention;
  if (!(await around.context.sees(rules.request.run, move.to))) return true;
  const { ignored } = await rules.verdict(join(move.to, covered.inner), covered.isFolder);
  return ignored === (await wasIgnored(around, mention));
}

/** Whether a line that names a moved path should be neither changed nor reported. */
export async function isLeftAlone({ context, rules }: RuleContext, mention: Mention): Promise<boolean> {
  const { entry, move, covered, subject } = mention;
  if (entry.rule.negated) return false;
  const folder = dirname(move.to);
  if (isBelow(rules.request.run.folder, folder) && (await rules.in(dirname(folder))).ignoresAllIn(folder)) return true;
  // The rule had no effect on a tracked file. For the new name it would have one, and keep the file out of the next
  // commit.
  return decidesCommits(subject) && !covered.isFolder && context.isTracked(join(move.from, covered.inner));
}

/**
 * Why the old line must stay. Git renames no ignored file for a teammate, whose copy is still where the old line says.
 */
async function whyStays(
  { context }: RuleContext,
  mention: Mention,
  collisions: NameCollisions,
): Promise<string | undefined> {
  const { entry, move, covered, isByName } = mention;
  const oldName = basename(join(move.from, covered.inner));
  if (isByName && collisions.needOldLine(mention)) return 'it still matches other files';
  if (await context.isRefilled(move)) return 'that path is in use again';
  if (entry.rule.negated) return undefined;
  const names = covered.inner ? examplesOf(entry.rule).map(({ path }) => basename(path)) : [oldName];
  if (names.some(isSecretName)) return 'other clones may have a secret there';
  return !covered.inner && isLitter(oldName) ? 'tools make that name again' : undefined;
}

async function rewriteOf(
  around: RuleContext,
  mention: Mention,
  collisions: NameCollisions,
): Promise<Rewrite | undefined> {
  const { context, rules } = around;
  const { entry, file, move, covered, isByName } = mention;
  const staysAs = await whyStays(around, mention, collisions);
  const isSettled = await faresAsBefore(around, rules, mention);
  if (staysAs && isSettled) return undefined;

  if (!isBelow(entry.base, move.to) || !(await context.sees(rules.request.run, move.to))) {
    if (isSettled) return { mention, staysAs };
    const { subject } = await rules.in(dirname(move.to));
    const ruleFile = fileOfOldRule(subject, move.to, file) ?? nearestRuleFile(subject, move.to);
    const text = ruleFile && mention.forPath(ruleFile.base);
    return text ? { mention, staysAs, successor: { file: ruleFile.path, text } } : undefined;
  }
  const { ignored, by } = await rules.verdict(move.to, move.isFolder);
  const isSpare = isSettled && ignored && !covered.inner && !entry.rule.negated && by?.entry.file === file;
  if (isSpare) return { mention, staysAs };
  const byName = isByName && !staysAs && !collisions.shareNewName(mention) ? mention.forName() : undefined;
  const text = byName ?? mention.forPath(entry.base);
  const isThere = isSettled && mention.subject.entries.some((each) => each.file === file && each.text === text);
  if (isThere) return { mention, staysAs };
  return text ? { mention, staysAs, successor: { file, text } } : undefined;
}

async function textsAfter(rewrites: readonly Rewrite[]): Promise<Texts> {
  const byLine = new Map<string, Rewrite[]>();
  for (const rewrite of rewrites) addTo(byLine, `${rewrite.mention.line} ${rewrite.mention.file}`, rewrite);
  const edits = new Map<string, LineEdit[]>();
  const appended = new Map<string, string[]>();
  for (const group of byLine.values()) {
    const { file, line, entry } = group[0].mention;
    const successors = group.flatMap(({ successor }) => successor ?? []);
    const here = successors.filter((each) => each.file === file).map(({ text }) => text);
    const old = group.some(({ staysAs }) => staysAs) ? [bareLine(entry.text)] : [];
    addTo(edits, file, replaceLine(line, ...new Set([...old, ...here])));
    for (const each of successors) if (each.file !== file) addTo(appended, each.file, each.text);
  }
  const texts: Record<string, string> = {};
  for (const file of new Set([...edits.keys(), ...appended.keys()])) {
    const { subject } = rewrites[0].mention;
    const [own, text] = [edits.get(file) ?? [], (await textOf(subject, file)) ?? ''];
    const edited =
      subject.listing?.file === file
        ? editedListing(subject.listing, own)
        : applyEdits(text, keepingComments(text, own));
    texts[file] = appended.has(file) ? applyEdits(edited, [appendTo(edited, ...new Set(appended.get(file)))]) : edited;
  }
  return texts;
}

/** A line is rewritten only if the path that it names then gets the same verdict as before the move. */
export async function following(
  around: RuleContext,
  mentions: readonly Mention[],
  collisions: NameCollisions,
): Promise<FollowedRules> {
  let rewrites: Rewrite[] = [];
  for (const mention of mentions) rewrites.push(...[(await rewriteOf(around, mention, collisions)) ?? []].flat());
  while (rewrites.length) {
    const texts = await textsAfter(rewrites);
    const rules = around.withTexts(texts);
    const sound: Rewrite[] = [];
    for (const rewrite of rewrites) if (await faresAsBefore(around, rules, rewrite.mention)) sound.push(rewrite);
    if (sound.length === rewrites.length) return summaryOf(rewrites, texts);
    rewrites = sound;
  }
  return { fix: { texts: {}, aim: {} }, followed: [], notes: [] };
}

function summaryOf(rewrites: readonly Rewrite[], texts: Texts): FollowedRules {
  const successors = (negated: boolean): string[] =>
    rewrites.flatMap(({ mention, successor }) => (mention.entry.rule.negated === negated && successor?.text) || []);
  const givesUp = rewrites.filter(({ staysAs }) => !staysAs).map(({ mention }) => mention.entry.text);
  return {
    fix: { texts, aim: { ignores: successors(false), frees: successors(true), givesUp } },
    followed: rewrites.map(({ mention }) => mention.entry),
    notes: rewrites.flatMap(({ mention, staysAs }) =>
      staysAs ? [`${quote(mention.entry.text.trim())} stays, as ${staysAs}.`] : [],
    ),
  };
}
