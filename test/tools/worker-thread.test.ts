import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { Worker } from 'node:worker_threads';
import { LIMITS } from '../doors/core';
import { Channel, type Service } from '../doors/service';
import { gitIgnored, project, repository, ROOT } from '../support/project';

/** Counts the threads that the worker starts, and those that it ends. A thread's file must be there. */
const SPY = `const threads = require('worker_threads');
  const tally = threads.workerData?.tally;
  require('os').availableParallelism = () => 2;
  threads.Worker = class extends threads.Worker {
    constructor(file) {
      super(require.resolve(file));
      tally[0]++;
    }
    terminate() {
      tally[1]++;
      return super.terminate();
    }
  };`;

async function threadsOfCount(folders: number) {
  const files = Array.from({ length: folders }, (_, n) => [`p${n % 10}/f${n}/a.ts`, `p${n % 10}/f${n}/b.log`]);
  const root = repository(files.flat(), { '.gitignore': '*.log\n' });
  const tally = new Int32Array(new SharedArrayBuffer(8));
  const worker = new Worker(join(ROOT, 'dist/worker.js'), {
    workerData: { maxFiles: LIMITS.files, mayRunGit: false, tally },
    execArgv: ['--require', join(project({ 'spy.js': SPY }), 'spy.js')],
  });
  try {
    const service = new Channel<Service>(worker, () => ({ progress() {} })).remote;
    const report = await service.count({ file: join(root, '.gitignore'), project: root, text: '*.log\n', dirty: true });
    assert.equal(report.ignored, gitIgnored(root).length);
    return { started: tally[0], ended: tally[1] };
  } finally {
    await worker.terminate();
  }
}

describe("the second thread of the extension's worker", () => {
  it('helps with a long scan, and ends with it', async () => {
    assert.deepEqual(await threadsOfCount(1000), { started: 1, ended: 1 });
  });

  it('is spared in a small project', async () => {
    assert.deepEqual(await threadsOfCount(100), { started: 0, ended: 0 });
  });
});
