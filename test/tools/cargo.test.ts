import assert from 'node:assert/strict';
import { counted, listed } from '../support/engine';
import { asToml, randomList, upToEntry } from '../support/lists';
import { git, project, remove, repository, write } from '../support/project';
import { BRACES, GLOBS, Random, randomFiles, randomRules, seeds } from '../support/random';
import { cargoKeeps } from '../support/real-tools';
import { renamed } from '../support/renames';

const HEAD = '[package]\nname = "t"\nversion = "0.1.0"\nedition = "2021"\n';
const NAMES = ['a.js', 'b.js', 'A.txt', 'c', '.e', 'k1.log', 'README.md', 'é.js'];
const FOLDERS = ['a', 'b', 'src', 'target', '.h', 'x y'];

const keptIn = async (root: string, folder = '') =>
  (await listed(root, `${folder}Cargo.toml`, 'kept'))
    .map((path) => path.slice(folder.length))
    .filter((path) => path !== 'Cargo.lock');

describe('against cargo package', () => {
  it('keeps the same files, in all and up to an entry, with git and without', async () => {
    let decisive = 0;
    for (const seed of seeds(110)) {
      const random = new Random(seed);
      const paths = [...randomFiles(random, NAMES, FOLDERS).filter((path) => path !== 'src'), 'src/lib.rs'];
      const list = () => randomList(random, paths, [...GLOBS, ...BRACES.slice(0, 4)]);
      const lists = { ...(random.chance(40) && { include: list() }), ...(random.chance(75) && { exclude: list() }) };
      const state = random.pick(['no repository', 'untracked', 'tracked', 'tracked', 'tracked']);
      const rules = randomRules(random, paths).join('\n');
      const folder = (state === 'no repository' ? project : repository)(paths, {
        'Cargo.toml': HEAD + asToml(lists),
        '.gitignore': rules,
      });
      if (random.chance(25) && paths.some((path) => path.startsWith('b/'))) write(folder, { 'b/.gitignore': '*.js\n' });
      const tracked = paths.filter((path) => !path.startsWith('target/') && random.chance(30));
      if (state === 'tracked') git(folder, 'add', '-f', '--', 'Cargo.toml', ...tracked);
      const trial = `seed ${seed}: ${JSON.stringify({ lists, state, rules })}`;
      const expected = cargoKeeps(folder);
      assert.ok(expected, trial);
      assert.deepEqual(await keptIn(folder), expected, trial);
      if (expected.length > 2 && expected.length < paths.length) decisive++;

      const { files, lines } = await counted(folder, 'Cargo.toml');
      const row = random.pick(lines);
      if (row) {
        const shorter = cargoKeeps(write(folder, { 'Cargo.toml': HEAD + asToml(upToEntry(lists, row.line)) }));
        assert.equal(files - row.total, shorter.length, `entry ${row.line}, ${trial}`);
      }
      remove(folder);
    }
    assert.ok(decisive > 60);
  });

  it("leaves out other packages, obeys git's personal rules, and takes the workspace's lists", async () => {
    const member = `${HEAD.replace('"t"', '"m"')}exclude.workspace = true\nlicense-file = "data/terms"\n`;
    const root = repository(
      {
        'Cargo.toml': `${HEAD}[workspace]\nmembers = ["m"]\n[workspace.package]\nexclude = ["/data"]\n`,
        'm/Cargo.toml': member,
        '.git/info/exclude': '*.tmp\n',
        '.gitignore': '*.log\n',
      },
      ['src/lib.rs', 'a.tmp', 'data/a', 'm/src/lib.rs', 'm/data/a', 'm/data/terms', 'm/a.log', 'm/src/data/b'],
    );
    git(root, 'add', 'Cargo.toml', 'm/Cargo.toml');
    assert.deepEqual(await keptIn(root), cargoKeeps(root));
    assert.deepEqual(await keptIn(root, 'm/'), cargoKeeps(`${root}/m`));
  });

  it('still leaves out what is renamed', async () => {
    const folder = project(['src/lib.rs', 'data/a', 'b.log'], {
      'Cargo.toml': `${HEAD}exclude = ["/data", "*.log"]\n`,
    });
    await renamed(folder, ['data', 'samples'], ['b.log', 'b.txt']);
    assert.deepEqual(cargoKeeps(folder), ['Cargo.toml', 'src/lib.rs']);
  });

  it('says that a pattern which Cargo cannot read stops it', async () => {
    const folder = project(['src/lib.rs'], { 'Cargo.toml': `${HEAD}exclude = ["{a"]\n` });
    assert.equal(cargoKeeps(folder), undefined);
    assert.match((await counted(folder, 'Cargo.toml')).notes.join(), /Cargo stops with an error.*line 5/);
  });
});
