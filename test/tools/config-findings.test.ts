// What `check` says of the lists in config files, and the repairs that it offers.
import assert from 'node:assert/strict';
import { relative } from 'node:path/posix';
import { planCleanUp, spareLines } from '../doors/features';
import { openSubject } from '../doors/workspace';
import { checked, checkedProject, offerFor, remedyFor, request, runsOf, task, workspace } from '../support/engine';
import { cli, type Files, git, read, repository, write } from '../support/project';
import { eslintIgnores, EXTENSION, npmKeeps } from '../support/real-tools';

const npm = (files: string[], more = {}) => ({
  'package.json': JSON.stringify({ name: 'a', version: '1.0.0', ...more, files }),
});
const eslint = (...blocks: string[]) => ({ 'eslint.config.mjs': `export default [\n  ${blocks.join(',\n  ')},\n];\n` });
const hatch = (tables: string, fields = '') => ({
  'pyproject.toml': `[build-system]\nbuild-backend = "hatchling.build"\n[project]\nname = "app"\n${fields}${tables}`,
  'app/__init__.py': '',
});
const cargo = (fields: string) => ({
  'Cargo.toml': `[package]\nname = "a"\nversion = "1.0.0"\ndescription = "a"\n${fields}\n`,
  'src/lib.rs': '',
});
const claude = (...deny: string[]) => ({ '.claude/settings.json': JSON.stringify({ permissions: { deny } }) });
const empty = (paths: string) => Object.fromEntries(paths.split(' ').map((path) => [path, '']));
const [SDIST, WHEEL] = ['sdist', 'wheel'].map((target) => `[tool.hatch.build.targets.${target}]\n`);
const NPM_12 = { packageManager: 'npm@12.0.0' };

function tracked(files: Files) {
  const folder = repository(files);
  git(folder, 'add', '-A');
  return folder;
}

/** A name, the project, each finding with the entry that it marks, and what the first one's repair writes. */
const CASES: [string, Record<string, string>, string[], string?][] = [
  [
    'a ! before its folder',
    { ...npm(['!dist/t', 'dist']), ...empty('dist/t/a dist/b') },
    ['warning negation-order "!dist/t"'],
    '["dist","!dist/t"]',
  ],
  [
    'the same before a build',
    { ...npm(['!dist/*.map', 'dist']), '.gitignore': 'dist' },
    ['warning negation-order "!dist/*.map"'],
    '["dist","!dist/*.map"]',
  ],
  [
    'an exception to a !',
    { ...npm(['dist', '!dist/t', 'dist/t/a'], NPM_12), ...empty('dist/t/a dist/t/b dist/b') },
    [],
  ],
  ['a folder that is an exception', { ...npm(['!docs', 'docs/api']), ...empty('docs/api/a docs/b') }, []],
  [
    'a mistyped entry',
    { ...npm(['tempaltes']), ...empty('templates/a') },
    ['info unmatched-entry "tempaltes"'],
    '["templates"]',
  ],
  ['a stale entry', { ...npm(['lib', 'old.js']), ...empty('lib/a') }, ['info unmatched-entry "old.js"'], '["lib"]'],
  ['output that git ignores', { ...npm(['made', 'CHANGELOG.md', 'bin']), '.gitignore': 'made/' }, []],
  ['output of a build script', npm(['dist', '*.d.ts'], { scripts: { build: 'tsc' } }), []],
  ['a private package', npm(['!dist/t', 'dist', 'nope'], { private: true }), []],
  [
    'a ! that npm 12 reads otherwise',
    { ...npm(['dist', '!*.map']), ...empty('dist/a.map dist/a') },
    ['info npm-release "!*.map"'],
    '"!**/*.map"',
  ],
  [
    'the same under npm 12',
    { ...npm(['dist', '!*.map'], NPM_12), ...empty('dist/a.map dist/a') },
    ['info accidental-anchor "!*.map"'],
    '"!**/*.map"',
  ],
  [
    'the same under npm 11',
    { ...npm(['dist', '!*.map'], { packageManager: 'npm@11.0.0' }), ...empty('dist/a.map dist/a') },
    [],
  ],
  [
    'a ! for vsce',
    { ...npm(['out', '!out/t'], EXTENSION), ...empty('out/a out/t src/a') },
    ['warning inverted-negation "!out/t"'],
    '["out"]',
  ],
  ['./ for vsce', { ...npm(['./out'], EXTENSION), ...empty('out/a') }, ['warning dot-slash "./out"'], '["out"]'],

  [
    'a leading slash for ESLint',
    eslint("{ ignores: ['a', '/dist'] }"),
    ["warning leading-slash '/dist'"],
    "['a', 'dist']",
  ],
  [
    'a kind of file at the top only',
    { ...eslint("{ ignores: ['*.test.js', '*.config.js'] }"), ...empty('a/b.test.js a/b.config.js') },
    ["info accidental-anchor '*.test.js'"],
    "['**/*.test.js', ",
  ],
  [
    'a ! below **',
    { ...eslint("globalIgnores(['out/**', '!out/a.js'])"), ...empty('out/a.js out/b.js') },
    ["warning blocked-negation '!out/a.js'"],
    "['out/*', '!out/a.js']",
  ],
  [
    'output beside rules',
    { ...eslint("{ ignores: ['dist/**'], rules: {} }"), ...empty('dist/a.js') },
    ["warning idle-entry 'dist/**'"],
    "  { ignores: ['dist/**'] },\n  { ignores",
  ],
  [
    'the same where it is ignored anyway',
    {
      ...eslint("{ ignores: ['dist'] }", "{ ignores: ['dist/**', '**/node_modules/**'], rules: {} }"),
      ...empty('dist/a.js'),
    },
    [],
  ],
  [
    "tests that one block's rules are not for",
    { ...eslint("{ ignores: ['test/**', '**/*.d.ts'], rules: {} }"), ...empty('test/a.js a.d.ts') },
    [],
  ],
  [
    'a fault that a comment accepts',
    eslint("// ignorelens: disable-next-line leading-slash\n  { ignores: ['/dist'] }"),
    [],
  ],

  [
    'a secret in a nested .gitignore',
    { ...hatch(`${SDIST}exclude = ['/docs']\n`), 'web/.gitignore': '.env', 'web/.env': '' },
    ['warning secret-shipped'],
    "exclude = ['/docs', '/web/.env']",
  ],
  [
    'a secret in a personal file',
    { ...hatch(''), '.git/info/exclude': '.env', '.env': '' },
    ['warning secret-shipped'],
    `\n${SDIST}exclude = ["/.env"]\n`,
  ],
  [
    'the same beside a list for all targets',
    { ...hatch('[tool.hatch.build]\nexclude = ["/docs"]\n'), '.git/info/exclude': '.env', '.env': '' },
    ['warning secret-shipped'],
    '["/docs", "/.env"]',
  ],
  ['a secret in the top .gitignore', { ...hatch(''), '.gitignore': '.env', 'app/.env': '' }, []],
  [
    'a project that is never uploaded',
    { ...hatch('', 'classifiers = ["Private :: Do Not Upload"]\n'), '.git/info/exclude': '.env', '.env': '' },
    [],
  ],
  [
    'an include that git hides',
    { ...hatch(`${WHEEL}include = ["/app", "app/web/**"]\n`), '.gitignore': 'web/', 'app/web/a.js': '' },
    ['warning overruled "app/web/**"'],
    '\nartifacts = ["app/web/**"]\n',
  ],
  [
    'the same as an artifact',
    {
      ...hatch(`${WHEEL}include = ["/app", "app/web/**"]\nartifacts = ["app/web"]\n`),
      '.gitignore': 'web/',
      'app/web/a.js': '',
    },
    [],
  ],
  [
    'include beside packages',
    { ...hatch(`${WHEEL}packages = ["app"]\ninclude = ["data"]\n`), 'data/a': '' },
    ['warning idle-entry "data"'],
  ],
  [
    'an sdist without the package',
    { ...hatch(`${SDIST}include = ["/docs"]\n`), 'docs/a': '' },
    ['warning needed-file'],
    '["/docs", "/app/"]',
  ],

  [
    'a name that takes source too',
    { ...cargo('exclude = ["data", "notes"]'), ...empty('data/a src/data/b notes/c') },
    ['warning unanchored "data"'],
    '["/data", "notes"]',
  ],
  [
    'a name that is meant for any depth',
    { ...cargo('exclude = ["snapshots", "*.png"]'), ...empty('src/snapshots/a a.png b/c.png') },
    [],
  ],
  [
    'exclude beside include',
    { ...cargo('include = ["/src"]\nexclude = ["src/big"]'), 'src/big': '' },
    ['warning idle-entry "src/big"'],
    '["/src", "!src/big"]',
  ],
  ['the same with no harm', cargo('include = ["/src"]\nexclude = ["a", "b"]'), ['info idle-entry "a"']],
  ['./ for Cargo', { ...cargo("exclude = ['./data']"), 'data/a': '' }, ["warning dot-slash './data'"], "['/data']"],
  [
    'a crate without its library',
    { ...cargo('include = ["/docs"]'), 'docs/a': '' },
    ['warning needed-file'],
    '["/docs", "/src/lib.rs"]',
  ],
  [
    'a secret that include takes',
    { ...cargo('include = ["/src"]'), '.gitignore': '.env', 'src/.env': '' },
    ['warning secret-shipped "/src"'],
    '["/src", "!/src/.env"]',
  ],
  [
    'a crate that is never published',
    { ...cargo('publish = false\ninclude = ["/docs"]\nexclude = ["a"]'), 'docs/a': '' },
    [],
  ],
  ['a pattern that stops Cargo', cargo('exclude = ["{a"]'), ['warning invalid-line "{a"']],

  [
    "the disk's root with one slash",
    claude('Read(/etc/passwd)', 'Read(/secrets/**)', 'Read(~/.ssh/**)', 'Read(//etc/hosts)'),
    ['warning machine-path "Read(/etc/passwd)"'],
    '"Read(//etc/passwd)"',
  ],
  ['a Write rule', claude('Write(./docs/**)'), ['warning idle-entry "Write(./docs/**)"'], '["Edit(./docs/**)"]'],
  ['a Glob rule', claude('Glob(./docs/**)'), ['warning idle-entry "Glob(./docs/**)"'], '["Read(./docs/**)"]'],
  [
    'Write rules whose job others do',
    { ...claude('Write(./notes)', 'Read(n*)', 'Edit(a/**)', 'Write(./a/**)'), notes: '' },
    [],
  ],
];

describe('the lists in config files', () => {
  for (const [name, files, expected, repair] of CASES) {
    it(`${name}: ${expected.length ? 'named' : 'quiet'}${repair ? ', and mended' : ''}`, async () => {
      const folder = tracked(files);
      const [config] = Object.keys(files);
      const inWords = ({ severity, code, line, columns }) =>
        [severity, code, ...(columns ? [files[config].split('\n')[line - 1].slice(...columns)] : [])].join(' ');
      const problems = await checkedProject(folder);
      assert.deepEqual(problems.map(inWords), expected, problems.map(({ message }) => message).join('\n'));
      assert.deepEqual((await checked(folder, config)).map(inWords), expected);
      if (!repair) return;
      const { text } = await offerFor(folder, problems[0], config);
      assert.ok(text.includes(repair), text);
      assert.deepEqual(await checkedProject(write(folder, { [config]: text })), []);
    });
  }

  it('are repaired by --fix so that the tools do what was meant, and nothing else changes', async () => {
    const script =
      "// Ours.\nexport default [\n\t{ ignores: [\n\t\t'/dist', // built\n\t\t\"out/**\",\n\t\t'!out/a.js'\n\t] }\n];\n";
    const files = ['dist/a.js', 'dist/t/b.js', 'out/a.js', 'out/b.js'];
    const folder = repository(files, npm(['!dist/t', 'dist']), { 'eslint.config.mjs': script });
    assert.equal(cli(folder, ['check', '--fix']).status, 0);
    assert.equal(read(folder, 'eslint.config.mjs'), script.replace('/dist', 'dist').replace('**', '*'));
    assert.deepEqual(await eslintIgnores(folder, files), ['dist/a.js', 'dist/t/b.js', 'out/b.js']);
    assert.deepEqual(await npmKeeps(folder), ['dist/a.js', 'package.json']);
  });

  it('are not repaired unasked where a ! would pass an exception to it', () => {
    const files = npm(['!**/*.map', 'a.map', 'dist']);
    const folder = repository(files, ['a.map', 'dist/b.map', 'dist/b']);
    assert.match(cli(folder, ['check', '--fix']).stdout, /negation-order/);
    assert.equal(read(folder, 'package.json'), files['package.json']);
  });

  it('are not repaired unasked where the package would lose its entry point', () => {
    const files = npm(['!dist/t', 'dist'], { exports: './dist/t/a.js' });
    const folder = repository(files, ['dist/t/a.js']);
    assert.match(cli(folder, ['check', '--fix']).stdout, /not repaired.*would leave out what it needs/);
    assert.equal(read(folder, 'package.json'), files['package.json']);
  });

  it("take the view's Exclude and Include", async () => {
    const folder = repository(eslint("globalIgnores(['a/**'])"), claude('Read(./c.js)'), ['a/b.js', 'c.js', 'd/e.js']);
    const change = async (format: string, kind: 'exclude' | 'include', path: string) => {
      const run = (await runsOf(folder)).find((each) => each.format === format);
      return (await remedyFor(folder, { kind, run, paths: [`${folder}/${path}`] })).changes[0].after;
    };
    assert.match(await change('eslint-config', 'exclude', 'd'), /\['a\/\*\*', 'd\/'\]/);
    assert.match(await change('eslint-config', 'include', 'a'), /\(\[\]\)/);
    assert.match(await change('claude', 'exclude', 'd'), /"Read\(\/d\/\)"\]/);
    assert.match(await change('claude', 'include', 'c.js'), /"deny":\[\]/);
  });

  it('lose their repeats in a clean-up', async () => {
    const shared = workspace();
    const asked = request(repository(eslint("{ ignores: ['a', 'b', 'a'] }"), ['a', 'b']), 'eslint.config.mjs');
    const spare = await spareLines(await openSubject(shared, asked), task);
    const { changes } = await planCleanUp(await openSubject(shared, asked, 'final'), spare, task);
    assert.deepEqual(
      [spare.map(({ lineInText }) => lineInText), changes[0].after],
      [[2], eslint("{ ignores: ['a', 'b'] }")['eslint.config.mjs']],
    );
  });

  it('are noted, and fail no check, while they cannot be parsed', () => {
    const folder = repository({ 'eslint.config.js': 'export default [{ ignores: [', 'Cargo.toml': '[package' });
    const { status, json } = cli(folder, ['check', '--json']);
    assert.deepEqual([status, json().map(({ code }) => code)], [0, ['incomplete', 'incomplete']]);
    assert.match(cli(folder, ['count', 'Cargo.toml']).stderr, /Cargo.toml is not valid TOML at line 1/);
    assert.match(cli(folder, ['count', 'eslint.config.js']).stderr, /is not valid JavaScript at line 1/);
    write(folder, { 'package.json': Buffer.from('\ufeff{}', 'utf16le') });
    assert.match(cli(folder, ['count', 'package.json']).stderr, /is saved as UTF-16/);
  });
});

describe('a .claudeignore', () => {
  async function moved(rules: string, more = {}) {
    const folder = repository({ '.claudeignore': rules, '.gitignore': '.env', ...more }, [
      '.env',
      'a/.env',
      'out/a',
      'a/out/b',
    ]);
    const { remedy } = (await checkedProject(folder)).find(({ code }) => code === 'unread-file');
    const { changes } = await remedyFor(folder, remedy);
    return { folder, changes: Object.fromEntries(changes.map(({ file, after }) => [relative(folder, file), after])) };
  }

  it('moves into new settings', async () => {
    const { changes } = await moved('.env\n/out/\n');
    assert.deepEqual(JSON.parse(changes['.claude/settings.json']), {
      permissions: { deny: ['Read(.env)', 'Read(./out/)'] },
    });
    assert.deepEqual(Object.entries(changes)[1], ['.claudeignore', undefined]);
  });

  it('stays if it has comments, and is then no more than a note', async () => {
    const { folder, changes } = await moved('# Why.\n.env\nout\n', claude('Bash(rm *)', 'Read(.env)'));
    assert.deepEqual(changes, claude('Bash(rm *)', 'Read(.env)', 'Read(out)'));
    const after = await checkedProject(write(folder, changes));
    assert.deepEqual(
      after.map(({ severity, message }) => [severity, /can go/.test(message)]),
      [['info', true]],
    );
  });
});

describe('the command line on config files', () => {
  it('counts, lists and explains by the lines of the text', () => {
    const folder = repository(['dist/a.js', 'dist/a.map', 'lib/b.js'], {
      'package.json': '{\n  "name": "a",\n  "files": ["dist", "lib",\n    "!dist/*.map"]\n}\n',
    });
    assert.equal(
      cli(folder, ['count', 'package.json']).stdout.replace(/of \d+/, 'of N'),
      '3 |   "files": ["dist" ‹ships 2 (3)›, "lib" ‹ships 1 (4)›,\n4 |     "!dist/*.map"]   drops 1  (3)\n\nnpm: 3 of N files shipped\n',
    );
    const { lines } = cli(folder, ['count', 'package.json', '--json']).json();
    assert.deepEqual(
      lines.map(({ line, column, text, state }) => [line, column, text, state]),
      [
        [3, 13, 'dist', 'negation'],
        [3, 21, 'lib', 'negation'],
        [4, 5, '!dist/*.map', 'adds'],
      ],
    );
    assert.equal(cli(folder, ['list', 'package.json', '--line', '3']).stdout, 'dist/a.js\ndist/a.map\nlib/b.js\n');
    const { source, line, pattern } = cli(folder, ['why', 'dist/a.map', '--json']).json()[1];
    assert.deepEqual([source, line, pattern], ['package.json', 4, '!dist/*.map']);
  });

  it('takes pyproject.toml for the sdist, and has a run for the wheel', () => {
    const folder = repository(hatch(`${SDIST}exclude = ["docs"]\n`), ['docs/a', 'tests/a.py']);
    assert.equal(
      cli(folder, ['list', '--kept', 'pyproject.toml']).stdout,
      'app/__init__.py\npyproject.toml\ntests/a.py\n',
    );
    assert.equal(
      cli(folder, ['list', '--kept', 'pyproject.toml', '--format', 'hatch-wheel']).stdout,
      'app/__init__.py\n',
    );
    assert.deepEqual(
      cli(folder, ['overview', '--json'])
        .json()
        .map(({ format }) => format),
      ['git', 'hatch', 'hatch-wheel'],
    );
  });

  it("refuses a pyproject.toml that is not Hatch's, and a Cargo.toml without a package", () => {
    const folder = repository({
      'pyproject.toml': '[build-system]\nbuild-backend = "flit_core.buildapi"\n',
      'Cargo.toml': '[workspace]\n',
    });
    for (const name of ['pyproject.toml', 'Cargo.toml']) {
      const { status, stderr } = cli(folder, ['list', name]);
      assert.deepEqual([status, /has no rules that can be counted/.test(stderr)], [2, true]);
    }
  });

  it('says which assistant can read a secret, with rules or without', () => {
    const folder = repository({
      '.gitignore': '.env',
      '.env': '',
      'CLAUDE.md': '',
      '.clineignore': '.env',
      '.aider.conf.yml': '',
    });
    const verdicts = () => cli(folder, ['why', '.env']).stdout.match(/^[^.]+/gm);
    assert.deepEqual(verdicts(), [
      'Git ignores it',
      'Aider can read it',
      'Claude Code can read it (approximate)',
      'Cline ignores it',
    ]);
    write(folder, { '.claude/settings.local.json': claude('Read(./.env)')['.claude/settings.json'] });
    assert.equal(verdicts()[2], 'Claude Code ignores it (approximate)');
    assert.deepEqual(
      cli(folder, ['overview', '--json'])
        .json()
        .map(({ format }) => format),
      ['git', 'aider', 'claude', 'cline'],
    );
  });
});
