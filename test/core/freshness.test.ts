import assert from 'node:assert/strict';
import { type DiskEvent, Freshness } from '../doors/workspace';
import { counted, workspace } from '../support/engine';
import { EMPTY_REPOSITORY, MemoryDisk, under } from '../support/memory-disk';
import { FILES, FOLDERS, Random, randomFiles, randomRules, seeds } from '../support/random';

const tracking = (fs: MemoryDisk) => workspace({ fs, tracked: true, git: undefined });

describe('keeping the tree fresh', () => {
  it("converges on a fresh scan's result, whichever events are dropped or doubled", async () => {
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const paths = randomFiles(random);
      const rules = () => randomRules(random, paths).join('\n');
      const fs = new MemoryDisk(
        under('/top', EMPTY_REPOSITORY, { '.gitignore': rules() }, under('p', paths, { '.gitignore': rules() })),
      );
      const shared = tracking(fs);
      const freshness = new Freshness(shared);
      const report = (using) => counted('/top', 'p/.gitignore', {}, using);
      await report(shared);
      const folder = () => `/top/p/${random.times(1, 3, () => random.pick(FOLDERS)).join('/')}`;
      for (let round = 0; round < 4; round++) {
        const events = random.times(1, 8, (): DiskEvent[] => {
          const [one, other, file] = [folder(), folder(), `${folder()}/${random.pick(FILES)}`];
          const change = random.pick(['file', 'file', 'remove', 'move', 'folder', 'replace', 'rules']);
          if (change === 'rules') fs.write('/top/.gitignore', rules());
          else if (change === 'remove') fs.remove(one);
          else if (change === 'move') fs.move(one, other);
          else fs.write({ file, folder: `${one}/`, replace: one }[change]);
          const touched = { rules: ['/top/.gitignore'], file: [file], move: [one, other] }[change] ?? [one];
          return touched.map((path) => ({ path, kind: change === 'rules' ? 'changed' : 'created' }));
        });
        freshness.hint(events.flat().flatMap((event) => random.times(0, 2, () => event)));
        if (random.chance(70)) await freshness.update();
        if (random.chance(50)) await report(shared);
      }
      for (let poll = 0; poll < 2; poll++) {
        await freshness.poll(Infinity);
        await freshness.update();
      }
      assert.deepEqual(await report(shared), await report(tracking(fs)), `seed ${seed}`);
    }
  });

  it('lists only the folder in which a file was created', async () => {
    const fs = new MemoryDisk(under('/p', ['a/x', 'b/c/x', 'b/c/d/x'], { '.gitignore': '*.log' }));
    const shared = tracking(fs);
    const freshness = new Freshness(shared);
    await counted('/p', '.gitignore', {}, shared);
    fs.write('/p/b/c/new.log');
    fs.listed.length = 0;
    freshness.hint([{ path: '/p/b/c/new.log', kind: 'created' }]);
    assert.equal(await freshness.update(), true);
    assert.equal((await counted('/p', '.gitignore', {}, shared)).ignored, 1);
    assert.deepEqual(fs.listed, ['/p/b/c']);
  });

  it('shares one scan between ignore files, and reads .git only for a tool that sees it', async () => {
    const fs = new MemoryDisk(under('/p', EMPTY_REPOSITORY, ['a/x', 'a/.gitignore', '.gitignore', '.dockerignore']));
    const shared = tracking(fs);
    await counted('/p', 'a/.gitignore', {}, shared);
    assert.deepEqual(fs.listed, ['/p/a']);
    await counted('/p', '.gitignore', { text: 'x' }, shared);
    assert.deepEqual(fs.listed, ['/p/a', '/p']);
    assert.equal((await counted('/p', '.dockerignore', {}, shared)).files, 5);
    assert.deepEqual(fs.listed.slice(2).sort(), ['/p/.git', '/p/.git/objects', '/p/.git/refs']);
  });

  it('takes no notice of edits to ordinary files, or of noise in .git', async () => {
    const shared = tracking(new MemoryDisk(under('/p', EMPTY_REPOSITORY, ['a.ts', '.gitignore'])));
    await counted('/p', '.gitignore', {}, shared);
    const noise: DiskEvent[] = [
      { path: '/p/a.ts', kind: 'changed' },
      { path: '/p/.git/index.lock', kind: 'created' },
      { path: '/p/.git', kind: 'changed' },
    ];
    assert.equal(new Freshness(shared).hint(noise), false);
  });

  it('lets go of the names of deleted files', async () => {
    const fs = new MemoryDisk(
      under(
        '/p',
        Array.from({ length: 30_000 }, (_, index) => `many/${index}.log`),
        { '.gitignore': '*.log', 'a.log': '' },
      ),
    );
    const shared = tracking(fs);
    const freshness = new Freshness(shared);
    await counted('/p', '.gitignore', {}, shared);
    fs.remove('/p/many');
    freshness.hint([{ path: '/p/many', kind: 'deleted' }]);
    await freshness.update();
    freshness.compact();
    assert.ok(shared.scannerFor('/p').tree.names.texts.length < 10);
    assert.equal((await counted('/p', '.gitignore', {}, shared)).ignored, 1);
  });
});
