// The one place that decides whether an edit to rule files is safe. Every write of rules passes through the gate.
import { isSureToMiss } from '../../checks/missing-files';
import { type Aim, bareLine } from '../../checks/shared/fix';
import { Refusal } from '../../core/engine/limits';
import { type Entry, floats } from '../../core/engine/rule';
import { addTo } from '../../core/text/lists';
import { basename } from '../../core/text/paths';
import { unmetNeeds } from '../../queries/check/needs';
import { trackedOf } from '../../queries/files';
import { folderDoubtOf } from '../../queries/folder-doubt';
import type { Run } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import { type Request, requestOf, type Texts } from '../../workspace/sources/place';
import type { Purpose } from '../../workspace/sources/precedence';
import { gapsOf, openAt, openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { leadsOutOfProject } from '../../workspace/writing/boundary';
import { aliasesOf, mayHoldNeeds, runsReading } from '../readers';
import { Aims, linesWork } from './aims';
import { type EditPart, Findings } from './findings';
import type { GateResult } from './result';
import { ToolComparison } from './tool-comparison';

interface GateRequest {
  /** The ignore file whose tool the edit is meant for, with any text that stands in for the disk before the edit. */
  readonly request: Request;
  /** The new text of each file that changes. */
  readonly texts: Texts;
  /** The edit mends the file's own lines, which is safe only if it is known what folder they are meant for. */
  readonly isRepair?: boolean;
}

/** Works out what the edit would really do, and gives a result for each of its parts. */
export async function gate(
  workspace: Workspace,
  edit: GateRequest,
  parts: readonly EditPart[],
  task: Task,
): Promise<GateResult[]> {
  const examination = new Examination(workspace, edit, parts, task);
  const chosen = parts.flatMap(({ aim }) => aim.outcomes?.map(({ path }) => path) ?? []);
  const quick = parts.every(({ aim }) => onlyIgnoresChosenPaths(aim)) && (await examination.compare({ paths: chosen }));
  const mayMissNeeds = quick && (!!quick.before.format.ships || (await mayHoldNeeds(quick.before, chosen)));
  if (quick && onlyAddsExactRules(quick) && !mayMissNeeds) return examination.withoutScan(quick, chosen);
  return examination.withScan(await examination.compare('final'));
}

/** Only a command may skip the scan, as a repair's title says how many files the repair changes. */
function onlyIgnoresChosenPaths({ outcomes = [], isChosen = false }: Aim): boolean {
  return isChosen && outcomes.length > 0 && outcomes.every(({ ignored }) => ignored);
}

/** Exact rules can touch nothing but the paths that they spell out, so a large tree need not be read for them. */
function onlyAddsExactRules({ added, removed }: ToolComparison): boolean {
  const isExact = ({ rule }: Entry): boolean =>
    !rule.negated && !rule.sweeps && !floats(rule) && rule.tests.every(({ pattern }) => pattern.isPlain);
  return !removed.length && added.every(isExact);
}

/** Examines one edit, for the tool that it is meant for and for every other run that reads an edited file. */
class Examination {
  private readonly findings: Findings;
  private readonly files: readonly string[];
  private readonly oldTexts: Texts;

  constructor(
    private readonly workspace: Workspace,
    private readonly edit: GateRequest,
    private readonly parts: readonly EditPart[],
    private readonly task: Task,
  ) {
    const { file, text, texts } = edit.request;
    this.findings = new Findings(parts, !!edit.isRepair);
    this.files = Object.keys(edit.texts);
    this.oldTexts = text === undefined ? { ...texts } : { ...texts, [file]: text };
  }

  async compare(purpose: Purpose, request = this.edit.request, newTexts = this.edit.texts): Promise<ToolComparison> {
    const { workspace, oldTexts } = this;
    const common = { ...request, text: undefined, isolated: false, skipsUnreadable: true };
    const old = { ...common, texts: oldTexts, optional: true };
    const before = await openSubject(workspace, old, purpose);
    const after = await openAt(before, purpose, { text: undefined, texts: { ...oldTexts, ...newTexts } });
    const refused = after.unreadable.find(({ path }) => path in newTexts);
    if (refused) throw new Refusal(refused.cause);
    if (after.unknownSettings && !before.unknownSettings) throw new Refusal(after.unknownSettings.cause);
    const aims = this.parts.map(({ aim }) => aim);
    return new ToolComparison(before, after, new Aims(aims, new Set(Object.keys(newTexts))), this.task);
  }

  async withoutScan(compared: ToolComparison, chosen: readonly string[]): Promise<GateResult[]> {
    await this.checkAims(compared);
    const recorder = this.findings.recorderFor(compared.before.format.title, true);
    const index = await trackedOf(compared.before);
    await compared.onTracked(index?.within(chosen) ?? [], recorder);
    this.findings.assumeChange();
    return this.findings.results(await whyIndexIsUnknown(compared.before));
  }

  async withScan(compared: ToolComparison): Promise<GateResult[]> {
    await this.checkAims(compared);
    await this.examine(compared, true);
    for (const file of this.files) {
      const { before } = compared;
      const aliases = await aliasesOf(before, file);
      const texts = { ...this.edit.texts };
      for (const alias of aliases) texts[alias] = texts[file];
      const { project, confined } = before.request;
      for (const alias of aliases)
        await this.examine(await this.compare('final', { project, confined, file: alias }, texts), false);
      for (const run of await runsReading(before, file)) await this.tryReader(compared, run, texts);
    }
    const folderDoubt = this.edit.isRepair ? await folderDoubtOf(compared.before) : undefined;
    return this.findings.results(await whyUnseen(compared), folderDoubt);
  }

  /** Examines a run that reads an edited file. For the edit's own run, only the needs are left to check. */
  private async tryReader(main: ToolComparison, run: Run, texts: Texts): Promise<void> {
    const { format, request, tree, folder } = main.before;
    const isMain =
      run.format === format.id &&
      (format === GIT || (run.folder === tree.pathOf(folder) && run.release === request.run?.release));
    const compared = isMain ? main : await this.compare('final', requestOf(run, request), texts);
    const { before, after } = compared;
    const isRead = [...before.entries, ...after.entries].some(({ file = '', allowList }) => file in texts || allowList);
    if (!isMain && (isRead || before.exists !== after.exists)) await this.examine(compared, false);

    const missed = (await unmetNeeds(after, run.needs, this.task)).filter((unmet) => isSureToMiss({ run }, unmet));
    const missedBefore = await unmetNeeds(
      before,
      missed.map(({ need }) => need),
      this.task,
    );
    const recorder = this.findings.recorderFor(before.format.title, isMain);
    for (const { need, path, sample } of missed)
      if (!missedBefore.some((old) => old.need === need)) compared.onNeed(path, sample, recorder);
  }

  private async examine(compared: ToolComparison, isMeantFor: boolean): Promise<void> {
    const { before } = compared;
    const recorder = this.findings.recorderFor(before.format.title, isMeantFor);
    const index = await trackedOf(before);
    await compared.onDisk(index, recorder);
    for (const missing of index?.missingFrom(before.tree, before.folder) ?? []) {
      await compared.onTracked(missing, recorder);
      await this.task.yield();
    }
    await compared.inFuture(recorder);
  }

  private async checkAims(compared: ToolComparison): Promise<void> {
    for (const file of this.files) {
      if (await leadsOutOfProject(compared.before, file))
        throw new Refusal(`${basename(file)} leads to a file outside the project. Nothing was changed.`);
    }
    const written = new Map<string, Entry[]>();
    for (const entry of compared.after.entries)
      if (entry.file !== undefined && entry.file in this.edit.texts) addTo(written, bareLine(entry.text), entry);
    for (const [index, { aim }] of this.parts.entries()) {
      if (!linesWork(aim, written)) this.findings.fail(index);
      for (const outcome of aim.outcomes ?? []) {
        const steps = compared.misses(outcome);
        if (steps) this.findings.fail(index, steps);
      }
      if (this.task.shouldYield) await this.task.yield();
    }
  }
}

async function whyIndexIsUnknown({ workspace, format, repository }: Subject): Promise<string | undefined> {
  const failure = format === GIT && (await workspace.whyNotTracked(repository));
  return failure ? 'Git could not be asked which files it tracks.' : undefined;
}

async function whyUnseen(compared: ToolComparison): Promise<string | undefined> {
  const { before, after } = compared;
  const gap = gapsOf(before).find(({ path }) => !compared.staysExcluded(path));
  if (gap) return `${gap.reason}.`;
  return (
    [...before.unreadable, ...after.unreadable].at(0)?.cause ??
    before.unknownSettings?.cause ??
    whyIndexIsUnknown(before)
  );
}
