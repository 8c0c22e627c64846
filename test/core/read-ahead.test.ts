import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { disk, folderMarkOf, Freshness, withReadAhead } from '../doors/workspace';
import { counted, listed, workspace } from '../support/engine';
import { MemoryDisk, under } from '../support/memory-disk';
import { project, ROOT } from '../support/project';
import { Random, randomFiles, seeds } from '../support/random';

const FOLDERS = 300;
const LISTER = `require(${JSON.stringify(join(ROOT, 'dist/lister.js'))})`;

/** Stands in for the thread. At each question it gets on by as many folders as `speed` says. */
function readingAhead(memory: MemoryDisk, speed: () => number, taken: string[]) {
  return async (folders: readonly string[], { skipped, withMarks }) => {
    const pending = [...folders];
    const listings = [];
    const listNext = () => {
      const path = pending.shift();
      const mark = withMarks ? folderMarkOf(memory.stat(path, true)) : undefined;
      const listing = memory.unreadable.has(path) ? undefined : memory.list(path);
      const inner = listing?.folders.filter((name) => !skipped.includes(name)) ?? [];
      pending.unshift(...inner.map((name) => `${path}/${name}`));
      listings.push([path, listing, mark]);
    };
    return {
      stop() {},
      take(path: string) {
        for (let left = speed(); left > 0 && pending.length; left--) listNext();
        while (listings.length && listings[0][0] !== path) listings.shift();
        const ahead = listings.shift();
        if (ahead?.[1]) taken.push(path);
        return ahead;
      },
    };
  };
}

describe('a scan that is shared with a second thread', () => {
  it('finds the same files as one that is not, and takes each listing from one of the two', async () => {
    let [byThread, byScan] = [0, 0];
    for (const seed of seeds(200)) {
      const random = new Random(seed);
      const files = under('/p', [...randomFiles(random), 'a/.git/x/y'], { '.gitignore': '*' });
      const [alone, own, ofThread] = [1, 2, 3].map(() => new MemoryDisk(files));
      for (const each of random.chance(30) ? [alone, own, ofThread] : []) each.unreadable.add('/p/b');
      const taken: string[] = [];
      const start = readingAhead(ofThread, () => random.below(1 + (seed % 4)), taken);
      const shared = Object.assign(own, { readAhead: { foldersAlone: 1 + random.below(4), start } });
      const filesOn = (fs: MemoryDisk) => listed('/p', '.gitignore', 'ignored', {}, workspace({ fs, git: undefined }));
      assert.deepEqual(await filesOn(shared), await filesOn(alone), `seed ${seed}`);
      assert.deepEqual([...own.listed, ...taken].sort(), alone.listed.sort(), `seed ${seed}`);
      byThread += taken.length;
      byScan += own.listed.length;
    }
    assert.ok(byThread > 1000 && byScan > 1000, `${byThread} and ${byScan}`);
  });

  it('leaves folders that a poll finds unchanged, until they change', async () => {
    const paths = Array.from({ length: 50 }, (_, n) => `d${n}/a.log`);
    const memory = new MemoryDisk(under('/p', paths, { '.gitignore': '*.log' }));
    const taken: string[] = [];
    const readAhead = { foldersAlone: 2, start: readingAhead(memory, () => 1, taken) };
    const shared = workspace({ fs: Object.assign(memory, { readAhead }), tracked: true, git: undefined });
    const freshness = new Freshness(shared);
    await counted('/p', '.gitignore', {}, shared);
    await freshness.poll(Infinity);
    assert.ok(taken.length > 10 && !freshness.treeIsStale);

    const byThread = taken.splice(0);
    for (const folder of byThread) memory.write(`${folder}/b.log`);
    await freshness.poll(Infinity);
    await freshness.update();
    assert.equal((await counted('/p', '.gitignore', {}, shared)).ignored, paths.length + byThread.length);
    assert.deepEqual(taken, [], 'folders that are read again need no thread');
  });

  describe('on disk', () => {
    let folder: string;
    let worker: Worker;
    before(() => {
      const files = Array.from({ length: FOLDERS }, (_, n) => [`d${n % 7}/e${n}/a.log`, `d${n % 7}/e${n}/é${n}.js`]);
      folder = project(files.flat(), { '.gitignore': '*.log' });
    });
    afterEach(() => worker.terminate());

    const diskWith = (source: string) => {
      worker = new Worker(source, { eval: true }).on('error', () => {});
      return withReadAhead(disk, 2, async () => worker);
    };

    it("gets each folder's listing from the thread, in the order that the scan expects", async () => {
      const terms = { skipped: ['d3'], withMarks: true };
      const answers = await diskWith(LISTER).readAhead.start([join(folder, 'gone'), folder], terms);
      const take = async (path: string) => answers.take(path) ?? sleep(5).then(() => take(path));
      const compare = async (path: string) => {
        const expected = await disk.list(path);
        const [, listing, { stamp }] = await take(path);
        assert.deepEqual([listing, stamp], [expected, folderMarkOf(await disk.stat(path, true)).stamp]);
        for (const name of expected.folders) if (name !== 'd3') await compare(join(path, name));
      };
      assert.deepEqual(await take(join(folder, 'gone')), [join(folder, 'gone')]);
      await compare(folder);
      answers.stop();
    });

    for (const [mishap, source] of Object.entries({
      works: LISTER,
      'never answers': 'setInterval(() => {}, 1000)',
      throws: 'throw new Error()',
      ends: 'process.exit()',
    })) {
      it(`finds every file if the thread ${mishap}`, async () => {
        const shared = workspace({ fs: diskWith(source), git: undefined });
        const { files, ignored, complete } = await counted(folder, '.gitignore', {}, shared);
        assert.deepEqual({ files, ignored, complete }, { files: 2 * FOLDERS + 1, ignored: FOLDERS, complete: true });
      });
    }
  });
});
