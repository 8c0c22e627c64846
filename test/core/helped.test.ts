import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path/posix';
import { Worker } from 'node:worker_threads';
import { disk } from '../../src/workspace/disk/disk';
import { helped } from '../../src/workspace/disk/helped';
import { counted, workspace } from '../support/engine';
import { project, ROOT } from '../support/project';

const FOLDERS = 300;
const LISTER = `require(${JSON.stringify(join(ROOT, 'dist/cli/lister.js'))})`;
const answering = (listener: string) =>
  `const { parentPort: port } = require('worker_threads'); port.on('message', ${listener}); port.postMessage([]);`;

describe('a scan that is shared with a second thread', () => {
  let folder: string;
  before(() => {
    const files = Array.from({ length: FOLDERS }, (_, n) => [`d${n % 7}/e${n}/a.log`, `d${n % 7}/e${n}/é${n}.js`]);
    folder = project(files.flat(), { '.gitignore': '*.log' });
  });

  async function scanWith(source: string) {
    const worker = new Worker(source, { eval: true });
    let listedHere = 0;
    const list = (path: string) => (listedHere++, disk.list(path));
    const fs = helped({ ...disk, list }, 1, async () => worker);
    const ready = once(worker, 'message');
    await fs.list(folder);
    await ready;
    const { files, ignored, complete } = await counted(folder, '.gitignore', {}, workspace({ fs, git: undefined }));
    await worker.terminate();
    assert.deepEqual({ files, ignored, complete }, { files: 2 * FOLDERS + 1, ignored: FOLDERS, complete: true });
    return listedHere;
  }

  it('finds every file, and leaves the listing to that thread', async () => {
    assert.ok((await scanWith(LISTER)) < FOLDERS / 10);
  });

  for (const [mishap, listener] of Object.entries({
    'can list nothing': '(paths) => port.postMessage(paths.map(() => undefined))',
    throws: '() => { throw new Error() }',
    ends: '() => process.exit()',
  })) {
    it(`finds every file by itself if the thread ${mishap}`, async () => {
      assert.ok((await scanWith(answering(listener))) > FOLDERS);
    });
  }
});
