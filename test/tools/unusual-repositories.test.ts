import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, renameSync } from 'node:fs';
import { fromNative } from '../doors/core';
import { untrack } from '../doors/features';
import { itWith, LINKS, POSIX } from '../support/abilities';
import { checked, counted, workspace } from '../support/engine';
import {
  cli,
  commitAll,
  ENV,
  git,
  gitIgnored,
  project,
  read,
  records,
  repository,
  ROOT,
  write,
} from '../support/project';

const codesOf = (result: ReturnType<typeof cli>) => result.json().map(({ code }) => code);
const ignoredIn = (folder: string, env = {}) => records(cli(folder, ['list', '-z'], env).stdout);
const tracked = (folder: string) => records(git(folder, 'ls-files', '-z'));

describe('in a hook', () => {
  /** The hook checks `where`, and notes the report. */
  function withHook(folder: string, where = '.') {
    const [node, notes] = [fromNative(process.execPath), project()];
    const script = `#!/bin/sh\ncd "${where}" && "${node}" "${ROOT}/dist/cli.js" check --json > "${notes}/report"\nexit 0\n`;
    chmodSync(`${write(notes, { 'pre-commit': script })}/pre-commit`, 0o755);
    return (...args: string[]) => {
      git(folder, '-c', `core.hooksPath=${notes}`, 'commit', '-q', '-m', 'test', ...args);
      return JSON.parse(read(notes, 'report')).map(({ code }) => code);
    };
  }

  function withStagedLog(folder = commitAll(repository({ '.gitignore': '*.log\n', 'a.txt': '' }))) {
    git(write(folder, { 'a.txt': 'new', 'debug.log': '' }), 'add', '-f', 'debug.log');
    return folder;
  }

  it('judges what is being committed, not all that is staged', () => {
    const folder = withStagedLog();
    const commit = withHook(folder);
    assert.deepEqual([commit('a.txt'), git(folder, 'ls-tree', '--name-only', 'HEAD')], [[], '.gitignore\na.txt\n']);
    assert.deepEqual(commit(), ['tracked']);
  });

  it('does so in a linked worktree, and from a subfolder', () => {
    const [main, linked] = [commitAll(repository({ '.gitignore': '*.log\n', 'a.txt': '', 'sub/b': '' })), project()];
    git(main, 'worktree', 'add', '-q', linked);
    const commit = withHook(withStagedLog(linked), 'sub');
    assert.deepEqual([commit('a.txt'), commit()], [[], ['tracked']]);
  });

  it("never judges another repository by the hook's index", () => {
    const other = withStagedLog();
    assert.deepEqual(withHook(withStagedLog(), other)('a.txt'), ['tracked']);
  });
});

describe('a work tree that GIT_DIR and GIT_WORK_TREE name', () => {
  it('has the exclude file, the settings and the index of its git directory', () => {
    const [gitDir, folder] = [project(), project(['sub/A.LOG', 'b.tmp', 'kept.log', 'c'], { '.gitignore': '*.log\n' })];
    git(gitDir, 'init', '-q', '--bare', '--template=');
    git(write(gitDir, { 'info/exclude': '*.tmp\n' }), 'config', 'core.ignorecase', 'true');
    const env = { GIT_DIR: gitDir, GIT_WORK_TREE: folder };
    const inTree = (...args: string[]) =>
      execFileSync('git', args, { cwd: folder, env: { ...ENV, ...env }, encoding: 'utf8' });
    inTree('add', '-f', 'kept.log');
    assert.deepEqual(ignoredIn(folder, env), records(inTree('ls-files', '-zoi', '--exclude-standard')));
    assert.equal(cli(`${folder}/sub`, ['why', '--json', '../kept.log'], env).json()[0].tracked, true);
  });
});

describe('a sparse checkout', () => {
  function sparse(...patterns: string[]) {
    const rules = {
      '.gitignore': '*.tmp\n',
      'out/.gitignore': '*.o\n!keep.tmp\nid_rsa\n',
      'src/.gitignore': '*.bak\n',
    };
    const folder = commitAll(repository(rules));
    git(folder, 'sparse-checkout', 'set', ...patterns);
    assert.equal(existsSync(`${folder}/out/.gitignore`), false);
    return write(folder, ['out/a.o', 'out/keep.tmp', 'out/id_rsa', 'src/b.tmp', 'src/c.o']);
  }

  it('obeys a .gitignore that is off the disk, and so warns of no secret that it hides', () => {
    const folder = sparse('--cone', '--sparse-index', 'src');
    assert.deepEqual(ignoredIn(folder), gitIgnored(folder));
    assert.deepEqual(codesOf(cli(folder, ['check', '--json'])), []);
  });

  it("does so for the top's file too", async () => {
    const folder = sparse('--no-cone', '/src/');
    const answers = cli(folder, ['why', '--json', 'src/b.tmp', 'out/a.o', 'out/keep.tmp', 'src/c.o']).json();
    assert.deepEqual(
      answers.map(({ ignored }) => ignored),
      answers.map(({ path }) => gitIgnored(folder).includes(path)),
    );
    assert.equal((await counted(folder, 'src/.gitignore')).ignored, 1);
    assert.deepEqual(codesOf(cli(folder, ['check', '--json', '--fix'])), []);
    assert.equal(existsSync(`${folder}/.gitignore`), false);
  });

  it('calls the counts approximate without git', async () => {
    const { notes } = await counted(sparse('--no-cone', '/src/'), 'src/.gitignore', {}, workspace({ git: undefined }));
    assert.match(notes.join(), /sparse checkout/);
  });

  it('fetches nothing into a partial clone, and says what it lacks', () => {
    const [origin, folder] = [commitAll(repository({ '.gitignore': '', 'out/.gitignore': '*.o\n' })), project()];
    git(origin, 'config', 'uploadpack.allowFilter', 'true');
    git(folder, 'clone', '-q', '--sparse', '--filter=blob:none', '--no-local', origin, '.');
    const missing = () => git(folder, 'rev-list', '--objects', '--missing=print', 'HEAD').match(/^\?/gm)?.length;
    const { stderr } = cli(write(folder, ['out/a.o']), ['list']);
    assert.match(stderr, /out\/\.gitignore is neither on disk nor in this partial clone/);
    assert.equal(missing(), 1);
  });
});

describe('after a rename that changed only the case, with core.ignorecase', () => {
  function renamed() {
    const folder = commitAll(repository(['Logs/Debug.log', 'kept']));
    git(folder, 'config', 'core.ignorecase', 'true');
    renameSync(`${folder}/Logs/Debug.log`, `${folder}/Logs/debug.log`);
    renameSync(`${folder}/Logs`, `${folder}/logs`);
    return write(folder, { '.gitignore': '*.log\n' });
  }

  it('the tracked file is untracked by its quick fix, and by its folder', async () => {
    const [first, second] = [renamed(), renamed()];
    const [problem] = await checked(first);
    assert.deepEqual([await untrack(workspace(), problem.untrack), tracked(first)], [1, ['kept']]);
    assert.deepEqual([await untrack(workspace(), [`${second}/logs`]), tracked(second)], [1, ['kept']]);
  });
});

describe('a path through a link', () => {
  function linked() {
    const folder = repository(['app/id_rsa', 'app/dist/o.js'], {
      '.gitignore': 'id_rsa\n',
      'app/.gitignore': 'dist\n',
    });
    return { folder, outside: project({ open: { link: `${folder}/app` }, top: { link: folder } }) };
  }

  itWith(LINKS)('leads into the repository, and is shown as it was typed', () => {
    const { folder, outside } = linked();
    const [answer] = cli(outside, ['why', '--json', '--root', 'open', 'open/dist/o.js']).json();
    assert.deepEqual([answer.ignored, answer.source], [true, 'open/.gitignore']);
    assert.equal(cli(folder, ['why', '--json', `${outside}/top/app/id_rsa`]).json()[0].source, '.gitignore');
    const asRoot = (root: string) => codesOf(cli(outside, ['check', '--json', '--root', root]));
    assert.deepEqual(asRoot('open'), asRoot(`${folder}/app`));
  });

  itWith(LINKS)('reaches the global file as what it is', () => {
    const home = project({ '.gitconfig': '[core]\nexcludesFile = ~/rules', rules: '*.log' });
    const HOME = `${project({ me: { link: home } })}/me`;
    const folder = repository(['a.log']);
    for (const typed of [HOME, home]) assert.equal(cli(folder, ['list', `${typed}/rules`], { HOME }).stdout, 'a.log\n');
  });
});

describe('a program called git that the repository holds', () => {
  itWith(POSIX)('is not run, though PATH names the working folder', () => {
    const folder = write(commitAll(repository(['a.log'])), { '.gitignore': '*.log\n', git: '#!/bin/sh\n: > ran\n' });
    chmodSync(`${folder}/git`, 0o755);
    const env = { PATH: `:.:${ENV.PATH}` };
    assert.deepEqual(
      [codesOf(cli(folder, ['check', '--json'], env)), existsSync(`${folder}/ran`)],
      [['tracked'], false],
    );
    spawnSync('git', [], { cwd: folder, env });
    assert.equal(existsSync(`${folder}/ran`), true);
  });
});
