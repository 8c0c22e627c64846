import Ajv from 'ajv';
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { parse } from 'jsonc-parser';
import { LIMITS } from '../doors/core';
import { holdable, itWith, LINKS } from '../support/abilities';
import { cli, type Files, git, project, read, records, repository, ROOT, write } from '../support/project';

const NAME = '.ignorelens.json';
const SECRET = 'DB_PASSWORD=q8Zr2LmX7v\n';
const fitsSchema = new Ajv({ strict: false }).compile(JSON.parse(read(ROOT, 'schemas/ignorelens.schema.json')));

/** The errors and warnings, each with its paths or else its place. */
const serious = (folder: string) =>
  cli(folder, ['check', '--json'])
    .json()
    .filter(({ severity }) => severity !== 'info')
    .flatMap(({ code, paths, file, line }) => (paths ?? [`${file}:${line}`]).map((place) => `${code} ${place}`))
    .sort();

function tracking(folder: string, files: Files) {
  git(
    write(folder, files),
    '--literal-pathspecs',
    'add',
    '-f',
    '--',
    ...(Array.isArray(files) ? files : Object.keys(files)),
  );
  return folder;
}

/** Holds it to all that it promises at once. */
function acceptedAll(folder: string) {
  assert.equal(cli(folder, ['check']).status, 1);
  const { status, stdout, stderr } = cli(folder, ['check', '--accept-all']);
  assert.equal(status, 0, stdout + stderr);
  const [written, after] = [read(folder, NAME), cli(folder, ['check'])];
  assert.ok(fitsSchema(parse(written)), written);
  assert.equal(after.status, 0, after.stdout);
  assert.doesNotMatch(after.stdout, /unused-accept/);
  assert.deepEqual([cli(folder, ['check', '--accept-all']).status, read(folder, NAME)], [0, written]);
  return folder;
}

describe('check --accept-all', () => {
  it('hides no later secret, tracked file or missing file', () => {
    const folder = repository(['app/a.sh', 'app/b.sh'], {
      'api/.env': SECRET,
      'app/.env.local': SECRET,
      'app/Dockerfile': 'FROM a\nCOPY a.sh /\nCOPY . /\n',
      'app/.dockerignore': '*.sh\n',
    });
    acceptedAll(tracking(folder, { '.gitignore': '*.log\n*.local\n', 'a.log': '' }));
    write(folder, {
      'web/api/.env': SECRET,
      'app/.env.prod.local': SECRET,
      'app/Dockerfile': 'FROM a\nCOPY a.sh b.sh /\nCOPY . /\n',
    });
    assert.deepEqual(serious(tracking(folder, ['b.log', 'web/a.log'])), [
      'needed-file app/b.sh',
      'secret-committed web/api/.env',
      'secret-shipped app/.env.prod.local',
      'tracked b.log',
      'tracked web/a.log',
    ]);
  });

  it('takes a tracked ignore file for itself, and not for all that its lines match', () => {
    const folder = acceptedAll(tracking(repository(), { '.gitignore': '.gitignore\n*.log\n', 'a.log': '' }));
    write(folder, { [NAME]: JSON.stringify({ accept: [{ code: 'tracked', path: '/.gitignore', exact: true }] }) });
    assert.deepEqual(serious(folder), ['tracked a.log']);
  });

  it('follows a line that moves, and hides no new one, even with the same text', () => {
    const folder = acceptedAll(repository({ '.gitignore': './a\n./b\n./b\n' }));
    write(folder, { '.gitignore': './new\n\n./a\n./b\n./b\n./a\n' });
    assert.deepEqual(serious(folder), ['dot-slash .gitignore:1', 'dot-slash .gitignore:6']);
    cli(folder, ['check', '--fix']);
    assert.match(read(folder, '.gitignore'), /^\/new\n\n\.\/a\n\.\/b\n\.\/b\n/);
  });

  it('tells apart the entries on one line of a config file', () => {
    const config = (entries: string) => ({
      'Cargo.toml': `[package]\nname = "a"\nversion = "1.0.0"\nexclude = [${entries}]\n`,
    });
    const folder = acceptedAll(repository(['src/lib.rs', 'a', 'b'], config('"./a"')));
    assert.deepEqual(serious(write(folder, config('"./b", "./a"'))), ['dot-slash Cargo.toml:4']);
  });

  it('writes paths that git takes for those files alone', () => {
    const odd = holdable([
      '[id].log',
      '*.log',
      'a?.log',
      '!a.log',
      '#a.log',
      'a\\b.log',
      'a"b.log',
      '{a,b}.log',
      ' a .log',
      'é.log',
    ]);
    const others = ['i.log', 'ab.log', 'a.log', 'sub/[id].log'];
    const folder = acceptedAll(tracking(repository({ '.gitignore': '*.log\n' }), odd));
    const rules = parse(read(folder, NAME))
      .accept.map(({ path }) => `${path}\n`)
      .join('');
    tracking(folder, others);
    assert.deepEqual(records(git(folder, 'ls-files', '-zci', '-X', `${project({ rules })}/rules`)), [...odd].sort());
    assert.deepEqual(serious(folder), others.map((path) => `tracked ${path}`).sort());
  });

  it('takes every one of many secrets, and what a garbled file has kept out of sight', () => {
    const secrets = Object.fromEntries(Array.from({ length: 70 }, (_, n) => [`s${n}/.env`, SECRET]));
    acceptedAll(repository(secrets));
    acceptedAll(repository({ '.gitignore': Buffer.from('\ufeff.env\r\n', 'utf16le'), '.env': SECRET }));
  });

  it('writes to the top of the project, keeps what is there, and leaves infos alone', () => {
    const before = '{\r\n\t// Ours.\r\n\t"exclude": ["x/"],\r\n}\r\n';
    const folder = repository({ [NAME]: before, '.gitignore': 'c\nc\n', 'web/.gitignore': './a\n' });
    const { status, json } = cli(`${folder}/web`, ['check', '--accept-all', '--json', '--fail-on', 'info']);
    assert.deepEqual([status, json().map(({ code }) => code)], [0, ['duplicate']]);
    const list = '\t"accept": [\r\n\t\t{ "code": "dot-slash", "path": "/web/.gitignore", "text": "./a" }\r\n\t],\r\n';
    assert.equal(read(folder, NAME), before.replace('\n', `\n${list}`));
  });

  it('comes after the repairs of --fix', () => {
    const folder = repository({ '.gitignore': './a\n../b\n' });
    assert.equal(cli(folder, ['check', '--fix', '--accept-all']).status, 0);
    assert.deepEqual(
      parse(read(folder, NAME)).accept.map(({ code }) => code),
      ['parent-path'],
    );
  });

  itWith(LINKS)('accepts what it cannot see of one file, and still tells when the whole check is cut short', () => {
    const outside = `${project({ rules: 'tulip\udce9\n' })}/rules`;
    const folder = acceptedAll(repository(['a/b', 'c/d'], { '.gitignore': '', '.prettierignore': { link: outside } }));
    assert.match(read(folder, NAME), /incomplete/);
    assert.doesNotMatch(read(folder, NAME), /tulip/);
    assert.equal(cli(tracking(folder, ['a/b']), ['check'], { PATH: project() }).status, 1);
  });

  const gaps: [what: string, rules: string, args: string[], env?: object][] = [
    ['a scan that stops at its limit', '', ['--max-files', '1']],
    ['a missing git', '', [], { PATH: project() }],
    ['rules that cannot be counted', 'a'.repeat(LIMITS.lineLength + 1), []],
  ];
  for (const [what, rules, args, env] of gaps) {
    it(`does not accept ${what}`, () => {
      const folder = tracking(repository({ '.gitignore': rules }), ['a/b', 'c/d']);
      const { status, stderr } = cli(folder, ['check', '--accept-all', ...args], env);
      assert.deepEqual([status, existsSync(`${folder}/${NAME}`)], [1, false]);
      assert.match(stderr, /not accepted/);
    });
  }

  it('does not accept a search for secrets that stops at its limit', () => {
    const hidden = Array.from({ length: LIMITS.suspects + 1 }, (_, n) => [`data/${n}.cfg`, 'a']);
    const folder = repository(Object.fromEntries(hidden), { '.gitignore': '*.cfg\n', Dockerfile: 'FROM a\nCOPY . /' });
    const { status, stdout } = cli(folder, ['check', '--accept-all']);
    assert.match(stdout, /not searched for secrets/);
    assert.deepEqual([status, existsSync(`${folder}/${NAME}`)], [1, false]);
  });

  it('writes nothing where all is well, into a malformed file, or past the size that can be read', () => {
    const clean = repository(['.gitignore']);
    assert.deepEqual([cli(clean, ['check', '--accept-all']).status, existsSync(`${clean}/${NAME}`)], [0, false]);
    for (const text of ['{', `{}${' '.repeat(LIMITS.buildFileBytes - 10)}`]) {
      const folder = repository({ '.gitignore': './a', [NAME]: text });
      assert.deepEqual([cli(folder, ['check', '--accept-all']).status, read(folder, NAME) === text], [2, true]);
    }
  });
});

describe('the paths of a finding in JSON', () => {
  it('are all there, from the working folder', () => {
    const logs = Array.from({ length: 120 }, (_, n) => `logs/${n}.log`);
    const folder = tracking(
      repository({ '.gitignore': '*.log\n', 'app/Dockerfile': 'FROM a\nCOPY . /', 'app/node_modules/a': '' }),
      logs,
    );
    const pathsOf = (code: string) =>
      cli(`${folder}/logs`, ['check', '--json'])
        .json()
        .find((each) => each.code === code).paths;
    assert.deepEqual(pathsOf('tracked').sort(), records(git(`${folder}/logs`, 'ls-files', '-z')));
    assert.deepEqual(pathsOf('bulky-context'), ['../app/node_modules/']);
  });
});
