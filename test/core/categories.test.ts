// What a path is taken for, by its name and the evidence around it. The verdicts are model-labelled.
import assert from 'node:assert/strict';
import { categoriesUnder } from '../doors/features';
import { openSubject } from '../doors/workspace';
import { request, workspace } from '../support/engine';
import { project } from '../support/project';

describe('the category of a path', () => {
  // The category, the path, the rules of .gitignore, and other files.
  const cases = [
    ['dependency', 'web/node_modules/a/test/b.js', ''],
    ['source', 'apps/vendor/a/b.js', '', 'package.json'],
    ['dependency', 'vendor/a/b.go', '', 'go.mod'],
    ['dependency', 'vendor/a/b.php', '', 'composer.json'],
    ['dependency', 'vendor/a/b.js', 'vendor/'],
    ['dependency', 'lib/vendor/a/b.js', '', 'lib/vendor/a/LICENSE'],
    ['source', 'deps/a/b.c', ''],
    ['dependency', 'deps/a/b.ex', '', 'mix.exs'],
    ['source', 'env/a/b.txt', 'env/'],
    ['dependency', 'env/a/b.txt', '', 'env/pyvenv.cfg'],
    ['source', 'packages/a/b.js', '', 'a.sln'],
    ['dependency', 'packages/A.1.0.0/b.dll', '', 'a.sln'],
    ['dependency', 'dist/node_modules/a/b.js', ''],
    ['output', 'dist/a.js', ''],
    ['source', 'dist/util.go', '', 'package.json'],
    ['source', 'src/build/a.js', ''],
    ['output', 'build/a.js', '', 'package.json'],
    ['output', 'src/build/a.js', 'src/build/*'],
    ['source', 'public/a.js', 'public/', 'package.json'],
    ['output', 'a.egg-info/PKG-INFO', ''],
    ['cache', 'tests/__pycache__/a.pyc', ''],
    ['local', 'logs/a.txt', 'logs/'],
    ['fixture', 'tests/a.js', ''],
    ['source', 'backtest/a.js', ''],
    ['source', 'demo/a.js', ''],
  ];
  for (const [category, path, rules, ...others] of cases) {
    it(`is ${category} for ${path} with ${JSON.stringify([rules, ...others])}`, async () => {
      const folder = project([path, ...others], { '.gitignore': rules });
      const subject = await openSubject(workspace(), request(folder));
      assert.equal(categoriesUnder(subject, folder).ofFile(`${folder}/${path}`), category);
    });
  }
});
