// Where a problem stands, and which are told as one.
import assert from 'node:assert/strict';
import { relative } from 'node:path/posix';
import { checked, checkedProject, remedyFor } from '../support/engine';
import { cli, commitAll, type Files, gitIgnored, repository, write } from '../support/project';

const RULES = { '.gitignore': '# Packages\nnode_modules\n' };
const SECRETS = ['.env', 'id_rsa', 'keys/a.key'];
const BUILD = { Dockerfile: 'FROM a\nCOPY src /\nCOPY . /\n', '.dockerignore': '# Context\n.git\n', 'src/a': '' };
const accepting = (code: string, path: string) => ({
  '.ignorelens.json': JSON.stringify({ accept: [{ code, path }] }),
});
const manyKeys = (count: number) => Array.from({ length: count }, (_, index) => `keys/${index}.key`);

const placeOf = (folder: string, { file, line, isOfWholeFile = false }) =>
  relative(folder, file) + (isOfWholeFile || !line ? '' : `:${line}`);

async function placesOf(code: string, ...files: Files[]) {
  const folder = repository(...files);
  const problems = (await checkedProject(folder)).filter((problem) => problem.code === code);
  return problems.map((problem) => placeOf(folder, problem)).sort();
}

async function mend(folder: string, { remedy }) {
  const { changes } = await remedyFor(folder, remedy);
  write(folder, Object.fromEntries(changes.map(({ file, after }) => [relative(folder, file), after])));
}

describe('the place of a problem', () => {
  const BAD_JSON = { 'package.json': '{\n"name": "a",\n"x" 1\n}\n', '.npmignore': '# Tests\n' };
  const cases: [string, string, Files[], string[]][] = [
    ['the secret, where no rule is to blame', 'secret-committed', [RULES, SECRETS], SECRETS],
    [
      'a nested negation that lets it through',
      'secret-committed',
      [{ '.gitignore': '.env', 'a/.gitignore': '#\n!.env' }, ['a/.env']],
      ['a/.gitignore:2'],
    ],
    [
      'the COPY that ships them all',
      'secret-shipped',
      [BUILD, SECRETS, { '.gitignore': SECRETS.join('\n') }],
      ['Dockerfile:3'],
    ],
    ['the COPY that takes the bulk', 'bulky-context', [BUILD, ['node_modules/a']], ['Dockerfile:3']],
    [
      'no COPY that misses the bulk',
      'bulky-context',
      [{ Dockerfile: 'FROM a\nCOPY src /' }, ['src/a', 'node_modules/a']],
      ['Dockerfile'],
    ],
    ['the line of package.json that stops the tool', 'tool-fails', [BAD_JSON], ['package.json:3']],
    [
      'where YAML breaks',
      'incomplete',
      [{ 'compose.yaml': 'services:\n  a: {build: .}\n b: 2\n' }],
      ['compose.yaml:3'],
    ],
    [
      'the last line of a text that ends too soon',
      'incomplete',
      [{ 'package.json': '{\n"a": 1\n\n' }],
      ['package.json:2'],
    ],
    ['the line that is over a limit', 'cannot-count', [{ '.npmignore': '#\n{1..99999}\n' }], ['.npmignore:2']],
    [
      'the field that needs what a built-in rule leaves out',
      'needed-file',
      [{ 'package.json': '{\n"name": "a",\n"types": "a.orig"\n}', 'a.orig': '' }],
      ['package.json:3'],
    ],
    ['the whole of a UTF-16 file', 'utf16', [{ '.gitignore': Buffer.from('\ufeff# a\n', 'utf16le') }], ['.gitignore']],
    ['the first UTF-16 line', 'utf16', [{ '.gitignore': 'a\nb\0\n\0' }], ['.gitignore:2']],
    ['no comment after a byte-order mark', 'bom', [{ '.hgignore': '\ufeff# a\n' }], ['.hgignore']],
    ['the rule that a byte-order mark spoils', 'bom', [{ '.hgignore': '\ufeffa\n' }], ['.hgignore:1']],
  ];
  for (const [title, code, files, expected] of cases)
    it(`is ${title}`, async () => assert.deepEqual(await placesOf(code, ...files), expected));

  const silenced: [string, string, Files[]][] = [
    [
      'a comment in .gitignore',
      'secret-committed',
      [{ '.gitignore': '# ignorelens: disable-file secret-committed' }, SECRETS],
    ],
    [
      'a comment in .dockerignore',
      'secret-shipped',
      [BUILD, { '.dockerignore': '# ignorelens: disable-file secret-shipped' }, SECRETS],
    ],
    [
      'a comment above the first COPY',
      'secret-shipped',
      [{ Dockerfile: 'FROM a\n# ignorelens: disable-next-line secret-shipped\nCOPY src /' }, SECRETS],
    ],
    [
      'an entry for .dockerignore',
      'bulky-context',
      [BUILD, accepting('bulky-context', '.dockerignore'), ['node_modules/a']],
    ],
    ['an entry for .npmignore', 'tool-fails', [BAD_JSON, accepting('tool-fails', '.npmignore')]],
  ];
  for (const [title, code, files] of silenced)
    it(`does not keep ${title} from accepting ${code}`, async () =>
      assert.deepEqual(await placesOf(code, ...files), []));
});

describe('several secrets in one place', () => {
  it('are one problem at the end of an open .gitignore, which leads to each and mends all', async () => {
    const folder = repository(RULES, SECRETS);
    const [problem, ...others] = await checked(folder);
    assert.deepEqual([placeOf(folder, problem), others], ['.gitignore', []]);
    assert.deepEqual(
      problem.related.map((each) => placeOf(folder, each)),
      SECRETS,
    );
    for (const name of SECRETS) assert.ok(problem.message.includes(`"${name}"`), problem.message);
    await mend(folder, problem);
    assert.deepEqual(gitIgnored(folder), SECRETS);
  });

  it('lead from an open .dockerignore to the COPY too', async () => {
    const folder = repository(BUILD, SECRETS);
    const [problem] = await checked(folder, '.dockerignore');
    assert.deepEqual(
      problem.related.map((each) => placeOf(folder, each)),
      [...SECRETS, 'Dockerfile:3'],
    );
    await mend(folder, problem);
    assert.deepEqual(await checked(folder, '.dockerignore'), []);
  });

  it('stay apart where their repairs differ', async () => {
    const tracked = { 'a/.env': 'DB_PASSWORD=x7Kq9vTz2Lm4Rp8w\n', 'b/.env': 'API_TOKEN=Zp4mQ8rTx2Kv9Lw7\n' };
    const folder = write(commitAll(repository(RULES, tracked)), SECRETS);
    const names = (paths = []) => paths.map((path) => relative(folder, path)).sort();
    const rows = (await checked(folder)).map(({ untrack, remedy }) => [names(untrack), names(remedy?.paths)]);
    assert.deepEqual(rows, [
      [[], SECRETS],
      [Object.keys(tracked), []],
    ]);
  });

  it('lose only the one that is accepted', async () => {
    const folder = repository(BUILD, SECRETS, accepting('secret-shipped', 'id_rsa'));
    const [{ paths }] = await checked(folder, '.dockerignore');
    assert.deepEqual(paths, [`${folder}/.env`, `${folder}/keys/a.key`]);
  });

  it('are all mended, however many they are', async () => {
    const keys = manyKeys(300);
    const folder = repository(RULES, keys);
    await mend(folder, (await checked(folder))[0]);
    assert.deepEqual(gitIgnored(folder), keys.sort());
  });

  it('are each named in every report, which quotes no line for a whole file', () => {
    const keys = manyKeys(8);
    const folder = repository(RULES, BUILD, keys);
    const report = (format: string, ...more: string[]) => cli(folder, ['check', '--output-format', format, ...more]);
    for (const format of ['text', 'json', 'github', 'sarif']) {
      const { stdout } = report(format, '--disable', 'secret-committed');
      for (const key of keys) assert.ok(stdout.includes(key), `${key} is not in ${stdout}`);
    }
    assert.equal(report('text').stdout.match(/^ +\d+ \|.*/gm), null);
    const ofBuild = (format: string) => report(format, '--disable', 'secret-committed').stdout;
    assert.deepEqual(ofBuild('text').match(/^ +\d+ \|.*/gm), ['  3 | COPY . /']);
    assert.deepEqual(ofBuild('github').match(/[^ ]+,line=\d+/g), ['file=Dockerfile,line=3']);
    const [{ line, wholeFile }] = report('json').json();
    assert.deepEqual([line, wholeFile], [1, true]);
    const [{ locations }] = report('sarif').json().runs[0].results;
    assert.deepEqual(locations[0].physicalLocation.region, { startLine: 1, startColumn: 1, endColumn: 1 });
  });
});
