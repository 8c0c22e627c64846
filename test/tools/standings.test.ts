import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { chosenRows } from '../../src/fixes/chosen-folders';
import { disk } from '../../src/workspace/disk/disk';
import { Git } from '../../src/workspace/git/git';
import { Standings } from '../../src/workspace/git/standings';
import { has, holdable, LINKS } from '../support/abilities';
import { commitAll, ENV, git, gitIgnored, project, repository, write } from '../support/project';

const withGit = () => new Standings(disk, ENV, new Git({ programs: ['git'], env: ENV }));

async function ask(folder: string, names: string[], standings = withGit()) {
  const found = await standings.of(names.map((name) => join(folder, name)));
  return Object.fromEntries(names.map((name) => [name, found.get(join(folder, name))]));
}

describe("a row's standing with git", () => {
  const names = holdable([
    'a.log',
    'keep.log',
    ':odd.log',
    ':(top)x',
    'star*',
    'line\nbreak.log',
    'dist/a',
    'sub/own',
    'own',
  ]);
  it('is covered exactly where git ignores the file, whatever its name', async () => {
    const folder = repository(names, { '.gitignore': '*.log\n!keep.log\ndist/\n', 'sub/.gitignore': 'own\n' });
    const found = await ask(folder, names);
    assert.deepEqual(names.filter((name) => found[name].isCovered).sort(), gitIgnored(folder));
    assert.ok(names.every((name) => found[name].isCovered === found[name].isCoveredForAll && found[name].tags === ''));
  });

  it('knows that nothing is covered where no rule matches', async () => {
    assert.equal((await ask(repository(['a']), ['a'])).a.isCovered, false);
  });

  it('tells personal rules, and rules for what is in a folder, from a rule for everyone', async () => {
    const personal = join(project({ '.gitignore': 'global\n' }), '.gitignore');
    const folder = repository(['mine', 'global', 'out/a'], { '.gitignore': 'out/*\n' });
    git(write(folder, { '.git/info/exclude': 'mine\n' }), 'config', 'core.excludesFile', personal);
    for (const { isCovered, isCoveredForAll } of Object.values(await ask(folder, ['mine', 'global', 'out'])))
      assert.deepEqual([isCovered, isCoveredForAll], [true, false]);
  });

  it('has the tags of tracked files, for each folder above them too', async () => {
    const folder = commitAll(repository(['a/plain', 'a/b/hidden', 'c.log']));
    git(write(folder, { '.gitignore': '*.log', 'new/x': '' }), 'update-index', '--assume-unchanged', 'a/b/hidden');
    const found = await ask(folder, ['', 'a', 'a/b', 'a/plain', 'new', 'c.log']);
    assert.deepEqual(
      Object.values(found).map(({ tags }) => tags),
      ['hH', 'hH', 'h', 'H', '', 'H'],
    );
    assert.equal(found['c.log'].isCovered, true);
  });

  const link = has(LINKS, 'claims nothing beyond a link') && { link: { link: 'real' } };
  it('asks the innermost repository, and claims nothing beyond a link, of a missing file or without git', async () => {
    const folder = repository(['real/a', 'inner/a'], { '.gitignore': 'a\n', ...link });
    git(join(folder, 'inner'), 'init', '-q');
    const found = await ask(folder, ['real/a', 'inner/a', 'inner', 'link/a', 'gone']);
    assert.deepEqual(
      Object.values(found).map(({ isCovered }) => isCovered),
      [true, false, undefined, undefined, undefined],
    );
    for (const runner of [undefined, new Git({ programs: ['no-such-git'], env: ENV })]) {
      const { isCovered, tags } = (await ask(folder, ['real/a'], new Standings(disk, ENV, runner)))['real/a'];
      assert.deepEqual([isCovered, tags], [undefined, undefined]);
    }
  });

  it('is outdated by each change that could alter it, and not by an edit of the file', async () => {
    const personal = project();
    const changes = [
      (folder) => write(folder, { 'sub/.gitignore': 'a' }),
      (folder) => write(folder, { '.git/info/exclude': 'a' }),
      () => write(personal, { ignore: 'a' }),
      (folder) => git(folder, 'config', '--unset', 'core.excludesFile'),
      (folder) => git(folder, 'add', '-f', 'sub/a'),
      (folder) => git(join(folder, 'sub'), 'init', '-q'),
    ];
    for (const change of changes) {
      const [folder, standings] = [repository(['sub/a']), withGit()];
      git(folder, 'config', 'core.excludesFile', join(personal, 'ignore'));
      await ask(folder, ['sub/a'], standings);
      write(folder, { 'sub/a': 'edited' });
      assert.equal(await standings.isOutdated(), false);
      change(folder);
      assert.equal(await standings.isOutdated(), true, String(change));
    }
  });

  it('is outside a repository until one is made', async () => {
    const [folder, standings] = [project(['a']), withGit()];
    assert.deepEqual(await ask(folder, ['a'], standings), { a: { isInRepository: false } });
    git(folder, 'init', '-q');
    assert.equal(await standings.isOutdated(), true);
  });
});

describe('the rows behind the files that Source Control hands over', () => {
  const listed = ['top.txt', 'gen/a/1', 'gen/a/2', 'gen/b/1', 'gen/c', 'one/two/1'];
  const rows = (...chosen: string[]) =>
    chosenRows(
      '/r',
      listed.map((name) => `/r/${name}`),
      chosen.map((name) => `/r/${name}`),
    ).map((path) => path.slice('/r/'.length));

  it('are a folder, if all its files are chosen', () => {
    assert.deepEqual(rows('gen/a/1', 'gen/a/2', 'gen/b/1', 'gen/c'), ['gen']);
    assert.deepEqual(rows('one/two/1'), ['one/two']);
  });

  it('are never a folder that holds another change, nor the top', () => {
    assert.deepEqual(rows('gen/a/1', 'gen/a/2', 'gen/b/1'), ['gen/a', 'gen/b']);
    assert.deepEqual(rows('gen/a/1', 'gen/b/1'), ['gen/a/1', 'gen/b']);
    assert.deepEqual(rows(...listed), ['top.txt', 'gen', 'one/two']);
  });
});
