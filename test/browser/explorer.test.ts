import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, gitIgnored, project, read, repository, write } from '../support/project';
import { useWorkbench } from '../support/workbench';

describe("the Explorer's menu", () => {
  const bench = useWorkbench();
  const isIgnored = (path: string) => () => gitIgnored(folder).includes(path);
  let folder: string;

  before(async () => {
    folder = commitAll(
      repository(['tracked.txt', 'config.txt', 'package.json'], { '.gitignore': '*.bak\n', '.dockerignore': '' }),
    );
    await bench().open(write(folder, ['#one.txt', 'two.txt', 'a.tmp', 'b.tmp', 'old.bak', 'mine.txt', 'notes.txt']));
  });

  it('adds several files', async () => {
    await bench().menu(['#one.txt', 'two.txt'], 'Add to .gitignore');
    await becomes(() => gitIgnored(folder), ['#one.txt', 'old.bak', 'two.txt']);
  });

  it('says what it wrote, and undoes it', async () => {
    await bench().command('Notifications: Clear All Notifications');
    await bench().menu(['mine.txt'], 'Add to .git/info/exclude');
    await comesToMatch(bench().notifications, /Ignored "mine.txt". Created .git\/info\/exclude with "\/mine.txt"/);
    await bench().button('Undo');
    await becomes(() => existsSync(join(folder, '.git/info/exclude')), false);
  });

  it('adds to info/exclude', async () => {
    await bench().menu(['mine.txt'], 'Add to .git/info/exclude');
    await becomes(() => read(folder, '.git/info/exclude'), '/mine.txt\n');
    await bench().button('Open');
    await becomes(async () => (await bench().lines())[0]?.text, '/mine.txt');
  });

  it('asks before it untracks', async () => {
    await bench().menu(['tracked.txt'], 'Add to .gitignore');
    await comesToMatch(bench().dialog, /Git tracks "tracked.txt"/);
    await bench().button('Untrack and Ignore');
    await becomes(isIgnored('tracked.txt'), true);
  });

  it('counts each pattern that it offers', async () => {
    await bench().menu(['a.tmp'], 'Add Pattern...');
    await comesToMatch(bench().picks, /This extension\s*ignores 2 more files/);
    await bench().pick('This extension');
    await becomes(isIgnored('b.tmp'), true);
  });

  it('warns before it creates an .npmignore', async () => {
    await bench().menu(['notes.txt'], 'Add to Other Ignore File...');
    await comesToMatch(bench().picks, /dockerignore/);
    await bench().page.locator('.quick-input-box input').fill('.npmignore');
    await bench().pick('.npmignore');
    await comesToMatch(bench().dialog, /switches .gitignore off for npm/);
    await bench().button('Start with the Rules of .gitignore');
    await comesToMatch(() => read(folder, '.npmignore'), /^\*\.bak\n[^]*\/notes\.txt\n$/);
  });

  it('says why, opens the rule, and stops ignoring', async () => {
    await bench().menu(['old.bak'], 'Why Is This Ignored?');
    await comesToMatch(bench().notifications, /Git ignores it; Docker sends it[^]*"\*\.bak" \(\.gitignore:1\)/);
    await bench().button('Open Rule');
    await becomes(async () => (await bench().lines())[0]?.text, '*.bak');
    await bench().menu(['old.bak'], 'Stop Ignoring');
    await becomes(isIgnored('old.bak'), false);
  });

  it('asks before it stops ignoring a secret', async () => {
    write(folder, { '.env': '', '.gitignore': `${read(folder, '.gitignore')}.env\n` });
    await bench().menu(['.env'], 'Stop Ignoring');
    await comesToMatch(bench().dialog, /Git would no longer leave out a secret: ".env"/);
    assert.equal(isIgnored('.env')(), true);
    await bench().button('Change Anyway');
    await becomes(isIgnored('.env'), false);
  });

  it('hides local changes, and lists them to resume', async () => {
    const tag = () => git(folder, 'ls-files', '-v', 'config.txt')[0];
    await bench().menu(['config.txt'], 'Ignore Local Changes');
    await becomes(tag, 'h');
    await bench().command('IgnoreLens: Show Files with Ignored Local Changes');
    await bench().pick('assume-unchanged');
    await bench().page.locator('.quick-input-widget .monaco-button', { hasText: 'OK' }).click();
    await becomes(tag, 'H');
  });
});

describe('the other menus', () => {
  const bench = useWorkbench();
  let folder: string;

  before(async () => {
    folder = write(commitAll(repository(['open.txt'])), ['one.txt', 'two.txt']);
    await bench().open(folder, 'open.txt', { 'git.enabled': true });
  });

  it('adds several rows of Source Control', async () => {
    await bench().page.locator('.activitybar .codicon-source-control-view-icon').first().click();
    await bench().menu([bench().change('one.txt'), bench().change('two.txt')], 'Add to .git/info/exclude');
    await becomes(() => read(folder, '.git/info/exclude'), '/one.txt\n/two.txt\n');
  });

  it('adds the file of an editor tab, and creates the .gitignore', async () => {
    await bench().menu([bench().tab('open.txt')], 'Add to .gitignore');
    await bench().button('Add Rule Only');
    await becomes(() => read(folder, '.gitignore'), '/open.txt\n');
  });
});

describe('in a workspace that is not trusted', () => {
  const bench = useWorkbench({ trusted: false });

  it('counts and hovers, and starts no git until it is trusted', async () => {
    const tools = project();
    const spy = join(write(tools, { git: `#!/bin/sh\ntouch "${tools}/ran"\nexec git "$@"\n` }), 'git');
    chmodSync(spy, 0o755);
    const settings = { 'git.path': spy, 'security.workspace.trust.startupPrompt': 'never' };
    const folder = repository(['a.log'], { '.gitignore': '*.log' });
    await bench().open(folder, '.gitignore', settings);
    await comesToMatch(bench().status, /Restricted Mode[^]*1 of 2 files/);
    assert.doesNotMatch(await bench().hover(1, /deleted/), /Git tracks/);
    assert.equal(existsSync(join(tools, 'ran')), false);
    await bench().command('Workspaces: Manage Workspace Trust');
    await bench()
      .page.locator('.workspace-trust-editor .monaco-button', { hasText: /^Trust/ })
      .first()
      .click();
    await bench().show(join(folder, '.gitignore'));
    await becomes(() => existsSync(join(tools, 'ran')), true);
  });
});
