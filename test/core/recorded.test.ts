import assert from 'node:assert/strict';
import { itWith, toHold } from '../support/abilities';
import { listed } from '../support/engine';
import { fixtures, project } from '../support/project';

describe('cases recorded from the real tools', () => {
  for (const { id, file, rules, files, extra, ignored } of fixtures('formats.jsonl')) {
    itWith(toHold(files, extra ?? {}))(id, async () => {
      const found = await listed(project(files, extra ?? {}, { [file]: rules }), file);
      assert.deepEqual(
        found.filter((path) => files.includes(path)),
        [...ignored].sort(),
      );
    });
  }
});
