import assert from 'node:assert/strict';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, project, read, repository, write } from '../support/project';
import { useWorkbench } from '../support/workbench';

describe("a workspace that is opened through a link to a repository's subfolder", () => {
  const bench = useWorkbench();
  let folder: string;

  before(async () => {
    folder = commitAll(repository(['app/debug.log'], { '.gitignore': 'id_rsa\n*.tmp\n' }));
    write(folder, { 'app/.gitignore': '*.log\n*.tmp\n', 'app/id_rsa': '', 'app/a.tmp': '', 'app/notes.txt': '' });
    await bench().open(`${project({ open: { link: `${folder}/app` } })}/open`, '.gitignore', { 'git.enabled': true });
  });

  it('counts with the rules above it, warns of no secret that they hide, and untracks', async () => {
    await becomes(() => bench().labels(), ['+1 (3)', '+0 (3) ≡1']);
    await bench().command('IgnoreLens: Check All Ignore Files');
    await comesToMatch(() => bench().textOf('.markers-panel'), /already tracks "debug\.log"/);
    assert.doesNotMatch(await bench().textOf('.markers-panel'), /id_rsa|already tracks[^]*already tracks/);
    await bench().quickFix(1, 'Untrack 1 file');
    await bench().button('Untrack');
    await becomes(() => git(folder, 'ls-files'), '.gitignore\n');
  });

  it('adds a rule, and opens the file in the tab that it has', async () => {
    await bench().menu(['notes.txt'], 'Add to .gitignore');
    await becomes(() => read(folder, 'app/.gitignore'), '*.log\n*.tmp\n/notes.txt\n');
    await bench().menu(['notes.txt'], 'Why Is This Ignored?');
    await bench().button('Open Rule');
    await comesToMatch(() => bench().textOf('.statusbar'), /Ln 3/);
    assert.equal(await bench().page.locator('.tab', { hasText: '.gitignore' }).count(), 1);
  });
});
