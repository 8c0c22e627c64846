import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path/posix';
import { carryOut, mayNeedRules, planAdd, planRenames } from '../doors/features';
import { FORMATS } from '../doors/knowledge';
import { disk } from '../doors/workspace';
import { itWith, LINKS, toHold } from '../support/abilities';
import { listed, task, workspace } from '../support/engine';
import { commitAll, type Files, git, gitIgnored, project, read, remove, repository, write } from '../support/project';
import { Random, randomFiles, randomRules, seeds } from '../support/random';
import { eslintIgnores, EXTENSION, npmKeeps, PACKAGE, prettierIgnores, vsceKeeps } from '../support/real-tools';
import { carried, checkRandomMove, gestureOf, rename, renamed, takeOffer } from '../support/renames';

const harmsOf = (plan) => plan.gateResults.flatMap(({ harms }) => harms.map(({ kind }) => kind));
const exposed = (folder: string, plan) =>
  plan.exposures.map(({ tool, paths }) => `${tool}: ${paths.map((path) => relative(folder, path)).join(' ')}`);

describe("git's rules follow a rename", () => {
  // prettier-ignore
  const cases: [string, string, string[], string, string, string | undefined][] = [
    ['an anchored file', '/notes.txt\n', ['notes.txt'], 'notes.txt', 'todo.txt', '/todo.txt\n'],
    ['a name that nothing else has', 'notes.txt\n', ['a/notes.txt'], 'a/notes.txt', 'a/todo.txt', 'todo.txt\n'],
    ['a name that others have', 'notes.txt\n#\n', ['notes.txt', 'a/notes.txt'], 'notes.txt', 'todo.txt', 'notes.txt\n/todo.txt\n#\n'],
    ['a name that only dependencies share', 'node_modules\nout/\n', ['out/a', 'node_modules/out/a'], 'out', 'gen', 'node_modules\ngen/\n'],
    ['a new name that others have', 'notes.txt\n', ['notes.txt', 'a/todo.txt'], 'notes.txt', 'todo.txt', '/todo.txt\n'],
    ['a path that would lose its anchor', 'a/x.txt\n', ['a/x.txt', 'b/x.txt'], 'a/x.txt', 'x.txt', '/x.txt\n'],
    ['a folder as a prefix', 'old/*.log\n!old/keep.log\nolder/*.log\n', ['old/a.log', 'old/keep.log', 'old/a.c'], 'old', 'src/new', 'src/new/*.log\n!src/new/keep.log\nolder/*.log\n'],
    ['a prefix that matches nothing yet', 'old/**/*.log\n', ['old/a.c'], 'old', 'new', 'new/**/*.log\n'],
    ['a negation', '*.log\n!keep.log\n', ['a.log', 'keep.log'], 'keep.log', 'saved.log', '*.log\n!saved.log\n'],
    ['an allow-list', '/*\n!/.gitignore\n!/old/\n', ['a', 'old/a'], 'old', 'new', '/*\n!/.gitignore\n!/new/\n'],
    ['a glob that no longer matches', '.env*\n', ['.env'], '.env', 'env.txt', '.env*\n/env.txt\n'],
    ['a glob for a folder', 'tmp*/\n', ['tmp1/a/b', 'tmp1/c'], 'tmp1', 'one', 'tmp*/\n/one/\n'],
    ['a glob on the way', 'apps/*/gen/*.js\n', ['apps/a/gen/x.js', 'apps/a/gen/y.js', 'apps/a/z.js'], 'apps/a', 'a', 'apps/*/gen/*.js\n/a/gen/*.js\n'],
    ['a file out of an ignored folder', 'private/\n', ['private/a', 'private/b'], 'private/a', 'a', 'private/\n/a\n'],
    ['odd names', '/\\[id\\].txt\n', ['[id].txt'], '[id].txt', '#[x]*.txt ', '/#\\[x\\]\\*.txt\\ \n'],
    ['a BOM, CRLF and no last line end', '\ufeff/a\r\n# note\r\n/z', ['a'], 'a', 'b', '\ufeff/b\r\n# note\r\n/z'],
    ["a secret's rule, which stays", '/.env\n', ['.env'], '.env', 'local.txt', '/.env\n/local.txt\n'],
    ['a name that tools make again', 'node_modules/\n', ['node_modules/a/b'], 'node_modules', 'old', 'node_modules/\n/old/\n'],
    ['a rule that another makes spare', '.env*\n/env.txt\n', ['env.txt'], 'env.txt', '.env', '.env*\n'],
    ['nothing for an ordinary file', '*.log\n/a.txt\n', ['b.txt'], 'b.txt', 'c.txt', undefined],
    ['nothing where the glob still matches', '*.log\n', ['a.log', 'old/b.log'], 'old', 'new', undefined],
    ['nothing where the name is the same', 'notes.txt\n', ['notes.txt'], 'notes.txt', 'a/notes.txt', undefined],
    ['nothing for a move into an ignored folder', '/a\ntmp/\n', ['a'], 'a', 'tmp/a', undefined],
    ['nothing for a negation that could not work there', '*.log\n!/a.log\ntmp/\n', ['a.log'], 'a.log', 'tmp/a.log', undefined],
    ['nothing for a file that becomes ignored', '*.log\n', ['a.txt'], 'a.txt', 'a.log', undefined],
    ["nothing for a folder's rule and a file", 'a/\n', ['a'], 'a', 'b', undefined],
    ['nothing for a folder whose files stay ignored', '*.pyc\n__py*/\n', ['__pycache__/a.pyc'], '__pycache__', 'b', undefined],
    ['nothing for the ignore file itself', '/a\n', ['a'], '.gitignore', 'gitignore.txt', undefined],
  ];
  for (const [title, rules, files, from, to, expected] of cases) {
    itWith(toHold(files, [to]))(title, async () => {
      const folder = repository(files, { '.gitignore': rules });
      const before = gitIgnored(folder);
      const plan = await renamed(folder, [from, to]);
      if (expected === undefined) return assert.equal(plan, undefined);
      assert.equal(read(folder, '.gitignore'), expected);
      assert.deepEqual(gitIgnored(folder), before.map((path) => carried(path, from, to)).sort());
      assert.deepEqual(harmsOf(plan), []);
    });
  }

  it('makes one plan of several renames, and names what leaks', async () => {
    const folder = repository(['a', 'b', 'x.log', 'plain'], { '.gitignore': '/a\n/b\n*.log\n' });
    const plan = await renamed(folder, ['a', 'd/a'], ['b', 'd/b'], ['x.log', 'x'], ['plain', 'd/plain']);
    assert.deepEqual(exposed(folder, plan), ['Git: d/a d/b x']);
    assert.equal(read(folder, '.gitignore'), '/d/a\n/d/b\n*.log\n/x\n');
  });

  it('follows a chain, a swap and a rename that is taken back', async () => {
    const folder = repository(['old/a', 'old/b', 'x', 'y'], { '.gitignore': '/old/a\n/x\n' });
    assert.equal(await renamed(folder, ['x', 'z'], ['z', 'x']), undefined);
    await renamed(folder, ['old', 'new'], ['new/a', 'new/c'], ['x', 't'], ['y', 'x'], ['t', 'y']);
    assert.deepEqual([read(folder, '.gitignore'), gitIgnored(folder)], ['/new/c\n/y\n', ['new/c', 'y']]);
  });

  it('takes a rule to the .gitignore of the new folder', async () => {
    const folder = repository(['a/x', 'a/sub/1.tmp', 'a/sub/deep/2.tmp', 'a/sub/3.c', 'b/4.tmp'], {
      'a/.gitignore': '/x\n*.tmp\n',
      'b/.gitignore': '*.o\n',
    });
    await renamed(folder, ['a/x', 'b/x'], ['a/sub', 'b/sub']);
    assert.deepEqual(gitIgnored(folder), ['b/sub/1.tmp', 'b/sub/deep/2.tmp', 'b/x']);
    assert.deepEqual(
      [read(folder, 'a/.gitignore'), read(folder, 'b/.gitignore')],
      ['*.tmp\n', '*.o\n/x\n/sub/**/*.tmp\n'],
    );
  });

  it('leaves a .gitignore alone that moves with its folder', async () => {
    const folder = repository(['a/a', 'a/x'], { 'a/.gitignore': '/x\na\n' });
    assert.equal(await renamed(folder, ['a', 'b/c']), undefined);
  });

  it('follows a file into another repository', async () => {
    const folder = repository(['x', 'inner/'], { '.gitignore': '/x\n' });
    git(join(folder, 'inner'), 'init', '-q', '--template=');
    await renamed(folder, ['x', 'inner/x']);
    assert.deepEqual([read(folder, '.gitignore'), gitIgnored(join(folder, 'inner'))], ['', ['x']]);
  });

  it('keeps personal rules personal, and never edits the global file', async () => {
    const outside = project({ ignore: 'mine.txt\n' });
    const folder = write(repository(['mine.txt', 'a']), { '.git/info/exclude': '/a\n' });
    git(folder, 'config', 'core.excludesFile', join(outside, 'ignore'));
    await renamed(folder, ['mine.txt', 'ours.txt'], ['a', 'b']);
    assert.deepEqual(gitIgnored(folder), ['b', 'ours.txt']);
    assert.deepEqual([read(outside, 'ignore'), existsSync(join(folder, '.gitignore'))], ['mine.txt\n', false]);
  });

  it('does not hide a tracked file unasked', async () => {
    const folder = commitAll(repository(['a.cfg', 'b.log', 'logs/.keep']));
    write(folder, { '.gitignore': '/a.cfg\n*.log\n/logs/\n', 'logs/x': '' });
    assert.equal(await renamed(folder, ['a.cfg', 'c.cfg'], ['b.log', 'b.txt']), undefined);
    assert.deepEqual(harmsOf(await renamed(folder, ['logs', 'out'])), ['tracked']);
  });

  it('says nothing of a file that goes back, unless it is named like a secret', async () => {
    const folder = repository(['a.txt', '.env'], { '.gitignore': 'tmp/\n' });
    const back = (name: string) => ({
      ...gestureOf(folder),
      renames: [{ from: join(folder, 'tmp', name), to: join(folder, name), isReturn: true }],
    });
    assert.equal(await planRenames(workspace(), back('a.txt'), task), undefined);
    assert.deepEqual(exposed(folder, await planRenames(workspace(), back('.env'), task)), ['Git: .env']);
  });

  it('starts from unsaved text', async () => {
    const folder = repository(['b'], { '.gitignore': '' });
    const gesture = { ...gestureOf(folder, ['a', 'b']), unsaved: { [join(folder, '.gitignore')]: '#\n/a\n' } };
    const [{ before, after }] = (await planRenames(workspace(), gesture, task)).changes;
    assert.deepEqual([before, after], ['#\n/a\n', '#\n/b\n']);
  });

  itWith(LINKS)('warns of a leak that it cannot mend', async () => {
    const outside = project({ rules: '/a\n' });
    const folder = repository({
      a: '',
      Dockerfile: 'FROM scratch\n',
      '.dockerignore': { link: join(outside, 'rules') },
    });
    const plan = await renamed(folder, ['a', 'b']);
    assert.deepEqual([exposed(folder, plan), plan.changes, read(outside, 'rules')], [['Docker: b'], [], '/a\n']);
  });

  it('does not go through a folder whose rename is harmless', async () => {
    const folder = repository(
      Array.from({ length: 400 }, (_, index) => `lib/${index}/a.js`),
      {
        '.gitignore': '*.log\n/dist\n**/gen/*.js\n',
        '.dockerignore': '**/*.log\ndist\n',
        'package.json': JSON.stringify(PACKAGE),
        '.npmignore': '*.log\n',
      },
    );
    const entered = [];
    const shared = workspace({ fs: { ...disk, list: (path) => (entered.push(path), disk.list(path)) } });
    assert.equal(await mayNeedRules(shared, gestureOf(folder, ['src', 'lib']), task), false);
    assert.ok(entered.length < 250, `${entered.length} folders were listed`);
  });

  it('leaves no ignored file committable, and hides no other unasked, under random rules', async () => {
    for (const seed of seeds(100)) {
      const random = new Random(seed);
      const files = randomFiles(random);
      const folders = [...new Set(files.map(dirname))];
      const ruleFiles: Files = {};
      for (const base of ['.', random.pick(folders), random.pick(folders)]) {
        const inside = files.flatMap((path) => (relative(base, path).startsWith('..') ? [] : relative(base, path)));
        ruleFiles[join(base, '.gitignore')] = `${randomRules(random, inside).join('\n')}\n`;
      }
      const folder = repository(files, ruleFiles);
      await checkRandomMove(random, folder, files, gitIgnored, `seed ${seed}: ${JSON.stringify(ruleFiles)}`);
      remove(folder);
    }
  });
});

describe("other tools' rules follow a rename", () => {
  const manifest = (more = {}) => ({ 'package.json': JSON.stringify({ ...PACKAGE, ...more }) });

  it('writes each file in its own syntax', async () => {
    const folder = repository(['old/a.log', 'old/b.js', 'draft.md'], {
      'package.json': JSON.stringify(EXTENSION),
      '.gitignore': 'old/*.log\n',
      '.npmignore': 'old/*.log\n/draft.md\n',
      '.vscodeignore': '.*\nold/**\ndraft.*\n',
      '.prettierignore': '/old\n',
    });
    const plan = await renamed(folder, ['old', '{a,b}'], ['draft.md', '+(x).md']);
    assert.equal(plan.changes.length, 4);
    assert.deepEqual(gitIgnored(folder), ['{a,b}/a.log']);
    assert.deepEqual(await vsceKeeps(folder), ['package.json']);
    assert.deepEqual(await prettierIgnores(folder, ['{a,b}/b.js']), ['{a,b}/b.js']);
    assert.deepEqual(
      (await npmKeeps(folder)).filter((path) => !path.startsWith('.')),
      ['package.json', '{a,b}/b.js'],
    );
  });

  it('mends npm through the .gitignore that it falls back on', async () => {
    const folder = repository(['.env'], manifest({ publishConfig: { access: 'public' } }), { '.gitignore': '.env*\n' });
    const plan = await renamed(folder, ['.env', 'env.txt']);
    assert.deepEqual(exposed(folder, plan), ['Git: env.txt', 'npm: env.txt']);
    assert.deepEqual([plan.changes.length, await npmKeeps(folder)], [1, ['package.json']]);
  });

  it('updates "files" in package.json', async () => {
    const folder = repository(
      ['lib/a.js', 'lib/a.test.js', 'src/b.js'],
      manifest({ files: ['lib', '!lib/*.test.js'] }),
    );
    assert.deepEqual(harmsOf(await renamed(folder, ['lib', 'out'])), []);
    assert.deepEqual(JSON.parse(read(folder, 'package.json')).files, ['out', '!out/*.test.js']);
    assert.deepEqual(await npmKeeps(folder), ['out/a.js', 'package.json']);
  });

  it('lets committed source move into a listed folder, but not a secret', async () => {
    const folder = repository(['lib/a.js', 'src/b.js', '.env'], manifest({ files: ['lib'] }), { '.gitignore': '.env' });
    assert.equal(await renamed(commitAll(folder), ['src/b.js', 'lib/b.js']), undefined);
    await renamed(folder, ['.env', 'lib/.env']);
    assert.deepEqual(await npmKeeps(folder), ['lib/a.js', 'lib/b.js', 'package.json']);
  });

  it('follows what .vscodeignore lets in', async () => {
    const folder = project(['media/a.png', 'src/a.ts'], manifest(EXTENSION), { '.vscodeignore': '**\n!media/**\n' });
    assert.deepEqual(harmsOf(await renamed(folder, ['media', 'assets'])), []);
    assert.deepEqual(await vsceKeeps(folder), ['assets/a.png', 'package.json']);
  });

  it("updates ESLint's config", async () => {
    const folder = repository(['gen/a.js'], { 'eslint.config.mjs': "export default [{ ignores: ['gen/**'] }, {}];\n" });
    await renamed(folder, ['gen', 'made']);
    assert.deepEqual(await eslintIgnores(folder, ['made/a.js', 'gen/a.js']), ['made/a.js']);
  });

  it('finds the rules of a Dockerfile in another folder', async () => {
    const folder = repository(['data/a'], {
      'compose.yaml': 'services:\n  a:\n    build: { context: ., dockerfile: docker/Dockerfile }\n',
      'docker/Dockerfile': 'FROM scratch\nCOPY . .\n',
      'docker/Dockerfile.dockerignore': 'data\n',
    });
    await renamed(folder, ['data', 'dumps']);
    assert.equal(read(folder, 'docker/Dockerfile.dockerignore'), 'dumps\n');
  });

  it('updates the files that the project file gives a format', async () => {
    const folder = repository(['web/data/a', 'web/b'], {
      '.ignorelens.json': '{ "associations": { "*.rules": "docker", "skipped": "git" } }',
      'web/image.rules': 'data\n',
      'web/notes.txt': 'data\n',
      'web/Node.gitignore': '/data\n',
      skipped: '/web/data/\n/web/b\n',
    });
    const plan = await renamed(commitAll(folder), ['web/data', 'web/dumps'], ['web/b', 'web/c']);
    assert.deepEqual([exposed(folder, plan), harmsOf(plan)], [['Docker: web/dumps'], []]);
    assert.deepEqual(
      ['web/image.rules', 'skipped', 'web/notes.txt', 'web/Node.gitignore'].map((file) => read(folder, file)),
      ['dumps\n', '/web/dumps/\n/web/c\n', 'data\n', '/data\n'],
    );
  });

  it("updates the files that the editor gives a format, and git's own once", async () => {
    const files = ['a.list', 'exact', 'picked', '.gitignore'];
    const folder = repository(['x'], Object.fromEntries([...files, 'other'].map((file) => [file, '/x\n'])));
    const formats = {
      chosen: { [join(folder, 'picked')]: 'prettier' },
      associations: { [folder]: { '*.list': 'git', [join(folder, 'exact')]: 'git', other: 'no such format' } },
    };
    await takeOffer({ ...rename(folder, ['x', 'y']), formats });
    for (const file of files) assert.equal(read(folder, file), '/y\n', file);
    assert.equal(read(folder, 'other'), '/x\n');
  });

  itWith(LINKS)('changes a file once that two tools read through a link', async () => {
    const folder = repository({ a: '', '.gitignore': '/a\n', '.dockerignore': { link: '.gitignore' } });
    await renamed(folder, ['a', 'b']);
    assert.equal(read(folder, '.dockerignore'), '/b\n');
  });

  it("rewrites each format's own rule for a file and for a folder", async () => {
    for (const {
      names: [file],
    } of FORMATS) {
      const folder = project(['one.txt', 'was/x/y.txt', 'other.txt'], { 'package.json': JSON.stringify(EXTENSION) });
      const resources = ['one.txt', 'was'].map((path) => ({ path: join(folder, path), project: folder }));
      await carryOut(
        workspace(),
        (await planAdd(workspace(), resources, { file: join(folder, file) }, {}, task)).changes,
      );
      const before = await listed(folder, file);
      await renamed(folder, ['one.txt', 'two.txt'], ['was', 'new']);
      const expected = before.map((path) => path.replace('one.', 'two.').replace('was/', 'new/')).sort();
      assert.deepEqual(await listed(folder, file), expected, `${file}: ${read(folder, file)}`);
      assert.doesNotMatch(read(folder, file), /one|was/, file);
    }
  });
});
