// Reads and changes git's index, in ways that can be undone. Each change checks all repositories first, so that none is
// left half done.
import { Refusal } from '../core/engine/limits';
import { plural, quote } from '../core/text/display';
import { ancestors, basename, join, relative } from '../core/text/paths';
import { GIT } from '../tools/git/index';
import { type Git, GitMissing } from '../workspace/git/git';
import type { Repository } from '../workspace/git/repository';
import { indexKey } from '../workspace/git/tracked';
import type { Workspace } from '../workspace/workspace';

export interface FlaggedFile {
  readonly path: string;
  readonly assumeUnchanged: boolean;
  readonly skipWorktree: boolean;
}

interface Selected {
  readonly repository: Repository;
  /** The tracked files that are selected or inside a selected folder, relative to the top, with their `ls-files -v` tags. */
  readonly files: ReadonlyMap<string, string>;
  /** The selected paths that hold any of those files, as the index spells them. */
  readonly holders: readonly string[];
}

function gitOf({ options }: Workspace): Git {
  if (!options.git) throw new GitMissing('Git is not run in a workspace that is not trusted.');
  return options.git;
}

const isAssumedUnchanged = (tag: string): boolean => tag === tag.toLowerCase();
const skipsWorktree = (tag: string): boolean => tag.toUpperCase() === 'S';

/** The index is listed whole and filtered here, as thousands of paths would not fit a command line. */
async function select(workspace: Workspace, paths: readonly string[], lenient = false): Promise<Selected[]> {
  const byTop = new Map<string, { repository: Repository; chosen: Set<string> }>();
  for (const path of paths) {
    const repository = await workspace.repositoryOf(path);
    if (!repository && !lenient) throw new Refusal(`${quote(basename(path))} is not in a git repository.`);
    if (repository)
      byTop
        .set(repository.top, byTop.get(repository.top) ?? { repository, chosen: new Set() })
        .get(repository.top)
        ?.chosen.add(path);
  }
  const selected: Selected[] = [];
  for (const [top, { repository, chosen }] of byTop) {
    const files = new Map<string, string>();
    const holders = new Set<string>();
    const settings = await workspace.gitSettings(top, repository);
    const keys = new Set([...chosen].map((path) => indexKey(settings, path)));
    for (const record of await gitOf(workspace).records(top, ['ls-files', '-v', '-z'])) {
      const holder = ancestors(join(top, record.slice(2)), top).find((path) => keys.has(indexKey(settings, path)));
      if (holder === undefined) continue;
      files.set(record.slice(2), record[0]);
      holders.add(relative(top, holder) || '.');
    }
    if (files.size) selected.push({ repository, files, holders: [...holders] });
  }
  return selected;
}

const absolute = (selected: readonly Selected[]): string[] =>
  selected.flatMap(({ repository, files }) => [...files.keys()].map((path) => join(repository.top, path)));

/** The tracked files in these paths. Where git cannot be asked there are none, or with `strict` it throws. */
export async function trackedAmong(workspace: Workspace, paths: readonly string[], strict: boolean): Promise<string[]> {
  try {
    return absolute(await select(workspace, await withoutRepositories(workspace, paths), !strict));
  } catch (error) {
    if (error instanceof Refusal && !strict) return [];
    throw error;
  }
}

/**
 * A rule for the top of a nested repository concerns the outer repository, and must not untrack the files inside the
 * nested one.
 */
async function withoutRepositories(workspace: Workspace, paths: readonly string[]): Promise<string[]> {
  const kept: string[] = [];
  for (const path of paths) if ((await workspace.repositoryOf(path))?.top !== path) kept.push(path);
  return kept;
}

async function requireUnlocked({ options }: Workspace, selected: readonly Selected[]): Promise<void> {
  for (const { repository } of selected) {
    if (await options.fs.stat(join(repository.dirs.own, 'index.lock'), false)) {
      throw new Refusal(
        `Git's index in ${basename(repository.top)} is locked, probably by another git process. Nothing was changed.`,
      );
    }
  }
}

/** The paths that `git diff` lists with these arguments. */
function changedNames(git: Git, top: string, ...args: string[]): Promise<string[]> {
  return git.records(top, [
    'diff',
    '--name-only',
    '-z',
    '--no-renames',
    '--no-ext-diff',
    '--ignore-submodules',
    ...args,
  ]);
}

/** Staged content that is in neither the last commit nor the work tree would be lost. */
async function requireNothingToLose(git: Git, { repository: { top }, files }: Selected): Promise<void> {
  const staged = (await changedNames(git, top, '--cached')).filter((path) => files.has(path));
  const edited = new Set(staged.length ? await changedNames(git, top) : []);
  // Git does not compare the work tree's copy of a hidden file, so that copy may differ from what is staged.
  const unique = staged.filter((path) => edited.has(path) || files.get(path) !== 'H');
  if (!unique.length) return;
  const which =
    unique.length === 1
      ? `${quote(unique[0])} has`
      : `${plural(unique.length, 'file')}, such as ${quote(unique[0])}, have`;
  throw new Refusal(
    `${which} staged content that exists nowhere else. Commit or unstage it first. Nothing was changed.`,
  );
}

/** Takes files out of the index and leaves them on disk. Gives their number. */
export async function untrack(workspace: Workspace, paths: readonly string[]): Promise<number> {
  const git = gitOf(workspace);
  const selected = await select(workspace, await withoutRepositories(workspace, paths), true);
  await requireUnlocked(workspace, selected);
  for (const each of selected) await requireNothingToLose(git, each);
  const remove = async (...flags: string[]): Promise<void> => {
    const args = ['rm', '--cached', '-r', '--quiet', ...flags, '--pathspec-from-file=-', '--pathspec-file-nul'];
    for (const { repository, holders } of selected) await git.run(repository.top, args, holders);
  };
  if (selected.length > 1) await remove('--dry-run');
  await remove();
  return absolute(selected).length;
}

/** Hides or shows local changes to tracked files. Gives the number of files that this changes. */
export async function setHidden(workspace: Workspace, paths: readonly string[], hidden: boolean): Promise<number> {
  const git = gitOf(workspace);
  const selected = await select(workspace, paths);
  await requireUnlocked(workspace, selected);
  const changed = new Set<string>();
  for (const { repository, files } of selected) {
    const flags: [string, (tag: string, path: string) => Promise<boolean> | boolean][] = hidden
      ? [['--assume-unchanged', (tag) => tag === 'H']]
      : [
          ['--no-assume-unchanged', isAssumedUnchanged],
          [
            '--no-skip-worktree',
            async (tag, path) => skipsWorktree(tag) && (await isOnDisk(workspace, join(repository.top, path))),
          ],
        ];
    for (const [flag, applies] of flags) {
      const chosen: string[] = [];
      for (const [path, tag] of files) if (await applies(tag, path)) chosen.push(path);
      if (chosen.length) await git.run(repository.top, ['update-index', flag, '-z', '--stdin'], chosen);
      for (const path of chosen) changed.add(join(repository.top, path));
    }
  }
  return changed.size;
}

/** A sparse checkout marks the files that it leaves off the disk as skip-worktree. Those are not hidden changes. */
async function isOnDisk({ options }: Workspace, path: string): Promise<boolean> {
  return !!(await options.fs.stat(path, false));
}

export async function hiddenFiles(workspace: Workspace, folders: readonly string[]): Promise<FlaggedFile[]> {
  const found: FlaggedFile[] = [];
  for (const { repository, files } of await select(
    workspace,
    [...folders, ...(await nestedRepositories(workspace, folders))],
    true,
  )) {
    for (const [name, tag] of files) {
      const file = {
        path: join(repository.top, name),
        assumeUnchanged: isAssumedUnchanged(tag),
        skipWorktree: skipsWorktree(tag),
      };
      if (file.assumeUnchanged || (file.skipWorktree && (await isOnDisk(workspace, file.path)))) found.push(file);
    }
  }
  return found;
}

async function nestedRepositories(workspace: Workspace, folders: readonly string[]): Promise<string[]> {
  const tops: string[] = [];
  for (const folder of folders) {
    const scanner = workspace.scannerFor(folder);
    scanner.tree.forEachFolder(await scanner.ensure(folder, GIT.dialect.view), (each) => {
      if (each.isRepository) tops.push(scanner.tree.pathOf(each));
    });
  }
  return tops;
}

interface IndexEntry {
  /** Relative to the top. */
  readonly path: string;
  /** As `ls-files -v` gives it. */
  readonly tag: string;
  /** Mode, object and stage, as `update-index --index-info` takes them. */
  readonly info: string;
  /** The file was added with `git add -N`, so the index holds no content for it. */
  readonly isIntentToAdd: boolean;
}

type IndexSnapshot = readonly { readonly top: string; readonly entries: readonly IndexEntry[] }[];

export type IndexChange =
  | { readonly untrack: readonly string[] }
  | { readonly paths: readonly string[]; readonly hidden: boolean }
  | { readonly restore: IndexSnapshot };

export interface IndexResult {
  /** How many files were changed. */
  readonly files: number;
  /** What the index said before. */
  readonly snapshot: IndexSnapshot;
}

export const NO_INDEX_CHANGE: IndexResult = { files: 0, snapshot: [] };

export async function changeIndex(workspace: Workspace, change: IndexChange): Promise<IndexResult> {
  if ('restore' in change) {
    await restore(workspace, change.restore);
    return NO_INDEX_CHANGE;
  }
  const snapshot = await snapshotOf(workspace, 'untrack' in change ? change.untrack : change.paths);
  const files = await ('untrack' in change
    ? untrack(workspace, change.untrack)
    : setHidden(workspace, change.paths, change.hidden));
  return { files, snapshot };
}

async function snapshotOf(workspace: Workspace, paths: readonly string[]): Promise<IndexSnapshot> {
  const snapshot: IndexSnapshot[number][] = [];
  for (const { repository, files } of await select(workspace, paths, true)) {
    const [git, { top }] = [gitOf(workspace), repository];
    const intended = new Set(await changedNames(git, top, '--diff-filter=A'));
    const entries = (await git.records(top, ['ls-files', '-s', '-z'])).flatMap((record) => {
      const [info, path] = [record.slice(0, record.indexOf('\t')), record.slice(record.indexOf('\t') + 1)];
      const tag = files.get(path);
      return tag ? [{ path, tag, info, isIntentToAdd: intended.has(path) }] : [];
    });
    snapshot.push({ top, entries });
  }
  return snapshot;
}

/** Puts back the entries that are gone, and the flags of all. What has been staged since is left as it is. */
async function restore(workspace: Workspace, snapshot: IndexSnapshot): Promise<void> {
  for (const { top, entries } of snapshot) {
    const git = gitOf(workspace);
    const runFor = async (args: readonly string[], records: readonly string[]): Promise<void> => {
      if (records.length) await git.run(top, args, records);
    };
    const present = new Set(await git.records(top, ['ls-files', '-z']));
    const gone = entries.filter(({ path }) => !present.has(path));
    const staged = gone.filter(({ isIntentToAdd }) => !isIntentToAdd).map(({ info, path }) => `${info}\t${path}`);
    await runFor(['update-index', '-z', '--index-info'], staged);
    const intended = gone.filter(({ isIntentToAdd }) => isIntentToAdd).map(({ path }) => path);
    await runFor(['add', '--force', '--intent-to-add', '--pathspec-from-file=-', '--pathspec-file-nul'], intended);

    // An entry with a merge conflict takes no flags.
    const settled = entries.filter(({ info }) => info.endsWith(' 0'));
    for (const [flag, wasSet] of [
      ['assume-unchanged', isAssumedUnchanged],
      ['skip-worktree', skipsWorktree],
    ] as const) {
      const withFlag = (set: boolean): string[] =>
        settled.filter(({ tag }) => wasSet(tag) === set).map(({ path }) => path);
      await runFor(['update-index', `--${flag}`, '-z', '--stdin'], withFlag(true));
      await runFor(['update-index', `--no-${flag}`, '-z', '--stdin'], withFlag(false));
    }
  }
}
