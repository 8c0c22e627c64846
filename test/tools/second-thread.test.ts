import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path/posix';
import { ENV, gitIgnored, project, repository, ROOT, write } from '../support/project';

const SPY = `const threads = require('worker_threads');
  require('os').availableParallelism = () => Number(process.env.CORES);
  threads.Worker = class extends threads.Worker {
    constructor(file) {
      super(file);
      console.error('thread');
    }
  };`;

function repositoryOf(folders: number) {
  const paths = Array.from({ length: folders }, (_, n) => `p${n % 10}/f${n}`);
  return repository(
    paths.flatMap((folder) => [`${folder}/a.ts`, `${folder}/debug.log`]),
    { '.gitignore': '*.log\n' },
  );
}

describe("the command line's second thread", () => {
  let large: string;
  before(() => void (large = repositoryOf(400)));

  /** Checks that the list is git's, and gives what the spy has seen. */
  function listIn(cwd: string, cores: number, dist = join(ROOT, 'dist')) {
    const args = ['--require', join(project({ 'spy.js': SPY }), 'spy.js'), join(dist, 'cli.js'), 'list'];
    const env = { ...ENV, CORES: String(cores) };
    const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
    assert.equal(status, 0, stderr);
    assert.deepEqual(stdout.trim().split('\n').sort(), gitIgnored(cwd));
    return stderr.trim();
  }

  it('runs where there are hundreds of folders', () => {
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
