// A run's verdicts on single paths, with no scan.
import { PathJudge } from '../../core/engine/path-steps';
import type { Entry, Test, Verdict } from '../../core/engine/rule';
import { newFileIn, newFilesBelow } from '../../core/lines/synthetic-paths';
import { lazily } from '../../core/text/calls';
import { contains, dirname, isBelow, join, relative, segments } from '../../core/text/paths';
import { judgeOf } from '../../queries/why';
import { formatWithId } from '../../tools/registry';
import type { RunRequest } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Workspace } from '../../workspace/workspace';

/** A test that may still match below a folder, and how far its pattern has come. */
interface PartialMatch {
  readonly entry: Entry;
  readonly test: Test;
  readonly progress: unknown;
}

/** The rules that are in force in one folder. */
class FolderRules {
  readonly verdict: (path: string, isFolder: boolean) => Verdict;
  private readonly judge = lazily(() => new PathJudge(this.subject.entries, this.subject.decider));

  constructor(readonly subject: Subject) {
    this.verdict = judgeOf(subject);
  }

  /** Whether all in the folder is ignored, whatever its name. */
  ignoresAllIn(folder: string): boolean {
    if (this.subject.decider.prunes) return this.verdict(folder, true).ignored;
    return (
      newFilesBelow(folder).every((path) => this.verdict(path, false).ignored) &&
      !this.partialMatchesIn(folder).some(({ entry }) => entry.rule.negated)
    );
  }

  /**
   * All that decides the verdicts below a folder. In two folders with the same signature, any relative path gets the
   * same verdict.
   */
  signature(folder: string): unknown[] {
    const depth = segments(folder).length;
    const marksOf = ({ entry, test }: Pick<PartialMatch, 'entry' | 'test'>): unknown[] => [
      test.pattern,
      test.on,
      entry.rule.negated,
    ];
    return [
      ...this.judge()
        .steps(folder, true)
        .flatMap((step) => [this.subject.decider.needsDepth && depth - step.depth, ...step.hits.flatMap(marksOf)]),
      ...this.partialMatchesIn(folder).flatMap((match) => [...marksOf(match), match.progress]),
    ];
  }

  private partialMatchesIn(folder: string): PartialMatch[] {
    return this.subject.entries.flatMap((entry) => {
      if (entry.unread || !contains(entry.base, folder)) return [];
      const lead = folder === entry.base ? '' : `${relative(entry.base, folder)}/`;
      return entry.rule.tests.flatMap((test) => {
        const { pattern } = test;
        const progress = pattern.byName ? undefined : pattern.readPath(lead);
        return progress?.dead ? [] : [{ entry, test, progress }];
      });
    });
  }
}

export class RunRules {
  private readonly byFolder = new Map<string, Promise<FolderRules>>();

  constructor(
    private readonly workspace: Workspace,
    readonly request: RunRequest,
  ) {}

  /** A folder without a rule file of its own shares the rules of the one above it. */
  in(folder: string): Promise<FolderRules> {
    const rules = this.byFolder.get(folder) ?? this.open(folder);
    this.byFolder.set(folder, rules);
    return rules;
  }

  async verdict(path: string, isFolder: boolean): Promise<Verdict> {
    return (await this.in(dirname(path))).verdict(path, isFolder);
  }

  private async open(folder: string): Promise<FolderRules> {
    const { workspace, request } = this;
    if (isBelow(request.run.folder, folder) && !(await this.holdsRuleFile(folder))) return this.in(dirname(folder));
    return new FolderRules(await openSubject(workspace, request, { paths: [newFileIn(folder)] }));
  }

  private async holdsRuleFile(folder: string): Promise<boolean> {
    const { run, texts = {} } = this.request;
    const { reads = [], config } = formatWithId(run.format);
    for (const name of [...reads.flatMap(({ nested, names }) => (nested ? names : [])), ...(config?.names ?? [])]) {
      const file = join(folder, name);
      if (file in texts || (await this.workspace.inputs.stat(file))) return true;
    }
    return false;
  }
}
