// A public project may keep a key or a database on purpose. One that has just slipped in must still fail the check.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { checkedProject } from '../support/engine';
import { ENV, type Files, git, project, remove, repository, write } from '../support/project';

const DAY = 24 * 3600;
const START = 1_500_000_000;
const newKey = () => generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
const KEY = { 'src/private.pem': newKey() };
const STRANGERS = Array.from({ length: 10 }, (_, index) => `a@${index}.invalid`);
const COLLEAGUES = Array.from({ length: 10 }, (_, index) => `${index}@a.invalid`);

function commit(folder: string, day: number, author = STRANGERS[0]) {
  const date = `${START + day * DAY} +0000`;
  const env = { ...ENV, GIT_AUTHOR_EMAIL: author, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
  git(folder, 'add', '-f', '.');
  execFileSync('git', ['commit', '-q', '--allow-empty', '-m', 'test'], { cwd: folder, env });
  return folder;
}

/** The files are committed first, and then each author commits once, so many days later. */
function withHistory(files: Files, { days = 400, authors = STRANGERS, licence = ['LICENSE'], init = repository } = {}) {
  const folder = commit(init(files, licence), 0, authors[0]);
  for (const author of authors) commit(folder, days, author);
  return folder;
}

const found = async (folder: string) =>
  (await checkedProject(folder)).map(({ code, severity }) => `${code} ${severity}`);
const [WARNED, NOTED] = [['secret-committed warning'], ['secret-committed info']];

describe('a tracked private key', () => {
  it('is info once a public project has had it for a year', async () => {
    const [{ severity, message }] = await checkedProject(withHistory(KEY));
    assert.equal(severity, 'info');
    assert.match(message, /over a year/);
  });

  const others = {
    'it is younger': { days: 300 },
    'the authors are of one company': { authors: COLLEAGUES },
    'there are few authors': { authors: STRANGERS.slice(1) },
    'the project has no licence': { licence: [] },
  };
  for (const [condition, history] of Object.entries(others))
    it(`is a warning if ${condition}`, async () => assert.deepEqual(await found(withHistory(KEY, history)), WARNED));

  it('is a warning if it is new, or has been replaced on disk, in the index or by a commit', async () => {
    assert.deepEqual(await found(commit(write(withHistory([]), KEY), 401)), WARNED);
    const folder = write(withHistory(KEY), { 'src/private.pem': newKey() });
    assert.deepEqual(await found(folder), WARNED);
    git(folder, 'add', '.');
    assert.deepEqual(await found(folder), WARNED);
    assert.deepEqual(await found(commit(folder, 401)), WARNED);
  });

  it('is a warning if an old branch has only just brought it in', async () => {
    const folder = withHistory([]);
    git(folder, 'checkout', '-q', '-b', 'side', 'HEAD~10');
    commit(write(folder, KEY), 1);
    git(folder, 'checkout', '-q', 'main');
    git(folder, 'merge', '-q', '--no-commit', '--no-ff', 'side');
    assert.deepEqual(await found(commit(folder, 401)), WARNED);
  });

  it('stays info when it is moved, or checked out with CRLF', async () => {
    const folder = withHistory(KEY);
    git(folder, 'mv', 'src', 'lib');
    write(folder, { 'lib/private.pem': KEY['src/private.pem'].replaceAll('\n', '\r\n') });
    assert.deepEqual(await found(folder), NOTED);
  });

  it('is known again in a repository with SHA-256', async () => {
    const init = (...files: Files[]) => {
      const folder = project(...files);
      git(folder, 'init', '-q', '--template=', '--object-format=sha256');
      return folder;
    };
    assert.deepEqual(await found(withHistory(KEY, { init })), NOTED);
  });

  it('is a warning in a shallow clone, which says what it lacks', async () => {
    const clone = project();
    git(clone, 'clone', '-q', '--template=', '--depth=1', pathToFileURL(withHistory(KEY)).href, '.');
    const [{ severity, message }] = await checkedProject(clone);
    assert.equal(severity, 'warning');
    assert.match(message, /shallow clone/);
    git(clone, 'fetch', '-q', '--unshallow');
    assert.deepEqual(await found(clone), NOTED);
  });

  it('is a warning before the first commit', async () => {
    const folder = repository(KEY, ['LICENSE']);
    git(folder, 'add', '.');
    assert.deepEqual(await found(folder), WARNED);
  });
});

describe('what a public project has long tracked', () => {
  const REAL = 'DB_PASSWORD=tulip-otter-4471\n';

  it("is still a warning if it is a service's token", async () =>
    assert.deepEqual(await found(withHistory({ '.env': `A=${'ghp'}_${'q7Zr2L'.repeat(6)}` })), WARNED));

  it('is a warning again once someone puts a password into it', async () => {
    const folder = withHistory({ '.gitignore': '.env\nconfig.json', '.env': 'A=1', 'config.json': '{}' });
    write(folder, { '.env': 'A=2' });
    assert.deepEqual(await found(folder), ['tracked info', 'secret-committed info', 'tracked info']);
    write(folder, { '.env': REAL, 'config.json': '{ "password": "tulip-otter-4471" }' });
    assert.deepEqual(await found(folder), ['tracked warning', 'secret-committed warning', 'tracked warning']);
  });

  const cases = [
    ['info', '*.db', 'library/books.db'],
    ['info', 'dist/', 'dist/app.js'],
    ['warning', 'node_modules', 'node_modules/a/b.js'],
    ['warning', 'settings_local.py', 'app/settings_local.py'],
    ['warning', '.DS_Store', 'a/.DS_Store'],
    ['warning', '*.log', 'yarn-error.log'],
  ];
  for (const [severity, rule, path] of cases) {
    it(`is ${severity} against a rule: ${path}`, async () =>
      assert.deepEqual(await found(withHistory({ '.gitignore': rule, [path]: 'x' })), [`tracked ${severity}`]));
  }

  it('does not excuse a new file under the same rule', async () => {
    const folder = commit(write(withHistory({ '.gitignore': '*.db', 'a.db': '' }), ['b.db']), 401);
    assert.deepEqual(await found(folder), ['tracked warning']);
    remove(`${folder}/b.db`);
    assert.deepEqual(await found(commit(folder, 402)), ['tracked info']);
  });
});
