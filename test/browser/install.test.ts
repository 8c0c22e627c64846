import assert from 'node:assert/strict';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { becomes, comesToMatch, eventually } from '../support/patience';
import { project, repository } from '../support/project';
import { script } from '../support/scripts';
import { useWorkbench } from '../support/workbench';

describe('installing into a running editor', () => {
  const bench = useWorkbench({ installed: false });

  it('starts counting, and lists the walkthrough without opening it', async () => {
    // The dialog draws only the first names of a folder.
    const vsixPath = join(project(), 'ignorelens.vsix');
    copyFileSync((await script('vsix')).vsixPath, vsixPath);
    await bench().open(repository(['a.log'], { '.gitignore': '*.log' }), '.gitignore');
    await bench().command('Extensions: Install from VSIX');
    const input = bench().page.locator('.quick-input-box input');
    await eventually(async () => {
      await input.fill(vsixPath);
      await comesToMatch(bench().picks, /\.vsix/);
      await input.press('Enter');
      await input.waitFor({ state: 'hidden', timeout: 5000 });
    });
    await becomes(() => bench().labels(), ['+1 (1)']);
    await eventually(async () => {
      await bench().command('Welcome: Open Walkthrough');
      await bench()
        .page.locator('.quick-input-list')
        .getByText('Get Started with IgnoreLens')
        .waitFor({ timeout: 3000 });
    });
    assert.equal(await bench().textOf('.tabs-container .tab .label-name'), '.gitignore');
  });
});
