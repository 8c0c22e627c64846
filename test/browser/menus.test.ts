import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { becomes } from '../support/patience';
import { commitAll, git, project, read, repository, write } from '../support/project';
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
  const offers = (targets: (string | Locator)[], expected: string[]) =>
    becomes(async () => {
      const offered = await bench().offered(targets);
      return [ADD, EXCLUDE, STOP, SUGGEST, UNTRACK, HIDE, RESUME].filter((title) => offered.includes(title));
    }, expected);
  let folder: string;

  before(async () => {
    folder = commitAll(repository(['tracked.txt', 'hidden.txt', 'src/a.ts'], { '.gitignore': '*.log\n' }));
    git(
      write(folder, ['a.log', 'new.txt', 'gen/a/1.js', 'gen/b/2.js']),
      'update-index',
      '--assume-unchanged',
      'hidden.txt',
    );
    await bench().open(folder, '.gitignore', { 'git.enabled': true, 'scm.defaultViewMode': 'tree' });
  });

  it('are those that can apply to a row of the Explorer', async () => {
    await offers(['new.txt'], [ADD, EXCLUDE]);
    await offers(['a.log'], [EXCLUDE, STOP]);
    await offers(['tracked.txt'], [ADD, EXCLUDE, UNTRACK, HIDE]);
    await offers(['hidden.txt'], [ADD, EXCLUDE, UNTRACK, RESUME]);
    await offers(['src'], [ADD, EXCLUDE, SUGGEST, UNTRACK, HIDE]);
    await offers([bench().tab('.gitignore')], [ADD, EXCLUDE, UNTRACK, HIDE]);
  });

  it('follow a change from outside', async () => {
    write(folder, { '.git/info/exclude': 'new.txt\n' });
    await offers(['new.txt'], [ADD, EXCLUDE, STOP]);
    write(folder, { '.git/info/exclude': '' });
    await offers(['new.txt'], [ADD, EXCLUDE]);
  });

  it('are all there while rules are unsaved, and for several rows', async () => {
    const all = [ADD, EXCLUDE, STOP, UNTRACK, HIDE, RESUME];
    await bench().goTo(2);
    await bench().page.keyboard.type('#');
    await offers(['new.txt'], all);
    await bench().command('File: Revert File');
    await offers(['new.txt'], [ADD, EXCLUDE]);
    await offers(['a.log', 'tracked.txt'], all);
  });

  it('are those that can apply to a row of Source Control', async () => {
    await bench().page.keyboard.press('Control+Shift+G');
    await offers([bench().change('1.js')], [ADD, EXCLUDE]);
    write(folder, { 'tracked.txt': 'changed' });
    await offers([bench().change('tracked.txt')], [ADD, EXCLUDE, UNTRACK, HIDE]);
  });

  it('write one rule for a folder of Source Control', async () => {
    await bench().menu([bench().change('gen')], ADD);
    await becomes(() => read(folder, '.gitignore'), '*.log\n/gen/\n');
  });

  it("leave out git's own outside a repository, until there is one", async () => {
    const plain = project(['a.txt']);
    await bench().open(plain, join(plain, 'a.txt'), { 'git.enabled': true });
    await offers(['a.txt'], [ADD, STOP]);
    git(plain, 'init', '-q');
    await offers(['a.txt'], [ADD, EXCLUDE]);
  });
});
