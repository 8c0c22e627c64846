// What is reported of a secret, by what it holds and where it goes. The verdicts are model-labelled.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { basename } from 'node:path/posix';
import { LIMITS, relative } from '../doors/core';
import { summarise } from '../doors/service';
import { disk } from '../doors/workspace';
import { itWith, LINKS, needs } from '../support/abilities';
import { checked, checkedProject, remedyFor, runsOf, task, workspace } from '../support/engine';
import { cli, git, project, read, tracking, write } from '../support/project';
import { PASSWORD, PEM, SECRET_FILES, STATE, TOKEN } from '../support/secrets';

const REAL = `DB_PASSWORD=${PASSWORD}\n`;
const BUILD = { Dockerfile: 'FROM a\nCOPY . .\n', '.dockerignore': '.git\n' };
const PACKAGE = { 'package.json': '{"name":"a","version":"1.0.0","files":["lib"]}' };

const found = async (folder: string) =>
  (await checkedProject(folder)).map(({ code, severity }) => `${code} ${severity}`);

async function warnedAbout(folder: string, code: string) {
  const problems = (await checkedProject(folder)).filter((each) => each.code === code && each.severity === 'warning');
  return problems.flatMap(({ paths }) => paths.map((path) => relative(folder, path))).sort();
}

const severityOf = async (folder: string) =>
  (await checkedProject(folder)).find(({ code }) => code.startsWith('secret-'))?.severity;

describe('a suspected secret', () => {
  const [W, I, _] = ['warning', 'info', undefined];
  const cases: [string, string, ...(string | undefined)[]][] = [
    // The severity if git tracks it, tracks it against a rule, hides it while it ships, and would commit it.
    ['.env', REAL, W, W, W, W],
    ['.env', 'MODE=fast', _, _, W, W],
    ['.env', 'DB_PASSWORD=porches', I, I, W, W],
    ['.env', 'VITE_API_URL=http://localhost:9000', _, _, I, W],
    ['secrets.yaml', 'password: {{ .Values.password }}', _, _, I, _],
    ['locales/en/credentials.json', '{"password":"Enter your password"}', _, _, I, _],
    ['.env.example', 'DB_PASSWORD=', _, _, _, _],
    ['.npmrc', 'save-exact=true', _, _, _, _],
    ['config.json', `{"password":"${PASSWORD}"}`, _, W, W, _],
    ['src/client.js', `const password = '${PASSWORD}';`, _, _, _, _],
    ['.bundle/other.txt', REAL, _, W, W, _],
    ...['.envs/.production/.postgres', '.kube/config', 'secrets/db.txt'].map((path): [string, string, ...string[]] => [
      path,
      REAL,
      W,
      W,
      W,
      W,
    ]),
    // No name clears a file that holds a key or a password.
    ...[
      ...'.env.example .env.test docker/ci.env .devcontainer/.env demo/.env backtest/.env load-test/.env'.split(' '),
      ...'playground/.env apps/vendor/.env apps/vendor/api/.env third_party/shop/.env deploy/prod.env'.split(' '),
    ].map((path): [string, string, ...string[]] => [path, REAL, W, W, W, W]),
    ...'certs/ca-key.pem nginx/default.key .github/deploy.key stub/rsa.key localhost.key public.pem debug.keystore'
      .split(' ')
      .map((path): [string, string, ...string[]] => [path, PEM, W, W, W, W]),
    // A folder of tests or examples lowers a warning, but not for what anyone could use.
    ['examples/a/.env', REAL, I, I, I, I],
    ['src/__tests__/a.key', PEM, I, I, I, I],
    ['tests/.env', 'MODE=fast', _, _, I, I],
    ['tests/.env', `A=${TOKEN}`, W, W, W, W],
    ['environments/test/terraform.tfstate', STATE, W, W, W, W],
    ['tests/.env.prod', REAL, W, W, W, W],
    ['examples/production/.env', REAL, W, W, W, W],
  ];
  for (const [path, content, ...expected] of cases) {
    it(`${path} with ${content.slice(0, 14)} is ${expected.map((each) => each ?? 'nothing').join(', ')}`, async () => {
      const [files, rule] = [{ [path]: content }, basename(path)];
      const folders = [
        tracking(files, ''),
        tracking(files, rule),
        tracking(BUILD, rule, files),
        tracking([], '', files),
      ];
      assert.deepEqual(await Promise.all(folders.map(severityOf)), expected);
    });
  }

  const paths = Object.keys(SECRET_FILES).sort();
  const rules = paths.map((path) => `/${path}`).join('\n');

  it('is found under any name if git hides it and it ships', async () =>
    assert.deepEqual(await warnedAbout(tracking(BUILD, rules, SECRET_FILES), 'secret-shipped'), paths));

  it('is found under any name if git tracks it against a rule', async () =>
    assert.deepEqual(await warnedAbout(tracking(SECRET_FILES, rules), 'secret-committed'), paths));

  it('is found under any name in a package that has no ignore file', async () => {
    const folder = tracking(PACKAGE, 'db.json', { 'lib/db.json': `{"password":"${PASSWORD}"}` });
    assert.deepEqual(await warnedAbout(folder, 'secret-shipped'), ['lib/db.json']);
  });

  it('is found in a nested repository that ships', async () => {
    const folder = tracking(BUILD, '', { 'lib/.env': REAL, 'lib/.gitignore': '.env' });
    git(`${folder}/lib`, 'init', '-q');
    assert.deepEqual(await warnedAbout(folder, 'secret-shipped'), ['lib/.env']);
  });

  it('is left aside in a dependency, and in output unless its name is a secret', async () => {
    const inPackages = { 'node_modules/a/.env': REAL, 'vendor/a/b.key': PEM, 'py/lib/a.key': PEM, 'py/pyvenv.cfg': '' };
    const inOutput = { 'dist/a.txt': REAL, '.next/a.txt': REAL };
    const own = { 'build/signing.txt': REAL, 'dist/.env': REAL, 'env/prod.txt': REAL, 'vendor/.env': REAL };
    const hidden = 'node_modules\nvendor\npy\nenv\ndist\n.next\n/build/signing.txt';
    const folder = tracking({ ...BUILD, 'go.mod': '' }, hidden, { ...inPackages, ...inOutput, ...own });
    assert.deepEqual(await warnedAbout(folder, 'secret-shipped'), Object.keys(own));
  });

  it('is found in committed code of others if a rule picks it out, as it has not come with that', async () => {
    const folder = tracking({ ...BUILD, 'third_party/a/LICENSE': '' }, '.env', { 'third_party/a/web/.env': REAL });
    assert.deepEqual(await warnedAbout(folder, 'secret-shipped'), ['third_party/a/web/.env']);
  });

  it('is found by the build of an application that is named vendor', async () => {
    const folder = tracking({ 'apps/vendor/Dockerfile': BUILD.Dockerfile }, '.env', { 'apps/vendor/api/.env': REAL });
    assert.deepEqual(await warnedAbout(folder, 'secret-shipped'), ['apps/vendor/api/.env']);
  });

  it('is left aside in a tracked dependency, where a manifest or a licence shows it to be one', async () => {
    const keys = { 'vendor/a/b/c.key': PEM, 'third_party/a/b/c.key': PEM };
    assert.equal((await warnedAbout(tracking(keys, 'vendor'), 'secret-committed')).length, 2);
    assert.deepEqual(await found(tracking({ ...keys, 'go.mod': '', 'third_party/a/LICENSE': '' }, '')), []);
  });

  it('is opened only if its name or a rule raises the suspicion, and is never quoted', async () => {
    const tracked = { 'a/.env': REAL, 'b/x.txt': REAL, 'notes.txt': REAL };
    const folder = tracking(tracked, 'b/\nc/', { 'c/.env': REAL, 'c/x.txt': REAL, 'd/.env': REAL, 'd/x.txt': REAL });
    const opened: string[] = [];
    const fs = {
      ...disk,
      read: (path: string, most?: number) => (opened.push(relative(folder, path)), disk.read(path, most)),
    };
    const problems = await checkedProject(folder, workspace({ fs }));
    assert.deepEqual(opened.filter((path) => /\.env|\.txt/.test(path)).sort(), ['a/.env', 'b/x.txt', 'd/.env']);
    assert.doesNotMatch(JSON.stringify(problems), /tulip/);
  });

  itWith(LINKS)('is not opened through a link', async () => {
    const link = { link: `${project({ private: REAL })}/private` };
    assert.deepEqual(await found(tracking({ ...BUILD, '.npmrc': link }, 'a.txt', { 'a.txt': link })), [
      'ignored-shipped info',
    ]);
  });

  it('is a warning if it cannot be read', async () => {
    const refusing = (path: string) => (/env|txt/.test(path) ? Promise.reject(new Error('denied')) : disk.read(path));
    const rows = async (folder: string) =>
      (await checkedProject(folder, workspace({ fs: { ...disk, read: refusing } })))
        .filter(({ severity }) => severity === 'warning')
        .map(({ code }) => code);
    assert.deepEqual(await rows(tracking({ '.env': 'A=1' }, '')), ['secret-committed']);
    assert.deepEqual(await rows(tracking(BUILD, '*.txt', ['a.txt'])), ['incomplete']);
  });

  it('makes the check incomplete past the limit, where the files ship', async () => {
    const data = Array.from({ length: LIMITS.suspects + 1 }, (_, index) => `data/${index}.json`);
    const folder = write(tracking(BUILD, 'data\n.env', data), { 'x/y/z/deep/.env': REAL });
    assert.deepEqual(await warnedAbout(folder, 'incomplete'), ['data/']);
    assert.deepEqual(await warnedAbout(folder, 'secret-shipped'), ['x/y/z/deep/.env']);
    assert.deepEqual(await warnedAbout(write(folder, { Dockerfile: 'FROM a\nCOPY x /' }), 'incomplete'), []);
  });
});

describe("git's own config", () => {
  const withRemote = (url: string) => {
    const folder = tracking({ Dockerfile: BUILD.Dockerfile }, '');
    git(folder, 'remote', 'add', 'origin', url);
    return folder;
  };

  it('is a secret if it ships with a password, and the repair leaves all of .git out', async () => {
    assert.deepEqual(await warnedAbout(withRemote('https://git.example.com/a.git'), 'secret-shipped'), []);
    const folder = withRemote(`https://me:${PASSWORD}@git.example.com/a.git`);
    const { remedy, paths } = (await checkedProject(folder)).find(({ code }) => code === 'secret-shipped');
    assert.deepEqual(paths, [`${folder}/.git/config`]);
    const [{ after }] = (await remedyFor(folder, remedy)).changes;
    assert.deepEqual(await found(write(folder, { '.dockerignore': after })), []);
  });
});

describe('one secret', () => {
  it('is one finding, which never advises a ! line', async () => {
    for (const folder of [
      tracking({ ...BUILD, '.env': REAL }, '.env'),
      tracking({ ...BUILD, '.env': REAL }, ''),
      tracking(BUILD, '', { '.env': REAL }),
    ])
      assert.deepEqual(await found(folder), ['secret-committed warning']);
    for (const files of [{ 'a/.env': 'PORT=80' }, { 'a/b.txt': REAL, 'a/c.txt': '' }]) {
      const { message } = (await checkedProject(tracking(files, 'a/'))).find(({ code }) => code === 'tracked');
      assert.doesNotMatch(message, /"!"/);
    }
  });

  it('names what ships it, and accepting the commit does not accept that', async () => {
    const folder = tracking({ ...BUILD, ...PACKAGE, 'lib/.env': REAL }, '');
    assert.match((await checkedProject(folder))[0].message, /git tracks it\. Docker and npm ship it too\.$/);
    write(folder, { '.ignorelens.json': JSON.stringify({ accept: [{ code: 'secret-committed', path: 'lib/.env' }] }) });
    assert.deepEqual(await found(folder), ['secret-shipped warning']);
  });

  it('shares one info with the other keys of a test suite', async () => {
    const keys = Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`tests/${name}.key`, PEM]));
    const problems = await checkedProject(tracking(keys, ''));
    assert.deepEqual(
      problems.map(({ severity, paths }) => [severity, paths.length]),
      [['info', 4]],
    );
  });

  it("is still found where git's finding is not asked for", async () => {
    const folder = tracking({ ...BUILD, '.env': REAL }, '.env');
    const codes = cli(folder, ['check', '--json', '--disable', 'secret-committed']).json();
    assert.deepEqual(codes.map(({ code }) => code).sort(), ['secret-shipped', 'tracked']);
    assert.equal((await checked(folder, '.dockerignore'))[0].code, 'secret-shipped');
  });

  it('is marked in the view under git, and under every run that ships it', async () => {
    const other = { 'web/Dockerfile': 'FROM a\nCOPY . .', 'web/a.js': '' };
    const folder = tracking({ ...BUILD, ...PACKAGE, ...other, 'lib/.env': REAL }, '');
    const marked: string[] = [];
    for (const run of await runsOf(folder)) {
      const { flagged } = await summarise(workspace(), { run, scope: { project: folder } }, {}, task);
      marked.push(...flagged.map(({ kind, path }) => `${run.format} ${kind} ${relative(folder, path)}`));
    }
    assert.deepEqual(marked.sort(), ['docker leak lib/.env', 'git leak lib/.env', 'npm leak lib/.env']);
  });
});

describe('a key with a certificate beside it', () => {
  const openssl = needs('openssl', !spawnSync('openssl', ['version']).error);
  // The LibreSSL of macOS has to be told to name the curve.
  const NEW_KEY = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -pkeyopt ec_param_enc:named_curve -nodes';
  const run = (cwd: string, args: string) => execFileSync('openssl', args.split(' '), { cwd, stdio: 'ignore' });
  function pairFor(options: string) {
    const folder = project();
    run(folder, `req -x509 ${NEW_KEY} -keyout k -out c ${options}`);
    return { folder, key: read(folder, 'k'), certificate: read(folder, 'c') };
  }
  const severityOfPair = ({ key, certificate }) =>
    severityOf(tracking({ 'ssl/a.key': key, 'ssl/b.crt': certificate }, ''));

  for (const [severity, options] of [
    ['info', '-subj /CN=localhost'],
    ['info', '-subj /O=Shop -addext subjectAltName=DNS:localhost,IP:127.0.0.1,IP:::1'],
    ['warning', '-subj /CN=localhost -addext subjectAltName=DNS:localhost,DNS:shop.internal'],
    ['warning', '-subj /O=Test/CN=example.com'],
    ['warning', '-subj /CN=shop.internal -days 36500'],
  ])
    itWith(openssl)(`is ${severity} for ${options}`, async () =>
      assert.equal(await severityOfPair(pairFor(options)), severity),
    );

  itWith(openssl)('is a warning if an authority has signed that', async () => {
    const { folder } = pairFor('-subj /CN=authority');
    run(folder, `req ${NEW_KEY} -keyout own -out request -subj /CN=localhost`);
    run(folder, 'x509 -req -in request -CA c -CAkey k -set_serial 1 -out signed');
    assert.equal(await severityOfPair({ key: read(folder, 'own'), certificate: read(folder, 'signed') }), 'warning');
  });

  itWith(openssl)("is a warning if that is another key's, or the file holds a second key", async () => {
    const local = pairFor('-subj /CN=localhost');
    assert.equal(await severityOfPair({ ...local, key: PEM }), 'warning');
    assert.equal(await severityOfPair({ ...local, key: local.key + PEM }), 'warning');
  });
});

describe('suggest', () => {
  const suggested = (folder: string, file = '.gitignore') => {
    cli(folder, ['suggest', file, '--write']);
    return folder;
  };
  const isIgnored = (folder: string, path: string) =>
    spawnSync('git', ['check-ignore', '-q', path], { cwd: folder }).status === 0;

  it('hides neither source in a folder named dist, nor a translation with the name of a secret', () => {
    const kept = { 'dist/util.go': 'package dist', 'locales/en/credentials.json': '{"title":"Your credentials"}' };
    const manifest = { 'package.json': '{"private":true,"scripts":{"build":"vite build"}}' };
    const folder = suggested(tracking(manifest, '', { ...kept, '.npmrc': SECRET_FILES['.npmrc'] }));
    assert.deepEqual(
      [...Object.keys(kept), '.npmrc'].map((path) => isIgnored(folder, path)),
      [false, false, true],
    );
  });

  it('finds a project in a folder that is only named vendor', () => {
    const folder = suggested(tracking({ 'apps/vendor/Cargo.toml': '[package]' }, ''));
    assert.ok(isIgnored(folder, 'apps/vendor/target/debug/a'));
  });

  for (const rules of ['', '.env', '*.env\n!api/.env']) {
    it(`keeps a tracked secret out of the image, under ${JSON.stringify(rules)}`, async () => {
      const folder = tracking({ ...BUILD, 'api/.env': REAL, 'web/.env': 'VITE_TITLE=shop' }, rules);
      const kept = cli(suggested(folder, '.dockerignore'), ['list', '.dockerignore', '--kept']).stdout.split('\n');
      assert.deepEqual([kept.includes('api/.env'), kept.includes('web/.env')], [false, true]);
    });
  }
});
