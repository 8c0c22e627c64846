// Tries rules on every file, and on the paths that are expected or needed, and compares the outcome with the goal.
import type { Group } from '../../core/engine/grouping';
import { PathJudge, prefixAt } from '../../core/engine/path-steps';
import type { Entry, Hit, Placed, Step, Verdict } from '../../core/engine/rule';
import { newFileIn } from '../../core/lines/synthetic-paths';
import { basename, contains, dirname, join } from '../../core/text/paths';
import { isLitter, looksLikeFile } from '../../paths/likely-names';
import { isSecretName } from '../../paths/secrets/names';
import { needEntries, sampleOf } from '../../queries/check/needs';
import { bookOf, PathCache, perGroup, surveyOf, verdicts, walk } from '../../queries/walks';
import type { Need } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Goal } from './goal';

/** More paths than this could never get an exception each. */
const MOST_WRONGLY_IGNORED = 50;
/**
 * A run that asks for a folder with such a name wants the secrets in it. In any other folder, secrets are there by
 * accident.
 */
const FOLDER_FOR_SECRETS = /cert|key|secret|ssl|tls|credential|ssh/i;

/** A path that must stay. */
export interface KeptPath {
  /** The file, or the folder for whose sake the file stays. */
  readonly path: string;
  readonly isFolder: boolean;
  readonly cause: 'tracked' | 'placeholder' | 'data' | 'needed' | 'asked for' | 'source';
}

/** Files of one folder. */
export interface FilesInFolder {
  readonly folder: string;
  readonly names: string[];
}

export class RuleImpact {
  /** The files that the rule is the first to leave out. */
  readonly batches: FilesInFolder[] = [];
  files = 0;
  meetsExpected = false;
  readonly wronglyIgnored = new Map<string, KeptPath>();
}

/** The files that one wanted rule covers, and that no new rule leaves out yet. */
export class Remainder {
  /** `covered` is the outermost folder around the files that the wanted rule covers. */
  readonly batches: (FilesInFolder & { readonly covered: string | undefined; readonly isOnDisk: boolean })[] = [];
  readonly tracked: FilesInFolder[] = [];
}

/** What holds for all files with the same hits. */
interface GroupFacts {
  readonly wasIgnored: boolean;
  readonly isIgnored: boolean;
  /** The verdict of the wanted rules on the files. */
  readonly wanted: Verdict;
  /** The new rules that hit the files, in the order of their lines. */
  readonly impacts: readonly RuleImpact[];
  /** The first of those rules that is enough to leave the files out. */
  readonly owner: RuleImpact | undefined;
  /** The step at which a `!` line or a need asks for the files. */
  readonly askedAt: Step | undefined;
  readonly need: Need | undefined;
  /** A wanted rule names the files themselves, and not only a folder that they are in. */
  readonly isNamed: boolean;
}

/** `dist/*` and `!src/**` speak of the folder, although they hit what is in it. */
function depthMeant({ depth }: Step, { entry }: Hit): number {
  return /(?:^!?|\/)\*+\/?$/.test(entry.text.trim()) ? depth - 1 : depth;
}

function addName<T extends FilesInFolder>(batches: T[], start: T, name: string): void {
  if (batches.at(-1)?.folder !== start.folder) batches.push(start);
  batches[batches.length - 1].names.push(name);
}

export class Measure {
  readonly remainders = new Map<Entry, Remainder>();
  /** The folders that hold, at any depth, something that must stay. */
  readonly holdingKept = new Set<string>();
  private readonly entries: readonly Entry[];
  private readonly needs: ReadonlyMap<Entry, Need>;
  private readonly factsOf: (group: Group) => GroupFacts;

  /** `after` is the goal's subject with the new rules, and `impacts` has an impact for each of its new lines. */
  constructor(
    private readonly goal: Goal,
    private readonly after: Subject,
    private readonly impacts: ReadonlyMap<number, RuleImpact>,
  ) {
    const { subject, wanted, needs } = goal;
    this.needs = needEntries(subject, needs);
    this.entries = [...subject.entries, ...after.entries, ...wanted, ...this.needs.keys()];
    const wantedFrom = subject.entries.length + after.entries.length;
    const [before, now] = [verdicts(subject), verdicts(after, subject.entries.length)];
    const ofWanted = verdicts({ entries: wanted, decider: GIT.dialect.decider }, wantedFrom);
    const isWanted = ({ order }: Hit): boolean => order >= wantedFrom && order < wantedFrom + wanted.length;
    this.factsOf = perGroup((group) => {
      const verdict = ofWanted(group);
      return {
        wasIgnored: before(group).ignored,
        isIgnored: now(group).ignored,
        wanted: verdict,
        ...this.impactsOn(group.steps, now(group)),
        ...this.askedFor(group.steps, verdict),
        isNamed: group.steps[group.steps.length - 1].hits.some((hit) => isWanted(hit) && !hit.entry.rule.negated),
      };
    });
  }

  async run(task: Task): Promise<this> {
    const { subject, expected, needs } = this.goal;
    const { tree } = subject;
    const paths = new PathCache(tree);
    await walk({ ...surveyOf(subject, this.entries), needsDepth: true }, task, (group, folder, name) =>
      this.note(this.factsOf(group), paths.ofFolder(folder), tree.names.texts[name], true),
    );
    const judge = new PathJudge(this.entries, subject.decider);
    const missing = needs.flatMap((need) => {
      const sample = sampleOf(subject.root, need);
      const isFolder =
        need.kind === 'fileOrFolder' && tree.kindAt(sample) !== 'file' && !looksLikeFile(basename(sample));
      return isFolder ? newFileIn(sample) : sample;
    });
    for (const path of new Set([...expected, ...missing].filter((each) => !tree.kindAt(each)))) {
      this.note(this.factsOf({ steps: judge.steps(path, false), files: 0 }), dirname(path), basename(path), false);
      if (task.shouldYield) await task.yield();
    }
    return this;
  }

  private impactsOn(steps: readonly Step[], { ignored, by }: Verdict): Pick<GroupFacts, 'impacts' | 'owner'> {
    const { file, entries, decider } = this.after;
    const isRule = ({ entry }: Placed): boolean =>
      entry.file === file && this.impacts.has(entry.line) && !entry.rule.negated;
    const hitting = steps.flatMap(({ hits }) => hits.filter(({ test }) => !test.steers));
    const lines = [...hitting, ...(by ? [by] : [])]
      .filter(isRule)
      .map(({ entry }) => entry.line)
      .sort((a, b) => a - b);
    const book = bookOf(entries, this.goal.subject.entries.length);
    const isEnough = (line: number): boolean =>
      decider.decide(steps, {
        ...book,
        live: (placed) => book.live(placed) && !(isRule(placed) && placed.entry.line > line),
      }).ignored;
    const impacts = [...new Set(lines.flatMap((line) => this.impacts.get(line) ?? []))];
    return { impacts, owner: ignored ? this.impacts.get(lines.find(isEnough) ?? 0) : undefined };
  }

  /** `COPY dist` and `!dist` ask for what the rule `dist` hides. `COPY src` and `!src` do not ask for `src/__pycache__`. */
  private askedFor(steps: readonly Step[], { ignored, by, heldAt }: Verdict): Pick<GroupFacts, 'askedAt' | 'need'> {
    const { subject, hiddenNeeds } = this.goal;
    const hiddenAt = heldAt ?? steps[steps.length - 1];
    const hiding = hiddenAt.hits.find(({ order }) => order === by?.order);
    const seen = new Set<Entry>();
    for (const step of ignored && hiding ? steps : []) {
      for (const hit of step.hits.filter(({ test }) => !test.steers)) {
        const need = this.needs.get(hit.entry);
        const isNegation = hit.order < subject.entries.length && hit.entry.rule.negated && !hit.entry.unread;
        const isFirstHit = seen.size < seen.add(hit.entry).size;
        const isAsDeep = isFirstHit && !!hiding && depthMeant(step, hit) >= depthMeant(hiddenAt, hiding);
        if (((need || isNegation) && isAsDeep) || (need && hiddenNeeds.has(need))) return { askedAt: step, need };
      }
    }
    return { askedAt: undefined, need: undefined };
  }

  /** Why a file must stay. Nothing for a file that is to be left out. */
  private whyKept(
    { wanted, askedAt, need, isNamed }: GroupFacts,
    folder: string,
    name: string,
  ): KeptPath['cause'] | undefined {
    if (!wanted.ignored || !wanted.by) return 'source';
    const spared = this.goal.spares(folder, name, wanted.by.entry);
    if (spared || !askedAt) return spared;
    if (!need) return 'asked for';
    const isByChance = askedAt.isFolder || (need.kind === 'glob' && !this.goal.hiddenNeeds.has(need));
    const isSecret = isSecretName(name) || this.goal.secrets.has(join(folder, name));
    const isStray = isSecret ? !FOLDER_FOR_SECRETS.test(basename(need.path)) : isNamed && isLitter(name);
    return isByChance && isStray ? undefined : 'needed';
  }

  private note(found: GroupFacts, folder: string, name: string, isOnDisk: boolean): void {
    const { wasIgnored, isIgnored, wanted, impacts, owner, askedAt } = found;
    if (wasIgnored && isIgnored) return;
    const cause = this.whyKept(found, folder, name);
    if (cause === 'source' && !isOnDisk && !found.need) return;
    if (cause) this.noteKept(folder);
    if (cause === 'tracked' && wanted.by)
      addName(this.remainderOf(wanted.by.entry).tracked, { folder, names: [] }, name);

    if (!isIgnored && !cause && wanted.by) {
      const covered = wanted.heldAt && prefixAt(join(folder, name), wanted.heldAt);
      const { batches } = this.remainderOf(wanted.by.entry);
      if (isOnDisk) addName(batches, { folder, names: [], covered, isOnDisk }, name);
      else batches.push({ folder, names: [name], covered, isOnDisk });
    } else if (isIgnored && cause) {
      const isFolder = cause !== 'tracked' && !!askedAt?.isFolder;
      const path = isFolder && askedAt ? prefixAt(join(folder, name), askedAt) : join(folder, name);
      for (const { wronglyIgnored } of impacts)
        if (wronglyIgnored.size <= MOST_WRONGLY_IGNORED) wronglyIgnored.set(path, { path, isFolder, cause });
    } else if (owner && isOnDisk) {
      owner.files++;
      addName(owner.batches, { folder, names: [] }, name);
    } else if (owner) owner.meetsExpected = true;
  }

  private noteKept(folder: string): void {
    for (let at = folder; contains(this.goal.subject.root, at) && !this.holdingKept.has(at); at = dirname(at))
      this.holdingKept.add(at);
  }

  private remainderOf(entry: Entry): Remainder {
    const remainder = this.remainders.get(entry) ?? new Remainder();
    this.remainders.set(entry, remainder);
    return remainder;
  }
}
