import assert from 'node:assert/strict';
import { labeller, Malformed, NoEntries, Refusal, shortLabel, toneOf } from '../doors/core';
import { explainLine } from '../doors/features';
import { formatOfPath } from '../doors/knowledge';
import { documentCounts } from '../doors/service';
import { openSubject } from '../doors/workspace';
import { itWith, LINKS } from '../support/abilities';
import { counted, listed, request, task, workspace } from '../support/engine';
import { HOME, project, write } from '../support/project';

const HATCH = '[build-system]\nbuild-backend = "hatchling.build"\n[project]\nname = "app"\n';

function inEditor(folder: string, name: string, text: string, shared = workspace()) {
  const asked = request(folder, name);
  return documentCounts(shared, { ...asked, format: formatOfPath(asked.file).id, text, dirty: true });
}

describe("ESLint's config, read without running it", () => {
  const cases: [string, string, string[], boolean][] = [
    ['CommonJS', "module.exports = [{ ignores: ['a.js'] }];", ['a.js'], false],
    [
      'constants and spreads',
      "const one = 'a.js', all = [one, `b.js`];\nconst config = [{ ignores: [...all] }];\nexport { config as default };",
      ['a.js', 'b.js'],
      false,
    ],
    [
      'TypeScript',
      "import type { Linter } from 'eslint';\nconst all: string[] = ['a.js'] as const;\nexport default [{ ignores: all! }] satisfies Linter.Config[];",
      ['a.js'],
      false,
    ],
    [
      'helpers and presets',
      "export default tseslint.config(js.configs.recommended, ...ts.configs.strict, [globalIgnores(['b.js'], 'x')]);",
      ['b.js'],
      false,
    ],
    ['a block with an unknown spread', "export default [{ ...base, ignores: ['a.js'] }];", [], false],
    [
      'a list that is never exported',
      "const old = { ignores: ['a.js'] };\n// { ignores: ['b.js'] }\nexport default [];",
      [],
      false,
    ],
    ['an entry that is computed', "export default [{ ignores: ['a.js', `${name}.js`] }];", ['a.js'], true],
    [
      'an imported list',
      "import { all } from './x.js';\nexport default [globalIgnores([...all, 'b.js'])];",
      ['b.js'],
      true,
    ],
    ['an included file', "export default [includeIgnoreFile(path), { ignores: ['a.js'] }];", ['a.js'], true],
    [
      'a list that is added to',
      "const all = ['a.js'];\nall.push('b.js');\nexport default [{ ignores: all }];",
      ['a.js'],
      true,
    ],
    [
      "a preset's options",
      "export default make({ vue: true, ignores: ['a.js'] }).append({ ignores: ['b.js'] });",
      ['a.js', 'b.js'],
      true,
    ],
    ['constants that name each other', 'const a = [...b], b = [...a];\nexport default [{ ignores: a }];', [], true],
    [
      'code that would do harm',
      "require('fs').rmSync('a.js');\nprocess.exit(1);\nmodule.exports = [{ ignores: ['a.js'] }];",
      ['a.js'],
      false,
    ],
  ];
  for (const [name, text, ignored, approximate] of cases) {
    it(`${name}: ${approximate ? 'approximate' : 'exact'}`, async () => {
      const folder = project(['a.js', 'b.js'], { 'eslint.config.ts': text });
      const report = await counted(folder, 'eslint.config.ts');
      assert.deepEqual([await listed(folder, 'eslint.config.ts'), report.approximate], [ignored, approximate]);
      assert.equal(/Line \d is code .* approximate/.test(report.notes.join()), approximate);
    });
  }

  it('is approximate where a folder that it does not ignore has a config of its own', async () => {
    const notesWith = async (entry: string) =>
      (
        await counted(
          project({ 'eslint.config.js': `export default [{ ignores: ['${entry}'] }];`, 'web/eslint.config.mjs': '' }),
          'eslint.config.js',
        )
      ).notes;
    assert.match((await notesWith('dist')).join(), /may use the config in web/);
    assert.deepEqual(await notesWith('web'), []);
  });
});

// The verdicts are those of Claude Code's documentation of its permission rules.
describe("Claude Code's permissions.deny", () => {
  const FILES = ['.env', 'a/.env', 'a/sample.env', 'secrets/k', 'secrets/public/p', 'a/secrets/k'];
  const denying = (...deny: string[]) => JSON.stringify({ permissions: { allow: ['Read(**)'], deny } });
  const cases: [string[], string[]][] = [
    [['Read(.env)'], ['.env', 'a/.env']],
    [['Read(./.env)', 'Bash(cat *)'], ['.env']],
    [['Read(/secrets/**)'], ['secrets/k', 'secrets/public/p']],
    [
      ['Read(secrets/**)', 'Read(!secrets/public/**)'],
      ['a/secrets/k', 'secrets/k', 'secrets/public/p'],
    ],
    [
      ['Read(*.env)', 'Read(!sample.env)'],
      ['.env', 'a/.env'],
    ],
    [['Read(/.env)', 'Read(!.env)'], ['.env']],
    [['Read(//**/.env)'], ['.env', 'a/.env']],
    [['Read(~/.env)', 'Write(.env)', 'Glob(secrets/**)', 'Edit(a/**)'], []],
  ];
  for (const [deny, ignored] of cases) {
    it(deny.join(', '), async () => {
      assert.deepEqual(
        await listed(project(FILES, { '.claude/settings.json': denying(...deny) }), '.claude/settings.json'),
        ignored,
      );
    });
  }

  it('starts ~/ from the home folder, and adds the local file, whose ! reaches no rule of the shared one', async () => {
    const folder = write(`${HOME}/shop`, {
      ...Object.fromEntries(FILES.map((path) => [path, ''])),
      '.claude/settings.json': denying('Read(~/shop/secrets/k)', 'Read(./.env)'),
      '.claude/settings.local.json': denying('Read(!.env)', 'Read(sample.env)'),
    });
    assert.deepEqual(await listed(folder, '.claude/settings.local.json'), ['.env', 'a/sample.env', 'secrets/k']);
  });
});

describe('links in a project of Hatch', () => {
  const PROJECT = { 'pyproject.toml': HATCH, 'app/a.py': '', 'node_modules/up': { link: '..' } };
  const notesOn = async (more: object) =>
    (await counted(project({ ...PROJECT, ...more }), 'pyproject.toml')).notes.join();

  itWith(LINKS)('are left alone in an ignored folder of dependencies', async () => {
    assert.equal(await notesOn({ '.gitignore': 'node_modules', 'b.py': { link: 'app/a.py' } }), '');
  });

  itWith(LINKS)('make the counts approximate anywhere else', async () => {
    assert.match(await notesOn({}), /^Hatch sdist may treat the link node_modules.up .* approximate/);
    assert.match(await notesOn({ '.gitignore': 'node_modules', docs: { link: 'app' } }), /link docs .* approximate/);
  });
});

describe('the labels of entries', () => {
  const FILES = ['dist/a.js', 'dist/b.js', 'dist/a.map', 'src/dist/c.js', 'node_modules/x/dist/d.map'];
  const PACKAGE = '\ufeff{ "name": "a", "files": ["dist", "!*.map",\r\n\t"lib", 3, "", "dist/a.js"] }';

  it('say what an allow-list ships, while the fields keep their meaning', async () => {
    const { lines, ignored, files } = await counted(project(FILES, { 'package.json': PACKAGE }), 'package.json');
    assert.deepEqual(lines.map(shortLabel), ['ships 3 (4)', 'drops 1 (3)', 'ships 0 (3)', 'ships 0 (3) ≡1']);
    assert.deepEqual(
      lines.map(({ added, removed, total }) => [added, removed, total]),
      [
        [0, 3, 2],
        [1, 0, 3],
        [0, 0, 3],
        [0, 0, 3],
      ],
    );
    assert.deepEqual([files, ignored], [6, 3]);
    assert.deepEqual(
      lines.map((row) => toneOf(row, true)),
      ['green', 'green', 'unknown', 'yellow'],
    );
    assert.equal(labeller(lines)(lines[0]), 'ships 3  (4)');
  });

  it('know the place of each entry, as an editor counts it', async () => {
    const { lines } = await counted(project({ 'package.json': PACKAGE }), 'package.json');
    const shown = PACKAGE.slice(1).split('\r\n');
    assert.deepEqual(
      lines.map(({ place: { line, columns } }) => shown[line - 1].slice(...columns)),
      ['"dist"', '"!*.map"', '"lib"', '"dist/a.js"'],
    );
  });

  it('are explained without the namesakes in folders that npm never enters', async () => {
    const subject = await openSubject(
      workspace(),
      request(project(FILES, { 'package.json': PACKAGE }), 'package.json'),
      'final',
    );
    const { meaning, covered, total, ifDeleted } = await explainLine(subject, 1, task);
    assert.deepEqual(
      [meaning, covered, total, ifDeleted],
      ['Ships files and folders named "dist", directly in this folder only', 3, 4, { ignored: 1, kept: 0 }],
    );
  });

  it("stand beside the wheel's entries too, and say why a list counts for nothing", async () => {
    const text = `${HATCH}[tool.hatch.build.targets.sdist]\nexclude = ["docs"]\n[tool.hatch.build.targets.wheel]\npackages = ["app"]\ninclude = ["docs"]\n`;
    const { lines } = await inEditor(project(['app/__init__.py', 'docs/a.md']), 'pyproject.toml', text);
    assert.deepEqual(lines.map((row) => `${row.place.line}: ${shortLabel(row)}`).sort(), [
      '6: +1 (1)',
      '8: ships 1 (1)',
      '9: ships 0 · "packages" cancels it',
    ]);
  });

  const withoutLabels: [string, string, typeof Refusal][] = [
    ['package.json', '{ "name": "a", "build": { "files": ["dist"] } }', NoEntries],
    ['package.json', '{ "files": ["dist",] }', Malformed],
    ['Cargo.toml', '[workspace]\nexclude = ["x"]\n', NoEntries],
    ['Cargo.toml', '[package]\nexclude = ["x\n', Malformed],
    [
      'pyproject.toml',
      '[build-system]\nbuild-backend = "x"\n[tool.hatch.build]\nexclude = ["x"]\n[tool.ruff]\nexclude = ["y"]\n',
      NoEntries,
    ],
    ['eslint.config.js', 'export default [{ ignores: [', Malformed],
    ['eslint.config.js', `export default { ignores: ${'['.repeat(50_000)} }`, Refusal],
    ['.claude/settings.json', '{ "permissions": { "allow": ["Read(a)"], "deny": ["Bash(rm *)"] } }', NoEntries],
  ];
  for (const [name, text, refusal] of withoutLabels) {
    it(`cost no scan for ${name} with ${JSON.stringify(text.slice(0, 50))}`, async () => {
      const shared = workspace();
      await assert.rejects(inEditor(project(['a']), name, text, shared), refusal);
      assert.equal(shared.scanners.size, 0);
    });
  }
});
