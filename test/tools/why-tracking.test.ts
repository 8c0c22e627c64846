// What `why` says of git's index. Git gives the expected values.
import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { cli, commitAll, git, project, records, remove, repository, write } from '../support/project';

const ofGit = (folder: string, path: string) => cli(folder, ['why', path, '--json']).json()[0];
const inWords = (folder: string, path: string) => cli(folder, ['why', path]).stdout.split('\n')[0];
const listed = (folder: string, ...args: string[]) => records(git(folder, 'ls-files', '-z', ...args));
const tagged = (folder: string, tag: RegExp, path: string) =>
  listed(folder, '-v', path)
    .filter((record) => tag.test(record))
    .map((record) => record.slice(2))
    .sort();
const asField = (paths: string[]) => (paths.length ? { count: paths.length, samples: paths } : undefined);

describe('why, of files whose changes git does not look at', () => {
  function marked() {
    const folder = commitAll(repository(['c/assumed', 'c/skipped', 'c/both', 'c/plain', 'c/deep/[x] é', 'cc/other']));
    git(folder, '--literal-pathspecs', 'update-index', '--assume-unchanged', 'c/assumed', 'c/both', 'cc/other');
    git(folder, 'update-index', '--skip-worktree', 'c/skipped', 'c/both', 'c/deep/[x] é');
    return folder;
  }

  it('names the marks of a file, and says that its edits are hidden only where git hides them', () => {
    const folder = marked();
    for (const path of listed(folder)) {
      write(folder, { [path]: 'edited' });
      const [tag] = git(folder, '--literal-pathspecs', 'ls-files', '-v', path);
      const { assumeUnchanged = false, skipWorktree = false } = ofGit(folder, path);
      assert.deepEqual([assumeUnchanged, skipWorktree], [/[hs]/.test(tag), /[sS]/.test(tag)], path);
      const isHidden = !git(folder, '--literal-pathspecs', 'status', '--porcelain', path);
      assert.equal(/ignores local changes/.test(inWords(folder, path)), isHidden, path);
    }
    assert.match(inWords(folder, 'c/both'), /marked assume-unchanged and skip-worktree/);
  });

  it('counts them in a folder, and at the top', () => {
    const folder = marked();
    for (const path of ['c', 'c/deep', 'cc', '.']) {
      const { assumeUnchangedFiles, skipWorktreeFiles } = ofGit(folder, path);
      assert.deepEqual(assumeUnchangedFiles, asField(tagged(folder, /^[hs]/, path)), path);
      assert.deepEqual(skipWorktreeFiles, asField(tagged(folder, /^[sS]/, path)), path);
    }
    assert.match(inWords(folder, 'c'), new RegExp(`changes to ${tagged(folder, /^[^H]/, 'c').length} files in it`));
  });

  it('does not take a sparse checkout for hidden changes', () => {
    const folder = commitAll(repository(['in/a', 'out/a', 'out/b']));
    git(folder, 'sparse-checkout', 'set', 'in');
    assert.deepEqual(ofGit(folder, 'out/').skipWorktreeFiles, asField(tagged(folder, /^S/, 'out')));
    for (const path of ['out/', 'out/a']) {
      assert.match(inWords(folder, path), /sparse checkout/);
      assert.doesNotMatch(inWords(folder, path), /local changes/);
    }
  });
});

describe('why, of a folder with tracked files', () => {
  const FILES = ['dist/a', 'dist/b', 'dist/c', 'dist/sub/d', 'dist2/e', 'logs/a', 'logs/.keep', 'web/x.tmp', 'web/y'];
  const RULES = { '.gitignore': 'dist/\nempty/\nlogs/*\n!.keep\n', 'web/.gitignore': '*.tmp\n' };
  const ignoredLate = () => write(write(commitAll(repository(FILES)), RULES), ['dist/new', 'empty/new']);

  it('counts those that a rule covers, on disk or not', () => {
    const folder = ignoredLate();
    remove(join(folder, 'dist/c'));
    for (const path of ['dist', 'dist/sub', 'dist2', 'empty', 'logs', 'web'])
      assert.deepEqual(
        ofGit(folder, path).trackedIgnoredFiles,
        asField(listed(folder, '-ci', '--exclude-standard', path)),
        path,
      );
    assert.match(inWords(folder, 'dist'), /^Git ignores it, but still tracks 4 files in it.*such as "dist\/a"/);
    assert.match(inWords(folder, 'empty'), /^Git ignores it\. /);
  });

  it('counts a file with a conflict once', () => {
    const folder = commitAll(repository({ 'dist/a': '0' }));
    git(folder, 'checkout', '-qb', 'other');
    commitAll(write(folder, { 'dist/a': '1' }));
    git(folder, 'checkout', '-q', 'main');
    commitAll(write(folder, { 'dist/a': '2' }));
    assert.throws(() => git(folder, 'merge', 'other'));
    write(folder, { '.gitignore': 'dist' });
    assert.deepEqual(ofGit(folder, 'dist').trackedIgnoredFiles, asField(listed(folder, '--deduplicate', 'dist')));
  });

  it("does not count a nested repository's own files", () => {
    const folder = repository({ '.gitignore': 'lib', 'lib/a': '' });
    git(join(folder, 'lib'), 'init', '-q');
    commitAll(join(folder, 'lib'));
    assert.deepEqual(ofGit(folder, 'lib').trackedIgnoredFiles, asField(listed(folder, 'lib')));
  });

  it('says that it cannot tell without git', () => {
    const { stdout, stderr } = cli(ignoredLate(), ['why', 'dist'], { PATH: project() });
    assert.match(stderr, /could not be asked/);
    assert.doesNotMatch(stdout, /tracks/);
  });
});
