// Types into the extension's own worker while it polls a disk that is as slow as a network share.
import { join } from 'node:path/posix';
import { setTimeout as sleep } from 'node:timers/promises';
import { project } from '../test/support/project';
import { startWorker, timed } from './measure';

export const CALL_MS = 3;
const KEYSTROKES = 100;
const PAUSE_MS = 90;

/** Node's calls for a listing and for a file's details take longer, and those that answer at once hold up the thread. */
const slowDown = (callMs: number) => `
const fs = require('node:fs');
const nothing = new Int32Array(new SharedArrayBuffer(4));
for (const name of ['stat', 'lstat', 'readdir']) {
  const [later, now] = [fs[name], fs[name + 'Sync']];
  fs[name] = (...args) => setTimeout(later, ${callMs}, ...args);
  fs[name + 'Sync'] = (...args) => Atomics.wait(nothing, 0, 0, ${callMs}) && now(...args);
}`;

/** The slowest keystroke. */
export async function typeWhilePolling(tree: string, rules: string, callMs: number) {
  const preload = callMs ? ['--require', join(project({ 'slow.js': slowDown(callMs) }), 'slow.js')] : [];
  const { worker, service } = startWorker(() => {}, preload);
  const type = (line: string) =>
    service.count({ file: join(tree, '.gitignore'), project: tree, text: `${line}\n${rules}`, dirty: true });
  await service.setActive(true, 0);
  for (const line of ['', 'a', 'ab']) await type(line);
  const times: number[] = [];
  for (let key = 0; key < KEYSTROKES; key++)
    times.push(await sleep(PAUSE_MS).then(() => timed(() => type(`*.x${key}`))));
  await worker.terminate();
  return Math.max(...times);
}
