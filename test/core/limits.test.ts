import assert from 'node:assert/strict';
import { LIMITS } from '../doors/core';
import { itWith, LINKS } from '../support/abilities';
import { checked, counted, listed, workspace } from '../support/engine';
import { MemoryDisk, under } from '../support/memory-disk';
import { cli, project } from '../support/project';

const LONG_NAME = 'a'.repeat(250);

// A pattern that backtracked would not finish within any test's lifetime, so finishing is the assertion on speed.
describe('hostile input', () => {
  const files = [LONG_NAME, `${LONG_NAME}b`, `${'a/'.repeat(60)}x`];

  for (const file of [
    '.gitignore',
    '.dockerignore',
    '.npmignore',
    '.vscodeignore',
    '.eslintignore',
    '.vercelignore',
    '.helmignore',
    '.ignore',
  ]) {
    it(`counts many stars in ${file}`, async () => {
      const { lines } = await counted(
        project(files, { [file]: `${'*a'.repeat(30)}*b\n${'**/'.repeat(200)}y\n` }),
        file,
      );
      assert.deepEqual(
        lines.map(({ added }) => added),
        [1, 0],
      );
    });
  }

  it('counts regular expressions that would backtrack', async () => {
    const { lines } = await counted(project(files, { '.hgignore': '^(a+)+c$\n^(a|aa)*(?=b)b$\n' }), '.hgignore');
    assert.deepEqual(
      lines.map(({ added }) => added),
      [0, 1],
    );
  });

  const refusals = [
    ['.npmignore', '{1..999999999}', /Line 1 .*brace expansion is over the limit of 1,000/],
    ['.vscodeignore', '{a,b}'.repeat(40), /brace expansion/],
    ['.npmignore', '!(a)'.repeat(40).slice(1), /limit of 6 !\( \) groups/],
    ['.hgignore', '((a{999}){999}){999}', /limit of 400,000 matching steps/],
    ['.hgignore', '('.repeat(500), /limit of 100 levels/],
    ['.hgignore', '(a)\\1', /back-references/],
    ['.gitignore', 'a'.repeat(LIMITS.lineLength + 1), /limit of 2,000 characters/],
    ['.gitignore', 'a\n'.repeat(LIMITS.rules + 1), /limit of 50,000 rules/],
    ['.gitignore', '#\n'.repeat(LIMITS.fileBytes), /limit of 2,000,000 bytes/],
  ] as const;
  for (const [file, text, message] of refusals) {
    it(`refuses ${text.slice(0, 20).replaceAll('\n', ' ')} in ${file}, and names the limit`, () => {
      const { status, stdout, stderr } = cli(project(files, { [file]: text }), ['count', file]);
      assert.deepEqual([status, stdout, stderr.split('\n').length], [2, '', 2]);
      assert.match(stderr, message);
    });
  }

  it('marks an include cycle as invalid', async () => {
    const { lines } = await counted(
      project({ '.hgignore': 'include:a\n', a: 'include:b\n', b: 'include:a\n' }),
      '.hgignore',
    );
    assert.deepEqual(
      [lines[0].state, lines[0].warning],
      ['invalid', 'Mercurial stops with an error on an include cycle'],
    );
  });

  it('refuses includes that double at each level', async () => {
    const levels = Array.from({ length: 40 }, (_, level) => [`f${level}`, `include:f${level + 1}\n`.repeat(2)]);
    await assert.rejects(
      counted(project(Object.fromEntries(levels), { '.hgignore': 'include:f0\n' }), '.hgignore'),
      /over the limit/,
    );
  });

  it('says that a binary file is one', async () => {
    const folder = project({
      '.gitignore': Buffer.from(Array.from({ length: 3000 }, (_, index) => (index * 37) % 256)),
    });
    assert.deepEqual(
      (await checked(folder)).map(({ code }) => code),
      ['binary'],
    );
  });

  itWith(LINKS)('follows links only for tools that do, and stops at a loop', async () => {
    const folder = project({
      'real/a.txt': '',
      'real/up': { link: '..' },
      alias: { link: 'real' },
      '.gitignore': '*.txt\n',
      '.helmignore': '*.txt\n',
    });
    assert.deepEqual(await listed(folder), ['real/a.txt']);
    assert.deepEqual(await listed(folder, '.helmignore'), ['alias/a.txt', 'real/a.txt']);
    assert.match((await counted(folder, '.helmignore')).notes[0], /leads back to a folder above it/);
  });

  it('counts very deep folders', async () => {
    const fs = new MemoryDisk(under('/p', [`${'d/'.repeat(3000)}x.log`], { '.gitignore': '**/d/*.log\n' }));
    assert.equal((await counted('/p', '.gitignore', {}, workspace({ fs }))).ignored, 1);
  });
});

describe('an incomplete scan', () => {
  const files = under('/p', ['a/1.log', 'b/2.tmp', 'c/3', 'c/4'], { '.gitignore': '*.log\n*.tmp\n' });

  it('says which folder it could not read, and calls no line dead', async () => {
    const fs = new MemoryDisk(files);
    fs.unreadable.add('/p/b');
    const report = await counted('/p', '.gitignore', {}, workspace({ fs }));
    assert.deepEqual([report.complete, report.lines[1].warning], [false, 'scan incomplete']);
    assert.match(report.notes[0], /folder b cannot be read: permission denied/);
  });

  it('is complete when a folder merely vanishes', async () => {
    const fs = new MemoryDisk(files);
    fs.onList = (path) => path === '/p/b' && fs.remove('/p/b');
    const { complete, ignored } = await counted('/p', '.gitignore', {}, workspace({ fs }));
    assert.deepEqual([complete, ignored], [true, 1]);
  });

  it('names the file limit', async () => {
    const report = await counted('/p', '.gitignore', {}, workspace({ fs: new MemoryDisk(files), maxFiles: 2 }));
    assert.match(report.notes[0], /limit of 2 files/);
  });

  it('can be cancelled', async () => {
    const fs = new MemoryDisk(files);
    const shared = workspace({ fs });
    fs.onList = () => shared.scannerFor('/p').cancel();
    assert.match((await counted('/p', '.gitignore', {}, shared)).notes[0], /cancelled/);
    assert.deepEqual(fs.listed, ['/p']);
  });
});
