// The `check` command in the places where it really runs: containers, worktrees, pipes and other people's files.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, existsSync, linkSync, lstatSync, statSync } from 'node:fs';
import { join } from 'node:path/posix';
import { parse } from 'shell-quote';
import { LIMITS } from '../doors/core';
import { itWith, LINKS, POSIX } from '../support/abilities';
import { gitIgnores } from '../support/futures';
import {
  cli,
  commitAll,
  ENV,
  git,
  gitIgnored,
  project,
  read,
  remove,
  repository,
  ROOT,
  write,
} from '../support/project';
import { PASSWORD } from '../support/secrets';

const rowsOf = (result: ReturnType<typeof cli>) => result.json().map(({ file, code }) => `${file} ${code}`);
const numbered = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index));
const inShell = (cwd: string, rest: string) =>
  spawnSync('sh', ['-c', `"$0" "$1" ${rest}`, process.execPath, join(ROOT, 'dist/cli.js')], {
    cwd,
    env: ENV,
    encoding: 'utf8',
  });

describe('check, where git cannot help', () => {
  const withTrackedSecret = () =>
    write(commitAll(repository({ '.env': `DB_PASSWORD=${PASSWORD}` })), { '.gitignore': '.env\n' });

  it('names safe.directory when git refuses the repository, and that cures it', () => {
    const folder = withTrackedSecret();
    const foreign = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_GLOBAL: join(project(), 'config') };
    const refused = cli(folder, ['check', '--json'], foreign);
    assert.deepEqual([refused.status, rowsOf(refused)], [1, ['.gitignore incomplete']]);
    const [, ...cure] = parse(/run: (.*)/.exec(refused.json()[0].message)[1]) as string[];
    spawnSync('git', cure, { env: { ...ENV, ...foreign } });
    assert.deepEqual(rowsOf(cli(folder, ['check', '--json'], foreign)), ['.gitignore secret-committed']);
  });

  it("passes git's own words on when the index is damaged", () => {
    const { status, stdout } = cli(write(withTrackedSecret(), { '.git/index': 'x'.repeat(100) }), ['check']);
    assert.equal(status, 1);
    assert.match(stdout, /Git failed: .*signature.*\[incomplete\]/);
  });

  it('warns in a worktree whose git directory is gone', () => {
    const [main, linked] = [withTrackedSecret(), join(project(), 'linked')];
    git(main, 'worktree', 'add', '-q', linked);
    remove(main);
    assert.deepEqual(rowsOf(cli(linked, ['check', '--json'])), ['.git incomplete']);
  });

  it('works in the worktrees of a bare repository, and from the folder around them', () => {
    const top = project({ '.git': 'gitdir: ./.bare\n' });
    git(project(), 'clone', '-q', '--bare', commitAll(repository({ '.gitignore': '*.log\n' })), join(top, '.bare'));
    git(top, 'worktree', 'add', '-q', 'main', 'main');
    write(top, { '.bare/info/exclude': '*.tmp\n' });
    assert.deepEqual([cli(top, ['check']).status, cli(join(top, 'main'), ['check']).status], [0, 0]);
    write(top, ['main/.env']);
    assert.deepEqual(rowsOf(cli(join(top, 'main'), ['check', '--json'])), ['.env secret-committed']);
    assert.deepEqual(rowsOf(cli(top, ['check', '--json'])), ['main/.env secret-committed']);
  });
});

describe('check --fix', () => {
  itWith(POSIX)('finishes its repairs when the reader has gone', () => {
    const names = numbered(30, (index) => `d${index}/.gitignore`);
    const folder = repository(Object.fromEntries(names.map((name) => [name, './a\n'])));
    assert.equal(inShell(folder, 'check --fix | head -1').stderr, '');
    assert.deepEqual(new Set(names.map((name) => read(folder, name))), new Set(['/a\n']));
  });

  it('exits with 2 when its output is lost', function () {
    if (!existsSync('/dev/full')) this.skip();
    for (const command of ['check', 'count', 'list --kept', '--help']) {
      const { status, stderr } = inShell(repository({ '.gitignore': 'a\n' }), `${command} > /dev/full`);
      assert.deepEqual([status, stderr], [2, 'ignorelens: the output cannot be written: the disk is full.\n']);
    }
  });

  it('reaches the end in one run, however many repairs there are', () => {
    const lines = [
      ...numbered(250, (index) => `d${index}/\n!d${index}/keep.txt`),
      ...numbered(250, (index) => `!/k${index}.log`),
      '*.log\nshared/',
      ...numbered(250, (index) => `!shared/s${index}/keep.txt`),
      '"./twice"  # three faults',
    ];
    const kept = numbered(250, (index) => `d${index}/keep.txt k${index}.log shared/s${index}/keep.txt`)
      .join(' ')
      .split(' ');
    const ignored = ['d7/other.txt', 'other.log', 'shared/other.txt', 'shared/s7/other.txt', 'twice'];
    const folder = repository({ '.gitignore': lines.join('\n') });
    assert.equal(
      cli(folder, ['check', '--json'])
        .json()
        .filter(({ fixable }) => fixable).length,
      751,
    );
    assert.match(cli(folder, ['check', '--fix']).stdout, /fixed 753 problems.*\nNo problems/);
    assert.deepEqual(gitIgnores(folder, [...kept, ...ignored]), new Set(ignored));
  });

  it('goes on to the files that a repair brings into view', () => {
    const folder = repository(['sub/a'], { '.gitignore': Buffer.from('*.o\n', 'utf16le'), 'sub/.gitignore': './a\n' });
    assert.deepEqual([cli(folder, ['check', '--fix', '--unsafe-fixes']).status, gitIgnored(folder)], [0, ['sub/a']]);
  });

  it('says why it leaves a repair alone', () => {
    const folder = repository(['config/credentials.json'], { '.gitignore': 'config/\n!config/*.json\n' });
    assert.match(
      cli(folder, ['check', '--fix']).stdout,
      /^.gitignore:2: not repaired.*secret: "config\/credentials.json"/,
    );
  });

  it('repairs the other files when one is read-only, and exits with 2', () => {
    const folder = repository({ '.gitignore': './a\n', 'sub/.gitignore': './a\n' });
    chmodSync(join(folder, '.gitignore'), 0o444);
    const { status, stderr } = cli(folder, ['check', '--fix']);
    assert.deepEqual([status, read(folder, 'sub/.gitignore')], [2, '/a\n']);
    assert.match(stderr, /^ignorelens: .gitignore is read-only/);
  });

  itWith(LINKS)('keeps hard links, and a symbolic link inside the project', () => {
    const folder = repository({
      '.gitignore': './a  # a long note\n',
      rules: './b\n',
      '.prettierignore': { link: 'rules' },
    });
    linkSync(join(folder, '.gitignore'), join(folder, 'twin'));
    cli(folder, ['check', '--fix']);
    assert.deepEqual([read(folder, 'twin'), read(folder, 'rules')], ['# a long note\n/a\n', '/b\n']);
    assert.deepEqual(
      [statSync(join(folder, 'twin')).nlink, lstatSync(join(folder, '.prettierignore')).isSymbolicLink()],
      [2, true],
    );
  });

  it("keeps the file's owner", function () {
    if (process.getuid?.() !== 0) this.skip();
    const folder = repository({ '.gitignore': './a\n' });
    chownSync(join(folder, '.gitignore'), 1234, 5678);
    cli(folder, ['check', '--fix']);
    const { uid, gid } = statSync(join(folder, '.gitignore'));
    assert.deepEqual([read(folder, '.gitignore'), uid, gid], ['/a\n', 1234, 5678]);
  });
});

describe('check, at the limit of rules', () => {
  it('fits a heap of 256 MB', () => {
    const shapes = [
      (n) => `/src/m${n % 500}/p${n}/f${n}.txt`,
      (n) => `*.e${n}`,
      (n) => `**/c${n}/*.tmp`,
      (n) => `src/d${n}/*.md`,
    ];
    const rules = numbered(LIMITS.rules, (index) => shapes[index % shapes.length](index));
    const folder = repository(['src/m0/p0/f0.txt', 'src/a.e1'], { '.gitignore': rules.join('\n') });
    assert.equal(cli(folder, ['check'], { NODE_OPTIONS: '--max-old-space-size=256' }).status, 0);
  });
});
