// Which repairs plain `--fix` makes, and which wait for `--unsafe-fixes`.
import assert from 'node:assert/strict';
import { LIMITS } from '../doors/core';
import { fixed } from '../support/engine';
import { gitIgnores } from '../support/futures';
import { cli, type Files, gitIgnored, read, repository, write } from '../support/project';
import { EXTENSION, npmKeeps, PACKAGE, vsceKeeps } from '../support/real-tools';

const DOCKERFILE = 'FROM scratch\nCOPY . /app\n';

describe('a repair of .gitignore', () => {
  /** Git ignores `path` before the repair, and keeps it after. It is on disk only if it is among the files. */
  // prettier-ignore
  const cases: [level: 'safe' | 'unsafe', what: string, rules: string, files: string[], path: string][] = [
    ['safe', 'an exact path', 'a/\n!a/keep.txt\n', ['a/keep.txt'], 'a/keep.txt'],
    ['safe', 'an exact name below a wildcard', '/a/\n!/a/*/keep.txt\n', ['a/b/keep.txt'], 'a/b/keep.txt'],
    ['safe', 'an exact name that is made later', '!keep.log\n*.log\n', [], 'a/keep.log'],
    ['safe', 'an escaped name', 'a/\n!a/\\[id\\].js\n', ['a/[id].js'], 'a/[id].js'],
    ['unsafe', 'a wildcard', 'a/\n!a/*.md\n', ['a/x.md'], 'a/x.md'],
    ['unsafe', 'a wildcard that matches nothing yet', 'a/\n!a/*.md\n', [], 'a/x.md'],
    ['unsafe', 'a wildcard that a secret could fit', 'a/\n!a/*.json\n', ['a/x.json'], 'a/x.json'],
    ['unsafe', 'a folder', 'a/\n!a/assets/\n', ['a/assets/x.png'], 'a/assets/x.png'],
    ['unsafe', 'a class', '!k[12].log\n*.log\n', ['k1.log'], 'k1.log'],
    ['unsafe', 'a wildcard behind stray text', '*.log\n!keep-*.log # ours\n', ['keep-1.log'], 'keep-1.log'],
    ['unsafe', 'a rule that hides a file by accident', 'gen/[slug].js\n', ['gen/[slug].js', 'gen/s.js'], 'gen/s.js'],
    ['unsafe', 'a rule that would hide one', 'my gen/[id].js\n', ['my gen/[id].js'], 'my gen/i.js'],
    ['unsafe', 'a line in UTF-16, of which git reads the star', 'a\n*\0.\0o\0\n\0', [], 'main.c'],
  ];
  for (const [level, what, rules, files, path] of cases) {
    it(`is ${level} for ${what}`, async () => {
      const folder = repository(files, { '.gitignore': rules });
      const texts = [rules, await fixed(folder), await fixed(folder, '.gitignore', 'unsafe')];
      const isIgnored = texts.map((text) => gitIgnores(write(folder, { '.gitignore': text }), [path]).has(path));
      assert.deepEqual(isIgnored, [true, level === 'unsafe', false], JSON.stringify(texts));
    });
  }

  it('mends the exact line of a blocked folder, and leaves its wildcard dead', async () => {
    const folder = repository(['a/keep.txt', 'a/x.md'], { '.gitignore': 'a/\n!a/*.md\n!a/keep.txt\n' });
    assert.deepEqual(gitIgnored(write(folder, { '.gitignore': await fixed(folder) })), ['a/x.md']);
  });

  it('is unsafe if only npm would let a file out', async () => {
    // npm overlooks letter case, so the repaired line brings the file back for npm alone.
    const rules = '*.txt\n!keep-*.TXT # ours\n';
    const folder = repository(['keep-1.txt'], { '.gitignore': rules });
    const alone = await fixed(folder);
    write(folder, { 'package.json': JSON.stringify(PACKAGE) });
    assert.deepEqual([alone === rules, await fixed(folder)], [false, rules]);
    write(folder, { '.gitignore': alone });
    assert.deepEqual([gitIgnored(folder), (await npmKeeps(folder)).includes('keep-1.txt')], [['keep-1.txt'], true]);
  });
});

describe('a file that holds a secret', () => {
  const KEY = '-----BEGIN PRIVATE KEY-----\nMADEUPmadeupMADEUPmadeupMADEUPmadeup\n-----END PRIVATE KEY-----\n';
  for (const negation of ['!conf/notes.txt', '!conf/*.txt']) {
    it(`is never let out by the repair of ${negation}, whatever its name`, async () => {
      const rules = `conf/\n${negation}\n`;
      const folder = repository({ '.gitignore': rules, 'conf/notes.txt': KEY });
      assert.equal(await fixed(folder, '.gitignore', 'unsafe'), rules);
      write(folder, { 'conf/notes.txt': 'Buy milk.\n' });
      assert.deepEqual(gitIgnored(write(folder, { '.gitignore': await fixed(folder, '.gitignore', 'unsafe') })), []);
    });
  }

  for (const rules of ['a/\n!a/*.pem\n', 'a/\n!a/.env*\n', '!*.json\ncredentials.json\n/*.json\n']) {
    it(`is not let out before it exists, where a line is about secrets: ${JSON.stringify(rules)}`, async () =>
      assert.equal(await fixed(repository({ '.gitignore': rules }), '.gitignore', 'unsafe'), rules));
  }

  it('may be among more files than are read, so those stay in', () => {
    const files = Array.from({ length: LIMITS.suspects + 1 }, (_, index) => `notes/${index}.txt`);
    const folder = repository(files, { '.gitignore': 'notes/\n!notes/*.txt\n' });
    assert.match(cli(folder, ['check', '--fix', '--unsafe-fixes']).stdout, /not repaired.*checked for secrets/);
    assert.equal(gitIgnored(folder).length, files.length);
  });
});

describe("a repair of another tool's file", () => {
  it('ships nothing unnamed in an extension', async () => {
    const manifest = { 'package.json': JSON.stringify(EXTENSION) };
    const folder = repository(['docs/a.md'], { ...manifest, '.vscodeignore': 'docs/**\n!docs/*.md # help\n' });
    const texts = [await fixed(folder, '.vscodeignore'), await fixed(folder, '.vscodeignore', 'unsafe')];
    const isShipped: boolean[] = [];
    for (const text of texts)
      isShipped.push((await vsceKeeps(write(folder, { '.vscodeignore': text }))).includes('docs/a.md'));
    assert.deepEqual(isShipped, [false, true]);
  });

  it('may give a linter more files', async () => {
    const folder = repository(['gen/a.md'], { '.prettierignore': '!gen/*.md\ngen/*\n' });
    assert.equal(await fixed(folder, '.prettierignore'), 'gen/*\n!gen/*.md\n');
  });

  const compose = (context: string) => ({ 'compose.yaml': `services:\n  web:\n    build: ${context}\n` });
  const fromTop = { 'compose.yaml': 'services:\n  web:\n    build: { context: ., dockerfile: web/Dockerfile }\n' };
  const folders: [level: 'safe' | 'unsafe', what: string, file: string, more: Files][] = [
    ['safe', 'the top folder', '.dockerignore', { Dockerfile: DOCKERFILE }],
    ['safe', 'a stated context', 'web/.dockerignore', { 'web/Dockerfile': DOCKERFILE, ...compose('web') }],
    ['unsafe', 'a guessed context', 'web/.dockerignore', { 'web/Dockerfile': DOCKERFILE }],
    [
      'unsafe',
      'a file that the build does not read',
      'web/.dockerignore',
      { 'web/Dockerfile': DOCKERFILE, ...fromTop },
    ],
    ['unsafe', 'a file with no build', 'web/.dockerignore', {}],
    ['unsafe', 'a linter that may run anywhere', 'web/.prettierignore', {}],
  ];
  for (const [level, what, file, more] of folders) {
    it(`is ${level} for ${what}`, async () => {
      const folder = repository(['tmp/a', 'web/tmp/a', 'web/app.py'], { [file]: '"tmp"\n' }, more);
      assert.deepEqual(
        [await fixed(folder, file), await fixed(folder, file, 'unsafe')],
        [level === 'safe' ? 'tmp\n' : '"tmp"\n', 'tmp\n'],
      );
    });
  }

  it('never takes a folder out of a path that may be right for a context further up', async () => {
    const rules = 'web/notes.txt\n';
    for (const more of [{}, fromTop]) {
      const files = { 'web/.dockerignore': rules, 'web/Dockerfile': DOCKERFILE };
      const folder = repository(['web/notes.txt'], files, more);
      assert.equal(await fixed(folder, 'web/.dockerignore', 'unsafe'), rules);
    }
  });
});

describe('check --unsafe-fixes', () => {
  const RULES = './out\nnotes/\n!notes/*.md\n';
  const notes = () => repository(['out/a', 'notes/a.md', 'notes/a.tmp'], { '.gitignore': RULES });

  it('is announced by check, in text and in JSON', () => {
    const folder = notes();
    assert.match(cli(folder, ['check']).stdout, /--fix to repair 1\. --fix --unsafe-fixes would make 1 more repair/);
    assert.deepEqual(
      cli(folder, ['check', '--json'])
        .json()
        .map(({ fixable, unsafeFix }) => [fixable, unsafeFix]),
      [
        [true, undefined],
        [false, true],
      ],
    );
  });

  it('makes the repair that plain --fix names and leaves', () => {
    const folder = notes();
    assert.match(cli(folder, ['check', '--fix']).stdout, /not repaired.*"notes\/a.md". Add --unsafe-fixes/);
    assert.deepEqual(gitIgnored(folder), ['notes/a.md', 'notes/a.tmp', 'out/a']);
    assert.equal(cli(folder, ['check', '--fix', '--unsafe-fixes']).status, 0);
    assert.deepEqual(gitIgnored(folder), ['notes/a.tmp', 'out/a']);
  });

  it('widens --diff alike, and is refused by itself', () => {
    const folder = notes();
    const touchesNotes = (...flags: string[]) => /^\+.*notes/m.test(cli(folder, ['check', '--diff', ...flags]).stdout);
    assert.deepEqual([touchesNotes(), touchesNotes('--unsafe-fixes')], [false, true]);
    assert.equal(cli(folder, ['check', '--unsafe-fixes']).status, 2);
    assert.equal(read(folder, '.gitignore'), RULES);
  });
});
