import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { becomes, comesToMatch, eventually } from '../support/patience';
import { gitIgnored, repository } from '../support/project';
import { useWorkbench } from '../support/workbench';

describe('Suggest Rules', () => {
  const bench = useWorkbench();
  const confirm = () => bench().page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  let folder: string;

  before(async () => {
    folder = repository(['a.log', '.gitignore'], {
      'package.json': '{"private":true}',
      'node_modules/a/a.js': 'abc',
      Dockerfile: 'FROM scratch\nCOPY . .\n',
    });
    await bench().open(folder, '.gitignore');
  });

  it('is offered in an empty file, and writes the rules that stay ticked', async () => {
    // A click on a lens that has just been drawn can be lost.
    await eventually(async () => {
      await bench().page.locator('.codelens-decoration').getByText('Suggest rules for this project').click();
      await bench().page.locator('.quick-input-widget').waitFor({ timeout: 10_000 });
    });
    await comesToMatch(bench().picks, /node_modules\/.*1 file, 3 B[^]*\*\.log/);
    assert.deepEqual(gitIgnored(folder), []);
    await bench().page.locator('.quick-input-list .monaco-list-row', { hasText: '*.log' }).click();
    await confirm();
    await becomes(() => gitIgnored(folder), ['node_modules/a/a.js']);
    await becomes(() => bench().textOf('.codelens-decoration'), '');
  });

  it('is offered in the view for a run that has no ignore file', async () => {
    const row = (text: string) => bench().page.locator('.customview-tree .monaco-list-row', { hasText: text });
    await bench().command('Focus on IgnoreLens View');
    await row('no ignore file').click();
    await row('there is no .dockerignore').click();
    await comesToMatch(bench().picks, /\*\*\/node_modules/);
    assert.ok(!existsSync(join(folder, '.dockerignore')));
    await confirm();
    await comesToMatch(bench().notifications, /Applied 3 suggestions/);
    await row('no ignore file').waitFor({ state: 'hidden' });
  });
});
