// What `check` prints for people, for CI and for `git apply`.
import Ajv from 'ajv';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path/posix';
import { parse } from 'yaml';
import { ProgressLine } from '../doors/service';
import { has, itWith, LINKS, toHold } from '../support/abilities';
import { eventually } from '../support/patience';
import { cli, ENV, git, project, read, repository, ROOT, write } from '../support/project';

const ODD = 'a, b:%0A [x](y) {0}\n::error::\x1b[2J';
const oddName = () => (has(toHold([ODD]), 'takes a name with control characters') ? ODD : 'a, b%0A [x](y) {0}');

describe('the text report', () => {
  it('groups by file, shows each line, and counts the files that a person would', () => {
    const folder = repository({
      '.gitignore': 'a\n./b\na\n',
      'web/.gitignore': '../c',
      '.env': '',
      'ok/.gitignore': '',
    });
    write(folder, { '.git/info/exclude': '# As git makes it.\n' });
    assert.deepEqual(cli(folder, ['check']).stdout.split('\n'), [
      '.env',
      '  warning: ".env" looks like a secret, and git would commit it. [secret-committed]',
      '',
      '.gitignore',
      '  2 | ./b',
      '      warning: Git matches nothing with a pattern that starts with "./". [dot-slash]',
      '  3 | a',
      '      info: This repeats line 1. [duplicate]',
      '',
      'web/.gitignore',
      '  1 | ../c',
      "      warning: A rule cannot reach outside this file's folder. Move it to an ignore file further up. [parent-path]",
      '',
      '4 problems in 3 files: 3 warnings, 1 info. Checked 3 ignore files. Run with --fix to repair 1.',
      '',
    ]);
  });

  itWith(toHold([ODD]))('shows no line of a secret, and lets no name or pattern steer a terminal or a runner', () => {
    const folder = repository({ '.env': 'tulip', '::error::a/.gitignore': './\x1b[2J', [`${ODD}/.gitignore`]: './a' });
    const { stdout } = cli(folder, ['check']);
    assert.match(stdout, /secret-committed/);
    assert.ok(!/tulip|^\s*::/m.test(stdout) && !stdout.includes('\x1b'), stdout);
  });
});

describe('--fail-on', () => {
  it('names the least severity that fails', () => {
    const statuses = (rules: string) => {
      const folder = repository({ '.gitignore': rules });
      return ['error', 'warning', 'info', 'never'].map((least) => cli(folder, ['check', '--fail-on', least]).status);
    };
    assert.deepEqual(statuses('a\na'), [0, 0, 1, 0]);
    assert.deepEqual(statuses('./a'), [0, 1, 1, 0]);
    assert.deepEqual(statuses('\0\x01\0\0'), [1, 1, 1, 0]);
  });
});

describe('the reports for CI', () => {
  const name = oddName();
  const odd = () => repository({ [`${name}/.gitignore`]: 'a\na\n', [`${name}/.env`]: '', 'sub/a': '' });

  itWith(toHold([ODD]))('give GitHub one command for each problem, with paths from the top', () => {
    const { stdout, status } = cli(join(odd(), 'sub'), ['check', '--output-format', 'github']);
    const folder = 'a%2C b%3A%250A [x](y) {0}%0A%3A%3Aerror%3A%3A\\x1b[2J';
    assert.deepEqual(stdout.split('\n'), [
      `::notice file=${folder}/.gitignore,line=2,title=IgnoreLens (duplicate)::This repeats line 1.`,
      `::warning file=${folder}/.env,title=IgnoreLens (secret-committed)::"a, b:%250A [x](y) {0}\\n::error::\\x1b[2J/.env" looks like a secret, and git would commit it.`,
      '',
    ]);
    assert.equal(status, 1);
  });

  it('are valid SARIF, with and without problems, and after repairs', () => {
    const schema = JSON.parse(read(ROOT, 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));
    const formats = { 'uri-reference': /^[\w./~%-]*$/, uri: /^https:\/\/\S+$/, 'date-time': true };
    const options = { strict: false, validateSchema: false, unicodeRegExp: false, formats };
    const isValid = new Ajv(options).compile({ ...schema, id: undefined, $schema: undefined });
    const sarif = (folder: string, ...flags: string[]) =>
      cli(folder, ['check', '--output-format=sarif', ...flags]).json();
    const log = sarif(odd());
    for (const each of [log, sarif(repository({ '.gitignore': './a' }), '--fix')])
      assert.ok(isValid(each), JSON.stringify(isValid.errors));
    assert.ok(!isValid({ ...log, runs: [{ ...log.runs[0], results: [{ level: 'info' }] }] }));

    const [{ tool, results }] = log.runs;
    const rows = results.map(({ ruleIndex, level, locations: [{ physicalLocation: place }] }) => {
      return [
        tool.driver.rules[ruleIndex].id,
        level,
        decodeURIComponent(place.artifactLocation.uri),
        place.region.startLine,
      ];
    });
    assert.deepEqual(rows, [
      ['duplicate', 'note', `${name}/.gitignore`, 2],
      ['secret-committed', 'warning', `${name}/.env`, 1],
    ]);
    assert.ok(results[1].message.text.includes('\\[x\\](y) {{0}}'));
  });
});

describe('--diff', () => {
  const name = oddName();
  const hasLinks = has(LINKS, 'patches the file behind a link');

  it('writes nothing, and git apply makes of it what --fix does', () => {
    const files = {
      '.gitignore': 'seen/\n!seen/.gitignore\n!seen/a.txt\n',
      'seen/.gitignore': './b\n',
      'crlf and space/.gitignore': '\ufeff./a\r\nb\r\n./c',
      'bytes/.gitignore': '# caf\udce9\n./a\n',
      'wide/.gitignore': Buffer.from('\ufeff*.log\r\n', 'utf16le'),
      'empty/.gitignore': '```\n```\n',
      [`${name}/.gitignore`]: './a\n',
      [hasLinks ? 'shared.txt' : '.prettierignore']: '"a"\n',
    };
    const folder = repository(files, hasLinks ? { '.prettierignore': { link: 'shared.txt' } } : []);
    const contents = (place: string) => Object.keys(files).map((name) => readFileSync(join(place, name), 'latin1'));
    const [before, twin] = [contents(folder), project()];
    cpSync(folder, twin, { recursive: true, verbatimSymlinks: true });

    const args = [join(ROOT, 'dist/cli.js'), 'check', '--diff'];
    const { stdout: patch, status } = spawnSync(process.execPath, args, { cwd: join(folder, 'bytes'), env: ENV });
    assert.deepEqual([status, contents(folder)], [1, before]);
    git(folder, 'apply', '--whitespace=nowarn', join(project({ patch }), 'patch'));
    cli(twin, ['check', '--fix']);
    assert.deepEqual(contents(folder), contents(twin));
    assert.ok(contents(folder).every((text, index) => text !== before[index]));
    const again = cli(folder, ['check', '--diff']);
    assert.deepEqual([again.status, again.stdout], [0, '']);
  });
});

describe('the command line, for people', () => {
  it('answers why for several paths', () => {
    const folder = repository({ '.gitignore': '*.log\nout/\n' });
    const rows = cli(folder, ['why', 'a.log', 'a.txt', 'out/', '--json']).json();
    assert.deepEqual(
      rows.map(({ path, ignored }) => `${path} ${ignored}`),
      ['a.log true', 'a.txt false', 'out true'],
    );
    assert.match(cli(folder, ['why', 'a.log', 'b']).stdout, /^a\.log\n {2}Git ignores it.*\nb\n {2}Git does not/);
  });

  const slips = [
    [['chekc'], 'check'],
    [['over'], 'overview'],
    [['check', '--failon'], '--fail-on'],
    [['check', '--disable', 'dotslash'], 'dot-slash'],
    [['frobnicate'], undefined],
  ];
  for (const [args, meant] of slips) {
    it(`suggests ${meant ?? 'nothing'} for ${args.join(' ')}`, () => {
      const { stderr, status } = cli(project(), args);
      assert.deepEqual([status, /Did you mean "(.*?)"/.exec(stderr)?.[1]], [2, meant]);
    });
  }

  it('shows progress on a terminal alone, and erases it', async () => {
    const written = { terminal: '', pipe: '' };
    const both = Object.keys(written).map(
      (kind) => new ProgressLine({ isTTY: kind === 'terminal', write: (text) => (written[kind] += text) }, 'xterm'),
    );
    for (const progress of both) progress.scanned(12345);
    await eventually(() => assert.match(written.terminal, /Scanning: 12,345 files/));
    for (const progress of both) progress.stop();
    assert.deepEqual([written.terminal.endsWith('\r\x1b[K'), written.pipe], [true, '']);
  });
});

describe('the hooks for pre-commit', () => {
  it('fail on a mistake, and the second repairs it', () => {
    const folder = repository({ '.gitignore': './a\n' });
    const statuses = parse(read(ROOT, '.pre-commit-hooks.yaml')).map(
      ({ entry }) => cli(folder, entry.split(' ').slice(1)).status,
    );
    assert.deepEqual([statuses, read(folder, '.gitignore')], [[1, 0], '/a\n']);
  });
});
