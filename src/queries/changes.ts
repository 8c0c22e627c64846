// The files whose verdict changes between two sets of rules.
import type { Survey } from '../core/engine/grouping';
import { PathJudge } from '../core/engine/path-steps';
import type { Step, Verdict } from '../core/engine/rule';
import { lazily } from '../core/text/calls';
import { join } from '../core/text/paths';
import { openAt, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import { comparison, type Comparison, PathCache, perGroup, walk } from './walks';

/** Where changed files are counted in order to be shown, only this many of their paths are kept. */
export const PATHS_KEPT = 20;

/** One of the two verdicts ignores a file, and the other keeps it. Files that the same rules hit share one change. */
export interface VerdictChange {
  readonly before: Verdict;
  readonly after: Verdict;
  /** The hits of both sets of rules. */
  readonly steps: readonly Step[];
}

/** How many files become ignored, and how many become kept. */
export interface Difference {
  readonly ignored: number;
  readonly kept: number;
}

/** `isFolder` is true for a folder that the tool takes as one entry, such as a nested repository. */
type ChangedFileVisitor = (folder: string, name: string, isFolder: boolean) => void;

export class VerdictChanges {
  readonly comparison: Comparison;
  /** Gives the hits of both sets of rules on a single path. */
  readonly judge = lazily(() => new PathJudge(this.comparison.survey.entries, this.before.decider));

  /** Where the two subjects see different disks, `disk` is the subject whose files are compared. */
  constructor(
    readonly before: Subject,
    readonly after: Subject,
    private readonly disk: Pick<Subject, 'tree' | 'folder'> = before,
  ) {
    this.comparison = comparison(before, after);
  }

  /** The change for one file, which need not exist. */
  at(path: string): VerdictChange | undefined {
    return this.changeOf(this.judge().steps(path, false));
  }

  /** Visits each file whose verdict changes. `visitorFor` is asked once for all the files that share a change. */
  async forEach(task: Task, visitorFor: (change: VerdictChange) => ChangedFileVisitor | undefined): Promise<void> {
    const { tree } = this.disk;
    const paths = new PathCache(tree);
    const visitorOf = perGroup(({ steps }) => {
      const change = this.changeOf(steps);
      return change && visitorFor(change);
    });
    await walk(this.survey(), task, (group, folder, name, node) =>
      visitorOf(group)?.(paths.ofFolder(folder), tree.names.texts[name], node?.kind === 'folder'),
    );
  }

  /** The absolute paths of the files whose verdict changes. */
  async paths(task: Task): Promise<{ nowIgnored: string[]; nowKept: string[] }> {
    const [nowIgnored, nowKept]: string[][] = [[], []];
    await this.forEach(task, ({ after }) => {
      const list = after.ignored ? nowIgnored : nowKept;
      return (folder, name) => list.push(join(folder, name));
    });
    return { nowIgnored, nowKept };
  }

  /** Counts the files by their groups, which is faster than visiting each. */
  async difference(task: Task): Promise<Difference> {
    const difference = { ignored: 0, kept: 0 };
    for (const { steps, files } of (await walk(this.survey(), task)).groups) {
      const change = this.changeOf(steps);
      if (change) difference[change.after.ignored ? 'ignored' : 'kept'] += files;
    }
    return difference;
  }

  private survey(): Survey {
    return { ...this.comparison.survey, tree: this.disk.tree, root: this.disk.folder };
  }

  private changeOf(steps: readonly Step[]): VerdictChange | undefined {
    const [before, after] = [this.comparison.firstOf(steps), this.comparison.secondOf(steps)];
    return before.ignored === after.ignored ? undefined : { before, after, steps };
  }
}

/** The difference that this text would make in the subject's file. The subject must be a final one. */
export async function differenceWith(subject: Subject, text: string, task: Task): Promise<Difference> {
  return new VerdictChanges(subject, await openAt(subject, 'final', { text })).difference(task);
}
