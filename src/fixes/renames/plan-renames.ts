// Plans the change that makes the rules follow a rename or a move.
import type { Aim, Outcome } from '../../checks/shared/fix';
import { Refusal, unlessRefused } from '../../core/engine/limits';
import { plural, quote } from '../../core/text/display';
import { distinct } from '../../core/text/lists';
import { ancestors, basename } from '../../core/text/paths';
import { formatWithId } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import type { Texts } from '../../workspace/sources/place';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import type { GateResult, Harm, HarmKind } from '../gate/result';
import { type MultiFileFix, type Plan, PlanBuilder } from '../plan';
import { compareMoved, type MovedVerdicts } from './compare-moved';
import { RenameContext, type RenameRequest } from './context';
import { covering, type FixSoFar } from './cover';
import { following, isLeftAlone, nameCollisionsOf, type RuleContext } from './follow';
import { type Mention, mentionsOf } from './mentions';
import { canLeak, isGitsRun, likelyReaders, realReaders, type RuleReader } from './readers';
import type { RunRules } from './run-rules';

/** What one tool ignored before the move, and no longer does. */
export interface ExposedFiles {
  readonly format: string;
  readonly tool: string;
  readonly paths: readonly string[];
  /** How many files there are, where `paths` holds only the first few. */
  readonly files?: number;
}

export interface RenamePlan extends Plan {
  /** What leaks for as long as the rules stay as they are. */
  readonly exposures: readonly ExposedFiles[];
  /** The rules that name an old path, as they are written. */
  readonly leftBehind: readonly string[];
}

class RunReview {
  constructor(
    private readonly context: RenameContext,
    private readonly readers: readonly RuleReader[],
    readonly reader: RuleReader,
    private readonly texts: Texts,
  ) {}

  rules(texts: Texts = {}): RunRules {
    return this.context.rulesOf(this.reader, { ...this.texts, ...texts });
  }

  ruleContext(): RuleContext {
    return { context: this.context, rules: this.rules(), withTexts: (texts) => this.rules(texts) };
  }

  async changes(rules = this.rules()): Promise<MovedVerdicts> {
    return canLeak(this.reader) ? compareMoved(this.context, rules, this.readers) : { leaks: [], hidden: [], kept: [] };
  }

  async mentions(around = this.ruleContext()): Promise<Mention[]> {
    const mentions: Mention[] = [];
    for (const each of await mentionsOf(this.context, around.rules))
      if (!(await isLeftAlone(around, each))) mentions.push(each);
    return mentions;
  }
}

/** A first look, which scans nothing. Most renames need no more than this. */
export async function mayNeedRules(workspace: Workspace, renameRequest: RenameRequest, task: Task): Promise<boolean> {
  const context = await RenameContext.of(workspace, renameRequest, task);
  const readers = await likelyReaders(context.present, context.places, renameRequest.formats);
  for (const reader of readers) {
    const review = new RunReview(context, readers, reader, renameRequest.unsaved);
    const around = review.ruleContext();
    const findsAnything = async (): Promise<boolean> =>
      (await review.mentions(around)).length > 0 || (await review.changes(around.rules)).leaks.length > 0;
    if (await unlessRefused(findsAnything())) return true;
  }
  return false;
}

class Planner {
  readonly exposures: ExposedFiles[] = [];
  readonly leftBehind: string[] = [];
  readonly notes: string[] = [];
  readonly builder: PlanBuilder;
  /** The lines that this plan writes. A second run that reads their file must not take them for old lines. */
  private readonly written = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly context: RenameContext,
    private readonly readers: readonly RuleReader[],
    private readonly unsaved: Texts,
  ) {
    this.builder = new PlanBuilder(workspace, unsaved, context.task);
  }

  async planFor(reader: RuleReader): Promise<void> {
    const { context, readers, builder } = this;
    const { format, tool, ruleFile } = reader.run;
    const { leaks } = await new RunReview(context, readers, reader, this.unsaved).changes();
    if (leaks.length) this.exposures.push({ format, tool, paths: leaks.map(({ path }) => path) });
    if (await this.isChangedUnderOtherName(ruleFile)) return;

    const left = await this.mend(new RunReview(context, readers, reader, builder.texts));
    const what = left.length === 1 ? quote(basename(left[0])) : plural(left.length, 'path');
    if (left.length) this.notes.push(`IgnoreLens found no rule that would make ${tool} ignore ${what} again.`);
  }

  /** Adds the fix for one run to the plan. Gives the paths that leak even so. */
  private async mend(review: RunReview): Promise<string[]> {
    const { workspace, context, builder, written } = this;
    const around = review.ruleContext();
    const { request } = around.rules;
    const mentions = (await review.mentions(around)).filter(
      ({ file, entry }) => !written.has(`${file}\0${entry.text}`),
    );
    const unmended = await review.changes(around.rules);
    if (!mentions.length && !unmended.leaks.length) return [];

    const followed = await following(
      around,
      mentions,
      await nameCollisionsOf(workspace, request, mentions, context.task),
    );
    const advance = async (fix: MultiFileFix): Promise<FixSoFar> => {
      const rules = review.rules(fix.texts);
      return { fix, rules, changes: await review.changes(rules) };
    };
    const result = await covering(context, await advance(followed.fix), advance);
    const { texts } = result.fix;
    if (!Object.keys(texts).length) return unmended.leaks.map(({ path }) => path);
    const aim = await this.aimOf(result, unmended);
    const gateResult = await builder.judge(request, { texts, aim });
    if (gateResult.status === 'useless') return unmended.leaks.map(({ path }) => path);

    await builder.take({ texts, aim }, withHarms(gateResult, await this.harmsToMoved(around.rules, result, unmended)));
    const { ignores = [], frees = [] } = aim;
    for (const file of Object.keys(texts)) for (const line of [...ignores, ...frees]) written.add(`${file}\0${line}`);
    this.leftBehind.push(...followed.followed.map(({ text }) => text.trim()));
    this.notes.push(...followed.notes);
    return result.changes.leaks.map(({ path }) => path);
  }

  /**
   * The user has picked what was moved, so a secret that is made there later is treated as it would have been at the
   * old place.
   */
  private async aimOf({ fix, rules, changes }: FixSoFar, unmended: MovedVerdicts): Promise<Aim> {
    const left = new Set(changes.leaks.flatMap(({ path }) => ancestors(path)));
    const outcomes: Outcome[] = unmended.leaks
      .filter(({ path }) => !left.has(path))
      .map(({ path, isFolder }) => ({ path, isFolder, ignored: true }));
    const holds = async ({ path, isFolder, ignored }: Outcome): Promise<boolean> =>
      (await rules.verdict(path, isFolder)).ignored === ignored;
    for (const { to: path, isFolder } of fix.aim.frees?.length ? this.context.moves.all : [])
      if (await this.context.sees(rules.request.run, path)) outcomes.push({ path, isFolder, ignored: false });
    const sound: Outcome[] = [];
    for (const outcome of outcomes) if (await holds(outcome)) sound.push(outcome);
    return { ...fix.aim, outcomes: sound, isChosen: true };
  }

  /**
   * The harms that the gate cannot find, as it knows neither a file's verdict at its old path, nor that git tracks the
   * file there.
   */
  private async harmsToMoved(
    unchanged: RunRules,
    { rules, changes }: FixSoFar,
    unmended: MovedVerdicts,
  ): Promise<Harm[]> {
    const { run } = rules.request;
    const tracked: string[] = [];
    for (const move of isGitsRun(run) ? this.context.moves.all : []) {
      for (const path of await this.context.trackedIn(move)) {
        const isCovered = (await rules.verdict(path, false)).ignored && !(await unchanged.verdict(path, false)).ignored;
        if (isCovered) tracked.push(path);
        await this.context.task.yield();
      }
    }
    const known = new Set([...unmended.hidden, ...tracked]);
    const hidden = changes.hidden.filter((path) => !ancestors(path).some((each) => known.has(each)));
    const tool = formatWithId(run.format).title;
    const harmOf = (kind: HarmKind, paths: string[]): Harm[] =>
      paths.length ? [{ kind, tool, files: paths.length, paths }] : [];
    return [...harmOf('tracked', tracked), ...harmOf('hidden', hidden)];
  }

  /** A .dockerignore is often a link to .gitignore, and then cannot have a text of its own. */
  private async isChangedUnderOtherName(file: string): Promise<boolean> {
    const identityOf = async (path: string): Promise<number | undefined> =>
      (await orNothing(() => this.workspace.options.fs.stat(path, true)))?.identity;
    const own = await identityOf(file);
    for (const change of own ? this.builder.changes : [])
      if (change.file !== file && (await identityOf(change.file)) === own) return true;
    return false;
  }
}

function withHarms(gateResult: GateResult, harms: readonly Harm[]): GateResult {
  return harms.length ? { ...gateResult, status: 'harmful', harms: [...gateResult.harms, ...harms] } : gateResult;
}

/** Nothing if no file leaks and no rule is left behind. */
export async function planRenames(
  workspace: Workspace,
  renameRequest: RenameRequest,
  task: Task,
): Promise<RenamePlan | undefined> {
  const context = await RenameContext.of(workspace, renameRequest, task);
  const readers = await realReaders(workspace, context.places, renameRequest.formats);
  const planner = new Planner(workspace, context, readers, renameRequest.unsaved);
  for (const reader of readers) {
    // A rule file that cannot be changed is no reason to leave the others as they are.
    await planner.planFor(reader).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      planner.notes.push(error.message.replace(/ Nothing was changed\.$/, ''));
    });
  }
  const { builder, exposures, leftBehind, notes } = planner;
  if (!builder.changes.length && !exposures.length) return undefined;
  return {
    ...builder.build({ done: context.moves.all.map(({ to }) => to), notes: distinct(notes) }),
    exposures: distinct(exposures),
    leftBehind: distinct(leftBehind),
  };
}
