import assert from 'node:assert/strict';
import { LIMITS } from '../doors/core';
import { checkFile, count, gapsInRuns, withRun } from '../doors/features';
import { copiesOf } from '../doors/knowledge';
import { openSubject } from '../doors/workspace';
import { COSTLY_INPUTS, LEAKING_PROJECT } from '../support/costly-inputs';
import { checkedProject, counted, request, runsOf, task, workspace } from '../support/engine';
import { type Contents, findingRows, inMemory, runRows, shown } from '../support/in-memory';
import { project } from '../support/project';

const COMPOSE = 'services: {a: {build: .}}\n';
const TOO_LARGE = `\n${'#'.repeat(LIMITS.buildFileBytes)}`;
const HATCH = '[build-system]\nbuild-backend = "hatchling.build"\n[project]\nname = "a"\n';

// Work without a bound would not finish within any test's lifetime, so finishing is the assertion on speed.
describe('costly input', () => {
  for (const [name, { files, refusal }] of Object.entries(COSTLY_INPUTS)) {
    it(`${name}: ${refusal ? 'is refused, with the file and the cause' : 'gets an answer'}`, async () => {
      const problems = await checkedProject('/p', inMemory({ ...LEAKING_PROJECT, ...files() }));
      const incomplete = problems.filter(({ code }) => code === 'incomplete');
      if (!refusal) {
        assert.deepEqual(incomplete, []);
        assert.ok(problems.some(({ code, severity }) => code === 'secret-shipped' && severity !== 'info'));
        return;
      }
      const [file, cause] = refusal;
      const problem = incomplete.find(({ paths }) => paths?.includes(`/p/${file}`));
      assert.match(problem?.message ?? '', cause);
      assert.equal(problem?.severity, /^eslint\./.test(file) ? 'info' : 'warning');
    });
  }

  it('costs the same however often a project is checked', async () => {
    const steps = `      - run: npm ci${' && a'.repeat(10_000)}\n`;
    const files = { '.gitignore': '*lock*\n', 'package.json': {}, 'package-lock.json': '' };
    const shared = inMemory({ ...files, '.github/workflows/a.yml': `jobs:\n  a:\n    steps:\n${steps}` });
    for (let round = 0; round < 20; round++)
      assert.deepEqual(
        (await checkedProject('/p', shared)).map(({ code }) => code),
        ['hidden-from-clone'],
      );
  });

  it('counts a long "files" list whose entries share their folders', async () => {
    const files = Array.from({ length: 500 }, (_, n) => `src/d${n % 20}/f${n}.js`);
    const folder = project([...files, 'src/other.js'], { 'package.json': JSON.stringify({ name: 'a', files }) });
    const { lines, ignored } = await counted(folder, 'package.json');
    assert.deepEqual([ignored, lines.filter(({ removed }) => removed === 1).length], [1, files.length]);
  });

  it('refuses ignore files that are too long together, and allows more of rules that recur', async () => {
    const rules = (start: string): string => Array.from({ length: 40_000 }, (_, n) => `${start}${n}\n`).join('');
    const runsWith = (count: number, name: string, text: (folder: string) => string) =>
      runsOf(
        '/p',
        inMemory(Object.fromEntries(Array.from({ length: count }, (_, n) => [`p${n}/${name}`, text(`p${n}`)]))),
      );
    for (const name of ['.gitignore', '.dockerignore'])
      await assert.rejects(runsWith(3, name, rules), /together are over the limit of 100,000 different rules/);
    await assert.rejects(
      runsWith(13, '.dockerignore', () => rules('a')),
      /over the limit of 500,000 rules/,
    );
    assert.equal((await runsWith(3, '.dockerignore', () => rules('a'))).length, 4);
  });

  it("reads git's config if its includes go in a circle, and refuses them if they multiply", async () => {
    const including = (name: string): string => `[include]\n${`path = ${name}\n`.repeat(9)}`;
    const rules = { '.gitignore': 'A\n', a: '' };
    const circle = inMemory({ ...rules, '.git/config': `${including('config')}[core]\nignorecase = true\n` });
    assert.equal((await counted('/p', '.gitignore', {}, circle)).ignored, 1);
    const levels = Array.from({ length: 8 }, (_, n) => [`.git/c${n}`, including(`c${n + 1}`)]);
    const tree = inMemory({ ...rules, ...Object.fromEntries(levels), '.git/config': including('c0') });
    await assert.rejects(counted('/p', '.gitignore', {}, tree), /reading git's config is over the limit/);
  });

  it('refuses a project file with thousands of associations', async () => {
    const associations = Object.fromEntries(Array.from({ length: 8000 }, (_, n) => [`a${n}/*`, 'git']));
    const [{ code, message }] = await checkedProject('/p', inMemory({ '.ignorelens.json': { associations } }));
    assert.equal(code, 'bad-config');
    assert.match(message, /over the limit of 500 associations/);
  });

  it('finds an import beside a line that would make its search backtrack', async () => {
    const source = `from ${' '.repeat(90_000)}x\nfrom ${'.'.repeat(90_000)}\nimport lib.a\n`;
    const files = { '.gitignore': 'lib/\n', 'pyproject.toml': '', 'src/main.py': source, 'src/lib/a.py': 'a = 1' };
    assert.equal((await findingRows(files, 'hidden-from-clone')).length, 1);
  });

  it('builds every earlier stage where a variable hides the name of one', async () => {
    const built = async (last: string): Promise<boolean[]> => {
      const Dockerfile = `FROM x AS a\nCOPY a .\nFROM x AS b\nCOPY b .\nFROM ${last}\nCOPY c .\n`;
      const [, run] = await runsOf('/p', inMemory({ Dockerfile, 'compose.yaml': COMPOSE }));
      return copiesOf(run).map(({ isBuilt }) => isBuilt);
    };
    assert.deepEqual(await built('$X'), [true, true, true]);
    assert.deepEqual(await built('A'), [true, false, true]);
    assert.deepEqual(await built('x'), [false, false, true]);
  });

  it('finds a build in any row of a large matrix, also through a variable', async () => {
    const others = Array.from({ length: 100 }, (_, n) => `x${n}`).join();
    const job = `    strategy: {matrix: {os: [${others}], app: [${others}, api, web]}}\n    env: {APP: "\${{ matrix.app }}"}\n`;
    const files = {
      'api/Dockerfile': 'FROM a',
      'web/Dockerfile': 'FROM a',
      '.github/workflows/a.yml': `jobs:\n  a:\n${job}    steps:\n      - run: docker build $APP\n`,
    };
    assert.deepEqual(await runRows(files), [
      'Docker api api/.dockerignore .github/workflows/a.yml:6',
      'Docker web web/.dockerignore .github/workflows/a.yml:6',
    ]);
  });
});

describe('a manifest that is refused', () => {
  const manifests: Record<string, string> = {
    'package.json': '{ "name": "a", "files": ["a"] }',
    'pyproject.toml': HATCH,
    'Cargo.toml': '[package]\nname = "a"\n',
    'Chart.yaml': 'name: a\n',
    'compose.yaml': COMPOSE,
    'api.Dockerfile': 'FROM a\nCOPY . .\n',
    Makefile: 'a:\n\tdocker build .\n',
    '.devcontainer.json': '{ "dockerFile": "Dockerfile" }',
    '.github/workflows/ci.yml': 'jobs: {a: {steps: [{run: docker build .}]}}\n',
  };
  const spoilers: [string, (text: string) => Buffer, RegExp][] = [
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), /is saved as UTF-16/],
    ['UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16(), /is saved as UTF-16/],
    ['too large', (text) => Buffer.from(text.padEnd(LIMITS.manifestBytes + 1)), /over the limit of [\d,]+ bytes/],
  ];
  for (const [how, spoilt, cause] of spoilers) {
    it(`is a warning that names the cause, if it is ${how}`, async () => {
      const files = Object.entries(manifests).map(([name, text]) => [`sub/${name}`, spoilt(text)]);
      const folder = project(Object.fromEntries(files));
      const problems = await checkedProject(folder);
      assert.deepEqual(
        problems.map(({ file, code, severity }) => `${file} ${code} ${severity}`).sort(),
        files.map(([name]) => `${folder}/${name} incomplete warning`).sort(),
      );
      for (const { message } of problems) assert.match(message, cause);
    });
  }

  const cases: [string, Contents, string[]][] = [
    [
      'is reported under any name',
      { 'compose.yaml': 'include: [ops/all.yml]', 'ops/all.yml': TOO_LARGE },
      ['ops/all.yml:1 warning'],
    ],
    [
      'is reported if it says which packages a workspace has',
      { 'pnpm-workspace.yaml': TOO_LARGE, 'a/package.json': { name: 'a' } },
      ['pnpm-workspace.yaml:1 warning'],
    ],
    [
      "is reported if it holds another file's lists",
      { 'pyproject.toml': HATCH, 'hatch.toml': '[\0b\0' },
      ['pyproject.toml:1 warning'],
    ],
    ['is info in a fixture', { 'test/fixtures/compose.yaml': TOO_LARGE }, ['test/fixtures/compose.yaml:1 info']],
    ["is info if it is too large to be Cloud Foundry's", { 'manifest.yaml': TOO_LARGE }, ['manifest.yaml:1 info']],
  ];
  for (const [title, files, expected] of cases)
    it(title, async () => assert.deepEqual(await findingRows(files, 'incomplete'), expected));

  it('is named by the check and the counts of a file that its builds may read, and by the overview', async () => {
    const shared = inMemory({ '.dockerignore': '', '.prettierignore': '', 'ops/compose.yaml': COMPOSE + TOO_LARGE });
    const asked = await withRun(shared, request('/p', '.dockerignore'));
    const cause = /compose.yaml is over the limit/;
    const [problem, ...others] = await checkFile(shared, asked, {}, task);
    assert.deepEqual([shown(problem.file), problem.severity, others], ['.dockerignore', 'warning', []]);
    assert.match(problem.message, cause);
    assert.match(count(await openSubject(shared, asked)).notes.join(), cause);
    assert.match((await gapsInRuns(shared, { project: '/p' })).join(), cause);
    assert.deepEqual(await checkFile(shared, request('/p', '.prettierignore'), {}, task), []);
  });

  it('is not counted', async () => {
    const folder = project({ 'package.json': JSON.stringify({ files: Array(LIMITS.filesEntries + 1).fill('a') }) });
    await assert.rejects(counted(folder, 'package.json', {}, workspace()), /limit of 1,000 entries/);
  });
});
