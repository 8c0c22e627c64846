// The rules that a project lacks in one ignore file, each proved on the tree.
import { Refusal } from '../../core/engine/limits';
import type { Entry } from '../../core/engine/rule';
import { isReadInEveryFolder } from '../../core/formats/format';
import { plural, quote, quotedPath } from '../../core/text/display';
import { basename, join } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { gitBeside } from '../../queries/check/shipment';
import { GIT } from '../../tools/git/index';
import { orNothing } from '../../workspace/disk/file-system';
import type { Request } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { gate } from '../gate/gate';
import { harmInWords } from '../gate/ruling';
import { type Choice, Chooser, sharedRulesOf } from './choose';
import { commitGoal } from './commit-goal';
import { isPlaceholder } from './disposable/contents';
import { LITTER_GROUP } from './disposable/find';
import { gitEntries, type Goal, type Reason } from './goal';
import type { Batch } from './measure';
import { withFutureRun } from './request';
import { type GitSide, shipmentGoal } from './shipment-goal';
import { aimOf, type Suggestion, type Suggestions, textWith } from './suggestions';

/** Each costs a call to the disk. */
const MOST_MEASURED = 100_000;
/** Without a file of their own, these take what git takes. */
const FALL_BACK_ON_GIT = ['eas', 'beanstalk'];

function refuseIfPointless({ isConfig, personal, format, file, unread, failure }: Subject): void {
  const [tool, name] = [format.title, basename(file)];
  if (isConfig) throw new Refusal(`Rules are suggested for ignore files, and ${name} is a config file.`);
  if (personal === 'global')
    throw new Refusal('Rules are suggested for a project, and this file holds for all of them.');
  if (format.shipsCommits)
    throw new Refusal(`${tool} takes its files from a commit, so what git hides never reaches it.`);
  if (unread) throw new Refusal(`${tool} would not read ${name}, as ${unread}.`);
  if (failure) throw new Refusal(failure);
}

function replacesGitignore({ exists, format }: Subject): boolean {
  const isFallback = isReadInEveryFolder(format) && !!format.reads?.some(({ firstIsFallback }) => firstIsFallback);
  return !exists && (isFallback || FALL_BACK_ON_GIT.includes(format.id));
}

/** A project that has no .gitignore yet must not ship its dependencies and secrets for that. */
async function gitSideOf(subject: Subject, task: Task): Promise<GitSide> {
  const git = await gitBeside(subject);
  const goal = await commitGoal(git, task);
  const lacking = new Map<Entry, Reason>();
  for (const { wanted, line, exceptions } of (await new Chooser(goal, task).choose()).effects.keys()) {
    const reason = goal.reasons.get(wanted);
    for (const text of [line, ...exceptions])
      if (reason) lacking.set(gitEntries(git, text)[0], { ...reason, globs: text === line ? [line] : [] });
  }
  return { subject: git, lacking, expected: goal.expected };
}

async function sizeOf({ workspace }: Subject, batches: readonly Batch[], task: Task): Promise<number> {
  let [bytes, measured] = [0, 0];
  for (const { folder, names } of batches) {
    for (const name of names) {
      if (measured++ === MOST_MEASURED) return bytes;
      bytes += (await orNothing(() => workspace.options.fs.stat(join(folder, name), false)))?.size ?? 0;
      if (task.shouldYield) await task.yield();
    }
  }
  return bytes;
}

function filesInWords(root: string, batches: readonly Batch[]): string {
  const others = batches.reduce((sum, { names }) => sum + names.length, 0) - 1;
  const first = quotedPath(root, join(batches[0].folder, batches[0].names[0]));
  return others ? `${first} and ${plural(others, 'more file')}` : first;
}

/** What someone who knows the project would look for among the rules, and not find. */
function notesOn({ subject, reasons }: Goal, { remainders }: Choice): string[] {
  const { root, format, request } = subject;
  return [...reasons].flatMap(([wanted, { group }]) => {
    const { batches = [], tracked = [] } = remainders.get(wanted) ?? {};
    const committed = tracked.filter(
      ({ folder, names }) => !isFixture(request.project ?? root, folder) && !names.every(isPlaceholder),
    );
    const left = batches.filter(({ isOnDisk }) => isOnDisk);
    if (format === GIT && committed.length && (group !== LITTER_GROUP || left.length))
      return `${quote(wanted.text)} is not suggested, as git tracks ${filesInWords(root, committed)}.`;
    return format !== GIT && left.length ? `No short rule was found for ${filesInWords(root, left)}.` : [];
  });
}

function asSuggestions({ reasons }: Goal, { effects }: Choice): Suggestion[] {
  return [...effects].map(([{ wanted, line, exceptions }, { files }]) => {
    const { group = '', why = '' } = reasons.get(wanted) ?? {};
    return { line, exceptions, group, why, files, bytes: 0, isSizeWhole: files <= MOST_MEASURED };
  });
}

/** The gate's objection to each rule that has one: npm may read a .gitignore too, and git may track what is not on disk. */
async function objectionsTo({ subject }: Goal, rules: readonly Suggestion[], task: Task): Promise<Map<string, string>> {
  const { workspace, request, file, text, root } = subject;
  const intents = rules.map((rule) => ({ aim: aimOf([rule]), isGuess: false, lines: [rule.line, ...rule.exceptions] }));
  const change = { request, texts: { [file]: textWith(text, rules, false) } };
  const objections = new Map<string, string>();
  for (const [index, { harms }] of (rules.length ? await gate(workspace, change, intents, task) : []).entries()) {
    const harm = harms.find(({ kind, files }) => files && kind !== 'hidden');
    if (harm) objections.set(rules[index].line, harmInWords(harm, root));
  }
  return objections;
}

async function harmlessChoice(goal: Goal, task: Task): Promise<{ choice: Choice; notes: string[] }> {
  const [chooser, banned] = [new Chooser(goal, task), new Map<string, string>()];
  for (;;) {
    const choice = await chooser.choose(new Set(banned.keys()));
    const objections = await objectionsTo(goal, asSuggestions(goal, choice), task);
    for (const [line, objection] of objections) banned.set(line, `${quote(line)} is not suggested. ${objection}`);
    if (!objections.size) return { choice, notes: [...banned.values(), ...notesOn(goal, choice)] };
  }
}

async function whyUnseen({ workspace, repository, gap, unknownManifest }: Subject): Promise<string | undefined> {
  if (await workspace.whyNotTracked(repository))
    return 'Git could not be asked which files it tracks, so a rule may cover some.';
  return gap ? `${gap}.` : unknownManifest?.cause;
}

/** The file need not exist. */
export async function suggest(workspace: Workspace, asked: Request, task: Task): Promise<Suggestions> {
  const request = await withFutureRun(workspace, asked);
  const present = await openSubject(workspace, { ...request, optional: true }, { paths: [] });
  // A new file starts with what the tool assumes while there is none.
  const start = present.exists ? present.text : (present.run?.defaultRules?.map((line) => `${line}\n`).join('') ?? '');
  refuseIfPointless(await openSubject(workspace, { ...request, text: start }, { paths: [] }));
  const subject = await sharedRulesOf({ workspace, request }, start);
  const goal =
    subject.format === GIT
      ? await commitGoal(subject, task)
      : await shipmentGoal(subject, await gitSideOf(subject, task), replacesGitignore(present), task);
  const { choice, notes } = await harmlessChoice(goal, task);

  const [rules, effects] = [asSuggestions(goal, choice), [...choice.effects.values()]];
  for (const [index, rule] of rules.entries())
    rules[index] = { ...rule, bytes: await sizeOf(subject, effects[index].batches, task) };
  return {
    file: subject.file,
    format: subject.format.id,
    before: present.exists ? present.text : undefined,
    start,
    rules,
    doubt: await whyUnseen(subject),
    kept: [...goal.hiddenNeeds].map(({ path }) => path),
    notes: [...new Set([...(request.caveats ?? []), ...goal.notes, ...notes])],
  };
}
