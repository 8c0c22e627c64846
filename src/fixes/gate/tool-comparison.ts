// Compares one tool's verdicts before and after an edit, on the files that exist and on those that may be made later.
import { type Outcome, pathToJudge } from '../../checks/shared/fix';
import type { Entry, Hit, Step } from '../../core/engine/rule';
import { bodyOf, literalPath } from '../../core/lines/spelling';
import { firstExampleOf, NEW_NAME } from '../../core/lines/synthetic-paths';
import { lackedBy } from '../../core/text/lists';
import { basename, isBelow, join } from '../../core/text/paths';
import { isSecretName, isSuspectName } from '../../paths/secrets/names';
import { type VerdictChange, VerdictChanges } from '../../queries/changes';
import { secretsAmong } from '../../queries/secret-content';
import type { Comparison } from '../../queries/walks';
import type { TrackedFiles } from '../../workspace/git/tracked';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { letsFilesOut } from '../readers';
import type { Aims } from './aims';
import { type ChangedRule, FuturePaths, secretsInPlaceOf, usualSecretsIn } from './future-paths';
import type { HarmKind } from './result';

/** The usual secret names are also tried in real folders where files come back, up to this many folders. */
const REAL_FOLDERS_TRIED = 200;

/** Takes the findings about one tool. `isReal` is false for a synthetic path. */
export interface Recorder {
  /** `path` is a function, as only the first few paths are ever needed. */
  changed(change: VerdictChange, path: () => string, isReal: boolean): void;
  harmed(change: VerdictChange, kind: HarmKind, path: () => string, isReal: boolean): void;
  /** The file may now leave the machine, although no `!` line gives its exact name. */
  letOut(change: VerdictChange, path: () => string, isReal: boolean): void;
  /** A secret of a usual name would be let out with all else that a wildcard or a folder brings back. */
  fitsSecret(change: VerdictChange, path: string): void;
  /** Some of the files that come back were not read. */
  mayHoldSecret(change: VerdictChange): void;
}

const keyOf = ({ base, text }: Entry): string => `${base}\n${text}`;

function writtenOnlyIn({ entries }: Subject, other: Subject): Entry[] {
  return lackedBy(entries, other.entries, keyOf).filter(({ file }) => file !== undefined);
}

/** The line has hit the file already, so a difference in case or in Unicode form is one that the tool overlooks. */
function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

function exactNameIn({ text, rule, file, unread }: Entry): string[] {
  if (!rule.negated || file === undefined || unread || text.trim().endsWith('/')) return [];
  const name = literalPath(`/${basename(`/${bodyOf(text.replace(/\\ $/, '\\ /'))}`)}/`);
  return name === undefined ? [] : [folded(name)];
}

/**
 * The rule that makes a repair safe: it may let a file out only where a `!` line gives the file's exact name. This
 * tests a name against the new `!` lines among a file's hits.
 */
function exactNameTest(steps: readonly Step[], isNew: (hit: Hit) => boolean): (name: string) => boolean {
  const onFile = steps.at(-1)?.hits.filter(isNew) ?? [];
  const names = onFile.flatMap(({ entry }) => exactNameIn(entry));
  return (name) => names.length > 0 && names.includes(folded(name));
}

export class ToolComparison {
  readonly added: readonly Entry[];
  readonly removed: readonly Entry[];
  private readonly comparison: Comparison;
  private readonly changes: VerdictChanges;
  private readonly freedFolders = new Set<string>();

  constructor(
    readonly before: Subject,
    readonly after: Subject,
    private readonly aims: Aims,
    private readonly task: Task,
  ) {
    this.changes = new VerdictChanges(before, after);
    this.comparison = this.changes.comparison;
    this.added = writtenOnlyIn(after, before);
    this.removed = writtenOnlyIn(before, after);
  }

  /** The hits on the outcome's path, if the path does not get the verdict that the outcome demands. */
  misses(outcome: Outcome): readonly Step[] | undefined {
    const steps = this.changes.judge().steps(...pathToJudge(outcome, !!this.after.decider.prunes));
    return this.comparison.secondOf(steps).ignored === outcome.ignored ? undefined : steps;
  }

  /** Whether nothing in the folder can change, because the tool keeps out of it both before and after. */
  staysExcluded(folder: string): boolean {
    const steps = this.changes.judge().steps(folder, true);
    const { firstOf, secondOf } = this.comparison;
    return !!this.after.decider.prunes && firstOf(steps).ignored && secondOf(steps).ignored;
  }

  async onDisk(index: TrackedFiles | undefined, recorder: Recorder): Promise<void> {
    const freed: string[] = [];
    const freeing = new Set<VerdictChange>();
    await this.changes.forEach(this.task, (change) => {
      const isMeant = this.aims.meanByLines(this.comparison, change);
      const isLetOut = this.letOutTest(change);
      return (folder, name) => {
        const path = (): string => join(folder, name);
        recorder.changed(change, path, true);
        if (isLetOut(name)) recorder.letOut(change, path, true);
        if (!change.after.ignored) {
          if (this.freedFolders.size < REAL_FOLDERS_TRIED && !this.aims.releases(change.before.by?.entry))
            this.freedFolders.add(folder);
          freed.push(path());
          freeing.add(change);
        }
        if (change.after.ignored && index?.hasIn(folder, name)) recorder.harmed(change, 'tracked', path, true);
        else if (!isMeant && !this.aims.meaningPath(this.comparison, change, path()).length)
          recorder.harmed(change, change.after.ignored ? 'hidden' : 'freed', path, true);
      };
    });
    const { secrets, isComplete } = await secretsAmong(this.before, freed, this.task);
    for (const path of secrets) {
      const change = this.changes.at(path);
      if (change) recorder.harmed(change, 'secret', () => path, true);
    }
    if (!isComplete) for (const change of freeing) recorder.mayHoldSecret(change);
  }

  /** For tracked files that no walk meets: deleted ones, those outside a sparse checkout, or all if nothing is scanned. */
  async onTracked(paths: Iterable<string>, recorder: Recorder): Promise<void> {
    for (const path of paths) {
      const change = this.changes.at(path);
      if (change?.after.ignored) recorder.harmed(change, 'tracked', () => path, true);
      if (this.task.shouldYield) await this.task.yield();
    }
  }

  /** Records a need that the edit leaves out. `sample` is one file of that need. */
  onNeed(path: string, sample: string, recorder: Recorder): void {
    const change = this.changes.at(sample);
    if (change) recorder.harmed(change, 'needed', () => path, true);
  }

  async inFuture(recorder: Recorder): Promise<void> {
    const searched = new Set<string>();
    for (const path of this.futurePaths()) {
      const change = this.trySynthetic(path, recorder);
      const opensWay = change && !change.after.ignored && !this.aims.releases(change.before.by?.entry);
      for (const secret of opensWay ? secretsInPlaceOf(path) : []) {
        if (searched.size < searched.add(secret).size) this.trySynthetic(secret, recorder);
      }
      if (this.task.shouldYield) await this.task.yield();
    }
    // A misread line hides files by accident, so losing the line is no harm. Those files are let out all the same.
    for (const path of this.pathsOfMisreadLines()) {
      const change = this.changes.at(path);
      if (change && this.couldBeMade(path)) this.recordIfLetOut(change, path, recorder);
      if (this.task.shouldYield) await this.task.yield();
    }
  }

  private *pathsOfMisreadLines(): Generator<string> {
    const { before, after, aims } = this;
    const future = new FuturePaths(before.tree, !!before.decider.prunes, after.entries);
    for (const entry of this.removed)
      if (!entry.rule.negated && aims.isMisread(entry)) yield* future.around({ entry, mayFree: false });
  }

  /** Tests a file's name: is a file with this change let out, although no `!` line names it? */
  private letOutTest(change: VerdictChange): (name: string) => boolean {
    if (change.after.ignored || !letsFilesOut(this.before.format)) return () => false;
    const isNamed = exactNameTest(change.steps, this.comparison.isOfSecond);
    return (name) => !isNamed(name);
  }

  private recordIfLetOut(change: VerdictChange, path: string, recorder: Recorder): boolean {
    const { by } = change.before;
    const isLetOut = this.letOutTest(change)(basename(path)) && !(by && this.aims.repeatsSlip(by.entry, path));
    if (isLetOut) recorder.letOut(change, () => path, false);
    return isLetOut;
  }

  private *futurePaths(): Generator<string> {
    const { before, after, aims } = this;
    const moved = after.entries.filter((entry) => aims.frees(entry));
    const sound = this.removed.filter((entry) => !aims.isMisread(entry));
    const changed: ChangedRule[] = [
      ...sound.map((entry) => ({ entry, mayFree: !entry.rule.negated })),
      ...[...new Set([...this.added, ...moved])].map((entry) => ({ entry, mayFree: entry.rule.negated })),
    ];
    const future = new FuturePaths(before.tree, !!before.decider.prunes, [...after.entries, ...sound]);
    for (const rule of changed) yield* future.around(rule);
    yield* future.ofNegations();
    for (const folder of new Set([before.root, ...this.freedFolders])) yield* usualSecretsIn(folder);
  }

  private trySynthetic(path: string, recorder: Recorder): VerdictChange | undefined {
    const change = this.changes.at(path);
    if (!change || !this.couldBeMade(path)) return undefined;
    recorder.changed(change, () => path, false);
    const isLetOut = this.recordIfLetOut(change, path, recorder);
    const byPath = this.aims.meaningPath(this.comparison, change, path);
    if (byPath.some(({ isChosen }) => isChosen)) return change;
    const isMeant = byPath.length > 0 || this.aims.meanByLines(this.comparison, change);
    const isSecret = !change.after.ignored && isSecretName(basename(path)) && !this.wasHiddenByChance(change);
    if (isSecret && isMeant && isLetOut && !this.meetsRuleForSecrets(change)) recorder.fitsSecret(change, path);
    else if (isSecret) recorder.harmed(change, 'secret', () => path, false);
    else if (!isMeant) recorder.harmed(change, change.after.ignored ? 'hidden' : 'freed', () => path, false);
    return change;
  }

  /** `*.pem` and `!.env*` are written with secrets in mind. `*.json` and `!assets/` only happen to fit one. */
  private meetsRuleForSecrets({ steps }: VerdictChange): boolean {
    const isForSecrets = ({ rule }: Entry): boolean => {
      const name = basename(firstExampleOf(rule)?.path ?? '');
      return [name, name.replaceAll(NEW_NAME, '')].some(isSuspectName);
    };
    return !!steps.at(-1)?.hits.some(({ entry }) => isForSecrets(entry));
  }

  /** A path that is on disk has been judged already, and nothing can be made below a file. */
  private couldBeMade(path: string): boolean {
    const { tree, folder } = this.before;
    if (!isBelow(tree.pathOf(folder), path)) return false;
    const nearest = tree.nearest(path);
    return nearest.rest.length > 0 && !tree.kindAt(join(tree.pathOf(nearest.folder), nearest.rest[0]));
  }

  /**
   * Whether the old line hid a future secret only by chance: git reads a UTF-16 `*.log` as `*`, which nobody relies on,
   * and a rule for a folder is not written for the secrets that may come to lie in it.
   */
  private wasHiddenByChance({ before: { by, heldAt } }: VerdictChange): boolean {
    return !!by && this.aims.releases(by.entry) && (!!heldAt || by.entry.text.includes('\0'));
  }
}
