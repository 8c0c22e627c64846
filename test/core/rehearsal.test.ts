import assert from 'node:assert/strict';
import { Rehearsal } from '../../src/service/rehearsal';

const DOCUMENT = { file: '/p/.gitignore', project: '/p', text: 'dist/\n', dirty: false };
const REPORT = { files: 100_000, lines: [{ line: 1 }] };

function rehearsalWith(onCount: (rehearsal: Rehearsal) => void = () => {}) {
  const counted = [];
  const rehearsal = new Rehearsal(async (document) => {
    counted.push(document);
    onCount(rehearsal);
  });
  return { rehearsal, counted };
}

describe("the worker's rehearsal of typing", () => {
  it('counts unsaved edits of the document, once, and not before the real count is answered', async () => {
    const { rehearsal, counted } = rehearsalWith();
    rehearsal.giveWay();
    const done = rehearsal.follow(DOCUMENT, REPORT);
    assert.equal(counted.length, 0);
    await done;
    await rehearsal.follow(DOCUMENT, REPORT);
    assert.equal(counted.length, 4);
    assert.ok(counted.every(({ dirty, text }) => dirty && text.endsWith('\ndist/\n')));
  });

  it('ends for good at a real keystroke', async () => {
    const { rehearsal, counted } = rehearsalWith((own) => own.giveWay());
    await rehearsal.follow(DOCUMENT, REPORT);
    await rehearsal.follow(DOCUMENT, REPORT);
    assert.equal(counted.length, 1);
  });

  it('tells nobody of a refusal', async () => {
    const { rehearsal } = rehearsalWith(() => assert.fail('over the limit of rules'));
    await assert.doesNotReject(rehearsal.follow(DOCUMENT, REPORT));
  });

  it('is spared for a small or a huge project, an empty file and a config', async () => {
    const { rehearsal, counted } = rehearsalWith();
    const config = [{ line: 1, place: { line: 3, columns: [4, 8] } }];
    for (const other of [{ files: 7000 }, { files: 1_000_000 }, { lines: [] }, { lines: config }])
      await rehearsal.follow(DOCUMENT, { ...REPORT, ...other });
    assert.deepEqual(counted, []);
  });
});
