// What git's index adds to the verdict of its rules: files that git tracks although they are ignored, and files whose
// changes git does not look at.
import { dirname } from '../core/text/paths';
import { orNothing } from '../workspace/disk/file-system';
import type { Repository } from '../workspace/git/repository';
import { TrackedFiles } from '../workspace/git/tracked';
import { Task } from '../workspace/task';
import { TRACKED_AGAINST_RULES, type Workspace } from '../workspace/workspace';

const MOST_SAMPLES = 20;

/** Some of the files in the folder that was asked about, or the file itself. Paths are absolute. */
export interface Sampled {
  readonly count: number;
  readonly samples: readonly string[];
}

export interface Tracking {
  /** The files that git tracks although a rule covers them. */
  readonly despiteRules: Sampled;
  /** The files or folders to untrack. They hold the files of `despiteRules`, and no others. */
  readonly toUntrack: readonly string[];
  readonly assumeUnchanged: Sampled;
  readonly skipWorktree: Sampled;
  /**
   * `skipWorktree`, split in two. A sparse checkout marks the files that it leaves off the disk, and that mark hides no
   * change.
   */
  readonly skippedOnDisk: Sampled;
  readonly skippedOffDisk: Sampled;
  /** How many files have their local changes hidden by either mark. */
  readonly withHiddenChanges: number;
}

/** Gives the files of a listing that are this path, or lie below it. */
type FilesWithin = (path: string) => string[];

interface MarkedFiles {
  readonly assumeUnchanged: FilesWithin;
  readonly skipWorktree: FilesWithin;
}

/** The index lists a file with a conflict once for each side. */
function filesWithin(files: TrackedFiles): FilesWithin {
  return (path) => [...new Set(files.within([path]))];
}

function sampled(paths: readonly string[]): Sampled {
  return { count: paths.length, samples: paths.slice(0, MOST_SAMPLES).sort() };
}

/**
 * Make a new reader for each query. It asks git only about tracked paths, and once for each repository, however many
 * paths there are.
 */
export class TrackingReader {
  private readonly marked = new Map<string, MarkedFiles>();
  private readonly covered = new Map<string, FilesWithin>();
  private readonly task = new Task();

  constructor(private readonly workspace: Workspace) {}

  /** Undefined where git tracks nothing at the path, or cannot be asked. `isCovered` is the verdict of git's rules. */
  async of(path: string, isFolder: boolean, isCovered: boolean): Promise<Tracking | undefined> {
    const { workspace } = this;
    // A repository's top folder belongs to the repository around it, if there is one.
    const repository =
      (await workspace.repositoryOf(dirname(path))) ?? (isCovered ? undefined : await workspace.repositoryOf(path));
    const index = await workspace.tracked(repository);
    if (!repository || !index) return undefined;
    if (isFolder ? index.within([path]).next().done : !index.has(path)) return undefined;

    // In a folder that is not ignored itself, the rule files further down have a say.
    const covered = isFolder && !isCovered ? (await this.coveredIn(repository))(path) : [];
    const marked = await this.markedIn(repository);
    const [assumed, skipped] = [marked.assumeUnchanged(path), marked.skipWorktree(path)];
    const onDisk = await this.onDisk(skipped);
    const whole = isFolder && isCovered ? filesWithin(index)(path) : [path];
    return {
      despiteRules: sampled(isCovered ? whole : covered),
      toUntrack: isCovered ? [path] : covered,
      assumeUnchanged: sampled(assumed),
      skipWorktree: sampled(skipped),
      skippedOnDisk: sampled([...onDisk]),
      skippedOffDisk: sampled(skipped.filter((each) => !onDisk.has(each))),
      withHiddenChanges: new Set([...assumed, ...onDisk]).size,
    };
  }

  private async markedIn(repository: Repository): Promise<MarkedFiles> {
    const known = this.marked.get(repository.top);
    if (known) return known;
    const records = await this.workspace.lsFiles(repository, ['-v']);
    const tagged = (tag: RegExp): Promise<FilesWithin> =>
      this.listed(
        repository,
        records.filter((record) => tag.test(record)).map((record) => record.slice(2)),
      );
    const marked = { assumeUnchanged: await tagged(/^[a-z]/), skipWorktree: await tagged(/^s/i) };
    this.marked.set(repository.top, marked);
    return marked;
  }

  /** Git is asked afresh: `Workspace.trackedAgainstRules` would miss a change to a .gitignore that was never read. */
  private async coveredIn(repository: Repository): Promise<FilesWithin> {
    const covered =
      this.covered.get(repository.top) ??
      (await this.listed(repository, await this.workspace.lsFiles(repository, TRACKED_AGAINST_RULES)));
    this.covered.set(repository.top, covered);
    return covered;
  }

  private async listed(repository: Repository, paths: readonly string[]): Promise<FilesWithin> {
    const { top } = repository;
    return filesWithin(new TrackedFiles(top, paths, await this.workspace.gitSettings(top, repository)));
  }

  /** A sparse checkout leaves out whole folders, so each folder is looked for before its files are. */
  private async onDisk(paths: readonly string[]): Promise<Set<string>> {
    const exists = async (path: string): Promise<boolean> =>
      !!(await orNothing(() => this.workspace.options.fs.stat(path, false)));
    const [folders, found] = [new Map<string, boolean>(), new Set<string>()];
    for (const path of paths) {
      const folder = dirname(path);
      if (!folders.has(folder)) folders.set(folder, await exists(folder));
      if (folders.get(folder) && (await exists(path))) found.add(path);
      if (this.task.shouldYield) await this.task.yield();
    }
    return found;
  }
}
