// Finds the lines that reach a goal: a pattern for each wanted rule, with exceptions if need be, and exact rules for the rest.
import { PathJudge } from '../../core/engine/path-steps';
import type { Entry } from '../../core/engine/rule';
import { looseEntry, type Probe } from '../../core/lines/probe';
import { ruleForPath, translated } from '../../core/lines/spelling';
import { isSynthetic, NEW_NAME, newFileIn } from '../../core/lines/synthetic-paths';
import { appendTo, applyEdits, linesOf } from '../../core/text/line-edits';
import { ancestors, join, relative } from '../../core/text/paths';
import { probeOf } from '../../queries/count';
import { GIT } from '../../tools/git/index';
import { isPersonal } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { gitProbe, type Goal } from './goal';
import { type KeptPath, Measure, type Remainder, RuleImpact } from './measure';

const MOST_EXCEPTIONS = 10;
/** Beyond this many exact rules, one wanted rule is left to the user. */
const MOST_EXACT_RULES = { git: 20, others: 200 };

/** One line, with the negations that must follow it. */
interface ProposedRule {
  /** The wanted rule that the line serves. */
  readonly wanted: Entry;
  readonly line: string;
  readonly exceptions: readonly string[];
}

export interface RuleSelection {
  readonly impacts: ReadonlyMap<ProposedRule, RuleImpact>;
  /** The files for which no rule was found. */
  readonly remainders: ReadonlyMap<Entry, Remainder>;
  readonly holdingKept: ReadonlySet<string>;
}

export class RuleSelector {
  private readonly probe: Probe;
  private readonly git: Probe;
  private readonly isForGit: boolean;

  constructor(
    private readonly goal: Goal,
    private readonly task: Task,
  ) {
    this.probe = probeOf(goal.subject);
    this.git = gitProbe(goal.subject);
    this.isForGit = goal.subject.format === GIT;
  }

  /** `banned` holds lines that must not be used. */
  async choose(banned: ReadonlySet<string> = new Set()): Promise<RuleSelection> {
    const patterns = (await this.worthTrying()).flatMap((wanted) => this.patternsFor(wanted));
    const first = await this.settle(patterns.filter(({ line }) => !banned.has(line)));
    const exact = [...this.goal.reasons.keys()]
      .flatMap((wanted) => this.exactRules(wanted, first))
      .filter(({ line }) => !banned.has(line));
    if (!exact.length) return first;
    // Git's exact rules follow no exception, so they can stand with the others of their group.
    const order = [...this.goal.reasons.keys()];
    const all = [...first.impacts.keys(), ...exact];
    return this.settle(this.isForGit ? all.sort((a, b) => order.indexOf(a.wanted) - order.indexOf(b.wanted)) : all);
  }

  /**
   * For other tools, only the wanted rules that have files to leave out are translated. For git all are tried, as a
   * secret may lie in a folder that gets no rule after all.
   */
  private async worthTrying(): Promise<Entry[]> {
    const all = [...this.goal.reasons.keys()];
    if (this.isForGit) return all;
    const { remainders } = await this.measure([]);
    return all.filter((wanted) => remainders.get(wanted)?.batches.length);
  }

  /** Tries the candidates until none leaves out what must stay. Candidates that do nothing are dropped. */
  private async settle(candidates: readonly ProposedRule[]): Promise<RuleSelection> {
    const { impacts, remainders, holdingKept } = await this.measure(candidates);
    if ([...impacts.values()].some(({ wronglyIgnored }) => wronglyIgnored.size))
      return this.settle(
        [...impacts].flatMap(([each, { wronglyIgnored }]) => this.sparing(each, [...wronglyIgnored.values()]) ?? []),
      );
    const working = [...impacts].filter(([, { files, meetsExpected }]) => files || meetsExpected);
    if (working.length < impacts.size) return this.settle(working.map(([candidate]) => candidate));
    return { impacts, remainders, holdingKept };
  }

  private async measure(candidates: readonly ProposedRule[]): Promise<RuleSelection> {
    const { subject } = this.goal;
    const impacts = new Map(candidates.map((candidate) => [candidate, new RuleImpact()]));
    const lines = [...impacts].flatMap(([{ line, exceptions }, impact]) =>
      [line, ...exceptions].map((text) => ({ text, impact })),
    );
    const firstLine = linesOf(subject.text).length + 1;
    const byLine = new Map(lines.map(({ impact }, index) => [firstLine + index, impact]));
    const text = applyEdits(subject.text, [appendTo(subject.text, ...lines.map((each) => each.text))]);
    const { remainders, holdingKept } = await new Measure(this.goal, await sharedRulesOf(subject, text), byLine).run(
      this.task,
    );
    return { impacts, remainders, holdingKept };
  }

  private patternsFor(wanted: Entry): ProposedRule[] {
    const globs = this.goal.reasons.get(wanted)?.globs ?? [];
    const lines = this.isForGit ? globs : globs.flatMap((glob) => translated(this.git, glob, this.probe) ?? []);
    return lines.map((line) => ({ wanted, line, exceptions: [] }));
  }

  /** The candidate with an exception for each path, if there are few and the dialect obeys them. */
  private sparing(candidate: ProposedRule, wronglyIgnored: readonly KeptPath[]): ProposedRule | undefined {
    if (!wronglyIgnored.length) return candidate;
    // Git needs no exception for a file that it tracks, and a rule that covers such a file would mislead.
    const isAllowed = !this.isForGit || wronglyIgnored.every(({ cause }) => cause === 'placeholder');
    if (candidate.exceptions.length || wronglyIgnored.length > MOST_EXCEPTIONS || !isAllowed) return undefined;
    const { root, decider } = this.goal.subject;
    const spelt = wronglyIgnored.map(({ path, isFolder }) => this.lineFor(path, isFolder));
    if (spelt.includes(undefined)) return undefined;
    const exceptions = spelt.map((line) => `!${line}`);
    const entries = [candidate.line, ...exceptions].flatMap((line) =>
      this.probe.rules(line).map((rule) => looseEntry(rule, line, root)),
    );
    const judge = new PathJudge(entries, decider);
    // In Helm a `!` line leaves out everything else.
    const examples = [
      join(root, NEW_NAME),
      ...wronglyIgnored.map(({ path, isFolder }) => (isFolder ? newFileIn(path) : path)),
    ];
    const fails = entries.some(({ rule }) => rule.invalid) || examples.some((path) => judge.verdict(path).ignored);
    return fails ? undefined : { ...candidate, exceptions };
  }

  /**
   * A rule for each outermost path that the wanted rule covers and that holds nothing which must stay. Git gets none for
   * the rest of a folder that it tracks files in, as the team has chosen to commit that.
   */
  private exactRules(wanted: Entry, { remainders, holdingKept }: RuleSelection): ProposedRule[] {
    const paths = new Map<string, boolean>();
    for (const { folder, names, covered } of remainders.get(wanted)?.batches ?? []) {
      const above = covered === undefined ? [] : ancestors(folder, covered).reverse();
      if (this.isForGit && holdingKept.has(above[0])) continue;
      const whole = above.find((each) => !holdingKept.has(each));
      if (whole) paths.set(whole, true);
      else for (const name of names) paths.set(join(folder, name), false);
      if (paths.size > MOST_EXACT_RULES[this.isForGit ? 'git' : 'others']) return [];
    }
    return [...paths].flatMap(([path, isWhole]) => {
      const line = this.lineFor(path, isWhole || this.goal.subject.tree.kindAt(path) === 'folder');
      return line ? [{ wanted, line, exceptions: [] }] : [];
    });
  }

  /** A plain name is spelt in the same style as the translated patterns around it. */
  private lineFor(path: string, isFolder: boolean): string | undefined {
    const inRoot = relative(this.goal.subject.root, path);
    if (isSynthetic(inRoot)) return undefined;
    const isPlain = !this.isForGit && /^[\w./-]+$/.test(inRoot);
    const line = isPlain && translated(this.git, `/${inRoot}${isFolder ? '/' : ''}`, this.probe);
    return line || ruleForPath(this.probe, inRoot, isFolder)?.line;
  }
}

/** The file with this text, and all that its tool reads with it on a teammate's machine. */
export async function sharedRulesOf(
  { workspace, request }: Pick<Subject, 'workspace' | 'request'>,
  text: string,
): Promise<Subject> {
  const subject = await openSubject(workspace, { ...request, text, optional: true, isolated: false }, 'final');
  return {
    ...subject,
    entries: subject.entries.filter(({ file }) => file === subject.file || !isPersonal(subject, file)),
  };
}
