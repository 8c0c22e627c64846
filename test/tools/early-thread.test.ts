import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path/posix';
import { ENV, git, gitIgnored, project, repository, ROOT, write } from '../support/project';

const SPY = `const threads = require('worker_threads');
  require('os').availableParallelism = () => Number(process.env.CORES);
  threads.Worker = class extends threads.Worker {
    constructor(file) {
      super(file);
      console.error('thread');
    }
  };`;

function repositoryOf(folders: number) {
  const names = (folder: string) => Array.from({ length: 10 }, (_, n) => `${folder}/${'long-'.repeat(12)}${n}.ts`);
  const paths = Array.from({ length: folders }, (_, n) => `p${n % 10}/f${n}`);
  const root = repository(paths.flatMap(names), { '.gitignore': '*.log\n' });
  git(root, 'add', '--all');
  write(
    root,
    paths.map((folder) => `${folder}/debug.log`),
  );
  return root;
}

describe("the thread that the command line's launcher starts", () => {
  let large: string;
  before(() => void (large = repositoryOf(250)));

  /** Checks that the list is git's, and gives what the spy has seen. */
  function listIn(cwd: string, cores: number, dist = join(ROOT, 'dist')) {
    const args = ['--require', join(project({ 'spy.js': SPY }), 'spy.js'), join(dist, 'cli.js'), 'list'];
    const env = { ...ENV, CORES: String(cores) };
    const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
    assert.equal(status, 0, stderr);
    assert.deepEqual(stdout.trim().split('\n').sort(), gitIgnored(cwd));
    return stderr.trim();
  }

  it('runs where git tracks thousands of files', () => {
    assert.equal(listIn(large, 2), 'thread');
  });

  it('is spared in a small project, and on a single core', () => {
    assert.equal(listIn(repositoryOf(30), 2), '');
    assert.equal(listIn(large, 1), '');
  });

  it('may fail', () => {
    const dist = project();
    cpSync(join(ROOT, 'dist'), dist, { recursive: true });
    write(dist, { 'lister.js': 'throw new Error("broken")' });
    assert.equal(listIn(large, 2, dist), 'thread');
  });
});
