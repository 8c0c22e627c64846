// The context menus of the Explorer, of tabs and of Source Control.
import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import type { Locator } from 'playwright-core';
import { ContextMenu } from '../support/context-menu';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, gitIgnored, read, repository, write } from '../support/project';
import { useWorkbench } from '../support/workbench';

const [ADD, EXCLUDE, STOP, SUGGEST, UNTRACK, HIDE, RESUME] = [
  'Add to .gitignore',
  'Add to .git/info/exclude',
  'Stop Ignoring',
  'Suggest Rules...',
  'Untrack...',
  'Ignore Local Changes',
  'Resume Tracking Changes',
];

describe('the entries of the submenu', () => {
  const bench = useWorkbench();
  const menuOn = (targets: (string | Locator)[]) =>
    ContextMenu.on(...targets.map((target) => (typeof target === 'string' ? bench().item(target) : target)));
  // A menu stays as it was when it opened, so only a new one can show what the Git extension has found since.
  const offers = (targets: (string | Locator)[], expected: string[]) =>
    becomes(async () => {
      const offered = await (await menuOn(targets)).ourEntries();
      return [ADD, EXCLUDE, STOP, SUGGEST, UNTRACK, HIDE, RESUME].filter((title) => offered.includes(title));
    }, expected);
  const choose = async (targets: (string | Locator)[], title: string) => (await menuOn(targets)).chooseOurs(title);
  let folder: string;

  before(async () => {
    folder = commitAll(repository(['tracked.txt', 'src/a.ts'], { '.gitignore': '*.log\n' }));
    write(folder, ['a.log', '#one.txt', 'two.txt', 'x.txt', 'y.txt', 'gen/a/1.js', 'gen/b/2.js']);
    // Each refresh replaces the untracked rows of Source Control, and a menu that is open then passes `undefined` for them.
    // So the Git extension refreshes only when a test or a command asks.
    const settings = { 'git.enabled': true, 'git.autorefresh': false, 'scm.defaultViewMode': 'tree' };
    await bench().open(folder, undefined, settings);
  });

  it('are the same for every file of the Explorer and on a tab, and a folder has one more', async () => {
    const ofFile = [ADD, EXCLUDE, STOP, UNTRACK, HIDE, RESUME];
    await offers(['a.log'], ofFile);
    await offers(['tracked.txt'], ofFile);
    await offers(['src'], [ADD, EXCLUDE, STOP, SUGGEST, UNTRACK, HIDE, RESUME]);
    await bench().show(join(folder, '.gitignore'));
    await offers([bench().tab('.gitignore')], ofFile);
  });

  // This test must come before any that hides the Explorer or writes a file shown there. The Explorer then reloads its
  // rows a moment later, and VS Code restores an old selection, or passes only the clicked row to the command.
  it('act on several rows of the Explorer', async () => {
    await choose(['#one.txt', 'two.txt'], ADD);
    await becomes(() => ['#one.txt', 'two.txt'].map((name) => gitIgnored(folder).includes(name)), [true, true]);
  });

  it('are those that can apply to a row of Source Control', async () => {
    // Only untracked files are then left among the changes.
    git(folder, 'commit', '-qm', 'Add rules', '.gitignore');
    await bench().command('workbench.view.scm');
    await bench().command('git.refresh');
    await bench().change('1.js').waitFor();
    for (const gone of ['two.txt', '.gitignore']) await bench().change(gone).waitFor({ state: 'hidden' });
    await offers([bench().change('1.js')], [ADD, EXCLUDE]);
    write(folder, { 'tracked.txt': 'changed' });
    await bench().command('git.refresh');
    await offers([bench().change('tracked.txt')], [ADD, EXCLUDE, UNTRACK, HIDE]);
  });

  it('act on several rows of Source Control, and write one rule for a folder there', async () => {
    await choose([bench().change('x.txt'), bench().change('y.txt')], EXCLUDE);
    await becomes(() => read(folder, '.git/info/exclude'), '/x.txt\n/y.txt\n');
    await bench().change('x.txt').waitFor({ state: 'hidden' });
    await choose([bench().change('gen')], ADD);
    await comesToMatch(() => read(folder, '.gitignore'), /^(?![^]*gen\/.)[^]*\n\/gen\/\n$/);
  });

  for (const [row, file] of [
    ['one.txt', 'one.txt'],
    ['many', 'many/1.txt'],
  ]) {
    it(`change nothing if Source Control has replaced the row while its menu was open: ${row}`, async () => {
      const refreshWith = async (path: string, shown: string) => {
        write(folder, [path]);
        await bench().command('git.refresh');
        await bench().change(shown).waitFor();
      };
      const rules = read(folder, '.gitignore');
      await refreshWith(file, row);
      await bench().show(join(folder, 'tracked.txt'));
      const menu = await menuOn([bench().change(row)]);
      await refreshWith(`z-${row}`, `z-${row}`);
      await menu.chooseOurs(ADD);
      await comesToMatch(() => bench().notifications(), /Source Control was refreshed while the menu was open/);
      assert.equal(read(folder, '.gitignore'), rules);
    });
  }

  it('act on the file of a tab, after a question in a dialog', async () => {
    await bench().show(join(folder, 'src/a.ts'));
    await choose([bench().tab('a.ts')], ADD);
    await bench().button('Add Rule Only');
    await comesToMatch(() => read(folder, '.gitignore'), /^\/src\/a\.ts$/m);
  });
});
