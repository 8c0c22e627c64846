import { execFileSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { number } from '../../src/text/display';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, gitIgnored, project, remove, repository, ROOT, write } from '../support/project';
import { useWorkbench } from '../support/workbench';

const many = (count: number, name: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => name(index));

describe('churn, with a .gitignore open', () => {
  const bench = useWorkbench();
  const agreesWithGit = (folder: string) =>
    comesToMatch(bench().status, new RegExp(`Git: ${number(gitIgnored(folder).length)} of`));
  let folder: string;

  before(async () => {
    folder = commitAll(
      repository(['unwatched/deep/a.txt', 'a.log'], { '.gitignore': 'node_modules/\n*.log\n', 'package.json': '{}' }),
    );
    await bench().open(folder, '.gitignore', { 'files.watcherExclude': { '**/unwatched/**': true } });
    await agreesWithGit(folder);
  });

  it('follows npm install, and the deletion of node_modules', async () => {
    // Packages of this checkout that have no dependencies, so that no registry is needed.
    const packages = ['typescript', 'prettier', 'playwright-core'].map((name) => join(ROOT, 'node_modules', name));
    execFileSync(
      'npm',
      ['install', '--offline', '--install-links', '--ignore-scripts', '--no-audit', '--no-save', ...packages],
      { cwd: folder, stdio: 'pipe' },
    );
    await agreesWithGit(folder);
    remove(join(folder, 'node_modules'));
    await agreesWithGit(folder);
  });

  it('follows a branch switch', async () => {
    git(folder, 'switch', '-q', '-c', 'other');
    commitAll(
      write(
        write(
          folder,
          many(300, (index) => `lib/${index % 20}/${index}.ts`),
        ),
        { '.gitignore': 'node_modules/\n*.log\n*.txt\n' },
      ),
    );
    await comesToMatch(bench().status, /Git: 2 of 304 files/);
    git(folder, 'switch', '-q', 'main');
    await comesToMatch(bench().status, /Git: 1 of 4 files/);
  });

  it('follows a burst of 50,000 files', async () => {
    await agreesWithGit(
      write(
        folder,
        many(50_000, (index) => `burst/${index % 50}/${index % 700}/${index}.${index % 3 ? 'log' : 'ts'}`),
      ),
    );
    remove(join(folder, 'burst'));
    await agreesWithGit(folder);
  });

  it('follows a folder that the watcher leaves out', () =>
    agreesWithGit(write(folder, ['unwatched/deep/1.log', 'unwatched/deep/new/2.log'])));

  it('follows a workspace folder that is added and removed', async () => {
    const [first, second] = [
      repository(['a.log'], { '.gitignore': '*.log' }),
      repository(['b.log', 'c.log'], { '.gitignore': '*.log' }),
    ];
    const home = project();
    const setFolders = (...paths: string[]) =>
      write(home, { 'both.code-workspace': JSON.stringify({ folders: paths.map((path) => ({ path })) }) });
    // VS Code may collapse a root when the folders change, so only the roots' own rows can be relied on.
    const showsSecond = () => bench().item(basename(second)).isVisible();
    await bench().open(join(setFolders(first), 'both.code-workspace'), join(first, '.gitignore'));
    await agreesWithGit(first);
    setFolders(first, second);
    await becomes(showsSecond, true);
    await bench().show(join(second, '.gitignore'));
    await agreesWithGit(write(second, ['d.log']));
    setFolders(first);
    await becomes(showsSecond, false);
    await bench().show(join(first, '.gitignore'));
    await agreesWithGit(
      write(
        first,
        many(5, (index) => `${index}.log`),
      ),
    );
  });
});
