// Makes the rules that name an old path name the new one.
import type { Entry } from '../../core/engine/rule';
import { editedListing } from '../../core/lines/listing-edits';
import { examplesOf } from '../../core/lines/synthetic-paths';
import { quote } from '../../core/text/display';
import { appendTo, applyEdits, type LineEdit, replaceLine } from '../../core/text/line-edits';
import { addTo } from '../../core/text/lists';
import { basename, dirname, isBelow, join } from '../../core/text/paths';
import { isLitter } from '../../paths/likely-names';
import { isSecretName } from '../../paths/secrets/names';
import { keepingComments } from '../../policy/comments';
import { decidesCommits, type Texts } from '../../workspace/sources/place';
import { bare } from '../gate/aims';
import { textOf } from '../remedies/attempt';
import { type Edit, NO_EDIT } from './edit';
import { homeBeside, nearestHome } from './homes';
import type { Mention } from './named';
import type { Namesakes } from './namesakes';
import type { RunRules } from './run-rules';
import type { Scene } from './scene';

/** What becomes of one mention. */
interface Step {
  readonly mention: Mention;
  /** Why the old line stays, if it does. */
  readonly staysAs: string | undefined;
  readonly successor?: { readonly file: string; readonly text: string };
}

export interface Following extends Edit {
  /** The old lines that it sees to. */
  readonly followed: readonly Entry[];
  readonly notes: readonly string[];
}

export interface RuleContext {
  readonly scene: Scene;
  readonly rules: RunRules;
  /** The same run's rules, with these texts on top. */
  readonly withTexts: (texts: Texts) => RunRules;
}

async function wasIgnored({ scene, rules }: RuleContext, { move, witness }: Mention): Promise<boolean> {
  const old = scene.oldRulesOf(rules.request.run);
  return (await old.verdict(join(move.from, witness.inner), witness.isFolder)).ignored;
}

async function faresAsBefore(around: RuleContext, rules: RunRules, mention: Mention): Promise<boolean> {
  const { move, witness } = mention;
  if (!(await around.scene.sees(rules.request.run, move.to))) return true;
  const { ignored } = await rules.verdict(join(move.to, witness.inner), witness.isFolder);
  return ignored === (await wasIgnored(around, mention));
}

/** Whether it is better to say nothing of a mention. */
export async function isLeftAlone({ scene, rules }: RuleContext, mention: Mention): Promise<boolean> {
  const { entry, move, witness, subject } = mention;
  if (entry.rule.negated) return false;
  const folder = dirname(move.to);
  if (isBelow(rules.request.run.folder, folder) && (await rules.in(dirname(folder))).shuts(folder)) return true;
  // The rule had no effect on a tracked file. For its new name it would, and take the file out of the next commit.
  return decidesCommits(subject) && !witness.isFolder && scene.isTracked(join(move.from, witness.inner));
}

/** Git renames no ignored file for a teammate, whose copy is still where the old line says. */
async function whyStays({ scene }: RuleContext, mention: Mention, namesakes: Namesakes): Promise<string | undefined> {
  const { entry, move, witness, isByName } = mention;
  const oldName = basename(join(move.from, witness.inner));
  if (isByName && namesakes.needOldLine(mention)) return 'it still matches other files';
  if (await scene.isRefilled(move)) return 'that path is in use again';
  if (entry.rule.negated) return undefined;
  const names = witness.inner ? examplesOf(entry.rule).map(({ path }) => basename(path)) : [oldName];
  if (names.some(isSecretName)) return 'other clones may have a secret there';
  return !witness.inner && isLitter(oldName) ? 'tools make that name again' : undefined;
}

async function stepFor(around: RuleContext, mention: Mention, namesakes: Namesakes): Promise<Step | undefined> {
  const { scene, rules } = around;
  const { entry, file, move, witness, isByName } = mention;
  const staysAs = await whyStays(around, mention, namesakes);
  const isSettled = await faresAsBefore(around, rules, mention);
  if (staysAs && isSettled) return undefined;

  if (!isBelow(entry.base, move.to) || !(await scene.sees(rules.request.run, move.to))) {
    if (isSettled) return { mention, staysAs };
    const { subject } = await rules.in(dirname(move.to));
    const home = homeBeside(subject, move.to, file) ?? nearestHome(subject, move.to);
    const text = home && mention.forPath(home.base);
    return text ? { mention, staysAs, successor: { file: home.path, text } } : undefined;
  }
  const { ignored, by } = await rules.verdict(move.to, move.isFolder);
  const isSpare = isSettled && ignored && !witness.inner && !entry.rule.negated && by?.entry.file === file;
  if (isSpare) return { mention, staysAs };
  const byName = isByName && !staysAs && !namesakes.shareNewName(mention) ? mention.forName() : undefined;
  const text = byName ?? mention.forPath(entry.base);
  const isThere = isSettled && mention.subject.entries.some((each) => each.file === file && each.text === text);
  if (isThere) return { mention, staysAs };
  return text ? { mention, staysAs, successor: { file, text } } : undefined;
}

async function textsAfter(steps: readonly Step[]): Promise<Texts> {
  const byLine = new Map<string, Step[]>();
  for (const step of steps) addTo(byLine, `${step.mention.line} ${step.mention.file}`, step);
  const edits = new Map<string, LineEdit[]>();
  const appended = new Map<string, string[]>();
  for (const group of byLine.values()) {
    const { file, line, entry } = group[0].mention;
    const successors = group.flatMap(({ successor }) => successor ?? []);
    const here = successors.filter((each) => each.file === file).map(({ text }) => text);
    const old = group.some(({ staysAs }) => staysAs) ? [bare(entry.text)] : [];
    addTo(edits, file, replaceLine(line, ...new Set([...old, ...here])));
    for (const each of successors) if (each.file !== file) addTo(appended, each.file, each.text);
  }
  const texts: Record<string, string> = {};
  for (const file of new Set([...edits.keys(), ...appended.keys()])) {
    const { subject } = steps[0].mention;
    const [own, text] = [edits.get(file) ?? [], (await textOf(subject, file)) ?? ''];
    const edited =
      subject.listing?.file === file
        ? editedListing(subject.listing, own)
        : applyEdits(text, keepingComments(text, own));
    texts[file] = appended.has(file) ? applyEdits(edited, [appendTo(edited, ...new Set(appended.get(file)))]) : edited;
  }
  return texts;
}

/** A line is rewritten only if what it names then fares as it did before the move. */
export async function following(
  around: RuleContext,
  mentions: readonly Mention[],
  namesakes: Namesakes,
): Promise<Following> {
  let steps: Step[] = [];
  for (const mention of mentions) steps.push(...[(await stepFor(around, mention, namesakes)) ?? []].flat());
  while (steps.length) {
    const texts = await textsAfter(steps);
    const rules = around.withTexts(texts);
    const sound: Step[] = [];
    for (const step of steps) if (await faresAsBefore(around, rules, step.mention)) sound.push(step);
    if (sound.length === steps.length) return { texts, ...summaryOf(steps) };
    steps = sound;
  }
  return { ...NO_EDIT, followed: [], notes: [] };
}

function summaryOf(steps: readonly Step[]): Omit<Following, 'texts'> {
  const successors = (negated: boolean): string[] =>
    steps.flatMap(({ mention, successor }) => (mention.entry.rule.negated === negated && successor?.text) || []);
  return {
    ignores: successors(false),
    frees: successors(true),
    givesUp: steps.filter(({ staysAs }) => !staysAs).map(({ mention }) => mention.entry.text),
    followed: steps.map(({ mention }) => mention.entry),
    notes: steps.flatMap(({ mention, staysAs }) =>
      staysAs ? [`${quote(mention.entry.text.trim())} stays, as ${staysAs}.`] : [],
    ),
  };
}
