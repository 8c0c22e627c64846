import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { normalize } from 'node:path';
import { EMPTY_REPOSITORY } from '../support/memory-disk';
import { cli, ENV, project } from '../support/project';

/** A copy of Node stands in for git. This has it leave a mark beside itself, and say that it tracks a.log. */
const STAND_IN = `
if (process.execPath.endsWith('git.exe')) {
  const { writeFileSync } = require('node:fs');
  writeFileSync(process.execPath + '.ran', '');
  if (!process.argv.includes('ls-files')) process.exit(1);
  writeFileSync(1, 'a.log\\0');
  process.exit(0);
}`;

function withGit(folder: string) {
  mkdirSync(folder, { recursive: true });
  copyFileSync(process.execPath, `${folder}/git.exe`);
  return normalize(folder);
}

describe('git.exe', () => {
  let [folder, NODE_OPTIONS] = ['', ''];
  const codesWith = (env: object) =>
    cli(folder, ['check', '--json'], { NODE_OPTIONS, ...env })
      .json()
      .map(({ code }) => code);

  before(() => {
    folder = withGit(project(EMPTY_REPOSITORY, ['.git/index', 'a.log'], { '.gitignore': '*.log\n' }));
    NODE_OPTIONS = `--require "${project({ 'stand-in.js': STAND_IN })}/stand-in.js"`;
  });

  it('is taken from PATH or from its usual place, and never from the repository, where Windows looks first', () => {
    const programs = project();
    const installed = withGit(`${programs}/Git/cmd`);
    assert.deepEqual(codesWith({ PATH: `.;"${installed}"` }), ['tracked']);
    assert.deepEqual(codesWith({ PATH: '.', ProgramW6432: normalize(programs), ProgramFiles: normalize(programs) }), [
      'tracked',
    ]);
    assert.equal(existsSync(`${folder}/git.exe.ran`), false);

    spawnSync('git', ['--check', 'x'], { cwd: folder, env: { ...ENV, NODE_OPTIONS, PATH: installed } });
    assert.equal(existsSync(`${folder}/git.exe.ran`), true);
  });
});
