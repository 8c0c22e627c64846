// A sparse checkout leaves files off the disk. Git still obeys a .gitignore among them, and reads it from the index.
import { unlessRefused } from '../../core/engine/limits';
import { lazily } from '../../core/text/lazily';
import { join } from '../../core/text/paths';
import type { Git } from './git';

/** Gives a file's text from the index, or undefined if the clone is partial and lacks it. */
export type IndexedText = () => Promise<string | undefined>;

/** A regular file that is marked skip-worktree, as `ls-files -t -s` lists it. */
const SKIPPED_FILE = /^S 100\d{3} ([\da-f]+) 0\t(.*)$/s;

/**
 * The .gitignore files that a sparse checkout leaves off the disk, by path. Git still obeys them, and reads them from
 * the index unless they are on disk after all.
 */
export async function skippedRuleFiles(git: Git, top: string): Promise<ReadonlyMap<string, IndexedText>> {
  const args = ['--no-literal-pathspecs', 'ls-files', '-z', '-t', '-s', '--', ':(glob)**/.gitignore'];
  const files = new Map<string, IndexedText>();
  for (const record of await git.records(top, args)) {
    const [, object, path] = SKIPPED_FILE.exec(record) ?? [];
    const read = (): Promise<string | undefined> => unlessRefused(git.run(top, ['cat-file', 'blob', object]));
    if (object) files.set(join(top, path), lazily(read));
  }
  return files;
}
