// Offers to update the rules after a rename or a move. It hears of one only once that is made, and so cannot delay it.
import * as vscode from 'vscode';
import { inertText, messageOf } from '../core/text/display';
import { contains } from '../core/text/paths';
import type { RenameRequest } from '../fixes/renames/context';
import type { Displacement } from '../fixes/renames/displaced';
import { netOf, type Rename } from '../fixes/renames/moves';
import type { RenamePlan } from '../fixes/renames/plan-renames';
import { Cancelled, Queue } from '../workspace/task';
import { applyPlan, unsavedTexts } from './commands/apply-plan';
import { confirm } from './commands/resources';
import type { Features } from './features';
import { moveBack } from './move-back';
import { pathsInBrief } from './path-words';
import { displacementInWords, filesInWords, findingsInWords } from './rename-words';
import { changeSetting, readSettings, type Settings } from './settings';

const SETTING = 'updateRulesOnRename';
/** Some extensions move several files with one edit each. */
const SAME_GESTURE_MS = 100;
const RENAMES_REMEMBERED = 1000;
const [UPDATE, NOT_NOW, ALWAYS, NEVER] = ['Update Rules', 'Not Now', 'Always', 'Never'];
const MOVE_BACK = 'Move Back';

type Choice = Settings[typeof SETTING];

const keyOf = (from: string, to: string): string => `${from}\0${to}`;

function report(error: unknown): void {
  if (!(error instanceof Cancelled)) void vscode.window.showErrorMessage(inertText(messageOf(error)));
}

export class RenameFollower implements vscode.Disposable {
  private readonly subscription = vscode.workspace.onDidRenameFiles((event) => this.heard(event));
  /** One plan is written before the next is made. */
  private readonly queue = new Queue();
  private gathered: Rename[] = [];
  private timer: NodeJS.Timeout | undefined;
  /** The renames of each gesture that is not dealt with yet. A later rename of the same files joins them. */
  private readonly pending = new Set<Rename[]>();
  /** For each recent rename, whether the rules have followed it. */
  private readonly history = new Map<string, boolean>();
  /** The setting counts as it stood at the moment of the rename. */
  private readonly madeUnderNever = new WeakSet<Rename>();

  constructor(private readonly features: Features) {}

  dispose(): void {
    clearTimeout(this.timer);
    this.subscription.dispose();
  }

  private heard({ files }: vscode.FileRenameEvent): void {
    const { uris } = this.features;
    uris.forgetPaths();
    const renames = files
      .filter(({ oldUri, newUri }) => uris.projectOf(oldUri) ?? uris.projectOf(newUri))
      .map(({ oldUri, newUri }) => this.noted(uris.formerPathOf(oldUri), uris.pathOf(newUri)));
    for (const earlier of this.pending) {
      const isTouched = ({ from }: Rename): boolean =>
        earlier.some(({ to }) => contains(from, to) || contains(to, from));
      earlier.push(...renames.filter(isTouched));
    }
    for (const rename of renames) if (this.choiceFor(rename) === 'never') this.madeUnderNever.add(rename);
    this.gathered = [...this.gathered, ...renames.filter(({ to }) => readSettings(uris.uriOf(to)).enabled)];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.review(this.gathered.splice(0)).catch(report), SAME_GESTURE_MS);
  }

  private choiceFor({ to }: Rename): Choice {
    const settings = readSettings(this.features.uris.uriOf(to));
    return settings.enabled ? settings[SETTING] : 'never';
  }

  /** A rename and the one that takes it back cancel out, so that a third is news again. */
  private noted(from: string, to: string): Rename {
    const { history } = this;
    const isReturn = history.get(keyOf(to, from)) === false;
    if (!history.delete(keyOf(to, from))) history.set(keyOf(from, to), false);
    if (history.size > RENAMES_REMEMBERED) history.delete(history.keys().next().value ?? '');
    return { from, to, isReturn };
  }

  /** New rules are no cure for an ignore file that has left its place, so that gets a warning of its own. */
  private async review(renames: Rename[]): Promise<void> {
    if (!renames.length) return;
    const toFollow = renames.filter((rename) => !this.madeUnderNever.has(rename));
    this.pending.add(renames).add(toFollow);
    try {
      const { service } = this.features.engine;
      // Nobody has asked for this look, so its failure is not worth a message.
      const found = await this.queue.run(() => service.displacement(this.gestureOf(renames)).catch(() => undefined));
      // Whoever has turned the offers off is told only of a secret, or of files that may hold one.
      const displaced = toFollow.length || found?.secrets.length || found?.hasUnreadFiles ? found : undefined;
      const isAll = toFollow.every(({ to }) => displaced?.moves.some((move) => move.to === to));
      await Promise.all([displaced && this.warn(displaced, renames), isAll || this.follow(toFollow)]);
    } finally {
      this.pending.delete(renames);
      this.pending.delete(toFollow);
    }
  }

  private async warn(displaced: Displacement, renames: readonly Rename[]): Promise<void> {
    const { uris } = this.features;
    const message = inertText(displacementInWords(uris, displaced));
    if ((await vscode.window.showWarningMessage(message, MOVE_BACK, NOT_NOW)) !== MOVE_BACK) return;
    // A file may have been moved again while the warning stood.
    const isDisplaced = ({ from }: Rename): boolean => displaced.moves.some((move) => move.from === from);
    await moveBack(uris, netOf(renames).filter(isDisplaced));
  }

  private async follow(renames: readonly Rename[]): Promise<void> {
    const isAlways = renames.every((rename) => this.choiceFor(rename) === 'always');
    const toOffer = await this.queue.run(async () => {
      const plan = await this.plan(renames).catch(() => undefined);
      const isSure = !plan?.gateResults.some(({ status }) => status === 'unsure');
      if (!plan?.changes.length || !isAlways || !isSure) return plan;
      await this.apply(plan, renames);
      return undefined;
    });
    if (toOffer) await this.offer(toOffer, renames, isAlways);
  }

  private async offer(plan: RenamePlan, renames: readonly Rename[], isAlways: boolean): Promise<void> {
    const [{ window }, { uris }] = [vscode, this.features];
    const findings = findingsInWords(uris, plan);
    if (!plan.changes.length) return void window.showWarningMessage(inertText([findings, ...plan.notes].join(' ')));
    const message = inertText(`${findings} Update ${filesInWords(uris, plan)}?`);
    const answers = [UPDATE, NOT_NOW, ...(isAlways ? [] : [ALWAYS]), NEVER];
    const answer = await (plan.exposures.length
      ? window.showWarningMessage(message, ...answers)
      : window.showInformationMessage(message, ...answers));
    if (answer === UPDATE || answer === ALWAYS) await this.queue.run(() => this.update(renames));
    if (answer === ALWAYS || answer === NEVER)
      await changeSetting(SETTING, answer === ALWAYS ? 'always' : 'never', uris.uriOf(renames[0].to));
  }

  /** It is planned again, as files and rules may have changed while the offer stood. */
  private async update(renames: readonly Rename[]): Promise<void> {
    const plan = await this.plan(renames);
    if (plan) await this.apply(plan, renames);
    else confirm('The rules need no update any more');
  }

  private plan(renames: readonly Rename[]): Promise<RenamePlan | undefined> {
    return this.features.engine.service.planRenames(this.gestureOf(renames));
  }

  private gestureOf(renames: readonly Rename[]): RenameRequest {
    const { documents, uris } = this.features;
    return { renames, projects: uris.projects, unsaved: unsavedTexts(this.features), formats: documents.givenFormats };
  }

  private async apply(plan: RenamePlan, renames: readonly Rename[]): Promise<void> {
    for (const key of renames.map(({ from, to }) => keyOf(from, to)))
      if (this.history.has(key)) this.history.set(key, true);
    const { uris } = this.features;
    const purpose = `${findingsInWords(uris, plan)} IgnoreLens would update ${filesInWords(uris, plan)}.`;
    await applyPlan(this.features, { ...plan, purpose }, `Updated the rules for ${pathsInBrief(uris, plan.done)}`);
  }
}
