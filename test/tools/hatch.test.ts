import assert from 'node:assert/strict';
import { counted, listed } from '../support/engine';
import { asToml, randomList, upToEntry } from '../support/lists';
import { type Files, read, repository } from '../support/project';
import { GLOBS, Random, randomFiles, randomRules, seeds } from '../support/random';
import { hatchKeeps } from '../support/real-tools';
import { renamed } from '../support/renames';

const HEAD =
  '[build-system]\nrequires = ["hatchling"]\nbuild-backend = "hatchling.build"\n[project]\nname = "My-App"\nversion = "1.0"\n';
const NAMES = ['a.js', 'b.js', 'A.txt', 'c', '.e', 'k1.log', 'm.pyc', '[a].js', 'é.js'];
const FOLDERS = ['a', 'b', 'src', 'dist', '.h', 'x y', '__pycache__'];
/** Only later releases of pathspec take `[^a]` for a negated class. */
const PATTERNS = [...GLOBS.filter((glob) => !glob.includes('^')), '[!a].js', 'a**'];
const FORMATS = { sdist: 'hatch', wheel: 'hatch-wheel' };

function randomLists(random: Random, paths: string[]): Record<string, string[]> {
  // Old pathspec matches nothing with `/**/`.
  const list = () => randomList(random, paths, PATTERNS).map((entry) => entry.replace(/^(!?)\/(?=\*\*\/)/, '$1'));
  const start = () =>
    random
      .pick(paths)
      .split('/')
      .slice(0, 1 + random.below(2))
      .join('/');
  const plain = () => [...new Set(random.times(1, 2, start))].filter((path) => !path.includes('__pycache__'));
  const chance = (percent: number, name: string, make: () => string[]) =>
    random.chance(percent) ? { [name]: make() } : {};
  return {
    ...(random.chance(50) ? chance(25, 'only-include', plain) : chance(25, 'packages', plain)),
    ...chance(45, 'include', list),
    ...chance(60, 'exclude', list),
    ...chance(30, 'artifacts', list),
  };
}

async function compare(cases: { folder: string; trial: string }[], targets: string[]) {
  const answers = hatchKeeps(cases.map(({ folder }) => folder));
  let compared = 0;
  for (const [index, { folder, trial }] of cases.entries()) {
    for (const target of targets) {
      const more = { format: FORMATS[target] };
      if (!answers[index][target] || (await counted(folder, 'pyproject.toml', more)).approximate) continue;
      assert.deepEqual(
        await listed(folder, 'pyproject.toml', 'kept', more),
        answers[index][target],
        `${target}, ${trial}`,
      );
      compared++;
    }
  }
  return compared;
}

describe('against hatchling', () => {
  it('puts the same files into the sdist and the wheel', async () => {
    const cases = seeds(150).map((seed) => {
      const random = new Random(seed);
      const paths = [...randomFiles(random, NAMES, FOLDERS), 'src/my_app/__init__.py', 'src/my_app/a.js'];
      const tables = ['', '.targets.sdist', '.targets.wheel'].filter(() => random.chance(55));
      const text = tables
        .map(
          (table) =>
            `[tool.hatch.build${table}]\n${asToml({ ...randomLists(random, paths), ...(random.chance(8) && { 'ignore-vcs': true }) })}`,
        )
        .join('');
      const rules = random.chance(60) ? randomRules(random, paths, PATTERNS).join('\n') : '';
      const personal = { '.git/info/exclude': '*.js\n', 'src/my_app/.gitignore': '*\n' };
      const folder = repository(paths, personal, { 'pyproject.toml': HEAD + text, '.gitignore': rules });
      return { folder, trial: `seed ${seed}: ${JSON.stringify({ text, rules })}` };
    });
    assert.ok((await compare(cases, ['sdist', 'wheel'])) > cases.length * 1.5);
  });

  it('gives each entry the total that the lists up to it would', async () => {
    const trials = seeds(60).flatMap((seed) => {
      const random = new Random(seed);
      const paths = randomFiles(random, NAMES, FOLDERS);
      const lists = randomLists(random, paths);
      const count = Object.values(lists).flat().length;
      const layOut = (some: object) =>
        repository(paths, { 'pyproject.toml': `${HEAD}[tool.hatch.build.targets.sdist]\n${asToml(some)}` });
      const entry = 1 + random.below(count);
      return count ? [{ seed, entry, whole: layOut(lists), shorter: layOut(upToEntry(lists, entry)) }] : [];
    });
    const answers = hatchKeeps(trials.map(({ shorter }) => shorter));
    for (const [index, { seed, entry, whole }] of trials.entries()) {
      const { files, lines } = await counted(whole, 'pyproject.toml');
      assert.equal(
        files - lines[entry - 1].total,
        answers[index].sdist.length,
        `seed ${seed}: ${read(whole, 'pyproject.toml')}`,
      );
    }
  });

  it('follows the settings around the lists', async () => {
    const common = [
      'my_app/__init__.py',
      'docs/a.md',
      'docs/intro.md',
      'web/app.js',
      'LICENSE',
      'LICENSES/a.txt',
      'x.log',
    ];
    const settings: Files[] = [
      { 'pyproject.toml': `${HEAD}readme = "docs/intro.md"\n[tool.hatch.build]\nonly-include = ["my_app"]\n` },
      {
        'pyproject.toml': `${HEAD}[tool.hatch.build]\nexclude = ["web"]\n[tool.hatch.build.force-include]\n"web" = "static"\n`,
      },
      {
        'pyproject.toml': `${HEAD}[tool.hatch.build]\nexclude = ["web"]\n`,
        'hatch.toml': '[build.targets.sdist]\nexclude = ["docs"]\n',
      },
      { 'pyproject.toml': `${HEAD}[tool.hatch]\nbuild.targets = { sdist = { include = ['/web'] } }\n` },
    ];
    const cases = settings.map((files) => ({
      folder: repository(common, { '.gitignore': '*.log\n' }, files),
      trial: JSON.stringify(files),
    }));
    assert.equal(await compare(cases, ['sdist']), cases.length);
  });

  it('still leaves out what is renamed', async () => {
    const folder = repository(['a.py', 'data/a', 'b.log'], {
      'pyproject.toml': `${HEAD}[tool.hatch.build.targets.sdist]\nexclude = ["/data", "*.log"]\n`,
    });
    await renamed(folder, ['data', 'samples'], ['b.log', 'b.txt']);
    assert.deepEqual(hatchKeeps([folder])[0].sdist, ['a.py', 'pyproject.toml']);
  });

  it("reads a .gitignore above the project as if it were the project's", async () => {
    const root = repository({ '.gitignore': '/build\npy/docs\n', 'py/pyproject.toml': HEAD }, [
      'py/build/a',
      'py/docs/a',
    ]);
    const [{ sdist }] = hatchKeeps([`${root}/py`]);
    assert.deepEqual(
      await listed(root, 'py/pyproject.toml', 'kept'),
      sdist.map((path) => `py/${path}`),
    );
    assert.ok(sdist.includes('docs/a') && !sdist.includes('build/a'));
  });
});
