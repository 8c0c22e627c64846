// Installing the extension into a running editor, in an untrusted workspace.
import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path/posix';
import { becomes, comesToMatch } from '../support/patience';
import { project, repository, write } from '../support/project';
import { script } from '../support/scripts';
import { useWorkbench } from '../support/workbench';

describe('installed into a running editor, in a workspace that is not trusted', () => {
  const bench = useWorkbench({ installed: false, trusted: false });
  let file: string, tools: string;

  before(async () => {
    tools = project();
    const spy = join(write(tools, { git: `#!/bin/sh\ntouch "${tools}/ran"\nexec git "$@"\n` }), 'git');
    chmodSync(spy, 0o755);
    const folder = repository(['a.log'], { '.gitignore': '*.log' });
    file = join(folder, '.gitignore');
    await bench().open(folder, file, { 'git.path': spy, 'security.workspace.trust.startupPrompt': 'never' });
    await bench().start('workbench.extensions.installExtension', (await script('vsix')).vsixPath);
  });

  it('starts counting, and lists the walkthrough without opening it', async () => {
    const { page } = bench();
    await becomes(() => bench().labels(), ['+1 (1)']);
    // The list stays as it was when it opened.
    await comesToMatch(async () => {
      await bench().inHost(({ commands }) => void commands.executeCommand('welcome.showAllWalkthroughs'));
      await page.locator('.quick-input-list .monaco-list-row >> visible=true').first().waitFor();
      const listed = await bench().picks();
      await bench().command('workbench.action.closeQuickOpen');
      await page.locator('.quick-input-widget').waitFor({ state: 'hidden' });
      return listed;
    }, /Get Started with IgnoreLens/);
    assert.equal(await bench().textOf('.tabs-container .tab .label-name'), '.gitignore');
  });

  it('counts and hovers, and starts no git until it is trusted', async () => {
    await bench().show(file);
    await comesToMatch(bench().status, /Restricted Mode[^]*1 of 2 files/);
    const hover = await bench().inHost(async ({ commands, Position, Uri }, path) => {
      const [first] = await commands.executeCommand('vscode.executeHoverProvider', Uri.file(path), new Position(0, 0));
      return first.contents[0].value;
    }, file);
    assert.match(hover, /deleted/);
    assert.doesNotMatch(hover, /Git tracks|Git does not track/);
    assert.equal(existsSync(join(tools, 'ran')), false);
    await bench().command('workbench.trust.manage');
    await bench()
      .page.locator('.workspace-trust-editor .monaco-button', { hasText: /^Trust/ })
      .first()
      .click();
    await becomes(() => bench().inHost(({ workspace }) => workspace.isTrusted), true);
    await bench().tidy();
    await bench().show(file);
    await becomes(() => existsSync(join(tools, 'ran')), true);
  });
});
