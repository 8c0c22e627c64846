import { hasWildcard, ruleForPath } from '../dialects/spelling';
import { PathJudge, prefixAt } from '../engine/path-steps';
import type { Entry } from '../engine/rule';
import { tryoutOf } from '../queries/count';
import { comparison, Paths, perGroup, walk } from '../queries/walks';
import { gitSubject, isFolder, topFor } from '../queries/why';
import { quote } from '../text/display';
import { appendTo, applyEdits, replaceLine } from '../text/line-edits';
import { ancestors, basename, join, relative } from '../text/paths';
import type { Pace } from '../workspace/pace';
import { type Subject, surveyOf } from '../workspace/subject';
import type { Workspace } from '../workspace/workspace';
import { Draft, groupBy, outermost, type Plan, type Resource } from './plan';

/** A name that no rule is written for, which stands for the files that may be made in a folder later. */
const NEWCOMER = 'q0q';
const MOST_ROUNDS = 300;

/** Plans the least change to git's rules that brings back these paths and nothing else. */
export async function planStopIgnoring(
  workspace: Workspace,
  resources: readonly Resource[],
  unsaved: Readonly<Record<string, string>>,
  pace: Pace,
): Promise<Plan> {
  const draft = new Draft(workspace, unsaved);
  const [done, notes]: string[][] = [[], []];
  for (const [top, group] of await groupBy(outermost(resources), ({ path, project }) =>
    topFor(workspace, path, project),
  )) {
    const wanted = new Map<string, boolean>();
    for (const { path } of group) wanted.set(path, await isFolder(workspace, path));
    const rescue = new Rescue(workspace, draft, { top, project: group[0].project }, wanted, pace);
    const ignored = await rescue.run();
    for (const path of wanted.keys()) {
      if (ignored.has(path)) done.push(path);
      else notes.push(`${quote(basename(path))} is not ignored.`);
    }
  }
  return { changes: draft.changes, done, notes };
}

class Rescue {
  private readonly appended = new Map<string, Set<string>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly draft: Draft,
    private readonly place: { readonly top: string; readonly project: string | undefined },
    /** Each path, and whether it is a folder. */
    private readonly wanted: ReadonlyMap<string, boolean>,
    private readonly pace: Pace,
  ) {}

  /** Gives the paths that were ignored at the start. */
  async run(): Promise<Set<string>> {
    const original = await this.open('final');
    const judge = new PathJudge(original.entries, original.decider);
    const ignored = new Set(
      [...this.wanted].filter(([path, asFolder]) => judge.verdict(path, asFolder).ignored).map(([path]) => path),
    );
    for (let round = 0; round < MOST_ROUNDS && (await this.step(ignored)); round++) await this.pace.breathe();
    await this.shutOutStrays(original);
    return ignored;
  }

  private open(paths: readonly string[] | 'final'): Promise<Subject> {
    const { top, project } = this.place;
    // The draft's texts change, and a subject must keep those that it was opened with.
    return gitSubject(this.workspace, { project, texts: { ...this.draft.texts } }, top, paths);
  }

  /** Takes away what holds each path back at present. Tells whether there was anything. */
  private async step(paths: ReadonlySet<string>): Promise<boolean> {
    const subject = await this.open([...paths]);
    const judge = new PathJudge(subject.entries, subject.decider);
    const stuck = [...paths]
      .map((path) => ({ path, verdict: judge.verdict(path, this.wanted.get(path)) }))
      .filter(({ verdict }) => verdict.ignored);
    const spare = await this.rulesForWantedAlone(
      subject,
      stuck.flatMap(({ verdict }) => (!verdict.heldAt && verdict.by ? [verdict.by.entry] : [])),
    );
    for (const [file, entries] of await groupBy([...spare], (entry) => entry.file ?? '')) {
      await this.draft.edit(file, (text) =>
        applyEdits(
          text,
          entries.map(({ line }) => replaceLine(line)),
        ),
      );
    }
    if (spare.size) return true;

    for (const {
      path,
      verdict: { by, heldAt },
    } of stuck) {
      if (!by) continue;
      const target = heldAt ? prefixAt(path, heldAt) : path;
      const asFolder = !!heldAt || !!this.wanted.get(path);
      const rule = this.ruleFor(subject, by.entry, target, asFolder);
      const newcomer = asFolder
        ? judge.steps(join(target, NEWCOMER), false).at(-1)?.hits.at(-1)?.entry.rule
        : undefined;
      const staysShut = newcomer && !newcomer.negated;
      const reviving = subject.entries.some(
        ({ rule: { negated, tests } }) => negated && tests.some(({ pattern }) => pattern.floats),
      );
      // A reopened parent must keep its other contents out, and a wanted folder must let its own in.
      const contents = heldAt ? (staysShut && !reviving ? [] : [`${rule}*`]) : staysShut ? [`!${rule}**`] : [];
      this.append(subject, by.entry, [`!${rule}`, ...contents]);
    }
    return this.flush();
  }

  /** Of these rules, the ones that name a wanted path and match nothing else. */
  private async rulesForWantedAlone(subject: Subject, entries: readonly Entry[]): Promise<Set<Entry>> {
    const literal = new Set(
      entries.filter(({ file, text }) => file !== subject.settings.globalFile && !hasWildcard(text)),
    );
    const floating = [...literal].filter(({ rule }) => rule.tests.some(({ pattern }) => pattern.floats));
    if (!floating.length) return literal;
    const paths = new Paths(subject.tree);
    await walk(surveyOf(subject, floating), this.pace, ({ steps }, folder, name) => {
      if (steps[0].hits.length && !this.isWanted(paths.ofFile(folder, name)))
        for (const { hits } of steps) for (const { entry } of hits) literal.delete(entry);
    });
    return literal;
  }

  /** A reopened folder wakes the ignore files inside it, whose negations may bring back more than was asked for. */
  private async shutOutStrays(original: Subject): Promise<void> {
    const now = await this.open('final');
    const { survey, first, second } = comparison(original, now);
    const revivedBy = perGroup((group) =>
      first(group).ignored && !second(group).ignored ? (second(group).by?.entry ?? first(group).by?.entry) : undefined,
    );
    const paths = new Paths(now.tree);
    await walk(survey, this.pace, (group, folder, name, node) => {
      const entry = revivedBy(group);
      const path = entry && paths.ofFile(folder, name);
      if (entry && path && !this.isWanted(path))
        this.append(now, entry, [this.ruleFor(now, entry, path, node?.kind === 'folder')]);
    });
    await this.flush();
  }

  private isWanted(path: string): boolean {
    return ancestors(path, this.place.top).some((each) => this.wanted.has(each));
  }

  private ruleFor(subject: Subject, { base }: Entry, path: string, asFolder: boolean): string {
    return ruleForPath(tryoutOf(subject), relative(base, path), asFolder)?.line ?? '';
  }

  /** Lines go into the file of the rule that they answer. The global file serves other projects too, so it is spared. */
  private append(
    { settings, repository, file: topFile }: Subject,
    { file = topFile }: Entry,
    lines: readonly string[],
  ): void {
    const target = file === settings.globalFile ? (repository?.excludeFile ?? topFile) : file;
    const known = this.appended.get(target) ?? new Set<string>();
    this.appended.set(
      target,
      lines.reduce((set, line) => set.add(line), known),
    );
  }

  private async flush(): Promise<boolean> {
    const any = this.appended.size > 0;
    for (const [file, lines] of this.appended)
      await this.draft.edit(file, (text) => applyEdits(text, [appendTo(text, ...lines)]));
    this.appended.clear();
    return any;
  }
}
