// A tracked file with a personal name is only info once it has been read, and found to hold no secret.
import assert from 'node:assert/strict';
import { LIMITS } from '../doors/core';
import { checkedProject } from '../support/engine';
import { tracking } from '../support/project';

async function severitiesOfTracked(files: string[], rules: string) {
  const problems = await checkedProject(tracking(files, rules));
  return problems.filter(({ code }) => code === 'tracked').map(({ severity }) => severity);
}

describe('a tracked file that is named like a secret', () => {
  it('is info if it was read and is harmless', async () => {
    assert.deepEqual(await severitiesOfTracked(['.env.local'], '*.local\n'), ['info']);
  });

  it('is a warning if it lies past the limit on reading', async () => {
    const files = Array.from({ length: LIMITS.suspects + 1 }, (_, index) => `.env.${index}.local`);
    assert.deepEqual(await severitiesOfTracked(files, '*.local\n'), ['warning']);
  }).timeout(120_000);
});
