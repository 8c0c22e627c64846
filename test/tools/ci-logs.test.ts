// What a name or a rule can do to a terminal or to a CI runner, through the output.
import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { itWith, toHold } from '../support/abilities';
import { cli, git, gitIgnored, project, read, repository } from '../support/project';

const NAMES = ['::error::a', ' ::warning::b', '\u00a0::notice::c', 'x##[error]d', 'x##vso[task.complete]e'];

/** As ActionCommand.cs of GitHub's runner finds them, with the form of Azure's agent. */
const commandsIn = (log: string) =>
  log.split(/[\r\n]/).filter((line) => /^\p{White_Space}*::|##\[|##vso\[/u.test(line));

describe('a workflow command in a name or a rule', () => {
  const itWithNames = itWith(toHold(NAMES));
  const hostile = () =>
    repository(
      NAMES.map((name) => `${name}.log`),
      { '.gitignore': `${NAMES.map((name) => `${name}.none\n`).join('')}*.log\n./a\n` },
      ...NAMES.map((name) => ({
        [`${name}/.gitignore`]: './a\n',
        [`${name}/Dockerfile`]: 'FROM a\nCOPY . /\n',
        [`${name}/package.json`]: '{}',
        [`${name}/node_modules/a`]: '',
      })),
    );

  const calls = [
    ['count'],
    ['list'],
    ['list', '--kept'],
    ['overview'],
    ['why', '--', ...NAMES],
    ['check'],
    ['check', '--fix'],
    ['check', '--fix', '--json'],
    ['check', '--output-format', 'sarif'],
    ['check', '--diff'],
    ['suggest', `${NAMES[3]}/.dockerignore`, '--write'],
    ['count', NAMES[3].repeat(2)],
  ];
  for (const args of calls) {
    itWithNames(`is none in the output of ${args.slice(0, 3).join(' ')}`, () => {
      const { stdout, stderr } = cli(hostile(), args);
      assert.match(stdout + stderr, /error.{1,6}d/);
      assert.deepEqual(commandsIn(`${stdout}\n${stderr}`), []);
    });
  }

  itWithNames('keeps its value in JSON and with -z', () => {
    const folder = hostile();
    assert.deepEqual(
      cli(folder, ['why', '--json', '--', ...NAMES])
        .json()
        .filter(({ format }) => format === 'git')
        .map(({ path }) => path),
      NAMES,
    );
    assert.deepEqual(cli(folder, ['list', '-z']).stdout.split('\0').slice(0, -1), gitIgnored(folder));
  });

  itWithNames("leaves GitHub's report with our own commands alone", () => {
    const { stdout, stderr } = cli(hostile(), ['check', '--fix', '--output-format', 'github']);
    for (const line of stdout.trimEnd().split('\n')) assert.match(line, /^::\w+ file=[^:]+,title=IgnoreLens /);
    assert.deepEqual(commandsIn(stderr), []);
  });
});

describe('--diff into a pipe', () => {
  const lines = ['\x1b]0;title\x07\x1b[2J', '\u009b2J', '\udc9b2J', '\b\b', '::error::a', 'a##[error]b'];
  for (const line of lines) {
    it(`holds no ${JSON.stringify(line)}, and git apply makes of it what --fix does`, () => {
      // The line is long enough to fill several lines of a binary patch.
      const noise = Array.from({ length: 100 }, (_, n) => n ** 3).join();
      const files = { 'a/.gitignore': './a\n', 'b/.gitignore': `# ${noise}\n${line}\n./b\n`, 'c/.gitignore': './c\n' };
      const [folder, twin] = [repository(files), repository(files)];
      const { stdout: patch, status } = cli(folder, ['check', '--diff']);
      assert.deepEqual([status, commandsIn(patch)], [1, []]);
      assert.match(patch, /^[\n -~]+$/);
      assert.match(patch, /^\+\/a$[^]*^# \+\/b$[^]*^\+\/c$/m);

      git(folder, 'apply', join(project({ patch }), 'patch'));
      cli(twin, ['check', '--fix']);
      for (const name of Object.keys(files))
        assert.equal(git(folder, 'hash-object', name), git(twin, 'hash-object', name));
      assert.match(read(folder, 'b/.gitignore'), /^\/b$/m);
    });
  }
});
