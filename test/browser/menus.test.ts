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
    await bench().open(folder, undefined, { 'git.enabled': true, 'scm.defaultViewMode': 'tree' });
  });

  it('are the same for every file of the Explorer and on a tab, and a folder has one more', async () => {
    const ofFile = [ADD, EXCLUDE, STOP, UNTRACK, HIDE, RESUME];
    await offers(['a.log'], ofFile);
    await offers(['tracked.txt'], ofFile);
    await offers(['src'], [ADD, EXCLUDE, STOP, SUGGEST, UNTRACK, HIDE, RESUME]);
    await bench().show(join(folder, '.gitignore'));
    await offers([bench().tab('.gitignore')], ofFile);
  });

  // This comes before any test that hides the Explorer or writes a file which it shows. Either makes it read its rows anew a
  // moment later, and VS Code then puts back an old selection, or passes only the clicked row to the command.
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
    await offers([bench().change('tracked.txt')], [ADD, EXCLUDE, UNTRACK, HIDE]);
  });

  it('act on several rows of Source Control, and write one rule for a folder there', async () => {
    await choose([bench().change('x.txt'), bench().change('y.txt')], EXCLUDE);
    await becomes(() => read(folder, '.git/info/exclude'), '/x.txt\n/y.txt\n');
    await bench().change('x.txt').waitFor({ state: 'hidden' });
    await choose([bench().change('gen')], ADD);
    await comesToMatch(() => read(folder, '.gitignore'), /^(?![^]*gen\/.)[^]*\n\/gen\/\n$/);
  });

  it('act on the file of a tab, after a question in a dialog', async () => {
    await bench().show(join(folder, 'src/a.ts'));
    await choose([bench().tab('a.ts')], ADD);
    await bench().button('Add Rule Only');
    await comesToMatch(() => read(folder, '.gitignore'), /^\/src\/a\.ts$/m);
  });
});
