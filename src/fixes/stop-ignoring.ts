// Edits git's rules, one obstacle at a time, until nothing keeps the chosen paths ignored.
import type { FileOrFolder } from '../checks/shared/fix';
import { PathJudge } from '../core/engine/path-steps';
import { type Entry, floats } from '../core/engine/rule';
import {
  allContents,
  catchAllsIn,
  directContents,
  excludedFolderAbove,
  folderPattern,
  openingLine,
  patternsInside,
  rulesOnTheWay,
} from '../core/lines/reinclude';
import { hasWildcard, literalPath, ruleForPath } from '../core/lines/spelling';
import { inNewFolder, NEW_NAME, newFileIn } from '../core/lines/synthetic-paths';
import { quote } from '../core/text/display';
import { appendTo, applyEdits, type LineEdit, replaceLine } from '../core/text/line-edits';
import { addTo } from '../core/text/lists';
import { ancestors, basename, contains, dirname, join, relative } from '../core/text/paths';
import { VerdictChanges } from '../queries/changes';
import { probeOf } from '../queries/count';
import { topFor } from '../queries/runs-of';
import { gitRequest, isFolder } from '../queries/why';
import type { Request, Texts } from '../workspace/sources/place';
import type { Purpose } from '../workspace/sources/precedence';
import { openSubject, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { type MultiFileFix, type Plan, PlanBuilder } from './plan';
import { groupBy, type Resource } from './resources';

/** With more rules than this to restate, it is worth trying to narrow the rule that is in the way. */
const FEW_RESTATED_RULES = 5;

/** Plans the least change to git's rules that brings back these paths and nothing else. */
export async function planStopIgnoring(
  workspace: Workspace,
  resources: readonly Resource[],
  unsaved: Texts,
  task: Task,
): Promise<Plan> {
  const builder = new PlanBuilder(workspace, unsaved, task);
  const [done, notes]: string[][] = [[], []];
  for (const [top, group] of await groupBy(resources, ({ path, project }) => topFor(workspace, path, project))) {
    const request = gitRequest({ project: group[0].project }, top);
    const chosen: FileOrFolder[] = [];
    for (const { path } of group) chosen.push({ path, isFolder: await isFolder(workspace, path) });
    const attempt = (style: 'restate' | 'narrow'): Promise<Reinclusion> =>
      new Reincluder(workspace, { ...request, texts: builder.texts }, style, task).run(chosen);

    let result = await attempt('restate');
    if (result.restated > FEW_RESTATED_RULES) {
      const narrowed = await attempt('narrow');
      const { status, harms } = await builder.judge(request, narrowed);
      if (status !== 'useless' && harms.every(({ kind }) => kind === 'secret')) result = narrowed;
    }
    const ignored = new Set(result.ignored);
    const works = ignored.size > 0 && (await builder.propose(request, result));
    for (const { path } of chosen) {
      if (!ignored.has(path)) notes.push(`${quote(basename(path))} is not ignored.`);
      else if (works) done.push(path);
      else notes.push(`IgnoreLens found no rule that would bring ${quote(basename(path))} back.`);
    }
  }
  return builder.build({ done, notes });
}

/** Each round gets one folder further down, or removes one rule. */
const MOST_ROUNDS = 300;

interface Obstacle {
  /**
   * How a rule keeps a chosen path ignored:
   * - `parent`: it excludes a folder above the chosen path
   * - `itself`: it matches the chosen path
   * - `contents`: it ignores whatever is in the chosen folder, as `dist/**` does
   */
  readonly kind: 'parent' | 'itself' | 'contents';
  readonly rule: Entry;
  /** The path that the rule must stop ignoring. */
  readonly target: FileOrFolder;
}

function obstacleTo(judge: PathJudge, chosen: FileOrFolder): Obstacle | undefined {
  const { ignored, by } = judge.verdict(chosen.path, chosen.isFolder);
  const parent = excludedFolderAbove(judge, chosen.path, chosen.isFolder);
  if (by && parent !== undefined) return { kind: 'parent', rule: by.entry, target: { path: parent, isFolder: true } };
  if (by && ignored) return { kind: 'itself', rule: by.entry, target: chosen };
  if (!chosen.isFolder) return undefined;
  const catchAlls = catchAllsIn(judge, chosen.path);
  const deciding = [NEW_NAME, inNewFolder(NEW_NAME)].map((path) => judge.verdict(join(chosen.path, path)).by?.entry);
  const rule = deciding.find((entry) => entry && catchAlls.includes(entry));
  return rule && { kind: 'contents', rule, target: chosen };
}

/** Whether the rule can never match a path but the chosen one, or what is in it. Only then may it be removed. */
function servesChosenAlone({ kind, rule: entry, target }: Obstacle): boolean {
  if (kind === 'itself') return !floats(entry.rule) && !hasWildcard(entry.text);
  if (kind === 'parent') return false;
  if (contains(target.path, entry.base)) return true;
  const holder = literalPath(entry.text.trimEnd().replace(/(?:\/\*+)+\/?$/, ''));
  return !floats(entry.rule) && holder !== undefined && join(entry.base, holder) === target.path;
}

interface Reinclusion extends MultiFileFix {
  /** The chosen paths that were ignored at the start. */
  readonly ignored: readonly string[];
  /** How many rules had to be restated. */
  readonly restated: number;
}

class Reincluder {
  private readonly texts: Record<string, string> = {};
  private readonly edits = new Map<string, LineEdit[]>();
  private readonly appended = new Map<string, string[]>();
  /** The negations written here. They bring back nothing that was not chosen. */
  private readonly written = new Set<string>();
  /** The rules that stood in the way. */
  private readonly lifted = new Set<string>();
  private restated = 0;

  /** `style` is how to get past a rule such as `dist/**`: by a negation that the other rules then follow, or by narrowing it. */
  constructor(
    private readonly workspace: Workspace,
    private readonly request: Request,
    private readonly style: 'restate' | 'narrow',
    private readonly task: Task,
  ) {}

  async run(all: readonly FileOrFolder[]): Promise<Reinclusion> {
    const original = await this.open('final');
    const judge = judgeFor(original);
    const chosen = all.filter((each) => obstacleTo(judge, each));
    for (let round = 0; round < MOST_ROUNDS && (await this.advance(chosen)); round++) await this.task.yield();
    await this.shutOutStrays(original, new Set(chosen.map(({ path }) => path)));

    const inFolders = chosen.filter(({ isFolder }) => isFolder).map(({ path }) => newFileIn(path));
    const outcomes = [...chosen, ...inFolders.map((path) => ({ path, isFolder: false }))];
    const aim = {
      outcomes: outcomes.map((each) => ({ ...each, ignored: false })),
      lifts: [...this.lifted],
      isChosen: true,
    };
    return { texts: this.texts, aim, ignored: chosen.map(({ path }) => path), restated: this.restated };
  }

  private open(purpose: Purpose): Promise<Subject> {
    return openSubject(this.workspace, { ...this.request, texts: { ...this.request.texts, ...this.texts } }, purpose);
  }

  /** Opens the rules with a path inside each chosen folder, so that the folder's own .gitignore is read. */
  private openFor(chosen: readonly FileOrFolder[]): Promise<Subject> {
    return this.open({ paths: chosen.map(({ path, isFolder }) => (isFolder ? newFileIn(path) : path)) });
  }

  /** Deals with the first obstacle of each path. Tells whether there was any. */
  private async advance(chosen: readonly FileOrFolder[]): Promise<boolean> {
    const subject = await this.openFor(chosen);
    const judge = judgeFor(subject);
    for (const each of chosen) for (const { text } of rulesOn(judge, each)) this.lifted.add(text);
    const byTarget = new Map<string, Obstacle>();
    for (const each of chosen) {
      const obstacle = obstacleTo(judge, each);
      // A chosen folder that also lies on the way to another chosen path is opened for all that is in it.
      if (obstacle && (obstacle.kind !== 'parent' || !byTarget.has(obstacle.target.path)))
        byTarget.set(obstacle.target.path, obstacle);
    }
    const obstacles = [...byTarget.values()];

    const isEditable = ({ rule }: Obstacle): boolean => rule.file !== subject.settings.globalFile;
    const removable = obstacles.filter((obstacle) => isEditable(obstacle) && servesChosenAlone(obstacle));
    for (const rule of new Set(removable.map((obstacle) => obstacle.rule))) this.edit(rule, replaceLine(rule.line));
    const contents = obstacles.find(({ kind }) => kind === 'contents');
    if (removable.length) await this.flush();
    else if (
      contents &&
      this.style === 'narrow' &&
      isEditable(contents) &&
      contents.rule.text.trimEnd().endsWith('/**')
    )
      await this.narrow(subject, contents);
    else if (contents) await this.freeContents(subject, contents);
    else await this.negate(subject, obstacles, chosen);
    return obstacles.length > 0;
  }

  private async negate(
    subject: Subject,
    obstacles: readonly Obstacle[],
    chosen: readonly FileOrFolder[],
  ): Promise<void> {
    for (const { rule, target } of obstacles) {
      const negation = target.isFolder
        ? openingLine(patternFor(subject, rule.base, target), 'with slash')
        : `!${ruleFor(subject, rule.base, target)}`;
      this.written.add(negation);
      this.append(answeringFile(subject, rule), negation);
    }
    await this.flush();
    const parents = obstacles.filter(({ kind }) => kind === 'parent');
    if (!parents.length) return;
    // Only now are the rule files inside the reopened folders read.
    const reopened = await this.openFor(chosen);
    const judge = judgeFor(reopened);
    for (const parent of parents) this.keepOthersOut(reopened, judge, parent);
    await this.flush();
  }

  /** A reopened parent must keep the rest of its contents ignored, against every negation that now reaches them. */
  private keepOthersOut(subject: Subject, judge: PathJudge, { rule, target }: Obstacle): void {
    const probe = probeOf(subject);
    const awake = subject.entries.filter(
      (entry) =>
        entry.rule.negated && !this.written.has(entry.text) && patternsInside(probe, entry, target.path).length,
    );
    const hidesEveryName = ({ text }: Entry): boolean => /(?:^|\/)\*+$/.test(text.trimEnd());
    const { by } = judge.verdict(newFileIn(target.path));
    if (!awake.length && by && !by.entry.rule.negated && hidesEveryName(by.entry)) return;

    // The new line must outrank all those negations. But a personal rule is no reason to hide a folder from the whole
    // team.
    const own = answeringFile(subject, rule);
    const lastOfOwnFile = subject.entries.findLastIndex(({ file }) => file === own);
    const strongest = awake.at(-1);
    const isOutranked = strongest && subject.entries.indexOf(strongest) > lastOfOwnFile;
    const { file = own, base } =
      isOutranked && own !== subject.repository?.excludeFile ? strongest : { ...rule, file: own };
    this.append(file, directContents(base === target.path ? '' : patternFor(subject, base, target)));
  }

  /** `!dist/**` overrides every rule before it, so the rules that reach into the folder are restated after it. */
  private async freeContents(subject: Subject, { rule, target }: Obstacle): Promise<void> {
    const { entries } = subject;
    const [file, folder, probe] = [
      answeringFile(subject, rule),
      patternFor(subject, rule.base, target),
      probeOf(subject),
    ];
    const isInSameFile = file === rule.file;
    const lastOverridden = entries.findLastIndex((entry) => entry === rule || (!isInSameFile && entry.file === file));
    const catchAlls = catchAllsIn(judgeFor(subject), target.path);
    const again = entries
      .slice(0, lastOverridden + 1)
      .filter((entry) => !entry.rule.invalid && !catchAlls.includes(entry))
      .flatMap((entry) =>
        patternsInside(probe, entry, target.path).map((rest) => `${entry.rule.negated ? '!' : ''}${folder}/${rest}`),
      );
    const firstPositive = again.findIndex((line) => !line.startsWith('!'));
    const lines = [`!${allContents(folder)}`, ...(firstPositive < 0 ? [] : again.slice(firstPositive))];
    this.restated += lines.length - 1;
    if (isInSameFile) this.edit(rule, { line: rule.line + 1, remove: 0, insert: lines });
    else for (const line of lines) this.append(file, line);
    await this.flush();
  }

  /**
   * `a/**` ignores the same files as `a/` and as `a/*`, and either of those can be undone for one folder by one line.
   */
  private async narrow(subject: Subject, { rule, target }: Obstacle): Promise<void> {
    const holder = rule.text.trimEnd().slice(0, -'/**'.length);
    const anchored = holder.includes('/') ? holder : `/${holder}`;
    const isHolder = !catchAllsIn(judgeFor(subject), dirname(target.path)).includes(rule);
    this.edit(rule, replaceLine(rule.line, isHolder ? `${anchored}/` : directContents(holder)));
    await this.flush();
  }

  /**
   * Once a personal rule is undone, the negations of a shared file may bring back files that were not chosen. Each of
   * those is ignored by its path.
   */
  private async shutOutStrays(original: Subject, chosen: ReadonlySet<string>): Promise<void> {
    const now = await this.open('final');
    const changes = new VerdictChanges(original, now);
    await changes.forEach(this.task, ({ after, steps }) => {
      const newHits = steps.flatMap(({ hits }) => hits.filter(changes.comparison.isOfSecond));
      const negation = newHits
        .filter(({ entry }) => entry.rule.negated)
        .sort((a, b) => a.order - b.order)
        .at(-1)?.entry;
      if (after.ignored || !negation) return undefined;
      return (folder, name, isFolder) => {
        const path = join(folder, name);
        if (!ancestors(path).some((each) => chosen.has(each)))
          this.append(answeringFile(now, negation), ruleFor(now, negation.base, { path, isFolder }));
      };
    });
    await this.flush();
  }

  private edit({ file = '' }: Entry, edit: LineEdit): void {
    addTo(this.edits, file, edit);
  }

  private append(file: string, line: string): void {
    addTo(this.appended, file, line);
  }

  private async flush(): Promise<void> {
    for (const file of new Set([...this.edits.keys(), ...this.appended.keys()])) {
      const text = this.texts[file] ?? this.request.texts?.[file] ?? (await this.workspace.inputs.text(file)) ?? '';
      const added = this.appended.get(file);
      this.texts[file] = applyEdits(text, [
        ...(this.edits.get(file) ?? []),
        ...(added ? [appendTo(text, ...added)] : []),
      ]);
    }
    this.edits.clear();
    this.appended.clear();
  }
}

function judgeFor({ entries, decider }: Subject): PathJudge {
  return new PathJudge(entries, decider);
}

/** The rules that hit the path or a folder above it, and those that hide all that a folder holds. */
function rulesOn(judge: PathJudge, { path, isFolder }: FileOrFolder): Entry[] {
  return [...rulesOnTheWay(judge, path, isFolder), ...(isFolder ? catchAllsIn(judge, path) : [])];
}

function ruleFor(subject: Subject, base: string, { path, isFolder }: FileOrFolder): string {
  return ruleForPath(probeOf(subject), relative(base, path), isFolder)?.line ?? '';
}

function patternFor(subject: Subject, base: string, folder: FileOrFolder): string {
  return folderPattern(probeOf(subject), base, folder.path) ?? '';
}

/**
 * The file for the negation of a rule: the rule's own file, but never the global file, which serves other projects too.
 */
function answeringFile({ settings, repository, file: topFile }: Subject, { file = topFile }: Entry): string {
  return file === settings.globalFile ? (repository?.excludeFile ?? topFile) : file;
}
