// Offers to update the rules after a rename or a move. It listens only for finished renames, so it never delays one.
import * as vscode from 'vscode';
import { Refusal } from '../core/engine/limits';
import { capitalised, inertText, number, quote } from '../core/text/display';
import { addTo, distinct } from '../core/text/lists';
import { contains } from '../core/text/paths';
import type { RenameRequest } from '../fixes/renames/context';
import type { Displacement } from '../fixes/renames/displaced';
import { netOf, type Rename } from '../fixes/renames/moves';
import type { ExposedFiles, RenamePlan } from '../fixes/renames/plan-renames';
import { GIT } from '../tools/git/index';
import { formatWithId } from '../tools/registry';
import { Queue } from '../workspace/task';
import { applyPlan, unsavedTexts } from './commands/apply-plan';
import { editorFiles } from './editor-files';
import type { Features } from './features';
import { MOST_LISTED, pathsInBrief, quotePath, showError, showSuccess } from './messages';
import { changeSetting, readSettings, type Settings } from './settings';
import type { Uris } from './uris';

const SETTING = 'updateRulesOnRename';
/** Some extensions move several files with one edit each. */
const BATCH_MS = 100;
const RENAMES_REMEMBERED = 1000;
const MOST_NAMED = 3;
const [UPDATE, NOT_NOW, ALWAYS, NEVER] = ['Update Rules', 'Not Now', 'Always', 'Never'];
const MOVE_BACK = 'Move Back';

const keyOf = (from: string, to: string): string => `${from}\0${to}`;

/**
 * "a, b, c and 4 more". Unlike `pathsInBrief`, names a single extra item rather than say "1 more". `total` includes the
 * items that are not in `items`.
 */
function listWithAnd(items: readonly string[], total = items.length, most = MOST_NAMED): string {
  const more = total - most;
  const named = more > 1 ? [...items.slice(0, most), `${number(more)} more`] : items;
  return named.length > 1 ? `${named.slice(0, -1).join(', ')} and ${named.at(-1)}` : named[0];
}

function exposureInWords({ format: id, tool }: ExposedFiles, pronoun: string): string {
  const format = formatWithId(id);
  if (format === GIT) return `git can commit ${pronoun}`;
  if (format.isOtherVersionControl) return `${tool} can commit ${pronoun}`;
  return `${tool} ${format.ships ?? 'can read'} ${pronoun}`;
}

/** Tools that let the same paths through share a sentence. */
function leaksInWords(uris: Uris, exposures: readonly ExposedFiles[]): string[] {
  const byPaths = new Map<string, ExposedFiles[]>();
  for (const exposure of exposures) addTo(byPaths, [exposure.files, ...exposure.paths].join('\0'), exposure);
  return [...byPaths.values()].map((group) => {
    const [{ paths, files }] = group;
    const [verb, pronoun] = paths.length > 1 ? ['are', 'them'] : ['is', 'it'];
    const consequences = distinct(group.map((exposure) => exposureInWords(exposure, pronoun)));
    return `${listWithAnd(paths.map(uris.shown).map(quotePath), files)} ${verb} no longer ignored: ${listWithAnd(consequences)}.`;
  });
}

/** What stays wrong unless the rules are updated. */
function findingsInWords(uris: Uris, { exposures, leftBehind }: RenamePlan): string {
  if (exposures.length) return leaksInWords(uris, exposures).join(' ');
  const [noun, verb] = leftBehind.length > 1 ? ['rules', 'name'] : ['rule', 'names'];
  return capitalised(`the ${noun} ${listWithAnd(leftBehind.map(quote))} still ${verb} the old path.`);
}

function filesInWords(uris: Uris, { changes }: RenamePlan): string {
  const files = changes.map(({ file }) => uris.shown(file));
  return listWithAnd(files, files.length, MOST_LISTED);
}

function displacementInWords(uris: Uris, { moves, exposures, secrets, hasUnreadFiles }: Displacement): string {
  const shown = (path: string): string => quotePath(uris.shown(path));
  const moved = moves.map(({ from, to }) => `${shown(from)} is now ${shown(to)}`);
  const exposed = secrets.length ? ` That exposes ${secrets.length > 1 ? 'secrets' : 'a secret'}.` : '';
  const unread = hasUnreadFiles && !secrets.length ? ' Not every file could be checked for secrets.' : '';
  return `${listWithAnd(moved, moved.length, MOST_LISTED)}, so ${leaksInWords(uris, exposures).join(' ')}${exposed}${unread}`;
}

/** Takes renames back, and never overwrites a new file at an old path. */
async function moveBack(uris: Uris, moves: readonly Rename[]): Promise<void> {
  if (!moves.length) return showSuccess('It is back in its place already');
  const edit = new vscode.WorkspaceEdit();
  for (const { from, to } of moves) {
    if (!(await editorFiles.stat(to, false)))
      throw new Refusal(`${pathsInBrief(uris, [to])} is no longer there. Nothing was moved.`);
    // On some disks a name in other letter case finds the moved file itself.
    if (from.toLowerCase() !== to.toLowerCase() && (await editorFiles.stat(from, false)))
      throw new Refusal(`There is a new ${pathsInBrief(uris, [from])}. Nothing was moved.`);
    edit.renameFile(uris.uriOf(to), uris.uriOf(from), { overwrite: false });
  }
  if (!(await vscode.workspace.applyEdit(edit))) throw new Refusal('The editor did not accept the move.');
  const oldPaths = moves.map(({ from }) => from);
  showSuccess(`Moved ${pathsInBrief(uris, oldPaths)} back`);
}

export class RenameFollower implements vscode.Disposable {
  private readonly subscription = vscode.workspace.onDidRenameFiles((event) => this.onRename(event));
  /** Each plan is written before the next is made. */
  private readonly queue = new Queue();
  private gathered: Rename[] = [];
  private timer: NodeJS.Timeout | undefined;
  /** The batches of renames that are still being handled. A later rename of the same files joins its batch. */
  private readonly pending = new Set<Rename[]>();
  /** For each recent rename, whether the rules have followed it. */
  private readonly history = new Map<string, boolean>();
  /** Renames made while the setting was `never`. A later change of the setting does not apply to them. */
  private readonly madeUnderNever = new WeakSet<Rename>();

  constructor(private readonly features: Features) {}

  dispose(): void {
    clearTimeout(this.timer);
    this.subscription.dispose();
  }

  private onRename({ files }: vscode.FileRenameEvent): void {
    const { uris } = this.features;
    uris.forgetPaths();
    const renames = files
      .filter(({ oldUri, newUri }) => uris.projectOf(oldUri) ?? uris.projectOf(newUri))
      .map(({ oldUri, newUri }) => this.record(uris.formerPathOf(oldUri), uris.pathOf(newUri)));
    for (const earlier of this.pending) {
      const isTouched = ({ from }: Rename): boolean =>
        earlier.some(({ to }) => contains(from, to) || contains(to, from));
      earlier.push(...renames.filter(isTouched));
    }
    for (const rename of renames) if (this.settingFor(rename) === 'never') this.madeUnderNever.add(rename);
    this.gathered = [...this.gathered, ...renames.filter(({ to }) => readSettings(uris.uriOf(to)).enabled)];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.review(this.gathered.splice(0)).catch(showError), BATCH_MS);
  }

  private settingFor({ to }: Rename): Settings[typeof SETTING] {
    const settings = readSettings(this.features.uris.uriOf(to));
    return settings.enabled ? settings[SETTING] : 'never';
  }

  /** Records a rename. A rename and its reversal cancel out, so a third rename is treated as new. */
  private record(from: string, to: string): Rename {
    const { history } = this;
    const isReturn = history.get(keyOf(to, from)) === false;
    if (!history.delete(keyOf(to, from))) history.set(keyOf(from, to), false);
    if (history.size > RENAMES_REMEMBERED) history.delete(history.keys().next().value ?? '');
    return { from, to, isReturn };
  }

  /** New rules cannot make up for an ignore file that has moved, so such a move gets its own warning. */
  private async review(renames: Rename[]): Promise<void> {
    if (!renames.length) return;
    const toFollow = renames.filter((rename) => !this.madeUnderNever.has(rename));
    this.pending.add(renames).add(toFollow);
    try {
      const { service } = this.features.engine;
      // The user did not ask for this check, so a failure is not shown.
      const found = await this.queue.run(() => service.displacement(this.requestFor(renames)).catch(() => undefined));
      // A user who has turned the offers off is warned only of a secret, or of files that may hold one.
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
    const isAlways = renames.every((rename) => this.settingFor(rename) === 'always');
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

  /** Plans again, as files and rules may have changed while the offer was shown. */
  private async update(renames: readonly Rename[]): Promise<void> {
    const plan = await this.plan(renames);
    if (plan) await this.apply(plan, renames);
    else showSuccess('The rules need no update any more');
  }

  private plan(renames: readonly Rename[]): Promise<RenamePlan | undefined> {
    return this.features.engine.service.planRenames(this.requestFor(renames));
  }

  private requestFor(renames: readonly Rename[]): RenameRequest {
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
