import { writeFileSync } from 'node:fs';
import { join } from 'node:path/posix';
import type { Locator } from 'playwright-core';
import { ContextMenu } from '../support/context-menu';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, gitIgnored, project, read, repository, write } from '../support/project';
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
  // A menu stays as it was when it opened, so only a new one can show that the rows have been looked up.
  const offers = (targets: (string | Locator)[], expected: string[]) =>
    becomes(async () => {
      const offered = await (await menuOn(targets)).ourEntries();
      return [ADD, EXCLUDE, STOP, SUGGEST, UNTRACK, HIDE, RESUME].filter((title) => offered.includes(title));
    }, expected);
  const choose = async (targets: (string | Locator)[], title: string) => (await menuOn(targets)).chooseOurs(title);
  let folder: string, globalFile: string;

  before(async () => {
    folder = commitAll(repository(['tracked.txt', 'hidden.txt', 'src/a.ts'], { '.gitignore': '*.log\n' }));
    git(
      write(folder, ['a.log', 'new.txt', '#one.txt', 'two.txt', 'x.txt', 'y.txt', 'gen/a/1.js', 'gen/b/2.js']),
      'update-index',
      '--assume-unchanged',
      'hidden.txt',
    );
    globalFile = join(project(['rules']), 'rules');
    git(folder, 'config', 'core.excludesFile', globalFile);
    await bench().open(folder, undefined, { 'git.enabled': true, 'scm.defaultViewMode': 'tree' });
  });

  it('are those that can apply to a row of the Explorer', async () => {
    await offers(['new.txt'], [ADD, EXCLUDE]);
    await offers(['a.log'], [EXCLUDE, STOP]);
    await offers(['tracked.txt'], [ADD, EXCLUDE, UNTRACK, HIDE]);
    await offers(['hidden.txt'], [ADD, EXCLUDE, UNTRACK, RESUME]);
    await offers(['src'], [ADD, EXCLUDE, SUGGEST, UNTRACK, HIDE]);
    await bench().show(join(folder, '.gitignore'));
    await offers([bench().tab('.gitignore')], [ADD, EXCLUDE, UNTRACK, HIDE]);
  });

  it('follow a change from outside', async () => {
    write(folder, { '.git/info/exclude': 'new.txt\n' });
    await offers(['new.txt'], [ADD, EXCLUDE, STOP]);
    write(folder, { '.git/info/exclude': '' });
    await offers(['new.txt'], [ADD, EXCLUDE]);
  });

  it('follow the global file, which no watcher sees, while a terminal is open', async () => {
    await becomes(
      () =>
        bench().inHost(({ extensions }) => extensions.getExtension('ignorelens.ignorelens').exports.rowFacts.isAtRest),
      true,
    );
    await bench().inHost(({ window, EventEmitter }) => {
      window.createTerminal({ name: 'idle', pty: { onDidWrite: new EventEmitter().event, open() {}, close() {} } });
    });
    writeFileSync(globalFile, 'new.txt\n');
    await offers(['new.txt'], [ADD, EXCLUDE, STOP]);
    writeFileSync(globalFile, '');
    await offers(['new.txt'], [ADD, EXCLUDE]);
    await bench().inHost(({ window }) => window.terminals[0].dispose());
  });

  it('are all there while rules are unsaved, and for several rows', async () => {
    const all = [ADD, EXCLUDE, STOP, UNTRACK, HIDE, RESUME];
    await bench().show(join(folder, '.gitignore'));
    await bench().goTo(2);
    await bench().page.keyboard.type('#');
    await offers(['new.txt'], all);
    await bench().show(join(folder, '.gitignore'));
    await bench().command('workbench.action.files.revert');
    await offers(['new.txt'], [ADD, EXCLUDE]);
    await offers(['a.log', 'tracked.txt'], all);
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

  it("leave out git's own outside a repository, until there is one", async () => {
    const plain = project(['a.txt']);
    await bench().open(plain, undefined, { 'git.enabled': true });
    await offers(['a.txt'], [ADD, STOP]);
    git(plain, 'init', '-q');
    await offers(['a.txt'], [ADD, EXCLUDE]);
  });
});
