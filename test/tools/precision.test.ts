// What well-kept projects do on purpose must pass, and the like of it by accident must not. The verdicts are model-labelled.
import assert from 'node:assert/strict';
import { itWith, LINKS } from '../support/abilities';
import { checkedProject, fixed, offerFor, runsOf } from '../support/engine';
import { gitIgnored, tracking, write } from '../support/project';

const workflow = (run: string) => ({ '.github/workflows/a.yml': `jobs:\n  a:\n    steps:\n      - run: ${run}\n` });

const found = async (folder: string) =>
  (await checkedProject(folder)).map(({ code, severity }) => `${code} ${severity}`);

describe('a file that is tracked against a rule', () => {
  const cases: [string | undefined, string, ...string[]][] = [
    ['warning', 'node_modules', 'web/node_modules/a/test/b.js'],
    ['warning', 'dist/', 'dist/index.html', 'dist/lib.min.js'],
    ['warning', '*.log', 'debug.log'],
    ['warning', '.idea', '.idea/workspace.xml', '.idea/icon.png'],
    ['warning', '*.db', 'prisma/dev.db'],
    ['warning', 'settings_local.py', 'app/settings_local.py'],
    ['warning', 'uploads/', 'uploads/me.png'],
    ['warning', '__pycache__/', 'tests/__pycache__/a.pyc'],
    ['warning', 'target/', 'demo/target/classes/A.class'],
    ['warning', 'node_modules', ...Array.from({ length: 301 }, (_, index) => `demo/node_modules/a/${index}.js`)],
    ['warning', '*.local', 'env.local'],
    ['warning', 'conf/local/', 'conf/local/site.conf'],
    ['warning', '*.exe', 'main.exe', 'main.cpp'],
    ['warning', '*.bak', 'notes.txt.bak', 'notes.txt'],
    ['warning', '*.exe', 'build/app.exe', 'go.mod'],
    ['info', '*.exe', 'tools/setup.exe', 'tools/main.go'],
    ['info', '*.bak', '.github/workflows/stale.yml.bak'],
    ['info', 'build/', 'build/icon.png', 'build/entitlements.plist'],
    [undefined, 'logs/*', 'logs/.htaccess'],
    ['info', 'config.json', 'config.json'],
    ['info', 'conf/local.d/*', 'conf/local.d/actions.conf'],
    ['info', '*.regexp', 'allow_local.regexp'],
    ['info', '.idea/', '.idea/scopes/Web.xml', '.idea/externalDependencies.xml'],
    [undefined, 'build/', 'app/build/.npmkeep'],
    ['info', 'dist/', 'web/dist/index.html'],
    ['info', '*.m4', 'm4/own.m4'],
    ['info', '.vscode/', '.vscode/launch.json'],
    ['info', 'build/', 'build/Dockerfile', 'build/release.sh'],
    ['info', '/charts/*/charts', 'charts/a/charts/b/values.yaml'],
    ['info', 'dist/', 'dist/lib.js', 'dist/lib.min.js'],
    [undefined, '/var/', 'var/log/.gitkeep', 'var/cache/.gitignore'],
    [undefined, 'node_modules', 'playground/a/node_modules/b/index.js'],
    [undefined, '*.log', 't/expected.log', 'pkg/testdata/a.log'],
  ];
  for (const [severity, rule, ...paths] of cases) {
    it(`is ${severity ?? 'meant'}: ${paths[0]} under ${rule}`, async () =>
      assert.deepEqual(await found(tracking(paths, rule)), severity ? [`tracked ${severity}`] : []));
  }

  it('is info in an output folder that has its own ignore file, unless a program has left it there', async () => {
    const own = { 'storage/build/.gitignore': '*\n!.gitignore' };
    assert.deepEqual(await found(tracking({ ...own, 'storage/build/a.txt': '' }, '')), ['tracked info']);
    assert.deepEqual(await found(tracking({ ...own, 'storage/build/a.log': '' }, '')), ['tracked warning']);
  });

  it('is a warning if the rule names it and it holds a password', async () => {
    const holding = (password: string) =>
      found(tracking({ 'config.js': `export default { password: ${password}, a: 1 };` }, 'config.js'));
    assert.deepEqual(await holding("'tulip-otter-4471'"), ['secret-committed warning']);
    assert.deepEqual(await holding('process.env.DB_PASS2'), ['tracked info']);
  });

  it('is info if a ! line asks for it', async () => {
    assert.deepEqual(await found(tracking(['.idea/modules.xml'], '.idea/\n!.idea/modules.xml')), [
      'tracked info',
      'blocked-negation info',
    ]);
  });

  itWith(LINKS)('is info if it is a mere link to a secret', async () => {
    assert.deepEqual(await found(tracking({ 'web/.env': { link: '../.env' } }, '.env')), ['tracked info']);
  });

  it('is untracked without the placeholder beside it', async () => {
    const folder = tracking(['logs/.gitkeep', 'logs/a.log'], 'logs/');
    assert.deepEqual((await checkedProject(folder))[0].untrack, [`${folder}/logs/a.log`]);
  });
});

describe('a near miss', () => {
  const cases = [
    ['typo', 'reprots/', 'reports/a'],
    ['wrong-case', 'Reports', 'reports/a'],
    ['accidental-anchor', 'gen/out.txt', 'a/gen/out.txt'],
    ['renamed-folder', '/old/gen', 'new/gen/a'],
    ['not-a-folder', 'bundle/', 'bin/bundle'],
  ];
  for (const [code, rule, path] of cases) {
    it(`is ${code} only for a file that is not tracked, and its repair makes git ignore that`, async () => {
      assert.deepEqual(await found(tracking([path], rule)), []);
      const folder = tracking([], rule, [path]);
      assert.deepEqual(await found(folder), [`${code} info`]);
      const { text } = await offerFor(folder, (await checkedProject(folder))[0]);
      assert.deepEqual(gitIgnored(write(folder, { '.gitignore': text })), [path]);
    });
  }

  it('is still found once it has let installed packages be committed', async () =>
    assert.deepEqual(await found(tracking(['node_modules/a/b.js'], 'node_module')), ['typo info']));
});

describe('a negation that cannot work', () => {
  it('is a warning where a file is lost, and info where none is', async () => {
    const rules = 'data\n!data/.gitkeep';
    assert.deepEqual(await found(tracking([], rules, ['data/.gitkeep'])), ['blocked-negation warning']);
    assert.deepEqual(await found(tracking(['data/.gitkeep'], rules)), ['blocked-negation info']);
    // A new file in that folder would be hidden.
    assert.deepEqual(await found(tracking(['data/a/.gitkeep'], 'data\n!data/a/')), ['blocked-negation warning']);
    assert.deepEqual(await found(tracking([], rules)), ['blocked-negation warning']);
    const givenUp = '!data/.gitkeep\ndata';
    assert.deepEqual(await found(tracking([], givenUp)), ['blocked-negation info']);
    assert.deepEqual(await found(tracking([], givenUp, ['data/.gitkeep'])), ['blocked-negation warning']);
    const scaffold = { 'ui/.gitignore': '.vscode/*\n!.vscode/tasks.json' };
    assert.deepEqual(await found(tracking(scaffold, '.vscode/')), ['blocked-negation info']);
    assert.deepEqual(await found(tracking(scaffold, '.vscode/', ['ui/.vscode/tasks.json'])), [
      'blocked-negation warning',
    ]);
  });
});

describe('a negation with ** that a later rule undoes in one folder', () => {
  it('is reported only if it loses a file there', async () => {
    const rules = '**/gen/\n!src/**/gen/\n/*/gen/';
    const working = tracking([], rules, ['src/a/gen/x']);
    assert.deepEqual(gitIgnored(working), []);
    assert.deepEqual(await found(tracking([], rules)), []);
    const losing = tracking([], rules, ['src/gen/x']);
    assert.deepEqual(gitIgnored(losing), ['src/gen/x']);
    assert.deepEqual(await found(losing), ['negation-order warning']);
  });
});

describe('a line that matches nothing', () => {
  const cases = [
    // The faulty line, another rule, and the files that the first was written for.
    ['./gen', 'gen/', 'gen/a'],
    ['./gen', 'gen/', 'gen'],
    ['./a/*.sock', '*.sock', 'a/b.sock'],
    ['*.log # logs', '*.log', 'a.log', 'b/c.log'],
    ['*.log # logs', '/*.log', 'a.log', 'b/c.log'],
    ['*.{png,gif}', '*.png', 'a.png', 'a.gif'],
    ['a\\b.txt', 'a/', 'a/b.txt'],
  ];
  for (const [line, other, ...files] of cases) {
    it(`is info only if git ignores its files anyway: ${line} beside ${other}, for ${files}`, async () => {
      const folder = tracking([], `${line}\n${other}`, files);
      const isDone = gitIgnored(folder).length === files.length;
      const [{ severity, message }] = await checkedProject(folder);
      assert.deepEqual([severity, message.includes('Line 2')], [isDone ? 'info' : 'warning', isDone]);
    });
  }

  it('is still a warning if only a personal rule does its job', async () => {
    const folder = write(tracking([], './gen', ['gen/a']), { '.git/info/exclude': 'gen' });
    assert.deepEqual(await found(folder), ['dot-slash warning']);
  });

  it('is not reported if it is there for Mercurial', async () =>
    assert.deepEqual(await found(tracking([], 'syntax: glob # for hg-git\n*.o')), []));

  it("is info in the copy of another project, where --fix leaves it, but not in the team's own file above", async () => {
    const folder = tracking({ 'third_party/zlib/.gitignore': './a\n' }, '');
    assert.deepEqual(await found(folder), ['dot-slash info']);
    assert.equal(await fixed(folder, 'third_party/zlib/.gitignore'), './a\n');
    assert.deepEqual(await found(tracking({ 'third_party/.gitignore': './a\n' }, '')), ['dot-slash warning']);
  });
});

describe('an .npmignore beside files', () => {
  it('is a warning only if a file ships against it', async () => {
    const manifest = JSON.stringify({ name: 'a', version: '1.0.0', files: ['lib'] });
    const files = { 'package.json': manifest, '.npmignore': '*.map\ndocs', 'lib/a.js': '', 'docs/a.md': '' };
    assert.deepEqual(await found(tracking(files, '')), ['unread-file info']);
    assert.deepEqual(await found(tracking({ ...files, 'lib/a.map': '' }, '')), ['unread-file warning']);
  });
});

describe('a package that is installed with Yarn 1', () => {
  const packersOf = async (manifest: object, more = {}) => {
    const json = JSON.stringify({ name: 'a', version: '1.0.0', files: ['lib'], ...manifest });
    const folder = tracking({ 'package.json': json, 'yarn.lock': '# yarn lockfile v1\n', ...more }, '');
    return (await runsOf(folder)).map(({ format }) => format).filter((format) => format !== 'git');
  };

  it('is packed by npm if the project publishes with that', async () => {
    assert.deepEqual(await packersOf({}, workflow('npm publish --provenance')), ['npm']);
    assert.deepEqual(await packersOf({ devDependencies: { lerna: '8' } }), ['npm']);
  });

  it('is packed by Yarn otherwise', async () => {
    assert.deepEqual(await packersOf({}, workflow('npm run publish')), ['yarn']);
    assert.deepEqual(await packersOf({ devDependencies: { lerna: '8' } }, workflow('yarn publish')), ['yarn']);
  });
});

describe('a script named ci', () => {
  it('needs no lock file, unlike the command', async () => {
    const running = (run: string) => found(tracking({ 'package.json': '{}', ...workflow(run) }, 'package-lock.json'));
    assert.deepEqual(await running('npm run ci'), []);
    assert.deepEqual(await running('npm --silent ci'), ['hidden-from-clone warning']);
  });
});

describe('a compose file whose closing quote is not indented', () => {
  it('is read, as Compose reads it', async () => {
    const compose = `services:\n  a:\n    command: 'sh -c "\n      make\n    "'\n    build: app\n`;
    const folder = tracking({ 'compose.yaml': compose, 'app/Dockerfile': 'FROM a' }, '');
    assert.deepEqual(await found(folder), []);
    const build = (await runsOf(folder)).find(({ format }) => format === 'docker');
    assert.deepEqual(build?.evidence, { file: `${folder}/compose.yaml`, line: 6 });
  });
});

describe('lines from elsewhere', () => {
  it('lose their fence, and the path of their own folder', async () => {
    const folder = tracking({ 'web/.gitignore': '```\r\nweb/gen\r\n```\r\n' }, '', ['web/gen/a']);
    // The second repair is unsafe, as the old line would hide a later web/web/gen.
    const text = await fixed(folder, 'web/.gitignore', 'unsafe');
    assert.deepEqual([await fixed(folder, 'web/.gitignore'), text], ['web/gen\r\n', '/gen\r\n']);
    assert.deepEqual(gitIgnored(write(folder, { 'web/.gitignore': text })), ['web/gen/a']);
  });

  for (const rules of ['C:\\Users\\me\\app\\gen\n', '~/app/gen/\n', '<<<<<<< a\ngen\n=======\nx\n>>>>>>> b\n']) {
    it(`are repaired only when asked: ${JSON.stringify(rules)}`, async () => {
      const folder = tracking([], rules, ['gen/a', 'src/gen2']);
      assert.equal(await fixed(folder), rules);
      const { text } = await offerFor(folder, (await checkedProject(folder))[0]);
      assert.deepEqual(gitIgnored(write(folder, { '.gitignore': text })), ['gen/a']);
      assert.deepEqual(await found(folder), []);
    });
  }
});

describe('a package that a script packs in its output folder', () => {
  it('needs nothing in its own', async () => {
    const manifest = (pack: string) => ({
      'package.json': JSON.stringify({ name: 'a', exports: './a.js', scripts: { pack } }),
    });
    assert.deepEqual(await found(tracking(manifest('npm pack'), '*.js')), ['needed-file warning']);
    assert.deepEqual(await found(tracking(manifest('cd dist && npm pack'), '*.js')), []);
  });
});

describe('what ships although git ignores it', () => {
  it('is not reported for the build that a package needs', async () => {
    const manifest = { 'package.json': '{"name":"a","version":"1.0.0","main":"dist/a.js"}', '.npmignore': 'src' };
    const built = ['dist/a.js', 'dist/b.js'];
    assert.deepEqual(await found(tracking(manifest, 'dist\n*.log', built)), []);
    assert.deepEqual(await found(tracking(manifest, 'dist\n*.log', [...built, 'a.log'])), ['ignored-shipped info']);
  });
});
