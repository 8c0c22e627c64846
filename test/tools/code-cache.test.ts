import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path/posix';
import { cachedScript } from '../../src/cli/launch/code-cache';
import { ENV, project, read, repository, ROOT, write } from '../support/project';

const isCache = (name: string) => name.endsWith('.cache');

describe("the command line's code cache", () => {
  it('is one that this Node accepts, for the program and for each parser', () => {
    const programs = readdirSync(join(ROOT, 'dist/cli')).filter((name) => name.endsWith('.js'));
    assert.ok(programs.includes('main.js') && programs.includes('yaml.js'));
    for (const name of programs)
      assert.equal(cachedScript(join(ROOT, 'dist/cli', name)).cachedDataRejected, false, name);
  });

  for (const [state, spoil] of Object.entries({
    missing: undefined,
    'cut short': (content: string) => content.slice(0, 100),
    empty: () => '',
  })) {
    it(`may be ${state}, and is never written by a check`, () => {
      const dist = project();
      cpSync(join(ROOT, 'dist'), dist, { recursive: true, filter: (path) => !!spoil || !isCache(path) });
      const before = readdirSync(join(dist, 'cli'));
      for (const name of before.filter(isCache)) write(dist, { [`cli/${name}`]: spoil(read(dist, `cli/${name}`)) });
      const cwd = repository({
        'compose.yaml': 'services:\n  web:\n    build: web\n',
        'web/Dockerfile': 'FROM scratch\nCOPY . .\n',
        'web/.env': 'KEY=1',
        '.gitignore': '.env\n',
      });
      const { stdout } = spawnSync(process.execPath, [join(dist, 'cli.js'), 'check', '--json'], { cwd, env: ENV });
      assert.deepEqual(
        JSON.parse(String(stdout)).map(({ code }) => code),
        ['secret-shipped'],
      );
      assert.deepEqual(readdirSync(join(dist, 'cli')), before);
    });
  }
});
