import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type FileSystem, Freshness, responsive } from '../doors/workspace';
import { counted, workspace } from '../support/engine';
import { MemoryDisk, under } from '../support/memory-disk';

const FOLDERS = 1000;

/** Its clock is made up: it moves only while a call holds up the thread. */
function share() {
  const files = Array.from({ length: FOLDERS }, (_, index) => `f${index}/a.log`);
  const memory = new MemoryDisk(under('/p', files, { '.gitignore': '*.log' }));
  const state = { callMs: 3, statMs: undefined, largeLeft: 0, clock: 0, atOnce: 0, inBackground: 0 };
  function answer<T>(inBackground: boolean | undefined, give: () => T, callMs = state.callMs) {
    const isLarge = state.largeLeft-- > 0;
    state[inBackground ? 'inBackground' : 'atOnce']++;
    if (inBackground) return nextTurn().then(give);
    state.clock += isLarge ? 1 : callMs;
    return give();
  }
  const slow: FileSystem = {
    list: (path, inBackground) => answer(inBackground, () => memory.list(path)),
    stat: (path, follow, inBackground) => answer(inBackground, () => memory.stat(path, follow), state.statMs),
    read: (path) => memory.read(path),
  };
  const shared = workspace({ fs: responsive(slow, () => state.clock), tracked: true, git: undefined });
  return { memory, state, shared, freshness: new Freshness(shared) };
}

describe('a slow disk', () => {
  it('is scanned and polled in the background, and its changes are found', async () => {
    const { memory, state, shared, freshness } = share();
    await counted('/p', '.gitignore', {}, shared);
    memory.write('/p/f7/b.log');
    await freshness.poll(Infinity);
    await freshness.update();
    assert.equal((await counted('/p', '.gitignore', {}, shared)).ignored, FOLDERS + 1);
    assert.ok(state.inBackground > 3 * FOLDERS && state.atOnce < state.inBackground / 100, JSON.stringify(state));
  });

  it('is listed in the background even where the details of its folders come quickly', async () => {
    const { state, shared } = share();
    Object.assign(state, { callMs: 0.25, statMs: 0.01 });
    await counted('/p', '.gitignore', {}, shared);
    assert.ok(state.inBackground > 0.9 * FOLDERS && state.inBackground < 1.1 * FOLDERS, JSON.stringify(state));
  });

  it('is suspected only briefly where a few large folders are slow to list', async () => {
    const { state, shared, freshness } = share();
    state.callMs = 0.01;
    await counted('/p', '.gitignore', {}, shared);
    assert.equal(state.inBackground, 0);
    state.largeLeft = 6;
    await freshness.poll(Infinity);
    assert.ok(state.inBackground > 0 && state.inBackground < 20, JSON.stringify(state));
  });

  it('is asked directly again once it is fast', async () => {
    const { state, shared, freshness } = share();
    await counted('/p', '.gitignore', {}, shared);
    state.callMs = 0.01;
    await freshness.poll(Infinity);
    const before = state.inBackground;
    await freshness.poll(Infinity);
    assert.equal(state.inBackground, before);
  });
});
