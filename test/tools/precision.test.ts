// What well-kept projects do on purpose must pass, and the like of it by accident must not. The verdicts are model-labelled.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { relative } from '../../src/text/paths';
import { disk } from '../../src/workspace/disk/disk';
import { itWith, LINKS, needs } from '../support/abilities';
import { checkedProject, fixed, offerFor, workspace } from '../support/engine';
import { type Files, git, gitIgnored, project, read, repository, write } from '../support/project';

const REAL = 'DB_PASSWORD=tulip-otter-4471\n';

function tracking(tracked: Files, rules: string, untracked: Files = []) {
  const folder = repository(tracked, { '.gitignore': rules });
  git(folder, 'add', '-f', '.');
  return write(folder, untracked);
}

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
    ['info', 'config.json', 'config.json'],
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

  it('is a warning if the rule names it and it holds a password', async () => {
    const holding = (password: string) =>
      found(tracking({ 'config.js': `export default { password: ${password}, a: 1 };` }, 'config.js'));
    assert.deepEqual(await holding("'tulip-otter-4471'"), ['tracked warning']);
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

describe('a suspected secret', () => {
  const severityOf = async (folder: string) =>
    (await checkedProject(folder)).find(({ code }) => code === 'secret-committed')?.severity;
  const cases: [string, string, ...(string | undefined)[]][] = [
    // The path and content, and then the severity when it is untracked, tracked, and tracked against a rule.
    ['.env', 'A=1', 'warning', undefined, 'warning'],
    ['.env', REAL, 'warning', 'warning', 'warning'],
    ['examples/a/.env', 'A=1', 'info', undefined, undefined],
    ['examples/a/.env', REAL, 'warning', 'info', 'warning'],
    ['tests/.env', `A=${'ghp'}_${'q7Zr2L'.repeat(6)}`, 'warning', 'warning', 'warning'],
    ['ssl/test_key.pem', REAL, 'warning', 'info', 'info'],
    ['.devcontainer/.env', REAL, 'warning', 'info', 'warning'],
    ['packages/test-utils/.env', REAL, 'warning', 'warning', 'warning'],
    ['latest/.env', REAL, 'warning', 'warning', 'warning'],
    ['src/integration/.env', REAL, 'warning', 'warning', 'warning'],
  ];
  for (const [path, content, ...expected] of cases) {
    it(`${path} with ${content.slice(0, 5)} is ${expected.map((each) => each ?? 'nothing').join(', ')}`, async () => {
      const files = { [path]: content };
      const folders = [tracking([], '', files), tracking(files, ''), tracking(files, '.env')];
      assert.deepEqual(await Promise.all(folders.map(severityOf)), expected);
    });
  }

  const openssl = needs('openssl', !spawnSync('openssl', ['version']).error);
  itWith(openssl)('is info if it is the key of a certificate for localhost, and of no other', async () => {
    const pairFor = (host: string) => {
      const folder = project();
      // The LibreSSL of macOS has to be told to name the curve.
      const curve = '-pkeyopt ec_paramgen_curve:prime256v1 -pkeyopt ec_param_enc:named_curve';
      const args = `req -x509 -newkey ec ${curve} -nodes -keyout k -out c -subj /CN=${host}`;
      execFileSync('openssl', args.split(' '), { cwd: folder, stdio: 'ignore' });
      return { key: read(folder, 'k'), certificate: read(folder, 'c') };
    };
    const [local, real] = ['localhost', 'shop.internal'].map(pairFor);
    const severity = (key: string, certificate: string) =>
      severityOf(tracking({ 'ssl/a.key': key, 'ssl/a.crt': certificate }, ''));
    assert.equal(await severity(local.key, local.certificate), 'info');
    assert.equal(await severity(real.key, real.certificate), 'warning');
    assert.equal(await severity(real.key, local.certificate), 'warning');
  });

  it("is none in a chart's new template", async () => {
    const chart = { 'c/Chart.yaml': 'name: c', 'c/templates/secrets.yaml': 'password: {{ .Values.a }}' };
    assert.deepEqual(await found(tracking([], '', chart)), []);
  });

  it('is opened only if the team may mean it, and never quoted', async () => {
    const folder = tracking({ 'a/.env': REAL, 'b/.env': REAL, 'notes.txt': REAL }, 'b/\nc/', {
      'c/.env': REAL,
      'd/.env': REAL,
    });
    const opened: string[] = [];
    const fs = {
      ...disk,
      read: (path: string, most?: number) => (opened.push(relative(folder, path)), disk.read(path, most)),
    };
    const problems = await checkedProject(folder, workspace({ fs }));
    assert.deepEqual(
      opened.filter((path) => /\.env|notes/.test(path)),
      ['a/.env'],
    );
    assert.doesNotMatch(JSON.stringify(problems), /tulip/);
  });

  it('is a warning if it cannot be read', async () => {
    const refusing = (path: string) => (path.endsWith('.env') ? Promise.reject(new Error('denied')) : disk.read(path));
    const [problem] = await checkedProject(
      tracking({ '.env': 'A=1' }, ''),
      workspace({ fs: { ...disk, read: refusing } }),
    );
    assert.deepEqual([problem.code, problem.severity], ['secret-committed', 'warning']);
  });
});

describe('a near miss', () => {
  const cases = [
    ['typo', 'reprots/', 'reports/a'],
    ['wrong-case', 'Reports', 'reports/a'],
    ['accidental-anchor', 'gen/out.txt', 'a/gen/out.txt'],
    ['renamed-folder', '/old/gen', 'new/gen/a'],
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
    const scaffold = { 'ui/.gitignore': '.vscode/*\n!.vscode/tasks.json' };
    assert.deepEqual(await found(tracking(scaffold, '.vscode/')), ['blocked-negation info']);
    assert.deepEqual(await found(tracking(scaffold, '.vscode/', ['ui/.vscode/tasks.json'])), [
      'blocked-negation warning',
    ]);
  });
});

describe('lines from elsewhere', () => {
  it('lose their fence, and the path of their own folder', async () => {
    const folder = tracking({ 'web/.gitignore': '```\r\nweb/gen\r\n```\r\n' }, '', ['web/gen/a']);
    const text = await fixed(folder, 'web/.gitignore');
    assert.equal(text, '/gen\r\n');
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
