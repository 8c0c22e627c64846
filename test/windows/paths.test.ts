import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { normalize, parse } from 'node:path';
import { itWith, needs } from '../support/abilities';
import { EMPTY_REPOSITORY } from '../support/memory-disk';
import { cli, project, read, SCRATCH } from '../support/project';

// Without core.ignorecase, `dist/` covers no path that is spelt otherwise.
const sample = () => project(EMPTY_REPOSITORY, ['dist/o.js', 'src/a.js'], { '.gitignore': '/dist/\n' });
const verdictOf = (cwd: string, ...args: string[]) => {
  const [{ ignored, source }] = cli(cwd, ['why', '--json', ...args]).json();
  return [ignored, source];
};
const IGNORED = [true, '.gitignore'];

/** Windows shares each drive with its administrators. */
const asShare = (path: string) => normalize(path).replace(/^(\w):/, '\\\\localhost\\$1$$');
const SHARES = needs("the drive's own share", existsSync(asShare(SCRATCH)));

describe('a path as Windows takes it', () => {
  it('may be in another case', () => {
    const folder = sample();
    assert.deepEqual(verdictOf(folder, 'DIST\\O.JS'), IGNORED);
    assert.deepEqual(verdictOf(folder, normalize(`${folder}/dist/o.js`).toUpperCase()), IGNORED);
    assert.deepEqual(verdictOf(folder.toUpperCase(), normalize(`${folder}/dist/o.js`)), IGNORED);
    const { file, lines } = cli(folder, ['count', '--json', '.GITIGNORE']).json();
    assert.deepEqual([file, lines[0].added], ['.gitignore', 1]);
  });

  it('may start with \\\\?\\, or leave out the drive or the folder', () => {
    const folder = normalize(sample());
    for (const typed of [
      `\\\\?\\${folder}\\dist\\o.js`,
      `${folder.slice(2)}\\dist\\o.js`,
      `${folder.slice(0, 2)}dist\\o.js`,
    ])
      assert.deepEqual(verdictOf(folder, typed), IGNORED, typed);
    assert.deepEqual(verdictOf(folder, '--root', `\\\\?\\${folder}\\`, 'dist\\o.js'), IGNORED);
  });

  it('names a folder that is not there yet by a backslash at its end', () => {
    const folder = project(EMPTY_REPOSITORY, { '.gitignore': 'out/\n' });
    assert.deepEqual([verdictOf(folder, 'out\\'), verdictOf(folder, 'out')], [IGNORED, [false, null]]);
  });

  it("may be a drive's root", () => {
    const folder = sample();
    const { root } = parse(normalize(folder));
    assert.equal(verdictOf(folder, '--root', root, 'dist\\o.js')[0], true);
    assert.equal(verdictOf(root, normalize(`${folder}/dist/o.js`))[0], true);
  });

  itWith(SHARES)('may be on a share', () => {
    const folder = sample();
    const shared = asShare(folder);
    assert.deepEqual(verdictOf(folder, `${shared}\\dist\\o.js`), IGNORED);
    assert.deepEqual(verdictOf(folder, `\\\\?\\UNC${shared.slice(1)}\\DIST\\o.js`), IGNORED);
    // Wine starts no program in a share's folder, but lets one go there.
    const goThere = project({ 'go.js': `process.chdir(${JSON.stringify(shared)})` });
    const fromShare = cli(SCRATCH, ['list'], { NODE_OPTIONS: `--require "${goThere}/go.js"` });
    assert.equal(fromShare.stdout, 'dist/o.js\n');
    assert.equal(cli(SCRATCH, ['count', '--json', '--root', shared]).json().lines[0].added, 1);
  });

  it('is counted where the disk spells the rule file otherwise', () => {
    const folder = project(EMPTY_REPOSITORY, ['a.log'], { '.GitIgnore': '*.log\n' });
    assert.equal(cli(folder, ['list']).stdout, 'a.log\n');
    cli(folder, ['check', '--fix']);
    assert.equal(read(folder, '.GitIgnore'), '*.log\n');
  });
});
