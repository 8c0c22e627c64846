import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path/posix';
import { itWith, POSIX, toHold } from '../support/abilities';
import { cli, commitAll, project, read, repository, ROOT, write } from '../support/project';

const DESIGN_FILES = [
  'node_modules/a.js',
  'node_modules/b.js',
  'node_modules/c',
  'main.js',
  'src/a.js',
  'src/b',
  'src/c',
  'dist/x.js',
  'dist/keep.txt',
];

describe('the command line', () => {
  it('prints the file with aligned labels', () => {
    const folder = project(DESIGN_FILES, {
      '.gitignore':
        '# A comment that is much longer than any rule\nnode_modules/\n*.js\n!src/\ndist\n!dist/keep.txt\n!main.js\n*.log\n',
    });
    const expected = [
      '# A comment that is much longer than any rule',
      'node_modules/    +3  (3)',
      '*.js             +3  (6)  ≡2',
      '!src/            −0  (6)  ≡1  ∅2',
      'dist             +1  (7)  ≡1',
      '!dist/keep.txt   −0  (7)          ✗1',
      '!main.js         −1  (6)',
      '*.log            +0  (6)',
      '',
      'Git: 6 of 10 files ignored',
    ];
    assert.equal(cli(folder, ['count']).stdout, `${expected.join('\n')}\n`);
  });

  it('gives the JSON of the contract, with paths from the working folder, and needs no git', () => {
    const folder = repository(['sub/keep.log', 'sub/a.log'], { '.gitignore': '*.log', 'sub/.gitignore': '!keep.log' });
    const line = {
      line: 1,
      text: '!keep.log',
      state: 'negation',
      added: 0,
      removed: 1,
      already: 0,
      notInSet: 0,
      blocked: 0,
      total: 1,
    };
    const noGit = { PATH: project() };
    assert.deepEqual(cli(folder, ['count', 'sub/.gitignore', '--json'], noGit).json(), {
      file: 'sub/.gitignore',
      format: 'git',
      files: 3,
      complete: true,
      lines: [line],
    });
    for (const flags of [['--isolated'], ['--root', '.']])
      assert.equal(cli(join(folder, 'sub'), ['count', '--json', ...flags]).json().lines[0].notInSet, 1);
    assert.equal(cli(join(folder, 'sub'), ['list', '../.gitignore'], noGit).stdout, 'a.log\n');
  });

  it('says so when git cannot tell it what is tracked', () => {
    const folder = commitAll(repository(['.gitignore']));
    assert.deepEqual(
      [cli(folder, ['list']).stderr, /could not be asked/.test(cli(folder, ['list'], { PATH: project() }).stderr)],
      ['', true],
    );
  });

  it('names the cause where the way a file was saved changes its counts', () => {
    const rules = `*.log\nbuild/\n${'other\n'.repeat(500)}`;
    const saved = [
      ['.gitignore', Buffer.from(`\ufeff${rules}`, 'utf16le'), /UTF-16/],
      ['.gitignore', rules.replaceAll('\n', '\r'), /carriage return/],
      ['.gitignore', Buffer.from('café', 'latin1'), /not UTF-8/],
      ['.gcloudignore', `\ufeff${rules}`, /byte-order mark/],
      ['.gcloudignore', 'build/ \n', /Line 1: .*white space at the end/],
      ['.vscodeignore', rules.replaceAll('\n', '\r'), /^$/],
    ] as const;
    for (const [file, content, cause] of saved)
      assert.match(cli(project(['a.log', 'build/a'], { [file]: content }), ['count', file]).stderr, cause);
  });

  it('lists kept files, the files of a line, and any file as any format', () => {
    const folder = project(['a.log', 'x/b.log'], { rules: '*.log\n' });
    assert.equal(cli(folder, ['list', 'rules', '--format', 'docker']).stdout, 'a.log\n');
    assert.equal(
      cli(folder, ['list', 'rules', '--format', '.gitignore', '--line', '1', '-z']).stdout,
      'a.log\0x/b.log\0',
    );
    assert.equal(cli(folder, ['list', 'rules', '--format', 'dockerignore', '--kept']).stdout, 'rules\nx/b.log\n');
  });

  itWith(toHold(['a\n\x1b[2J.log']))('escapes control characters, unless -z is given', () => {
    const folder = project(['a\n\x1b[2J.log'], { '.gitignore': '*.log\n\x1b[2J\n' });
    assert.equal(cli(folder, ['list']).stdout, 'a\\n\\x1b[2J.log\n');
    assert.equal(cli(folder, ['list', '-z']).stdout, 'a\n\x1b[2J.log\0');
    assert.ok(!cli(folder, ['count']).stdout.includes('\x1b'));
  });

  itWith(POSIX)('colours on a terminal', () => {
    const command = `"${process.execPath}" "${join(ROOT, 'dist/cli.js')}" count`;
    const args =
      process.platform === 'darwin' ? ['-q', '/dev/null', 'sh', '-c', command] : ['-qec', command, '/dev/null'];
    const { stdout } = spawnSync('script', args, {
      cwd: project({ '.gitignore': 'x' }),
      env: { PATH: process.env.PATH, TERM: 'xterm' },
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    assert.ok(stdout.includes('\x1b[31m+0'), stdout);
  });

  it("gives each tool's verdict on a path", () => {
    const folder = commitAll(repository({ 'tracked.log': '', 'package.json': '{}' }));
    write(folder, {
      'out/a.js': '',
      '.gitignore': 'out/\n!out/a.js\n*.log',
      '.dockerignore': 'x',
      '.npmignore': 'out',
    });
    assert.deepEqual(cli(folder, ['why', 'out/a.js', '--json']).json(), [
      { format: 'git', ignored: true, tracked: false, source: '.gitignore', line: 1, pattern: 'out/' },
      { format: 'docker', ignored: false, tracked: false, source: null, line: null, pattern: null },
      { format: 'npm', ignored: true, tracked: false, source: '.npmignore', line: 1, pattern: 'out' },
    ]);
    assert.match(
      cli(folder, ['why', 'out/a.js']).stdout,
      /out\/ above it is excluded by "out\/" \(.gitignore:1\). So "!out\/a.js".*\nDocker sends it/,
    );
    assert.match(
      cli(folder, ['why', 'tracked.log']).stdout,
      /^Git tracks it. It is covered by "\*.log" \(.gitignore:3\), but a rule has no effect/,
    );
  });

  it('gives a verdict for each run, and marks a guess and an obsolete file', () => {
    const folder = repository(['api/a.js', '.eslintignore'], {
      'api/Dockerfile': 'FROM a\nCOPY . /',
      'package.json': '{"name":"a","files":["lib"]}',
    });
    const rows = cli(folder, ['why', 'api/a.js', '--json']).json();
    assert.deepEqual(
      rows.map(({ format, ignored, guessed, obsolete, folder: where }) => [format, ignored, guessed, obsolete, where]),
      [
        ['git', false, undefined, undefined, undefined],
        ['docker', false, true, undefined, 'api'],
        ['eslint', false, undefined, true, undefined],
        ['npm', true, undefined, undefined, undefined],
      ],
    );
    assert.match(
      cli(folder, ['why', 'api/a.js']).stdout,
      /assumes that Docker runs in "api".\n.*Its ignore file is obsolete.*\nnpm ignores it. The "files" field .* leaves it out./,
    );
  });

  it('warns once of a refused build file in the repository of any path that why is given', () => {
    const refused = repository({ Dockerfile: `FROM a\n${'# a comment\n'.repeat(100_000)}` });
    const folder = repository(['a']);
    const warning = cli(folder, ['why', `${refused}/a`]).stderr;
    assert.match(warning, /^⚠ Dockerfile: Dockerfile is over the limit .*\n$/);
    assert.equal(cli(folder, ['why', 'a', `${refused}/a`, `${refused}/sub/b`]).stderr, warning);
  });

  it('counts a file for the run in the folder that --run names', () => {
    const folder = repository(['a.js', 'b.js', 'web/c.js'], {
      'ops/Dockerfile': 'FROM a',
      'ops/Dockerfile.dockerignore': '*.js',
      Makefile: 'a:\n\tdocker build -f ops/Dockerfile .\n\tdocker build -f ops/Dockerfile web',
    });
    const list = (...flags: string[]) => cli(folder, ['list', 'ops/Dockerfile.dockerignore', ...flags]);
    assert.deepEqual(
      [list().stdout, list('--run', 'web').stdout, list('--run', 'ops').status],
      ['a.js\nb.js\n', 'web/c.js\n', 2],
    );
  });

  it('checks every ignore file outside ignored folders, and fails only on errors and warnings', () => {
    const folder = repository({ '.gitignore': 'deps/\ndeps/', 'deps/.gitignore': './a', 'app/.dockerignore': 'a # b' });
    const found = (...args: string[]) =>
      cli(folder, ['check', '--json', ...args])
        .json()
        .map(({ file, code }) => `${file} ${code}`);
    assert.deepEqual(found(), ['.gitignore duplicate', 'app/.dockerignore trailing-comment']);
    assert.deepEqual(found('deps/.gitignore'), ['deps/.gitignore dot-slash']);
    assert.deepEqual(Object.keys(cli(folder, ['check', '--json']).json()[0]), [
      'file',
      'line',
      'code',
      'severity',
      'message',
      'fixable',
    ]);
    assert.deepEqual(
      [cli(folder, ['check']).status, cli(folder, ['check', '--disable', 'trailing-comment']).status],
      [1, 0],
    );
    assert.equal(read(folder, 'app/.dockerignore'), 'a # b');
  });

  it('finds a secret that leaks because an ignore file is missing', () => {
    const codes = (files) =>
      cli(repository(files), ['check', '--json'])
        .json()
        .map(({ file, code }) => `${file} ${code}`);
    assert.deepEqual(codes(['.env']), ['.env secret-committed']);
    assert.deepEqual(codes({ '.env': '', '.gitignore': '.env\n', Dockerfile: 'FROM a\nCOPY .env /' }), [
      'Dockerfile secret-shipped',
    ]);
  });

  const mistakes = [
    [],
    ['frob'],
    ['count', 'missing'],
    ['count', '--frob'],
    ['count', 'dir'],
    ['count', 'plain'],
    ['count', '--kept'],
    ['list', '--line', 'x'],
    ['list', '--line', '9'],
    ['count', '--format', 'x'],
    ['count', '--root', 'missing'],
    ['why'],
    ['check', 'missing'],
    ['check', '--disable', 'x'],
  ];
  for (const args of mistakes) {
    it(`answers "${args.join(' ')}" with one line and status 2`, () => {
      const { status, stdout, stderr } = cli(project(['.gitignore', 'dir/', 'plain']), args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, /^ignorelens: (?!unexpected).+\n$/);
    });
  }
});
