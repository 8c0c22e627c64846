// The one place that decides whether a change to rule files is safe. Every write passes it.
import type { Aim } from '../../checks/fix';
import { isSureToMiss } from '../../checks/runs/missing';
import { Refusal } from '../../core/engine/limits';
import { type Entry, floats } from '../../core/engine/rule';
import { addTo } from '../../core/text/lists';
import { basename } from '../../core/text/paths';
import { unmetNeeds } from '../../queries/check/needs';
import { trackedOf } from '../../queries/files';
import type { Run } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import { type Request, requestOf, type Texts } from '../../workspace/sources/place';
import type { Purpose } from '../../workspace/sources/precedence';
import { gapsOf, openAt, openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { leadsOutOfProject } from '../../workspace/writing/boundary';
import { Aims, bare, linesWork } from './aims';
import { folderDoubtOf } from './folder-doubt';
import { aliasesOf, mayHoldNeeds, runsReading } from './readers';
import { type Intent, type SharedRuling, Tally } from './tally';
import { Trial } from './trial';

export interface Change {
  /** The ignore file whose tool the change is meant for, with any text that stands in for the disk before the change. */
  readonly request: Request;
  /** The new text of each file that changes. */
  readonly texts: Texts;
  /** It mends the file's own lines, which is safe only where it is known what folder they are meant for. */
  readonly isRepair?: boolean;
}

/** Works out what the change would really do, and gives a ruling on each of the intents that it is made of. */
export async function gate(
  workspace: Workspace,
  change: Change,
  intents: readonly Intent[],
  task: Task,
): Promise<SharedRuling[]> {
  const hearing = new Hearing(workspace, change, intents, task);
  const chosen = intents.flatMap(({ aim }) => aim.outcomes?.map(({ path }) => path) ?? []);
  const quick = intents.every(({ aim }) => onlyIgnoresChosenPaths(aim)) && (await hearing.trial({ paths: chosen }));
  const mayMissNeeds = quick && (!!quick.before.format.ships || (await mayHoldNeeds(quick.before, chosen)));
  if (quick && onlyAddsExactRules(quick) && !mayMissNeeds) return hearing.withoutScan(quick, chosen);
  return hearing.withScan(await hearing.trial('final'));
}

/** A repair's title says how many files it changes, and only a scan can count them. A command has no such title. */
function onlyIgnoresChosenPaths({ outcomes = [], isChosen = false }: Aim): boolean {
  return isChosen && outcomes.length > 0 && outcomes.every(({ ignored }) => ignored);
}

/** Such rules can touch nothing but the paths that they spell out, so a large tree need not be read for them. */
function onlyAddsExactRules({ added, removed }: Trial): boolean {
  const isExact = ({ rule }: Entry): boolean =>
    !rule.negated && !rule.sweeps && !floats(rule) && rule.tests.every(({ pattern }) => pattern.isPlain);
  return !removed.length && added.every(isExact);
}

class Hearing {
  private readonly tally: Tally;
  private readonly files: readonly string[];
  private readonly oldTexts: Texts;

  constructor(
    private readonly workspace: Workspace,
    private readonly change: Change,
    private readonly intents: readonly Intent[],
    private readonly task: Task,
  ) {
    const { file, text, texts } = change.request;
    this.tally = new Tally(intents, !!change.isRepair);
    this.files = Object.keys(change.texts);
    this.oldTexts = text === undefined ? { ...texts } : { ...texts, [file]: text };
  }

  async trial(purpose: Purpose, request = this.change.request, newTexts = this.change.texts): Promise<Trial> {
    const { workspace, oldTexts } = this;
    const common = { ...request, text: undefined, isolated: false, skipsUnreadable: true };
    const old = { ...common, texts: oldTexts, optional: true };
    const before = await openSubject(workspace, old, purpose);
    const after = await openAt(before, purpose, { text: undefined, texts: { ...oldTexts, ...newTexts } });
    const refused = after.unreadable.find(({ path }) => path in newTexts);
    if (refused) throw new Refusal(refused.cause);
    if (after.unknownManifest && !before.unknownManifest) throw new Refusal(after.unknownManifest.cause);
    const aims = this.intents.map(({ aim }) => aim);
    return new Trial(before, after, new Aims(aims, new Set(Object.keys(newTexts))), this.task);
  }

  async withoutScan(trial: Trial, chosen: readonly string[]): Promise<SharedRuling[]> {
    await this.checkAims(trial);
    const findings = this.tally.findingsFor(trial.before.format.title, true);
    const index = await trackedOf(trial.before);
    await trial.onTracked(index?.within(chosen) ?? [], findings);
    this.tally.assumeChange();
    return this.tally.rulings(await whyIndexIsUnknown(trial.before));
  }

  async withScan(trial: Trial): Promise<SharedRuling[]> {
    await this.checkAims(trial);
    await this.run(trial, true);
    for (const file of this.files) {
      const { before } = trial;
      const aliases = await aliasesOf(before, file);
      const texts = { ...this.change.texts };
      for (const alias of aliases) texts[alias] = texts[file];
      const { project, confined } = before.request;
      for (const alias of aliases)
        await this.run(await this.trial('final', { project, confined, file: alias }, texts), false);
      for (const run of await runsReading(before, file)) await this.tryReader(trial, run, texts);
    }
    const folderDoubt = this.change.isRepair ? await folderDoubtOf(trial.before) : undefined;
    return this.tally.rulings(await whyUnseen(trial), folderDoubt);
  }

  /** Of the run that the change is meant for, only the needs are left to try. */
  private async tryReader(main: Trial, run: Run, texts: Texts): Promise<void> {
    const { format, request, tree, folder } = main.before;
    const isMain =
      run.format === format.id &&
      (format === GIT || (run.folder === tree.pathOf(folder) && run.release === request.run?.release));
    const trial = isMain ? main : await this.trial('final', requestOf(run, request), texts);
    const { before, after } = trial;
    const isRead = [...before.entries, ...after.entries].some(({ file = '', allowList }) => file in texts || allowList);
    if (!isMain && (isRead || before.exists !== after.exists)) await this.run(trial, false);

    const missed = (await unmetNeeds(after, run.needs, this.task)).filter((unmet) => isSureToMiss({ run }, unmet));
    const missedBefore = await unmetNeeds(
      before,
      missed.map(({ need }) => need),
      this.task,
    );
    const findings = this.tally.findingsFor(before.format.title, isMain);
    for (const { need, path, sample } of missed)
      if (!missedBefore.some((old) => old.need === need)) trial.onNeed(path, sample, findings);
  }

  private async run(trial: Trial, isMeantFor: boolean): Promise<void> {
    const { before } = trial;
    const findings = this.tally.findingsFor(before.format.title, isMeantFor);
    const index = await trackedOf(before);
    await trial.onDisk(index, findings);
    for (const missing of index?.missingFrom(before.tree, before.folder) ?? []) {
      await trial.onTracked(missing, findings);
      await this.task.yield();
    }
    await trial.inFuture(findings);
  }

  private async checkAims(trial: Trial): Promise<void> {
    for (const file of this.files) {
      if (await leadsOutOfProject(trial.before, file))
        throw new Refusal(`${basename(file)} leads to a file outside the project. Nothing was changed.`);
    }
    const written = new Map<string, Entry[]>();
    for (const entry of trial.after.entries)
      if (entry.file !== undefined && entry.file in this.change.texts) addTo(written, bare(entry.text), entry);
    for (const [index, { aim }] of this.intents.entries()) {
      if (!linesWork(aim, written)) this.tally.fail(index);
      for (const outcome of aim.outcomes ?? []) {
        const steps = trial.misses(outcome);
        if (steps) this.tally.fail(index, steps);
      }
      if (this.task.shouldYield) await this.task.yield();
    }
  }
}

async function whyIndexIsUnknown({ workspace, format, repository }: Subject): Promise<string | undefined> {
  const failure = format === GIT && (await workspace.whyNotTracked(repository));
  return failure ? 'Git could not be asked which files it tracks.' : undefined;
}

async function whyUnseen(trial: Trial): Promise<string | undefined> {
  const { before, after } = trial;
  const gap = gapsOf(before).find(({ path }) => !trial.staysShut(path));
  if (gap) return `${gap.reason}.`;
  return (
    [...before.unreadable, ...after.unreadable].at(0)?.cause ??
    before.unknownManifest?.cause ??
    whyIndexIsUnknown(before)
  );
}
