// `Workspace` holds all that is known of the disk and of git, and is shared by every request.
import type { IndexFailure } from '../checks/shared/run-context';
import { unlessRefused } from '../core/engine/limits';
import { Probes } from '../core/lines/probe';
import { Reader } from '../core/lines/reader';
import { messageOf } from '../core/text/display';
import { contains, dirname, isVirtual, join, rootOf } from '../core/text/paths';
import { type FileSystem, spellingOn, stampOf } from './disk/file-system';
import { Inputs } from './disk/inputs';
import { Scanner, type ScanOptions } from './disk/scanner';
import { type Environment, homeOf } from './environment';
import { type Git, GitMissing } from './git/git';
import { type Repository, repositoryWithTop } from './git/repository';
import { type GitSettings, SettingsOfGit } from './git/settings';
import { type IndexedText, skippedRuleFiles, TrackedFiles } from './git/tracked';
import { ParseCache } from './parse-cache';
import type { Scope, Texts } from './sources/place';
import { type ProjectRuns, runsNear, runsOfProject } from './sources/project';
import { projectAround } from './sources/project-file';

/** The flags with which `git ls-files` lists the tracked files that git's rules cover. */
export const TRACKED_AGAINST_RULES: readonly string[] = ['--cached', '--ignored', '--exclude-standard'];

interface WorkspaceOptions extends ScanOptions {
  readonly fs: FileSystem;
  readonly env: Environment;
  /** Absent where no git process may start. */
  readonly git?: Git;
  /** A repository that the environment names. */
  readonly stated?: Repository;
}

interface NoIndex {
  readonly failure: IndexFailure;
  readonly detail: string;
}

function noIndexFor(error: unknown): NoIndex {
  const detail = messageOf(error);
  if (error instanceof GitMissing) return { failure: 'missing', detail };
  return { failure: /dubious ownership|unsafe repository/.test(detail) ? 'owner' : 'other', detail };
}

/** The scans, the files that were read, git's answers, and the values that are derived from them. */
export class Workspace {
  readonly inputs: Inputs;
  readonly parsings = new ParseCache();
  readonly reader = new Reader();
  readonly probes = new Probes(this.reader);
  readonly scanners = new Map<string, Scanner>();
  private readonly settings: SettingsOfGit;
  private readonly indexes = new Map<string, { stamp: number; files: Promise<TrackedFiles | NoIndex> }>();
  private readonly memos = new Map<string, { version: string; value: unknown }>();

  constructor(readonly options: WorkspaceOptions) {
    this.inputs = new Inputs(options.fs);
    this.settings = new SettingsOfGit(this.inputs, options);
  }

  scannerFor(path: string): Scanner {
    const root = rootOf(path);
    const scanner = this.scanners.get(root) ?? new Scanner(this.options.fs, root, this.options);
    this.scanners.set(root, scanner);
    return scanner;
  }

  /** A file's text: the one that `texts` has in place of the disk, or else the disk's. Undefined for a missing file. */
  async textOf(file: string, texts: Texts = {}): Promise<string | undefined> {
    return texts[file] ?? this.inputs.text(file);
  }

  /** The user's home folder, as the disk spells it. */
  home(): Promise<string | undefined> {
    const { env, fs } = this.options;
    return this.memo('home', '', async () => {
      const home = homeOf(env);
      return home && spellingOn(fs, home);
    });
  }

  /** The repository that holds a folder. Each folder on the way up is looked at once. */
  repositoryOf(folder: string): Promise<Repository | undefined> {
    const { inputs, options } = this;
    return this.memo(`repository ${folder}`, String(inputs.revision), async () => {
      const own = await repositoryWithTop(inputs, folder, options.stated);
      if (own || dirname(folder) === folder) return own === 'bare' ? undefined : own;
      return this.repositoryOf(dirname(folder));
    });
  }

  gitSettings(folder: string, repository: Repository | undefined): Promise<GitSettings> {
    return this.settings.of(folder, repository);
  }

  /**
   * Starts git early, so that it works on another core during the scan. A failure is reported to whoever asks for the
   * answer later.
   */
  async askGitAhead(folder: string): Promise<void> {
    const repository = await this.repositoryOf(folder);
    await this.options.git?.locate();
    void Promise.allSettled([this.gitSettings(folder, repository), this.tracked(repository)]);
  }

  /** Undefined where git cannot be asked. */
  async tracked(repository: Repository | undefined): Promise<TrackedFiles | undefined> {
    const index = repository && (await this.index(repository));
    return index instanceof TrackedFiles ? index : undefined;
  }

  /** Why the tracked files are not known. A repository that has no index yet tracks none, and so needs no git. */
  async whyNotTracked(repository: Repository | undefined): Promise<NoIndex | undefined> {
    const index = repository && (await this.index(repository));
    if (!repository || !index || index instanceof TrackedFiles) return undefined;
    const gitRefuses = index.failure === 'owner' || index.failure === 'other';
    return gitRefuses || (await this.inputs.stat(join(repository.dirs.own, 'index'))) ? index : undefined;
  }

  /** The records of `git ls-files`, with paths relative to the repository's top. Empty where no git may start. */
  async lsFiles({ top }: Repository, flags: readonly string[]): Promise<string[]> {
    return (await this.options.git?.records(top, ['ls-files', '-z', ...flags])) ?? [];
  }

  /** The files that git tracks although its rules cover them. Remembered until the index or a read file changes. */
  async trackedAgainstRules(repository: Repository): Promise<string[]> {
    const { top, dirs } = repository;
    const version = `${stampOf(await this.inputs.stat(join(dirs.own, 'index')))} ${this.inputs.revision}`;
    return this.memo(`against rules ${top}`, version, async () =>
      (await this.lsFiles(repository, TRACKED_AGAINST_RULES)).map((path) => join(top, path)),
    );
  }

  /** The .gitignore files that a sparse checkout may have left off the disk. Undefined where git cannot be asked. */
  async skippedRuleFiles({ top, dirs }: Repository): Promise<ReadonlyMap<string, IndexedText> | undefined> {
    const { git } = this.options;
    const version = String(stampOf(await this.inputs.stat(join(dirs.own, 'index'))));
    return git && this.memo(`skipped rules ${top}`, version, () => unlessRefused(skippedRuleFiles(git, top)));
  }

  private async index(repository: Repository): Promise<TrackedFiles | NoIndex> {
    const { git } = this.options;
    const { top, dirs } = repository;
    if (isVirtual(top)) return { failure: 'virtual', detail: '' };
    if (!git) return { failure: 'untrusted', detail: '' };
    const stamp = stampOf(await this.inputs.stat(join(dirs.own, 'index')));
    const known = this.indexes.get(top);
    if (known?.stamp === stamp) return known.files;
    const files = git.records(top, ['ls-files', '-z']).then(
      async (paths) => new TrackedFiles(top, paths, await this.gitSettings(top, repository)),
      (error: unknown) => {
        // The cure for a failure, such as a safe.directory entry, leaves the index unchanged, so git is asked again
        // next time.
        this.indexes.delete(top);
        return noIndexFor(error);
      },
    );
    this.indexes.set(top, { stamp, files });
    return files;
  }

  /** The runs of the project that holds a path: its repository, or only the part of that which is open. */
  async runsAround(scope: Scope, path: string): Promise<ProjectRuns> {
    const root = await projectAround(this, scope, dirname(path));
    const home = await this.home();
    // A question about one file is no reason to go through a whole home folder.
    if (home && contains(root, home)) return runsNear(this, path, root);
    return runsOfProject(this, { project: root, confined: scope.confined });
  }

  /** A version that changes whenever a file comes or goes, or a file that was read has changed. */
  revisionAt(path: string): string {
    return `${this.scannerFor(path).tree.revision} ${this.inputs.revision}`;
  }

  /** Remembers one value for each key, for as long as its version stays the same. */
  memo<T>(key: string, version: string, compute: () => T): T {
    const known = this.memos.get(key);
    const value = known?.version === version ? (known.value as T) : compute();
    this.memos.set(key, { version, value });
    return value;
  }

  /** Frees all that the ignore files in these folders do not need. */
  async keepOnly(folders: readonly string[]): Promise<void> {
    for (const scanner of this.scanners.values()) await scanner.keepOnly(folders);
    this.indexes.clear();
    this.memos.clear();
    this.parsings.clear();
    this.inputs.clear();
  }
}
