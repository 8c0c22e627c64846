import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path/posix';
import {
  carryOut,
  changeIndex,
  hiddenFiles,
  otherFiles,
  patternChoices,
  planAdd,
  planPattern,
  planStopIgnoring,
  previewPattern,
  setHidden,
  trackedAmong,
  untrack,
} from '../doors/features';
import { FORMATS } from '../doors/knowledge';
import { Git } from '../doors/workspace';
import { canName, has, holdable, itWith, LINKS, toHold } from '../support/abilities';
import { listed, request, task, workspace } from '../support/engine';
import { commitAll, ENV, git, gitIgnored, project, read, records, remove, repository, write } from '../support/project';
import { Random, randomFiles, randomRules, seeds } from '../support/random';
import { EXTENSION, npmKeeps, vsceKeeps } from '../support/real-tools';

const resources = (folder: string, paths: string[]) =>
  paths.map((path) => ({ path: join(folder, path), project: folder }));
const inside = (folder: string, ...paths: string[]) => paths.map((path) => join(folder, path));
const tracked = (folder: string) => records(git(folder, 'ls-files', '-z'));

async function add(
  folder: string,
  paths: string[],
  target: Parameters<typeof planAdd>[2] = 'gitignore',
  untracks = false,
) {
  const plan = await planAdd(workspace(), resources(folder, paths), target, {}, task);
  await carryOut(workspace(), plan.changes, untracks ? () => untrack(workspace(), plan.tracked) : undefined);
  return plan;
}

async function stopIgnoring(folder: string, paths: string[]) {
  const plan = await planStopIgnoring(workspace(), resources(folder, paths), {}, task);
  await carryOut(workspace(), plan.changes);
  return plan;
}

const ODD_PIECES = [...'ab#![]*?\\ .-{},()é日\t\n\r', '**', '[a]'];

function oddName(random: Random): string {
  const drawn = random.times(1, 5, () => random.pick(ODD_PIECES)).join('');
  const name = /^\.+$/.test(drawn) ? `a${drawn}` : drawn;
  return canName(name) ? name : oddName(random);
}

describe('adding a rule', () => {
  has(toHold(ODD_PIECES.map((piece) => `a${piece}`)), 'takes a name with any character');

  it('ignores exactly that file or folder, and Stop Ignoring undoes it', async () => {
    for (const seed of seeds(120)) {
      const random = new Random(seed);
      const [parent, name, asFolder] = [
        random.chance(50) ? `d${oddName(random)}/` : '',
        oddName(random),
        random.chance(30),
      ];
      const lookAlikes = [`${name}x`, name.trim(), name.replace(/\W/u, 'x'), 'a', 'b', 'ab'].filter(
        (other) => other !== name && !/^\.*$/.test(other) && canName(other),
      );
      const target = parent + name + (asFolder ? '/inner' : '');
      const folder = repository(
        [target, `other/${target}`, ...lookAlikes.map((other) => `${parent}${other}${asFolder ? '/inner' : ''}`)],
        { '.gitignore': '# mine\r\n*.none' },
      );
      await add(folder, [parent + name]);
      assert.deepEqual(gitIgnored(folder), [target], `seed ${seed}: ${JSON.stringify(read(folder, '.gitignore'))}`);
      assert.deepEqual((await add(folder, [parent + name])).changes, []);
      await stopIgnoring(folder, [parent + name]);
      assert.equal(read(folder, '.gitignore').trimEnd(), '# mine\r\n*.none', `seed ${seed}`);
      remove(folder);
    }
  });

  const names = holdable(['#a', '!a', '[id].tsx', '{a,b}', '+(a)', 'a b ', 'plain.js']);
  it("writes in npm's and vsce's own syntax", async () => {
    for (const [file, keeps] of [
      ['.npmignore', npmKeeps],
      ['.vscodeignore', vsceKeeps],
    ] as const) {
      const folder = project([...names, 'dir/x', 'a', 'i.tsx', 'a b', 'sub/plain.js', 'sub/dir/x'], {
        'package.json': JSON.stringify(EXTENSION),
      });
      await add(folder, [...names, 'dir'], { file: join(folder, file) });
      assert.deepEqual(await keeps(folder), ['a', 'a b', 'i.tsx', 'package.json', 'sub/dir/x', 'sub/plain.js']);
    }
  });

  it('works for every format, or says that the rule is not exact', async () => {
    for (const {
      names: [file],
    } of FORMATS) {
      const files = ['one.txt', 'folder/x/y.txt', 'other.txt', 'sub/one.txt'];
      const folder = project(files);
      const { notes } = await add(folder, ['one.txt', 'folder'], { file: join(folder, file) });
      const ignored = (await listed(folder, file)).filter((path) => files.includes(path));
      const exact = ['folder/x/y.txt', 'one.txt'];
      if (notes.length) assert.match(notes.join(), /may match other files too|has no way to name "one.txt"/, file);
      assert.deepEqual(notes.length ? ignored.slice(0, 1) : ignored, notes.length ? exact.slice(0, 1) : exact, file);
    }
  });

  it('goes to the nearest file of the right repository', async () => {
    const folder = commitAll(repository(['a/b/x', 'y'], { 'a/.gitignore': '' }));
    git(write(join(folder, 'nested'), ['z']), 'init', '-q');
    const worktree = join(project(), 'linked');
    git(folder, 'worktree', 'add', '-q', worktree);
    await add(folder, ['a/b/x', 'y', 'nested/z']);
    assert.deepEqual(
      ['a/.gitignore', '.gitignore', 'nested/.gitignore'].map((name) => read(folder, name)),
      ['/b/x\n', '/y\n', '/z\n'],
    );
    await add(write(worktree, ['new']), ['new'], 'exclude');
    assert.deepEqual(gitIgnored(worktree), ['new']);
  });

  it('gives the global file the name alone', async () => {
    const global = join(project(), 'deep/ignore');
    const folder = repository(['a/#x', 'a/out/y']);
    git(folder, 'config', 'core.excludesFile', global);
    await add(folder, ['a/#x', 'a/out'], 'global');
    assert.equal(readFileSync(global, 'utf8'), '\\#x\nout/\n');
    await stopIgnoring(folder, ['a/#x']);
    assert.deepEqual([gitIgnored(folder), readFileSync(global, 'utf8')], [['a/out/y'], '\\#x\nout/\n']);
  });

  it('writes nothing that would have no effect, and says why', async () => {
    const { changes, notes } = await add(repository(['a.log'], { '.gitignore': '!a.log' }), ['a.log'], 'exclude');
    assert.deepEqual(changes, []);
    assert.match(notes[0], /no effect: line 1 of .*gitignore/);
  });

  it('builds on unsaved text', async () => {
    const folder = repository(['a'], { '.gitignore': 'saved\n' });
    const plan = await planAdd(
      workspace(),
      resources(folder, ['a']),
      'gitignore',
      {
        [join(folder, '.gitignore')]: 'typed\n',
      },
      task,
    );
    assert.equal(plan.changes[0].after, 'typed\n/a\n');
  });

  it('knows that a new .npmignore switches .gitignore off', async () => {
    const folder = repository(['a', '.gitignore', 'package.json']);
    const choices = await otherFiles(workspace(), resources(folder, ['a'])[0]);
    assert.equal(choices.find(({ tool }) => tool === 'npm').replaces, join(folder, '.gitignore'));
  });

  it('offers patterns with their counts', async () => {
    const folder = repository(['a/x.log', 'b/x.log', 'y.log', '.gitignore']);
    const choices = await patternChoices(workspace(), request(folder), inside(folder, 'a/x.log'));
    const previews = await Promise.all(
      choices.map(async ({ lines }) => `${lines} ${await previewPattern(workspace(), request(folder), lines, task)}`),
    );
    assert.deepEqual(previews, [
      '/a/x.log ignores 1 more file',
      'x.log ignores 2 more files',
      '*.log ignores 3 more files',
    ]);
  });

  it('offers to untrack only what a rule covers', async () => {
    const folder = write(commitAll(repository(['a.log', 'b.txt', 'c.tmp'])), { '.gitignore': '!a.log\n*.tmp\n' });
    await add(folder, ['a.log', 'b.txt', 'c.tmp'], 'exclude', true);
    assert.deepEqual([tracked(folder), gitIgnored(folder)], [['a.log'], ['b.txt', 'c.tmp']]);
  });

  it('works when git refuses the repository, and says what it could not ask', async () => {
    const folder = write(commitAll(repository(['a'])), ['b']);
    const refusing = workspace({
      git: new Git({ programs: ['git'], env: { ...ENV, GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' } }),
    });
    const { changes, gateResults } = await planAdd(refusing, resources(folder, ['b']), 'gitignore', {}, task);
    assert.deepEqual([changes[0].after, gateResults[0].status], ['/b\n', 'unsure']);
    assert.match(gateResults[0].doubt, /which files it tracks/);
  });

  it('scans nothing for an exact rule', async () => {
    const [folder, shared] = [repository(['a/b', 'c']), workspace()];
    const { changes } = await planAdd(shared, resources(folder, ['a', 'c']), 'gitignore', {}, task);
    assert.deepEqual([changes[0].after, shared.scannerFor(folder).fileCount], ['/a/\n/c\n', 0]);
  });

  itWith(LINKS)('does not write through a link to a file outside the project', async () => {
    const outside = project({ rules: 'x\n' });
    const folder = repository(['a'], { '.dockerignore': { link: join(outside, 'rules') } });
    await assert.rejects(add(folder, ['a'], { file: join(folder, '.dockerignore') }), /outside the project/);
    assert.equal(read(outside, 'rules'), 'x\n');
  });

  it('names the secrets that a new, empty .npmignore would publish', async () => {
    const folder = repository(['a', '.env'], { '.gitignore': '.env\n', 'package.json': '{}' });
    const file = join(folder, '.npmignore');
    const secrets = async (copyOf?: string) =>
      (await planAdd(workspace(), resources(folder, ['a']), { file, copyOf }, {}, task)).gateResults[0].harms
        .filter(({ kind }) => kind === 'secret')
        .flatMap(({ paths }) => paths);
    assert.deepEqual([await secrets(), await secrets(join(folder, '.gitignore'))], [inside(folder, '.env'), []]);
  });

  it('passes a typed pattern through the gate', async () => {
    const folder = write(commitAll(repository(['old.log', 'gone.log'])), { '.env': '', '.gitignore': '.env\n' });
    remove(join(folder, 'gone.log'));
    const plan = (line: string) => planPattern(workspace(), request(folder), [line], [], task);
    assert.deepEqual((await plan('*.log')).tracked, inside(folder, 'old.log', 'gone.log'));
    assert.deepEqual((await plan('!.*')).gateResults[0].harms[0].paths, inside(folder, '.env'));
    assert.deepEqual((await plan('./a')).changes, []);
  });

  it('takes five thousand files', async () => {
    const names = Array.from({ length: 5000 }, (_, index) => `d${index % 7}/file ${index}.txt`);
    const folder = commitAll(repository(names, ['d0/stays']));
    await add(folder, names, 'gitignore', true);
    assert.deepEqual([gitIgnored(folder), tracked(folder)], [[...names].sort(), ['d0/stays']]);
    await stopIgnoring(folder, names);
    assert.equal(read(folder, '.gitignore'), '');
  });
});

describe('Stop Ignoring', () => {
  it('brings back that file and nothing else, through nested files and excluded parents', async () => {
    let tried = 0;
    for (const seed of seeds(120)) {
      const random = new Random(seed);
      const paths = randomFiles(random);
      const rules = () => randomRules(random, paths).join('\n');
      const folder = repository(paths, { '.gitignore': rules(), 'a/.gitignore': rules(), 'src/.gitignore': '!*.js\n' });
      const before = gitIgnored(write(folder, { '.git/info/exclude': rules() }));
      const chosen = before.filter((path) => paths.includes(path) && random.chance(15));
      const { changes } = await stopIgnoring(folder, chosen);
      assert.deepEqual(
        gitIgnored(folder),
        before.filter((path) => !chosen.includes(path)),
        `seed ${seed}: ${JSON.stringify({ chosen, changes })}`,
      );
      tried += chosen.length;
      remove(folder);
    }
    assert.ok(tried > 100);
  });

  it('keeps a general rule that matches nothing else today, and warns of the secret', async () => {
    const folder = repository(['examples/demo/.env'], { '.gitignore': '.env\n' });
    const { gateResults } = await stopIgnoring(folder, ['examples/demo/.env']);
    assert.deepEqual(gitIgnored(write(folder, ['.env'])), ['.env']);
    assert.deepEqual(
      [gateResults[0].status, gateResults[0].harms[0].paths],
      ['harmful', inside(folder, 'examples/demo/.env')],
    );
  });

  it('asks about a folder only if a secret is in it', async () => {
    const status = async (files: string[]) =>
      (await stopIgnoring(repository(files, { '.gitignore': '*.key\ndist/**\n' }), ['dist'])).gateResults[0].status;
    assert.deepEqual([await status(['dist/a', 'dist/a.key']), await status(['dist/.env'])], ['unsafe', 'harmful']);
  });

  it('hides no folder from the team for the sake of a personal rule', async () => {
    const folder = repository(['a/x', 'a/y'], { '.gitignore': '!*.md\n', '.git/info/exclude': 'a/\n' });
    const { gateResults } = await stopIgnoring(folder, ['a/x']);
    assert.deepEqual([read(folder, '.gitignore'), gitIgnored(folder)], ['!*.md\n', ['a/y']]);
    assert.equal(gateResults[0].harms[0].kind, 'freed');
  });

  const cases = [
    ['*.log\n', 'a/x.log', '*.log\n!/a/x.log\n'],
    ['a/\n', 'a/b/x', 'a/\n!/a/\n/a/*\n!/a/b/\n/a/b/*\n!/a/b/x\n'],
    ['*\n', 'a/b/x', '*\n!/a/\n!/a/b/\n!/a/b/x\n'],
    ['*\n', 'a', '*\n!/a/**\n!/a/\n'],
    ['x.log\nb\n', 'a/x.log', 'x.log\nb\n!/a/x.log\n'],
    ['a/x.log\nb\n', 'a/x.log', 'b\n'],
    ['a/\n*.key\n', 'a', 'a/\n*.key\n!/a/\n'],
    ['*.key\na/**\n', 'a', '*.key\n'],
    ['*.key\na/**\n', 'a/b', '*.key\na/**\n!/a/b/**\n/a/b/**/*.key\n!/a/b/\n'],
    ['1\n2\n3\n4\n5\n6\n**/b/**\n', 'a/b', '1\n2\n3\n4\n5\n6\n**/b/\n!/a/b/\n'],
    ['x\n', 'a/b/x', 'x\n!/a/b/x\n'],
  ];
  for (const [before, path, after] of cases) {
    it(`writes the least for ${path} under ${JSON.stringify(before)}`, async () => {
      const folder = repository(['a/x.log', 'a/b/x', 'x'], { '.gitignore': before });
      await stopIgnoring(folder, [path]);
      assert.equal(read(folder, '.gitignore'), after);
    });
  }
});

describe("git's index", () => {
  const magic = holdable(['*', ':(top)b', '[a]']);
  it('untracks literal paths, and leaves the files on disk', async () => {
    const folder = commitAll(repository(magic, ['a', 'dir/c']));
    git(write(folder, { staged: 'new', a: 'edited' }), 'add', 'staged');
    assert.equal(await untrack(workspace(), inside(folder, ...magic, 'dir', 'staged', 'unknown')), magic.length + 2);
    assert.deepEqual(tracked(folder), ['a']);
    assert.ok(inside(folder, ...magic, 'dir/c', 'staged').every((path) => existsSync(path)));
  });

  for (const [what, spoil] of Object.entries({
    edited: (folder) => write(folder, { a: 'third' }),
    deleted: (folder) => remove(join(folder, 'a')),
  })) {
    it(`never discards staged content whose file was ${what} since, and takes the rule back`, async () => {
      const folder = commitAll(repository({ a: 'first', b: '' }));
      git(write(folder, { a: 'second' }), 'add', 'a');
      spoil(folder);
      await assert.rejects(add(folder, ['a', 'b'], 'gitignore', true), /exists nowhere else/);
      assert.deepEqual(
        [git(folder, 'show', ':a'), tracked(folder), existsSync(join(folder, '.gitignore'))],
        ['second', ['a', 'b'], false],
      );
    });
  }

  it('changes nothing when the index is locked or the file is read-only', async () => {
    const folder = write(commitAll(repository(['a'], { '.gitignore': 'x\n' })), ['.git/index.lock']);
    await assert.rejects(add(folder, ['a'], 'gitignore', true), /locked/);
    remove(join(folder, '.git/index.lock'));
    chmodSync(join(folder, '.gitignore'), 0o444);
    await assert.rejects(add(folder, ['a'], 'gitignore', true), /read-only/);
    assert.deepEqual([read(folder, '.gitignore'), tracked(folder)], ['x\n', ['.gitignore', 'a']]);
  });

  it('says so when there is no git, no trust or no repository', async () => {
    const folder = commitAll(repository(['a']));
    await assert.rejects(
      untrack(workspace({ git: new Git({ programs: ['/no/git'], env: ENV }) }), inside(folder, 'a')),
      /not found/,
    );
    await assert.rejects(untrack(workspace({ git: undefined }), inside(folder, 'a')), /not trusted/);
    await assert.rejects(add(project(['a']), ['a'], 'exclude'), /not in a git repository/);
  });

  it("does not run a repository's fsmonitor program", async () => {
    const folder = commitAll(repository(['a']));
    write(folder, { '.git/monitor': `#!/bin/sh\ntouch "${folder}/ran"\n` });
    chmodSync(join(folder, '.git/monitor'), 0o755);
    git(folder, 'config', 'core.fsmonitor', join(folder, '.git/monitor'));
    assert.equal((await trackedAmong(workspace(), inside(folder, 'a'), true)).length, 1);
    await untrack(workspace(), inside(folder, 'a'));
    assert.equal(existsSync(join(folder, 'ran')), false);
    git(folder, 'status');
    assert.equal(existsSync(join(folder, 'ran')), true);
  });

  it('hides local changes, lists them and resumes', async () => {
    const folder = write(commitAll(repository(['a', 'b', 'c'])), { a: '1', b: '2' });
    await setHidden(workspace(), inside(folder, 'a'), true);
    git(folder, 'update-index', '--skip-worktree', 'b');
    assert.equal(git(folder, 'status', '--porcelain'), '');
    const hidden = await hiddenFiles(workspace(), [folder]);
    assert.deepEqual(
      hidden.map(({ assumeUnchanged, skipWorktree }) => [assumeUnchanged, skipWorktree]),
      [
        [true, false],
        [false, true],
      ],
    );
    assert.equal(await setHidden(workspace(), inside(folder, 'a', 'b', 'c'), false), 2);
    assert.equal(git(folder, 'status', '--porcelain'), ' M a\n M b\n');
  });

  it('undoes untracking and hiding, with staged content and flags as they were', async () => {
    const folder = commitAll(repository({ plain: '1', hidden: '2', 'dir/run': '3', other: '4' }));
    write(folder, { plain: 'staged', intended: '5' });
    git(folder, 'add', 'plain');
    git(folder, 'add', '-N', 'intended');
    git(folder, 'update-index', '--assume-unchanged', 'hidden');
    const state = () => git(folder, 'ls-files', '-s', '-v') + git(folder, 'status', '--porcelain');
    const [before, paths] = [state(), inside(folder, 'plain', 'hidden', 'dir', 'intended')];
    for (const change of [{ untrack: paths }, { paths, hidden: true }, { paths, hidden: false }]) {
      const { snapshot } = await changeIndex(workspace(), change);
      assert.notEqual(state(), before);
      await changeIndex(workspace(), { restore: snapshot });
      assert.equal(state(), before);
    }
  });

  it("works in a submodule's own index", async () => {
    const folder = commitAll(repository(['a']));
    git(folder, '-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', commitAll(repository(['x', 'y'])), 'sub');
    await add(folder, ['sub/x'], 'exclude', true);
    assert.deepEqual([gitIgnored(join(folder, 'sub')), tracked(join(folder, 'sub'))], [['x'], ['y']]);
  });
});
