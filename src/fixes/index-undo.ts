// Changes git's index in a way that can be taken back.
import type { Workspace } from '../workspace/workspace';
import { changedNames, gitOf, isAssumedUnchanged, select, setHidden, skipsWorktree, untrack } from './git-index';

interface IndexEntry {
  /** Relative to the top. */
  readonly path: string;
  /** As `ls-files -v` gives it. */
  readonly tag: string;
  /** Mode, object and stage, as `update-index --index-info` takes them. */
  readonly info: string;
  /** It was added with `git add -N`, so the index holds no content for it. */
  readonly isIntentToAdd: boolean;
}

export type IndexSnapshot = readonly { readonly top: string; readonly entries: readonly IndexEntry[] }[];

export type IndexChange =
  | { readonly untrack: readonly string[] }
  | { readonly paths: readonly string[]; readonly hidden: boolean }
  | { readonly restore: IndexSnapshot };

export interface IndexResult {
  /** How many files it changed. */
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
