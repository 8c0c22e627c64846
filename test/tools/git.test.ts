import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path/posix';
import { decode, resolve } from '../doors/core';
import { why } from '../doors/features';
import { has, holdable, LINKS } from '../support/abilities';
import { counted, listed, sixNumbers, workspace } from '../support/engine';
import { gitCounts } from '../support/git-counts';
import { commitAll, ENV, git, gitIgnored, project, remove, repository, write } from '../support/project';
import { FILES, GLOBS, ODD_GLOBS, Random, randomFiles, randomRules, seeds } from '../support/random';

const NAMES = [...FILES, 'a ', 'a\t', 'a*b', 'a\\b', '日本.js', 'É.js', ']', '-'];
const SYNTAX = [
  ...GLOBS,
  ...ODD_GLOBS,
  'a\\ ',
  'a\t',
  '[',
  '[z-a]',
  '[A]*',
  '\\A.txt',
  '[[:bad:]]',
  '[[:alpha]',
  '[\\]]',
  'a\\',
  '[é]*',
  '??????.js',
  '[a/b]',
  '[[:space:][:punct:]]*',
  '[--a]',
  '[!]]',
];

describe('against git', () => {
  const fileNames = holdable(NAMES);
  const links = has(LINKS, 'counts links') && { link: { link: 'a' }, 'src2/b': { link: 'nowhere' } };

  it('gives all six numbers of every line', async () => {
    for (const seed of seeds(120)) {
      const random = new Random(seed);
      const paths = randomFiles(random, fileNames);
      const ignoreCase = random.chance(25);
      const text =
        (random.chance(10) ? '\ufeff' : '') +
        randomRules(random, paths, SYNTAX).join(random.chance(20) ? '\r\n' : '\n');
      const folder = repository(paths, {
        '.gitignore': text,
        'empty/': '',
        ...links,
      });
      git(folder, 'config', 'core.ignoreCase', String(ignoreCase));
      if (random.chance(30)) git(write(join(folder, 'a2/Dist'), ['a.js']), 'init', '-q', '--template=');
      if (random.chance(20)) write(folder, ['b2/.git/not-a-repository', 'b2/a.js']);
      const report = await counted(folder);
      assert.deepEqual(
        report.lines.map(sixNumbers),
        gitCounts(folder, text, ignoreCase),
        `seed ${seed}: ${JSON.stringify({ text, ignoreCase })}`,
      );
      remove(folder);
    }
  });

  it('agrees on long lists of literal paths', async () => {
    for (const seed of seeds(10)) {
      const random = new Random(seed);
      const paths = randomFiles(random, fileNames, ['a']);
      const lines = random.times(
        60,
        60,
        () =>
          random.pick(['/', '/', '!/', '']) +
          random.pick(paths).replace('a.js', random.pick(['a.js', 'A.JS', '[Aa].js'])),
      );
      const folder = repository(paths, { '.gitignore': lines.join('\n') });
      git(folder, 'config', 'core.ignoreCase', String(seed % 2 === 0));
      const answers = await why(
        workspace(),
        { project: folder },
        paths.map((path) => join(folder, path)),
      );
      assert.deepEqual(await listed(folder), gitIgnored(folder), `seed ${seed}`);
      assert.deepEqual(
        paths.filter((_, index) => answers[index][0].ignored).sort(),
        gitIgnored(folder),
        `seed ${seed}`,
      );
    }
  });

  const names = holdable(['a', 'b', 'ab', 'ba', 'a.b', '-', '[', ']', '!', '^', 'a b', '*', '\\', 'é', ':']);
  it('agrees on lines of random characters', async () => {
    const letters = [...'ab*?[]!^-\\/ :.é', '**', '**/', '[:alpha:]'];
    const folder = repository(
      names.flatMap((name) => [`a/${name}x/${name}`, `b/${name}`, name.length > 1 ? name : `ab2/${name}`]),
    );
    const shared = workspace();
    for (const seed of seeds(400)) {
      const random = new Random(seed);
      const text = random.times(1, 2, () => random.times(1, 6, () => random.pick(letters)).join('')).join('\n');
      write(folder, { '.gitignore': text });
      assert.deepEqual(
        (await listed(folder, '.gitignore', 'ignored', { text }, shared)).filter((path) => path !== '.gitignore'),
        gitIgnored(folder).filter((path) => path !== '.gitignore'),
        JSON.stringify(text),
      );
    }
  });

  function layered(seed: number) {
    const random = new Random(seed);
    const paths = randomFiles(random);
    const rules = (below = '') => {
      const inside = paths.filter((path) => path.startsWith(below)).map((path) => path.slice(below.length));
      return `${randomRules(random, inside).join('\n')}\n`;
    };
    const nested = [...new Set(paths.flatMap((path) => /^[^/]+\/(?:[^/]+\/)?/.exec(path) ?? []))].filter(() =>
      random.chance(30),
    );
    const global = join(project({ global: rules() }), 'global');
    const folder = repository(
      paths,
      Object.fromEntries(['', ...nested].map((below) => [`${below}.gitignore`, rules(below)])),
    );
    write(folder, { '.git/info/exclude': rules() });
    git(folder, 'config', 'core.excludesFile', global);
    git(folder, '--literal-pathspecs', 'add', '-f', random.pick(paths));
    return { folder, paths, nested };
  }

  it('lists the final verdict of nested, personal and tracked files', async () => {
    for (const seed of seeds(50)) {
      const { folder } = layered(seed);
      assert.deepEqual(await listed(folder), gitIgnored(folder), `seed ${seed}`);
    }
  });

  it('starts a nested file from what its parents ignore, and not from personal files', async () => {
    for (const seed of seeds(30)) {
      const { folder, nested } = layered(seed);
      if (!nested.length) continue;
      const report = await counted(folder, `${nested[0]}.gitignore`);
      for (const deeper of nested.filter((other) => other !== nested[0] && other.startsWith(nested[0])))
        write(folder, [`${deeper}.gitignore`]);
      remove(join(folder, '.git/index'));
      const ignored = git(
        folder,
        '--literal-pathspecs',
        'ls-files',
        '-z',
        '-o',
        '-i',
        '--exclude-per-directory=.gitignore',
        '--',
        nested[0],
      );
      assert.equal(report.ignored, ignored.split('\0').length - 1, `seed ${seed}`);
    }
  });

  it('names the rule that git check-ignore names', async () => {
    for (const seed of seeds(50)) {
      const { folder, paths } = layered(seed);
      const input = paths.map((path) => `${path}\0`).join('');
      const fields = spawnSync('git', ['check-ignore', '-v', '-n', '--no-index', '-z', '--stdin'], {
        cwd: folder,
        env: ENV,
        input,
        encoding: 'utf8',
      }).stdout.split('\0');
      const answers = await why(
        workspace(),
        { project: folder },
        paths.map((path) => join(folder, path)),
      );
      const trackedPath = git(folder, 'ls-files', '-z');
      answers.forEach(([{ rule, tracked, ignored }], index) => {
        const [source, line, pattern] = fields.slice(4 * index);
        const expected = source
          ? [resolve(folder, source), Number(line), !pattern.startsWith('!')]
          : [undefined, undefined, false];
        const isTracked = trackedPath === `${paths[index]}\0`;
        assert.deepEqual(
          [rule?.file, rule?.line, ignored, tracked],
          [expected[0], expected[1], expected[2] && !isTracked, isTracked],
          `seed ${seed}: ${paths[index]}`,
        );
      });
    }
  });

  const odd = ['a\nb.log', '\x1b[31m.log', 'caf\udce9.log', 'caf\udce8.log', 'd\udcff/x.log', 'e\ufffd.log'];
  const held = holdable(odd);
  it('matches names that hold line breaks, escapes and bytes that are not UTF-8', async () => {
    const folder = repository(held, { '.gitignore': '*.log\n!caf\udce9.log\n!d?/*\n' });
    const expected = decode(
      spawnSync('git', ['ls-files', '-z', '-o', '-i', '--exclude-standard'], { cwd: folder, env: ENV }).stdout,
    );
    assert.deepEqual(await listed(folder), expected.split('\0').filter(Boolean).sort());
    const negated = ['caf\udce9.log', 'd\udcff/x.log'];
    assert.equal((await listed(folder)).length, held.filter((name) => !negated.includes(name)).length);
  });

  const linked = has(LINKS, 'reads a linked file as git does') ? [{ link: 'rules' }] : [];
  it('reads UTF-16, a linked file and a lone CR as git does', async () => {
    const variants = [
      Buffer.from('\ufeff*.log\r\nb\r\n', 'utf16le'),
      Buffer.concat([Buffer.from('b\n'), Buffer.from('*.x\r\n', 'utf16le')]),
      'b\ra.log\r',
      'b\r',
      ...linked,
    ];
    for (const content of variants) {
      const folder = repository(['a.log', 'b', 'c'], { rules: 'b\n', '.gitignore': content });
      assert.deepEqual(await listed(folder), gitIgnored(folder));
    }
  });

  it('counts info/exclude against the repository, from a linked worktree too', async () => {
    const folder = commitAll(repository(['a.txt']));
    write(folder, { '.git/info/exclude': '*.log\n', 'x/a.log': '' });
    const worktree = join(project(), 'linked');
    git(folder, 'worktree', 'add', '-q', worktree);
    write(worktree, ['a.log', 'b.log']);
    assert.equal((await counted(folder, '.git/info/exclude')).ignored, gitIgnored(folder).length);
    assert.equal(
      (await counted(worktree, '', { file: join(folder, '.git/info/exclude') })).ignored,
      gitIgnored(worktree).length,
    );
  });

  it('finds core.excludesFile through includes and quoting', async () => {
    const folder = repository(['a.log', 'b.tmp'], { '.gitignore': '', 'my rules': '*.log\n' });
    write(folder, { '.git/extra': `[Core] ; note\n\texcludesFile = "${folder}/my rules" # note\n` });
    // Git compares the drive letter too, in its own spelling.
    const top = git(folder, 'rev-parse', '--show-toplevel').trim();
    git(folder, 'config', `includeIf.gitdir:${top}/.path`, 'extra');
    assert.deepEqual(gitIgnored(folder), ['a.log']);
    assert.deepEqual(await listed(folder), ['a.log']);
  });
});
