// Plans the change that makes the rules follow a rename or a move.
import type { Aim, Outcome } from '../../checks/fix';
import { Refusal, unlessRefused } from '../../core/engine/limits';
import { plural, quote } from '../../core/text/display';
import { distinct } from '../../core/text/lists';
import { ancestors, basename } from '../../core/text/paths';
import { formatWithId } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import type { Texts } from '../../workspace/sources/place';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import type { Harm, HarmKind, Ruling } from '../gate/ruling';
import { Draft, type Plan } from '../plan';
import { covering, type Progress } from './cover';
import type { Edit } from './edit';
import { type Flips, flipsOf } from './flips';
import { following, isLeftAlone, type RuleContext } from './follow';
import { type Mention, mentionsOf } from './named';
import { namesakesOf } from './namesakes';
import { isGitsRun, likelyReaders, realReaders, type RuleReader } from './readers';
import type { RunRules } from './run-rules';
import { canLeak, type Gesture, Scene } from './scene';

/** What one tool ignored before the move, and no longer does. */
export interface ExposedFiles {
  readonly format: string;
  readonly tool: string;
  readonly paths: readonly string[];
  /** How many there are, where `paths` holds only the first few. */
  readonly files?: number;
}

export interface RenamePlan extends Plan {
  /** What leaks for as long as the rules stay as they are. */
  readonly exposures: readonly ExposedFiles[];
  /** The rules that name an old path, as they are written. */
  readonly leftBehind: readonly string[];
}

class Review {
  constructor(
    private readonly scene: Scene,
    private readonly readers: readonly RuleReader[],
    readonly reader: RuleReader,
    private readonly texts: Texts,
  ) {}

  rules(texts: Texts = {}): RunRules {
    return this.scene.rulesOf(this.reader, { ...this.texts, ...texts });
  }

  surroundings(): RuleContext {
    return { scene: this.scene, rules: this.rules(), withTexts: (texts) => this.rules(texts) };
  }

  async flips(rules = this.rules()): Promise<Flips> {
    return canLeak(this.reader) ? flipsOf(this.scene, rules, this.readers) : { leaks: [], hidden: [], kept: [] };
  }

  async mentions(around = this.surroundings()): Promise<Mention[]> {
    const mentions: Mention[] = [];
    for (const each of await mentionsOf(this.scene, around.rules))
      if (!(await isLeftAlone(around, each))) mentions.push(each);
    return mentions;
  }
}

/** A first look, which scans nothing. Most renames need no other. */
export async function mayNeedRules(workspace: Workspace, gesture: Gesture, task: Task): Promise<boolean> {
  const scene = await Scene.of(workspace, gesture, task);
  const readers = await likelyReaders(scene.present, scene.places, gesture.formats);
  for (const reader of readers) {
    const review = new Review(scene, readers, reader, gesture.unsaved);
    const around = review.surroundings();
    const findsAnything = async (): Promise<boolean> =>
      (await review.mentions(around)).length > 0 || (await review.flips(around.rules)).leaks.length > 0;
    if (await unlessRefused(findsAnything())) return true;
  }
  return false;
}

class Planner {
  readonly exposures: ExposedFiles[] = [];
  readonly leftBehind: string[] = [];
  readonly notes: string[] = [];
  readonly draft: Draft;
  /** The lines of this plan, which a second reader of their file must not take for old ones. */
  private readonly written = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly scene: Scene,
    private readonly readers: readonly RuleReader[],
    private readonly unsaved: Texts,
  ) {
    this.draft = new Draft(workspace, unsaved, scene.task);
  }

  async see(reader: RuleReader): Promise<void> {
    const { scene, readers, draft } = this;
    const { format, tool, ruleFile } = reader.run;
    const { leaks } = await new Review(scene, readers, reader, this.unsaved).flips();
    if (leaks.length) this.exposures.push({ format, tool, paths: leaks.map(({ path }) => path) });
    if (await this.isChangedUnderOtherName(ruleFile)) return;

    const left = await this.mend(new Review(scene, readers, reader, draft.texts));
    const what = left.length === 1 ? quote(basename(left[0])) : plural(left.length, 'path');
    if (left.length) this.notes.push(`IgnoreLens found no rule that would make ${tool} ignore ${what} again.`);
  }

  /** Gives what leaks even so. */
  private async mend(review: Review): Promise<string[]> {
    const { workspace, scene, draft, written } = this;
    const around = review.surroundings();
    const { request } = around.rules;
    const mentions = (await review.mentions(around)).filter(
      ({ file, entry }) => !written.has(`${file}\0${entry.text}`),
    );
    const unmended = await review.flips(around.rules);
    if (!mentions.length && !unmended.leaks.length) return [];

    const followed = await following(around, mentions, await namesakesOf(workspace, request, mentions, scene.task));
    const advance = async (edit: Edit): Promise<Progress> => {
      const rules = review.rules(edit.texts);
      return { edit, rules, flips: await review.flips(rules) };
    };
    const result = await covering(scene, await advance(followed), advance);
    const { texts, ignores, frees } = result.edit;
    const ruling = Object.keys(texts).length && (await draft.judge(request, texts, await this.aimOf(result, unmended)));
    if (!ruling || ruling.judgement === 'useless') return unmended.leaks.map(({ path }) => path);

    await draft.take(texts, withHarms(ruling, await this.harmsToMoved(around.rules, result, unmended)));
    for (const file of Object.keys(texts)) for (const line of [...ignores, ...frees]) written.add(`${file}\0${line}`);
    this.leftBehind.push(...followed.followed.map(({ text }) => text.trim()));
    this.notes.push(...followed.notes);
    return result.flips.leaks.map(({ path }) => path);
  }

  /** The user has picked what was moved, so a secret that is made there later fares as it would have at the old place. */
  private async aimOf({ edit, rules, flips }: Progress, unmended: Flips): Promise<Aim> {
    const left = new Set(flips.leaks.flatMap(({ path }) => ancestors(path)));
    const outcomes: Outcome[] = unmended.leaks
      .filter(({ path }) => !left.has(path))
      .map(({ path, isFolder }) => ({ path, isFolder, ignored: true }));
    const holds = async ({ path, isFolder, ignored }: Outcome): Promise<boolean> =>
      (await rules.verdict(path, isFolder)).ignored === ignored;
    for (const { to: path, isFolder } of edit.frees.length ? this.scene.moves.all : [])
      if (await this.scene.sees(rules.request.run, path)) outcomes.push({ path, isFolder, ignored: false });
    const sound: Outcome[] = [];
    for (const outcome of outcomes) if (await holds(outcome)) sound.push(outcome);
    return { ignores: edit.ignores, frees: edit.frees, givesUp: edit.givesUp, outcomes: sound, isChosen: true };
  }

  /** The gate knows nothing of the move: neither how a file fared at its old path, nor that git tracks it there. */
  private async harmsToMoved(unchanged: RunRules, { rules, flips }: Progress, unmended: Flips): Promise<Harm[]> {
    const { run } = rules.request;
    const tracked: string[] = [];
    for (const move of isGitsRun(run) ? this.scene.moves.all : []) {
      for (const path of await this.scene.trackedIn(move)) {
        const isCovered = (await rules.verdict(path, false)).ignored && !(await unchanged.verdict(path, false)).ignored;
        if (isCovered) tracked.push(path);
        await this.scene.task.yield();
      }
    }
    const known = new Set([...unmended.hidden, ...tracked]);
    const hidden = flips.hidden.filter((path) => !ancestors(path).some((each) => known.has(each)));
    const tool = formatWithId(run.format).title;
    const harmOf = (kind: HarmKind, paths: string[]): Harm[] =>
      paths.length ? [{ kind, tool, files: paths.length, paths }] : [];
    return [...harmOf('tracked', tracked), ...harmOf('hidden', hidden)];
  }

  /** A .dockerignore is often a link to .gitignore, and cannot have a text of its own. */
  private async isChangedUnderOtherName(file: string): Promise<boolean> {
    const identityOf = async (path: string): Promise<number | undefined> =>
      (await orNothing(() => this.workspace.options.fs.stat(path, true)))?.identity;
    const own = await identityOf(file);
    for (const change of own ? this.draft.changes : [])
      if (change.file !== file && (await identityOf(change.file)) === own) return true;
    return false;
  }
}

function withHarms(ruling: Ruling, harms: readonly Harm[]): Ruling {
  return harms.length ? { ...ruling, judgement: 'harmful', harms: [...ruling.harms, ...harms] } : ruling;
}

/** Nothing if no file leaks and no rule is left behind. */
export async function planRenames(workspace: Workspace, gesture: Gesture, task: Task): Promise<RenamePlan | undefined> {
  const scene = await Scene.of(workspace, gesture, task);
  const readers = await realReaders(workspace, scene.places, gesture.formats);
  const planner = new Planner(workspace, scene, readers, gesture.unsaved);
  for (const reader of readers) {
    // A rule file that cannot be changed is no reason to leave the others as they are.
    await planner.see(reader).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      planner.notes.push(error.message.replace(/ Nothing was changed\.$/, ''));
    });
  }
  const { draft, exposures, leftBehind, notes } = planner;
  if (!draft.changes.length && !exposures.length) return undefined;
  return {
    changes: draft.changes,
    rulings: draft.rulings,
    done: scene.moves.all.map(({ to }) => to),
    notes: distinct(notes),
    exposures: distinct(exposures),
    leftBehind: distinct(leftBehind),
  };
}
