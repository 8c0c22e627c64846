import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path/posix';
import { has, itWith, MODES, toHold } from '../support/abilities';
import { checked, fixed, offerFor } from '../support/engine';
import { cli, commitAll, gitIgnored, remove, repository, write } from '../support/project';
import { Random, randomFiles, randomRules, seeds } from '../support/random';
import { EXTENSION, npmKeeps, PACKAGE, vsceKeeps } from '../support/real-tools';

const ASK = {
  '.gitignore': gitIgnored,
  '.npmignore': async (folder, files) =>
    ((kept) => files.filter((path) => !kept.includes(path)))(await npmKeeps(folder)),
  '.vscodeignore': async (folder, files) =>
    ((kept) => files.filter((path) => !kept.includes(path)))(await vsceKeeps(folder)),
};

/** A file that the real tool must leave out after the repair has a `-` before it. */
const REPAIRS: [code: string, text: string, files: string, file?: string][] = [
  ['trailing-comment', '*.o\t# objects\r\n', '-a.o a.c'],
  ['dot-slash', './out', '-out/a x/out/a'],
  ['backslash-separator', 'bin\\Debug\\', '-bin/Debug/a bin/b'],
  ['backslash-separator', 'web\\node_modules', '-web/node_modules/a web/b'],
  ['backslash-separator', 'bin\\*.dll', '-bin/a.dll bin/b'],
  ['backslash-anchor', '\\out', '-out/a x/out/a'],
  ['literal-newline', 'a.txt\\nb.txt', '-a.txt -b.txt c.txt'],
  ['leading-space', '*.o\n! a.o', 'a.o -b.o'],
  ['trailing-space', 'a\u00a0', '-a b'],
  ['invisible-character', '\u200ba', '-a b'],
  ['quoted', "'a.db'", '-a.db b'],
  ['braces', '*.{js,ts}', '-a.js -b.ts c.css'],
  ['regex-syntax', 'run[0-9]+', '-run1 -run22 run2.c'],
  ['regex-syntax', '^.*\\.(bak|tmp)$', '-a.bak -b.tmp c'],
  ['literal-brackets', 'app/[id]/', '-app/[id]/a app/i/a'],
  ['leading-hash', '#notes#', '-#notes# a'],
  ['unclosed-class', 'a[1', '-a[1 a1'],
  ['split-class', 'Icon[\n]', '-Icon\r Icons'],
  ['line-ends', 'a\rb\r', '-a -b c'],
  ['wrong-case', 'Logs/*.TXT', '-logs/a.txt logs/b'],
  ['typo', 'node_moduels/', '-node_modules/a b'],
  ['typo', 'covrage', '-coverage/a b'],
  ['glued-rules', '*.log.cache', '-a.log -.cache/b c'],
  ['not-a-folder', 'notes/', '-notes b'],
  ['accidental-anchor', 'a/b', '-a/b -x/a/b x/b'],
  ['blocked-negation', 'a\n!a/b/c/keep', 'a/b/c/keep -a/b/c/x -a/b/y -a/z -q/a/w'],
  ['blocked-negation', 'a/\n!a/keep\n!*.md', 'a/keep -a/x.md y.md'],
  ['blocked-negation', '*\n!src/lib/*.c\n!.gitignore', 'src/lib/a.c -src/lib/a.o -src/b.c -c'],
  ['blocked-negation', '!a/b/keep\na/', 'a/b/keep -a/b/x'],
  ['blocked-negation', 'out/\n!out/assets/', 'out/assets/a -out/b'],
  ['negation-order', '!keep.log\n*.log\nx', 'keep.log -a.log'],
  ['secret-committed', '', '-config/.env.local a'],
  ['reopens-folder', 'dist\n!dist/keep.js', 'dist/keep.js -dist/a.js -dist/sub/b.js', '.npmignore'],
  ['dot-slash', './a.js', '-a.js x/a.js', '.npmignore'],
  ['leading-slash', '/src', '-src/a x/src/a', '.vscodeignore'],
  ['accidental-anchor', '*.map', '-a.map -out/b.map c', '.vscodeignore'],
  ['folder-contents', 'test*', '-tests/a b', '.vscodeignore'],
];

describe('fixes, judged by the real tool', () => {
  for (const [code, text, marked, file = '.gitignore'] of REPAIRS) {
    const files = marked.split(' ').map((path) => path.replace(/^-/, ''));
    itWith(toHold(files))(`${code} in ${file}: ${JSON.stringify(text)}`, async () => {
      const expected = files.filter((path) => marked.split(' ').includes(`-${path}`)).sort();
      const folder = repository(files, {
        [file]: text,
        ...(file !== '.gitignore' && { 'package.json': JSON.stringify(file === '.npmignore' ? PACKAGE : EXTENSION) }),
      });
      const ignored = async () => (await ASK[file](folder, files)).filter((path) => files.includes(path)).sort();
      const problems = await checked(folder, file);
      const offer = await offerFor(
        folder,
        problems.find((problem) => problem.code === code),
        file,
      );
      assert.ok(offer, JSON.stringify(problems));
      assert.notDeepEqual(await ignored(), expected);
      write(folder, { [file]: offer.text });
      assert.deepEqual(await ignored(), expected);
    });
  }

  it('brings back a blocked file and no other, whatever else the file says', async () => {
    let repaired = 0;
    for (const seed of seeds(120)) {
      const random = new Random(seed);
      const paths = randomFiles(random);
      const rules = randomRules(random, paths).filter((line) => !line.includes('./'));
      const folder = repository(paths, { '.gitignore': rules.join('\n') });
      const target = random.pick(gitIgnored(folder).filter((path) => /^[\w/.]+$/.test(path) && path.includes('/')));
      const line = 1 + random.below(rules.length + 1);
      const text = rules.toSpliced(line - 1, 0, `!/${target}`).join('\n');
      const before = gitIgnored(write(folder, { '.gitignore': text }));
      if (!before.includes(target)) continue;
      const problems = await checked(folder);
      // Negations that the same folder blocks are mended along with it, and have their own test.
      if (problems.filter(({ code }) => code === 'blocked-negation').length > 1) continue;
      const offer = await offerFor(
        folder,
        problems.find((each) => each.line === line),
      );
      const trial = `seed ${seed}: ${JSON.stringify([text, offer?.text])}`;
      assert.ok(offer, trial);
      write(folder, { '.gitignore': offer.text });
      assert.deepEqual(
        gitIgnored(folder),
        before.filter((path) => path !== target),
        trial,
      );
      repaired++;
      remove(folder);
    }
    assert.ok(repaired > 30);
  });

  it("shuts a folder that npm reopens unasked, and lets no file of the folder's name go", async () => {
    const files = ['dist/keep.js', 'dist/.env', 'bin/dist'];
    const folder = repository(files.slice(0, 2), {
      '.npmignore': 'dist\n!dist/keep.js\n',
      'package.json': JSON.stringify(PACKAGE),
    });
    write(folder, { '.npmignore': await fixed(folder, '.npmignore') });
    assert.deepEqual(await ASK['.npmignore'](write(folder, files), files), ['dist/.env', 'bin/dist']);
  });

  it('counts the secret that its new rule ignores', async () => {
    const folder = repository(['.gitignore', 'config/.env']);
    const offer = await offerFor(folder, (await checked(folder))[0]);
    const ignored = gitIgnored(write(folder, { '.gitignore': offer.text }));
    assert.deepEqual([ignored, offer.gateResult.difference], [['config/.env'], { ignored: 1, kept: 0 }]);
  });

  const hasModes = has(MODES, 'keeps the mode');
  it('keeps every other byte and the mode, and leaves no scratch file', () => {
    const folder = repository(['a.o'], {
      '.gitignore': Buffer.from('\xef\xbb\xbf# caf\xe9\r\nIcon[\r]\n./a.o\r\nlast', 'latin1'),
    });
    chmodSync(join(folder, '.gitignore'), 0o640);
    assert.match(cli(folder, ['check', '--fix']).stdout, /fixed 1 problem \(dot-slash\); this ignores 1 more file/);
    assert.equal(readFileSync(join(folder, '.gitignore'), 'latin1'), '\xef\xbb\xbf# caf\xe9\r\nIcon[\r]\n/a.o\r\nlast');
    if (hasModes) assert.equal(statSync(join(folder, '.gitignore')).mode & 0o777, 0o640);
    assert.deepEqual(readdirSync(folder).sort(), ['.git', '.gitignore', 'a.o']);
  });

  it('judges tracked files by the final verdict', async () => {
    const folder = write(commitAll(repository(['a.log', 'keep.log', 'sub/b.log'])), {
      '.gitignore': '*.log\n!keep.log',
      'sub/.gitignore': '!b.log',
    });
    assert.deepEqual(
      (await checked(folder)).map(({ untrack }) => untrack),
      [[join(folder, 'a.log')]],
    );
  });
});
