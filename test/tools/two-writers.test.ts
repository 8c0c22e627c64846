// The first writer is stopped between its look at the file and its write, where the second could undo its work.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path/posix';
import { Worker } from 'node:worker_threads';
import { LIMITS } from '../doors/core';
import { Channel, type Service } from '../doors/service';
import { itWith, LINKS } from '../support/abilities';
import { cli, ENV, project, read, repository, ROOT } from '../support/project';

/** Tells when the process finds a lock taken. With PAUSE, it stops before its first rename until it gets a message. */
const SPY = `const fs = require('fs');
  const { mkdir, promises: { rename } } = fs;
  fs.mkdir = (path, done) => mkdir(path, (error) => {
    if (error?.code === 'EEXIST') process.send('waits');
    done(error);
  });
  fs.promises.rename = async (...args) => {
    fs.promises.rename = rename;
    if (process.env.PAUSE) await new Promise((resume) => process.once('message', resume).send('paused'));
    return rename(...args);
  };`;

const BEFORE = './a\n';
const sample = (more = {}) =>
  repository(['node_modules/a.js'], { '.gitignore': BEFORE, 'package.json': '{}', ...more });
const inTemporary = (folder: string) => ({ TMPDIR: folder, TEMP: folder });

function started(cwd: string, args: string[], env: object) {
  const execArgv = ['--require', join(project({ 'spy.js': SPY }), 'spy.js')];
  const child = fork(join(ROOT, 'dist/cli.js'), args, {
    cwd,
    env: { ...ENV, ...env },
    execArgv,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const status: Promise<number> = once(child, 'exit').then(([code]) => code);
  return { child, status, stops: Promise.race([once(child, 'message').then(([word]) => word), status]) };
}

async function paused(cwd: string, args: string[], temporary: string) {
  const writer = started(cwd, args, { ...inTemporary(temporary), PAUSE: '1' });
  assert.equal(await writer.stops, 'paused');
  return writer;
}

describe('two writers of one file', () => {
  const [FIX, SUGGEST, ACCEPT] = [
    ['check', '--fix', '--fail-on', 'never'],
    ['suggest', '--write'],
    ['check', '--accept-all'],
  ];
  const races: [first: string[], second: string[], file: string, ofFirst: RegExp][] = [
    [FIX, SUGGEST, '.gitignore', /^\/a$/m],
    [SUGGEST, FIX, '.gitignore', /node_modules/],
    [ACCEPT, [...ACCEPT, 'web/.gitignore'], '.ignorelens.json', /"\.\/a"/],
  ];
  for (const [first, second, file, ofFirst] of races) {
    it(`take turns: ${second.join(' ')} is refused after ${first.join(' ')}`, async () => {
      const [folder, temporary] = [sample(first === ACCEPT ? { 'web/.gitignore': './b' } : {}), project()];
      const names = new Set([...readdirSync(folder), file]);
      const one = await paused(folder, first, temporary);
      const other = started(folder, second, inTemporary(temporary));
      await other.stops;
      one.child.send('resume');
      assert.deepEqual([await one.status, await other.status], [0, 2]);
      assert.match(read(folder, file), ofFirst);
      assert.deepEqual([new Set(readdirSync(folder)), readdirSync(temporary)], [names, []]);
    });
  }

  itWith(LINKS)("take turns if one is the editor's worker, and reaches the file through a link", async () => {
    const [folder, temporary] = [sample({ '.prettierignore': { link: '.gitignore' } }), project()];
    const one = await paused(folder, SUGGEST, temporary);
    const spy = join(project({ 'spy.js': `process.send = () => console.log('waits');${SPY}` }), 'spy.js');
    const worker = new Worker(join(ROOT, 'dist/worker.js'), {
      workerData: { maxFiles: LIMITS.files, mayRunGit: false },
      env: { ...ENV, ...inTemporary(temporary) },
      execArgv: ['--require', spy],
      stdout: true,
    });
    try {
      const service = new Channel<Service>(worker, () => ({ progress() {}, stale() {}, settled() {} })).remote;
      const written = service.carryOut([{ file: join(folder, '.prettierignore'), before: BEFORE, after: 'b\n' }]);
      await Promise.race([once(worker.stdout, 'data'), written]);
      one.child.send('resume');
      await assert.rejects(written, /changed in the meantime/);
      assert.equal(await one.status, 0);
      assert.match(read(folder, '.gitignore'), /node_modules/);
    } finally {
      one.child.kill();
      await worker.terminate();
    }
  });

  it('are not held up for good by one that has crashed', async () => {
    const [folder, temporary] = [sample(), project()];
    const crashed = await paused(folder, SUGGEST, temporary);
    crashed.child.kill('SIGKILL');
    await crashed.status;
    const next = started(folder, SUGGEST, inTemporary(temporary));
    assert.equal(await next.stops, 'waits');
    // This stands for the time that must pass.
    for (const lock of readdirSync(temporary)) utimesSync(join(temporary, lock), 0, 0);
    assert.deepEqual([await next.status, readdirSync(temporary)], [0, []]);
    assert.match(read(folder, '.gitignore'), /node_modules/);
  });

  it('are refused where no lock can be made', () => {
    const folder = sample();
    const { status, stderr } = cli(folder, SUGGEST, inTemporary(join(project(), 'missing')));
    assert.deepEqual([status, read(folder, '.gitignore')], [2, BEFORE]);
    assert.match(stderr, /cannot be locked in the temporary folder/);
  });
});
