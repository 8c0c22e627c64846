// Counts stay right while other programs change many files on disk.
import { exec } from 'node:child_process';
import { rm } from 'node:fs/promises';
import { join } from 'node:path/posix';
import { setImmediate as letEventsIn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { number } from '../doors/core';
import { show, status } from '../support/editor';
import { setOtherFolders } from '../support/open-folder';
import { comesToMatch } from '../support/patience';
import { commitAll, git, gitIgnored, repository, ROOT, write } from '../support/project';

const many = (count: number, name: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => name(index));

describe('churn, with a .gitignore open', () => {
  const agreesWithGit = (folder: string) =>
    comesToMatch(status, new RegExp(`Git: ${number(gitIgnored(folder).length)} of`));
  let folder: string;

  before(() => {
    folder = repository(['unwatched/deep/a.txt', 'a.log'], {
      '.gitignore': 'node_modules/\n*.log\n',
      'package.json': '{}',
      '.vscode/settings.json': JSON.stringify({ 'files.watcherExclude': { '**/unwatched/**': true } }),
    });
    return setOtherFolders(commitAll(folder));
  });

  beforeEach(async () => {
    await show(join(folder, '.gitignore'));
    await agreesWithGit(folder);
  });

  after(() => setOtherFolders());

  it('follows npm install, and the deletion of node_modules', async () => {
    // Packages of this checkout that have no dependencies, so that no registry is needed.
    const packages = ['typescript', 'prettier', 'playwright-core'].map((name) => `"${ROOT}/node_modules/${name}"`);
    const flags = '--offline --install-links --ignore-scripts --no-audit --no-save';
    await promisify(exec)(`npm install ${flags} ${packages.join(' ')}`, { cwd: folder });
    await agreesWithGit(folder);
    await rm(join(folder, 'node_modules'), { recursive: true, maxRetries: 5 });
    await agreesWithGit(folder);
  });

  it('follows a branch switch', async () => {
    git(folder, 'switch', '-q', '-c', 'other');
    const sources = many(300, (index) => `lib/${index % 20}/${index}.ts`);
    commitAll(write(write(folder, sources), { '.gitignore': 'node_modules/\n*.log\n*.txt\n' }));
    await comesToMatch(status, /Git: 2 of 305 files/);
    git(folder, 'switch', '-q', 'main');
    await comesToMatch(status, /Git: 1 of 5 files/);
  });

  it('follows a burst of 50,000 files', async () => {
    const files = many(50_000, (index) => `burst/${index % 50}/${index % 700}/${index}.${index % 3 ? 'log' : 'ts'}`);
    while (files.length) {
      write(folder, files.splice(0, 500));
      await letEventsIn();
    }
    await agreesWithGit(folder);
    await rm(join(folder, 'burst'), { recursive: true, maxRetries: 5 });
    await agreesWithGit(folder);
  });

  it('follows a folder that the watcher leaves out', () =>
    agreesWithGit(write(folder, ['unwatched/deep/1.log', 'unwatched/deep/new/2.log'])));

  it('follows a workspace folder that is added and removed', async () => {
    const second = repository(['b.log', 'c.log'], { '.gitignore': '*.log' });
    await setOtherFolders(folder, second);
    await show(join(second, '.gitignore'));
    await agreesWithGit(
      write(
        second,
        many(9, (index) => `${index}.log`),
      ),
    );
    await setOtherFolders(folder);
    await show(join(folder, '.gitignore'));
    await agreesWithGit(
      write(
        folder,
        many(5, (index) => `${index}.log`),
      ),
    );
  });
});
