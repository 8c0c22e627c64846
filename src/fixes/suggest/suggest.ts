// Finds the rules that a project lacks in one ignore file, proves each on the tree, and plans to add them.
import { type Outcome, pathToJudge } from '../../checks/shared/fix';
import { changedMeanwhile, Refusal } from '../../core/engine/limits';
import { PathJudge } from '../../core/engine/path-steps';
import type { Entry } from '../../core/engine/rule';
import { fallbackNameOf } from '../../core/formats/format';
import { plural, quote, quotedPath } from '../../core/text/display';
import { basename, join } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { isPlaceholder, looksLikeFile } from '../../paths/likely-names';
import { gitBeside } from '../../queries/check/shipment';
import { probeOf } from '../../queries/count';
import { withRun } from '../../queries/runs-of';
import { GIT } from '../../tools/git/index';
import { formatOfPath, toolOf } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import type { Request } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { gate } from '../gate/gate';
import { harmInWords } from '../gate/result';
import { type Plan, PlanBuilder } from '../plan';
import { commitGoal } from './commit-goal';
import { LITTER_GROUP } from './disposable/find';
import { gitEntries, type Goal, type Reason } from './goal';
import type { FilesInFolder } from './measure';
import { type RuleSelection, RuleSelector, sharedRulesOf } from './select-rules';
import { type GitSide, shipmentGoal } from './shipment-goal';
import { aimOf, type Suggestion, type Suggestions, textWith } from './suggestions';

/** The size of each file costs a call to the disk. */
const MOST_MEASURED = 100_000;
/** The request with the run that reads its file, or that will once the file is made. */
async function withFutureRun(workspace: Workspace, asked: Request): Promise<Request> {
  const request = asked.run ? asked : await withRun(workspace, asked);
  const { file } = request;
  if (request.run || (await workspace.inputs.stat(file))) return request;
  const { runs, project } = await workspace.runsAround(request, file);
  const own = runs.find(({ ruleFile }) => ruleFile === file);
  if (own) return { ...request, run: own };
  const format = formatOfPath(file);
  const run = format && (await toolOf(format.id).runWithNewFile?.(project, runs, file));
  return run ? { ...request, run } : request;
}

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
  return !exists && (!!fallbackNameOf(format) || !!format.takesGitsFiles);
}

/** A project that has no .gitignore yet must not ship its dependencies and secrets for that. */
async function gitSideOf(subject: Subject, task: Task): Promise<GitSide> {
  const git = await gitBeside(subject);
  const goal = await commitGoal(git, task);
  const lacking = new Map<Entry, Reason>();
  for (const { wanted, line, exceptions } of (await new RuleSelector(goal, task).choose()).impacts.keys()) {
    const reason = goal.reasons.get(wanted);
    for (const text of [line, ...exceptions])
      if (reason) lacking.set(gitEntries(git, text)[0], { ...reason, globs: text === line ? [line] : [] });
  }
  return { subject: git, lacking, expected: goal.expected };
}

async function sizeOf({ workspace }: Subject, batches: readonly FilesInFolder[], task: Task): Promise<number> {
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

function filesInWords(root: string, batches: readonly FilesInFolder[]): string {
  const others = batches.reduce((sum, { names }) => sum + names.length, 0) - 1;
  const first = quotedPath(root, join(batches[0].folder, batches[0].names[0]));
  return others ? `${first} and ${plural(others, 'more file')}` : first;
}

/** Explains the missing rules that someone who knows the project would look for. */
function notesOn({ subject, reasons }: Goal, { remainders }: RuleSelection): string[] {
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

function asSuggestions({ reasons }: Goal, { impacts }: RuleSelection): Suggestion[] {
  return [...impacts].map(([{ wanted, line, exceptions }, { files }]) => {
    const { group = '', why = '' } = reasons.get(wanted) ?? {};
    return { line, exceptions, group, why, files, bytes: 0, isSizeWhole: files <= MOST_MEASURED };
  });
}

/** The gate's objection to each rule that has one: npm may read a .gitignore too, and git may track what is not on disk. */
async function objectionsTo({ subject }: Goal, rules: readonly Suggestion[], task: Task): Promise<Map<string, string>> {
  const { workspace, request, file, text, root } = subject;
  const parts = rules.map((rule) => ({ aim: aimOf([rule]), isGuess: false, lines: [rule.line, ...rule.exceptions] }));
  const edit = { request, texts: { [file]: textWith(text, rules, false) } };
  const objections = new Map<string, string>();
  for (const [index, { harms }] of (rules.length ? await gate(workspace, edit, parts, task) : []).entries()) {
    const harm = harms.find(({ kind, files }) => files && kind !== 'hidden');
    if (harm) objections.set(rules[index].line, harmInWords(harm, root));
  }
  return objections;
}

async function harmlessSelection(goal: Goal, task: Task): Promise<{ selection: RuleSelection; notes: string[] }> {
  const [selector, banned] = [new RuleSelector(goal, task), new Map<string, string>()];
  for (;;) {
    const selection = await selector.choose(new Set(banned.keys()));
    const objections = await objectionsTo(goal, asSuggestions(goal, selection), task);
    for (const [line, objection] of objections) banned.set(line, `${quote(line)} is not suggested. ${objection}`);
    if (!objections.size) return { selection, notes: [...banned.values(), ...notesOn(goal, selection)] };
  }
}

async function whyUnseen({ workspace, repository, gap, unknownSettings }: Subject): Promise<string | undefined> {
  if (await workspace.whyNotTracked(repository))
    return 'Git could not be asked which files it tracks, so a rule may cover some.';
  return gap ? `${gap}.` : unknownSettings?.cause;
}

/** Suggests rules for an ignore file, which need not exist. */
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
  const { selection, notes } = await harmlessSelection(goal, task);

  const [rules, impacts] = [asSuggestions(goal, selection), [...selection.impacts.values()]];
  for (const [index, rule] of rules.entries())
    rules[index] = { ...rule, bytes: await sizeOf(subject, impacts[index].batches, task) };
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

/** A new file may take the place of git's rules, and then what the tool needs is meant to come back. */
function needsRestored(subject: Subject, kept: readonly string[]): Outcome[] {
  const judge = new PathJudge(subject.entries, subject.decider);
  return kept
    .map((path) => {
      const kind = subject.tree.kindAt(path);
      return { path, isFolder: kind ? kind === 'folder' : !looksLikeFile(basename(path)), ignored: false };
    })
    .filter((outcome) => !judge.verdict(...pathToJudge(outcome, !!subject.decider.prunes)).ignored);
}

/** Plans to add the suggested rules that were ticked. */
export async function planSuggested(
  workspace: Workspace,
  asked: Request,
  { file, before, start, kept }: Suggestions,
  ticked: readonly Suggestion[],
  task: Task,
): Promise<Plan> {
  const request = await withFutureRun(workspace, asked);
  const builder = new PlanBuilder(workspace, request.texts ?? {}, task);
  if ((await builder.text(file)) !== before) throw changedMeanwhile(basename(file));
  const subject = await openSubject(workspace, { ...request, text: textWith(start, ticked, false) }, { paths: kept });
  const hasComments = !probeOf(subject).rules('# Secrets').length;
  const outcomes = before === undefined ? needsRestored(subject, kept) : [];
  const aim = { ...aimOf(ticked), ...(outcomes.length > 0 && { outcomes, isChosen: true }) };
  const isWritten = await builder.propose(request, { texts: { [file]: textWith(start, ticked, hasComments) }, aim });
  const notes = isWritten ? [] : [`The rules would have no effect in ${basename(file)}, so they were not added.`];
  return builder.build({
    done: isWritten ? ticked.map(({ line }) => line) : [],
    notes,
  });
}
