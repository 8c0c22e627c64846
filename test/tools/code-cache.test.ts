import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path/posix';
import { ENV, project, read, repository, ROOT, write } from '../support/project';

const LEAKING_BUILD = {
  'compose.yaml': 'services:\n  web:\n    build: web\n',
  'web/Dockerfile': 'FROM scratch\nCOPY . .\n',
  'web/.env': 'KEY=1',
  '.gitignore': '.env\n',
};
const isCache = (name: string) => name.endsWith('.cache');

describe("the command line's code cache", () => {
  it('is accepted by this Node, for the program and for each parser that a check loads', () => {
    const spy = `const vm = require('vm');
      vm.Script = class extends vm.Script {
        constructor(source, options) {
          super(source, options);
          console.error(require('path').basename(options.filename), this.cachedDataRejected ? 'rejected' : 'accepted');
        }
      };`;
    const args = ['--require', join(project({ 'spy.js': spy }), 'spy.js'), join(ROOT, 'dist/cli.js'), 'check'];
    const { stderr } = spawnSync(process.execPath, args, { cwd: repository(LEAKING_BUILD), env: ENV });
    assert.deepEqual(String(stderr).trim().split('\n'), [
      'main.js accepted',
      'yaml.js accepted',
      'dockerfile-ast.js accepted',
    ]);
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
      const cwd = repository(LEAKING_BUILD);
      const { stdout } = spawnSync(process.execPath, [join(dist, 'cli.js'), 'check', '--json'], { cwd, env: ENV });
      assert.deepEqual(
        JSON.parse(String(stdout)).map(({ code }) => code),
        ['secret-shipped'],
      );
      assert.deepEqual(readdirSync(join(dist, 'cli')), before);
    });
  }
});
