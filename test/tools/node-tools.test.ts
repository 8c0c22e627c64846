import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path/posix';
import { PackageManager } from '@vscode/vsce';
import { compareWithTool, notKept } from '../support/compare';
import { listed } from '../support/engine';
import { project, read, ROOT } from '../support/project';
import { BRACES, EXTGLOBS, GLOBS, ODD_GLOBS, type Random, randomRules } from '../support/random';
import {
  EXTENSION,
  npmKeeps,
  PACKAGE,
  prettierIgnores,
  ripgrepKeeps,
  vsceKeeps,
  yarnKeeps,
} from '../support/real-tools';

const MINIMATCH = [...GLOBS, ...GLOBS, ...ODD_GLOBS, ...BRACES, ...EXTGLOBS];

function nestedFiles(random: Random, paths: string[], names: string[], globs = GLOBS) {
  const folders = [...new Set(paths.flatMap((path) => /^[^/]+\/(?:[^/]+\/)?/.exec(path) ?? []))].filter(() =>
    random.chance(20),
  );
  const below = (folder: string) =>
    paths.filter((path) => path.startsWith(folder)).map((path) => path.slice(folder.length));
  return Object.fromEntries(
    folders.map((folder) => [folder + random.pick(names), randomRules(random, below(folder), globs).join('\n')]),
  );
}

/** A fresh copy each time, as release 4 answers by what it was asked before. */
function ignorePackage(name: string, lines: string) {
  const require = createRequire(join(ROOT, 'package.json'));
  delete require.cache[require.resolve(name)];
  return require(name)().add(lines);
}

describe('against npm-packlist', () => {
  const ignores = async (folder, paths) => notKept(paths, await npmKeeps(folder));

  it('agrees on one file', () =>
    compareWithTool({
      file: '.npmignore',
      seeds: 100,
      globs: MINIMATCH,
      setUp: () => ({ 'package.json': JSON.stringify(PACKAGE) }),
      ignores,
    }));

  it('agrees on nested files, defaults and package.json', () =>
    compareWithTool({
      file: '.npmignore',
      seeds: 150,
      globs: GLOBS,
      names: [
        'a.js',
        'b.js',
        'c',
        'README.md',
        'x.orig',
        '.npmrc',
        '.DS_Store',
        'yarn.lock',
        'CVS/x',
        'build/config.gypi',
        'node_modules/m/i.js',
      ],
      setUp(random, paths) {
        const entry = () => random.pick(['', '', './']) + random.pick(paths);
        const files = random.times(1, 3, () =>
          random.pick([entry(), entry().replace(/\/[^/]*$/, ''), '*.js', 'a/*', `!${random.pick(paths)}`]),
        );
        const fields = [{ files }, { main: entry() }, { bin: { t: entry() } }].filter(() => random.chance(40));
        return {
          'package.json': JSON.stringify(Object.assign({ ...PACKAGE }, ...fields)),
          ...nestedFiles(random, paths, ['.npmignore', '.gitignore']),
        };
      },
      ignores,
    }));

  it('agrees on bundled dependencies', async () => {
    const manifest = (name, more = {}) => JSON.stringify({ name, version: '1.0.0', ...more });
    const folder = project(['node_modules/a/i.js', 'node_modules/b/i.js', 'node_modules/c/i.js'], {
      '.npmignore': '*.js\n',
      'package.json': manifest('t', { dependencies: { a: '1', c: '1' }, bundleDependencies: ['a'] }),
      'node_modules/a/package.json': manifest('a', { dependencies: { b: '1' } }),
      'node_modules/b/package.json': manifest('b'),
      'node_modules/c/package.json': manifest('c'),
    });
    assert.deepEqual(await listed(folder, '.npmignore', 'kept'), await npmKeeps(folder));
  });
});

describe('against vsce', () => {
  it('agrees on random rules', () =>
    compareWithTool({
      file: '.vscodeignore',
      seeds: 100,
      globs: MINIMATCH,
      setUp: () => ({ 'package.json': JSON.stringify(EXTENSION) }),
      ignores: async (folder, paths) => notKept(paths, await vsceKeeps(folder)),
    }));

  it('filters production dependencies by the same rules, and leaves the others out', async () => {
    const folder = project(['node_modules/a/i.js', 'node_modules/a/i.map', 'node_modules/dev/i.js'], {
      '.vscodeignore': '**/*.map\n',
      'package.json': JSON.stringify({ ...EXTENSION, dependencies: { a: '1' }, devDependencies: { dev: '1' } }),
      'node_modules/a/package.json': '{"name":"a","version":"1.0.0"}',
      'node_modules/dev/package.json': '{"name":"dev","version":"1.0.0"}',
    });
    assert.deepEqual(await listed(folder, '.vscodeignore', 'kept'), await vsceKeeps(folder, PackageManager.Npm));
  });
});

describe('against Yarn 1', () => {
  it('agrees on common rules', () =>
    compareWithTool({
      file: '.yarnignore',
      seeds: 12,
      globs: ['*', '*.js', '*.txt', 'a*', '[ab]', '*.{js,txt}', '?.js', 'dist'],
      names: ['a.js', 'b.js', 'A.txt', 'c', '.e', 'README.md'],
      setUp(random, paths) {
        const fields = [
          { files: [random.pick(paths), random.pick(['a', 'src/', '*.js'])] },
          { main: random.pick(paths) },
        ].filter(() => random.chance(30));
        return {
          'package.json': JSON.stringify(Object.assign({ ...PACKAGE }, ...fields)),
          ...nestedFiles(random, paths, ['.npmignore', '.gitignore'], ['a*', '*.js']),
        };
      },
      ignores: (folder, paths) => notKept(paths, yarnKeeps(folder)),
    }));
});

describe('against Prettier', () => {
  it('agrees on random rules, with a .gitignore beside them', () =>
    compareWithTool({
      file: '.prettierignore',
      seeds: 100,
      globs: [...GLOBS, ...ODD_GLOBS, ...BRACES],
      setUp: (random, paths) => (random.chance(40) ? { '.gitignore': randomRules(random, paths).join('\n') } : {}),
      ignores: prettierIgnores,
    }));
});

describe('against the releases of the ignore package', () => {
  const globs = [...GLOBS, ...ODD_GLOBS];
  const asking = (name, file) => (folder, paths) =>
    paths.filter((path) => ignorePackage(name, read(folder, file)).ignores(path));

  it('agrees with 7', () =>
    compareWithTool({ file: '.stylelintignore', seeds: 60, globs, ignores: asking('ignore', '.stylelintignore') }));

  it('agrees with 5', () =>
    compareWithTool({ file: '.solhintignore', seeds: 60, globs, ignores: asking('ignore-5', '.solhintignore') }));

  it('agrees with 4, asked about each folder without its slash', () =>
    compareWithTool({
      file: '.vercelignore',
      seeds: 60,
      globs,
      ignores(folder, paths) {
        const matcher = ignorePackage('ignore-4', read(folder, '.vercelignore').replace(/^\.\//gm, ''));
        return paths.filter((path) =>
          path.split('/').some((_, index, names) => matcher.ignores(names.slice(0, index + 1).join('/'))),
        );
      },
    }));
});

describe('against ripgrep', () => {
  const ignores = (folder, paths) => notKept(paths, ripgrepKeeps(folder));

  it('agrees on one file', () =>
    compareWithTool({
      file: '.ignore',
      seeds: 100,
      globs: [...GLOBS, ...ODD_GLOBS, ...BRACES, '[', '{a', 'a}', '[z-a]'],
      ignores,
    }));

  it('agrees on nested files of several kinds', () =>
    compareWithTool({
      file: '.rgignore',
      seeds: 60,
      globs: GLOBS,
      setUp: (random, paths) => ({
        ...nestedFiles(random, paths, ['.ignore', '.rgignore', '.gitignore']),
        ...(random.chance(50) && { '.git/HEAD': '' }),
      }),
      ignores,
    }));
});
