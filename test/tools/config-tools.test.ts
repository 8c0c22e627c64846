// The lists in package.json and in ESLint's config, against the tools that read them.
import assert from 'node:assert/strict';
import { holdable } from '../support/abilities';
import { counted, listed } from '../support/engine';
import { randomList } from '../support/lists';
import { project, remove, write } from '../support/project';
import { BRACES, EXTGLOBS, GLOBS, Random, randomFiles, seeds } from '../support/random';
import { eslintIgnores, EXTENSION, npmKeeps, PACKAGE, vsceKeeps } from '../support/real-tools';

const SCRIPTS = ['a.js', 'b.js', 'ab.js', 'A.js', 'a.test.js', '.e.js', '[a].js', '#c.js', '!d.js', 'é.js'];
const FOLDERS = ['a', 'b', 'src', 'Dist', 'd.js', '.h', 'x y', 'node_modules'];

describe("ESLint's flat config, against ESLint 10", () => {
  const scripts = holdable(SCRIPTS);

  it('ignores the same files, in all and up to an entry', async () => {
    let decisive = 0;
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const paths = randomFiles(random, scripts, FOLDERS).filter((path) => path.endsWith('.js'));
      const list = () => randomList(random, paths, [...GLOBS, ...BRACES, ...EXTGLOBS, '[!a].js', 'a**']);
      const blocks = random.times(1, 3, () => ({
        ignores: list(),
        ...random.pick([{}, {}, {}, { name: 'x' }, { rules: {} }, { basePath: random.pick(FOLDERS) }]),
      }));
      // Node keeps a module that it has loaded, so each config gets a folder of its own.
      const layOut = (config: object[]) =>
        project(paths, { 'eslint.config.mjs': `export default ${JSON.stringify(config)};` });
      const [folder, trial] = [layOut(blocks), `seed ${seed}: ${JSON.stringify(blocks)}`];
      const judged = [...paths, 'eslint.config.mjs'];
      const expected = await eslintIgnores(folder, judged);
      assert.deepEqual(await listed(folder, 'eslint.config.mjs'), expected, trial);
      if (expected.some((path) => !path.includes('node_modules')) && expected.length < paths.length) decisive++;

      const [first] = blocks.filter((block) => !('rules' in block));
      if (first) {
        const entries = 1 + random.below(first.ignores.length);
        const shorter = layOut([{ ...first, ignores: first.ignores.slice(0, entries) }]);
        const { total } = (await counted(folder, 'eslint.config.mjs')).lines[entries - 1];
        assert.equal(total, (await eslintIgnores(shorter, judged)).length, `entry ${entries}, ${trial}`);
        remove(shorter);
      }
      remove(folder);
    }
    assert.ok(decisive > 40);
  });
});

const PACKERS = [
  ['npm-packlist 10', { ...PACKAGE, packageManager: 'npm@11.2.0' }, (folder: string) => npmKeeps(folder, 11)],
  ['npm-packlist 11', { ...PACKAGE, packageManager: 'npm@12.2.0' }, (folder: string) => npmKeeps(folder, 12)],
  ['vsce', EXTENSION, (folder: string) => vsceKeeps(folder)],
] as const;

for (const [tool, manifest, keeps] of PACKERS) {
  describe(`the entries of "files", against ${tool}`, () => {
    it('ship as many files as each label says, with nested ignore files too', async () => {
      let shipping = 0;
      for (const seed of seeds(60)) {
        const random = new Random(seed);
        const paths = randomFiles(random, ['a.js', 'b.js', 'a.map', 'c', 'README.md'], ['dist', 'dist2', 'src', 'a']);
        const files = randomList(random, paths, ['*', '**', '*.js', 'dist*', '{a,b}.js', '*.map']).map((entry) =>
          entry.trim(),
        );
        const nested =
          random.chance(30) && paths.some((path) => path.startsWith('dist/')) ? { 'dist/.gitignore': '*.map\n' } : {};
        const withFiles = (entries: string[]) => ({ 'package.json': JSON.stringify({ ...manifest, files: entries }) });
        const folder = project(paths, nested, withFiles(files));
        const trial = `seed ${seed}: ${JSON.stringify(files)}`;
        assert.deepEqual(await listed(folder, 'package.json', 'kept'), await keeps(folder), trial);
        const { lines } = await counted(folder, 'package.json');
        assert.deepEqual(
          lines.map(({ text }) => text),
          files,
          trial,
        );
        for (const [index, { shipped, removed }] of lines.entries()) {
          write(folder, withFiles(files.slice(0, index + 1)));
          assert.equal(shipped, (await keeps(folder)).length, `entry ${index + 1}, ${trial}`);
          if (removed) shipping++;
        }
        remove(folder);
      }
      assert.ok(shipping > 30);
    });
  });
}
