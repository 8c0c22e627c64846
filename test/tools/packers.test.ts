import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { relative } from '../doors/core';
import { carryOut } from '../doors/features';
import { checkedProject, keptBy, remedyFor, runsOf, workspace } from '../support/engine';
import { fixtures, project, remove, repository, write } from '../support/project';
import { GLOBS, Random, randomFiles, randomRules, seeds } from '../support/random';
import { EXTENSION, npmKeeps, PACKAGE, vsceKeeps } from '../support/real-tools';

const NAMES = ['a.js', 'b.js', 'C.JS', 'a.map', 'c', '.env', 'README.md', 'bun.lock', 'npm-shrinkwrap.json'];
const FOLDERS = ['dist', 'dist2', 'src', 'a', '.h'];
const packageRun = async (folder: string) => (await runsOf(folder)).find(({ format }) => format !== 'git');

function randomEntry(random: Random, paths: string[]) {
  const names = random.pick(paths).split('/');
  const kept = names.slice(0, 1 + random.below(names.length));
  const glob = () => random.pick(['*', '**', '*.js', 'dist*', '{a,b}.js', '*.map', '.env']);
  const body = kept.map((name) => (random.chance(30) ? glob() : name)).join('/');
  return (
    random.pick(['', '', '', '!']) + random.pick(['', '', '', './', '/', '**/']) + body + random.pick(['', '', '', '/'])
  );
}

/** A package of a release of npm, alone or in a workspace. */
function randomPackage(random: Random, release: number | undefined, fields: (paths: string[]) => object) {
  // A lock file would name another packer.
  const paths = randomFiles(random, NAMES, FOLDERS).filter((path) => release || path !== 'bun.lock');
  const inWorkspace = random.chance(40);
  const declared = release ? { packageManager: `npm@${release}.2.0` } : {};
  const rules = (below = paths) => randomRules(random, below, GLOBS).join('\n');
  const root = repository({ '.git/info/exclude': '.env\n' });
  const folder = inWorkspace ? join(root, 'packages/a') : root;
  if (inWorkspace)
    write(root, {
      'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'], ...declared }),
      [random.pick(['.gitignore', 'packages/.gitignore'])]: rules().replace(
        /^(?:\*\*\/|\/)?(?:\*+|a\*?|\?|\[.*)(?:\/\*+|\/| )?$/gm,
        '',
      ),
    });
  const nested = paths.filter((path) => /^\w+\/./.test(path) && random.chance(5)).map((path) => path.split('/'));
  const files = random.chance(60) ? { files: random.times(1, 4, () => randomEntry(random, paths)) } : {};
  const manifest = { ...PACKAGE, ...(!inWorkspace && declared), publishConfig: {}, ...files, ...fields(paths) };
  write(write(folder, paths), {
    'package.json': JSON.stringify(manifest, null, 2),
    ...(random.chance(60) && { [random.pick(['.npmignore', '.gitignore'])]: rules() }),
    ...Object.fromEntries(
      nested.map(([top, ...rest]) => [`${top}/${random.pick(['.npmignore', '.gitignore'])}`, rules([rest.join('/')])]),
    ),
  });
  return {
    root,
    folder,
    manifest,
    keeps: (by = release ?? 11) => npmKeeps(folder, by, inWorkspace ? root : undefined),
  };
}

for (const release of [11, 12]) {
  describe(`against npm-packlist ${release - 1}, as in npm ${release}`, () => {
    it('keeps the same files, alone and in a workspace', async () => {
      let compared = 0;
      for (const seed of seeds(120)) {
        const random = new Random(seed);
        const { root, manifest, keeps } = randomPackage(random, release, (paths) =>
          random.chance(30) ? { main: random.pick(paths) } : {},
        );
        const run = await packageRun(root);
        if (run && ++compared)
          assert.deepEqual(await keptBy(root, run), await keeps(), `seed ${seed}: ${JSON.stringify(manifest)}`);
        remove(root);
      }
      assert.ok(compared > 100);
    });

    it('warns just where an entry point is left out, built or not, and brings it back', async () => {
      const seen = { missing: 0, mended: 0, kept: 0 };
      for (const seed of seeds(60)) {
        const random = new Random(seed);
        let entry = '';
        const { root, folder, manifest, keeps } = randomPackage(random, release, (paths) => {
          entry = random.pick([random.pick(paths).replace(/[^/]*$/, 'index.js'), 'out/x/index.js']);
          const listed = random.chance(25)
            ? { files: [random.pick(['out', './out/', 'out/*', 'out/x', 'out/*.js', entry])] }
            : {};
          return Object.assign(
            listed,
            random.pick([
              { main: `./${entry}` },
              { main: entry },
              { exports: { import: `./${entry}` } },
              { bin: entry },
              { types: entry },
            ]),
          );
        });
        const build = () => write(folder, [entry]);
        if (random.chance(50)) build();
        const problem = (await checkedProject(root)).find(({ code }) => code === 'needed-file');
        const trial = `seed ${seed}: ${JSON.stringify(manifest)} ${problem?.message}`;
        const plan = problem && (await remedyFor(root, problem.remedy));
        build();
        assert.equal(!problem, (await keeps()).includes(entry), trial);
        seen[problem ? 'missing' : 'kept']++;
        if (plan && ++seen.mended) {
          await carryOut(workspace(), plan.changes);
          assert.ok((await keeps()).includes(entry), `${trial} ${plan.title}`);
        }
        remove(root);
      }
      assert.ok(seen.kept > 10 && seen.mended > 10 && seen.mended > seen.missing * 0.85, JSON.stringify(seen));
    });
  });
}

describe('a package of an unknown release of npm', () => {
  it('is warned of each secret that either release packs, by the name of 12 if only that does, and is mended', async () => {
    let onlyUnder12 = 0;
    for (const seed of seeds(80)) {
      const random = new Random(seed);
      const { root, folder, manifest, keeps } = randomPackage(random, undefined, () =>
        random.chance(30) ? { files: ['dist', 'src', '!.env'] } : {},
      );
      if (!(await packageRun(root))) continue;
      const secretsIn = async (release: number) => (await keeps(release)).filter((path) => path.endsWith('.env'));
      const [of11, of12] = [await secretsIn(11), await secretsIn(12)];
      // A random `!` line may let git commit the file, and that finding would then stand for this one.
      const problems = await checkedProject(root, workspace(), { 'secret-committed': 'off' });
      const leaks = problems.filter(({ code }) => code === 'secret-shipped');
      const pathsOf = (problems) =>
        problems.flatMap(({ remedy }) => remedy.paths.map((path) => relative(folder, path))).sort();
      const trial = `seed ${seed}: ${JSON.stringify(manifest)}`;
      assert.deepEqual(pathsOf(leaks), [...new Set([...of11, ...of12])].sort(), trial);
      const named = leaks.filter(({ message }) => message.includes('npm 12'));
      assert.deepEqual(
        pathsOf(named),
        of12.filter((path) => !of11.includes(path)),
        trial,
      );
      onlyUnder12 += named.length;
      if (leaks.length) {
        const plan = await remedyFor(root, leaks[0].remedy);
        assert.ok(plan, trial);
        await carryOut(workspace(), plan.changes);
        assert.ok(
          ![...(await secretsIn(11)), ...(await secretsIn(12))].some((path) => pathsOf([leaks[0]]).includes(path)),
          `${trial} ${plan.title}`,
        );
      }
      remove(root);
    }
    assert.ok(onlyUnder12 > 5);
  });
});

describe('as recorded from Bun, pnpm and Yarn', () => {
  for (const { id, oracle, files, folder = '.', kept } of fixtures('packers.jsonl')) {
    it(`${id}, with ${oracle}`, async () => {
      const root = project(files);
      const run = (await runsOf(root)).find((each) => each.release && each.folder === join(root, folder));
      assert.deepEqual(await keptBy(root, run), kept);
    });
  }
});

describe('against vsce', () => {
  it('reads "files" where there is no .vscodeignore', async () => {
    for (const seed of seeds(30)) {
      const random = new Random(seed);
      const paths = randomFiles(random, NAMES, FOLDERS);
      const files = random.times(1, 3, () => randomEntry(random, paths).replace(/^!/, ''));
      const folder = project(paths, { 'package.json': JSON.stringify({ ...EXTENSION, files }) });
      assert.deepEqual(
        await keptBy(folder, await packageRun(folder)),
        await vsceKeeps(folder),
        `seed ${seed}: ${files}`,
      );
    }
  });
});
