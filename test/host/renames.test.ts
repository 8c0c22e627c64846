// The offer to update the rules after a rename.
import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import * as vscode from 'vscode';
import { useDialogs } from '../support/dialogs';
import { repository } from '../support/open-folder';
import { becomes } from '../support/patience';
import { commitAll, gitIgnored, read, write } from '../support/project';

const { commands, window, workspace, ConfigurationTarget, Position, Uri } = vscode;
const SETTING = 'updateRulesOnRename';
const settings = () => workspace.getConfiguration('ignorelens');

describe('a rename in the editor', () => {
  const next = useDialogs();

  async function rename(folder: string, ...pairs: [string, string][]) {
    const edit = new vscode.WorkspaceEdit();
    for (const [from, to] of pairs) edit.renameFile(Uri.file(join(folder, from)), Uri.file(join(folder, to)));
    assert.ok(await workspace.applyEdit(edit));
  }

  /**
   * Asserts that earlier renames gave no message. Renames are handled in order, so the next message must be about this
   * marker alone.
   */
  async function assertSilence() {
    await rename(repository(['marker'], { '.gitignore': '/marker\n' }), ['marker', 'moved-marker']);
    await next(/^"[^"]*moved-marker" is no longer ignored[^"]*$|^Updated the rules for ".*moved-marker"/);
  }

  afterEach(async () => {
    await settings().update(SETTING, undefined, ConfigurationTarget.Global);
    await settings().update(SETTING, undefined, ConfigurationTarget.Workspace);
  });

  it('makes one offer for the whole gesture, with one Undo', async () => {
    const files = { '.gitignore': '/a\r\n*.log\r\n', '.dockerignore': 'a\n*.log\n', Dockerfile: 'FROM scratch\n' };
    const folder = repository(['a', 'b.log'], files);
    await rename(folder, ['a', 'c'], ['b.log', 'd']);
    const offer = await next(/\/c" and ".*\/d" are no longer ignored: git can commit them and Docker sends them/);
    assert.deepEqual(offer.choices, ['Update Rules', 'Not Now', 'Always', 'Never']);
    assert.deepEqual(gitIgnored(folder), []);
    offer.answer('Update Rules');
    const done = await next(/^Updated the rules for ".*\/c", ".*\/d"/);
    assert.deepEqual([gitIgnored(folder), read(folder, '.dockerignore')], [['c', 'd'], 'c\n*.log\n/d\n']);
    done.answer('Undo');
    await becomes(() => Object.keys(files).map((name) => read(folder, name)), Object.values(files));
  });

  it('shows nothing for a harmless rename, a move into an ignored folder, or the way back', async () => {
    const folder = repository(['a', 'b', 'tmp/x'], { '.gitignore': 'tmp/\n' });
    await rename(folder, ['a', 'c'], ['b', 'tmp/b']);
    await assertSilence();
    await rename(folder, ['tmp/b', 'b']);
    await assertSilence();
  });

  it('writes nothing on Not Now, and asks again after the way back', async () => {
    const folder = repository(['x.log'], { '.gitignore': '*.log\n' });
    await rename(folder, ['x.log', 'x']);
    (await next(/no longer ignored/)).answer('Not Now');
    await rename(folder, ['x', 'x.log']);
    await assertSilence();
    await rename(folder, ['x.log', 'x']);
    await next(/\/x" is no longer ignored/);
    assert.equal(read(folder, '.gitignore'), '*.log\n');
  });

  it('follows a file that is renamed again while the offer stands', async () => {
    const folder = repository(['a'], { '.gitignore': '/a\n' });
    await rename(folder, ['a', 'b']);
    const offer = await next(/no longer ignored/);
    await rename(folder, ['b', 'c']);
    offer.answer('Update Rules');
    await next(/^Updated/);
    assert.deepEqual(gitIgnored(folder), ['c']);
  });

  it('changes a file with unsaved edits in its editor', async () => {
    const folder = repository(['old/a.c'], { '.gitignore': 'old/*.o\n' });
    const editor = await window.showTextDocument(Uri.file(join(folder, '.gitignore')));
    await editor.edit((edit) => edit.insert(new Position(0, 0), '# mine\n'));
    await rename(folder, ['old', 'new']);
    (await next(/^The rule "old\/\*\.o" still names the old path/)).answer('Update Rules');
    await next(/not saved yet/);
    assert.deepEqual([editor.document.getText(), read(folder, '.gitignore')], ['# mine\nnew/*.o\n', 'old/*.o\n']);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  });

  it('updates a file that a setting gives its format', async () => {
    await settings().update('associations', { 'sync.list': 'git' }, ConfigurationTarget.Global);
    try {
      const folder = repository(['a'], { 'sync.list': '/a\n' });
      await rename(folder, ['a', 'b']);
      (await next(/^The rule "\/a" still names the old path\. Update .*sync\.list/)).answer('Update Rules');
      await next(/^Updated/);
      assert.equal(read(folder, 'sync.list'), '/b\n');
    } finally {
      await settings().update('associations', undefined, ConfigurationTarget.Global);
    }
  });

  it('warns when .gitignore itself is moved, and moves it back', async () => {
    const folder = repository(['a.log', 'docs/a.md'], {
      '.gitignore': '*.log\n.env\n',
      '.env': 'DB_PASSWORD=tulip-otter-4471\n',
    });
    await rename(folder, ['.gitignore', 'docs/.gitignore']);
    const warning = await next(
      /is now ".*docs\/.gitignore", so ".*\/.env" and ".*a.log" are no longer ignored.*a secret/,
    );
    assert.deepEqual(gitIgnored(folder), []);
    await rename(folder, ['docs/.gitignore', 'docs/rules']);
    warning.answer('Move Back');
    await becomes(() => gitIgnored(folder), ['.env', 'a.log']);
    await assertSilence();
  });

  it('does not move an ignore file back over a new one', async () => {
    const folder = repository(['a.log'], { '.gitignore': '*.log\n' });
    await rename(folder, ['.gitignore', 'rules']);
    const warning = await next(/a.log" is no longer ignored/);
    write(folder, { '.gitignore': 'new\n' });
    warning.answer('Move Back');
    await next(/^There is a new ".*\.gitignore"/);
    assert.deepEqual([read(folder, '.gitignore'), read(folder, 'rules')], ['new\n', '*.log\n']);
  });

  it('tells only of a secret under never', async () => {
    await settings().update(SETTING, 'never', ConfigurationTarget.Workspace);
    await rename(repository(['a.log'], { '.gitignore': '*.log\n' }), ['.gitignore', 'rules']);
    const folder = repository({ '.gitignore': '.env\n', '.env': 'DB_PASSWORD=tulip-otter-4471\n' });
    await rename(folder, ['.gitignore', 'rules']);
    await next(/\/.env" .*no longer ignored.*a secret/);
  });

  it('remembers Always, and then follows the way back unasked', async () => {
    const folder = repository(['a'], { '.gitignore': '/a\n' });
    await rename(folder, ['a', 'b']);
    (await next(/no longer ignored/)).answer('Always');
    await next(/^Updated/);
    await becomes(() => settings().inspect(SETTING).globalValue, 'always');
    await rename(folder, ['b', 'a']);
    assert.deepEqual((await next(/Replaced "\/b" with "\/a"/)).choices, ['Undo', 'Open']);
  });

  it('asks about harm even under always', async () => {
    await settings().update(SETTING, 'always', ConfigurationTarget.Workspace);
    const folder = write(commitAll(repository(['logs/.keep'])), { '.gitignore': '/logs/\n', 'logs/x': '' });
    await rename(folder, ['logs', 'out']);
    (await next(/\/out" is no longer ignored[^]*covers 1 file that git tracks/)).answer();
    await assertSilence();
    assert.equal(read(folder, '.gitignore'), '/logs/\n');
  });

  it('remembers Never where the setting in force stands', async () => {
    await settings().update(SETTING, 'prompt', ConfigurationTarget.Workspace);
    const folder = repository(['a', 'c'], { '.gitignore': '/a\n/c\n' });
    await rename(folder, ['a', 'b']);
    (await next(/no longer ignored/)).answer('Never');
    await becomes(() => settings().inspect(SETTING).workspaceValue, 'never');
    await rename(folder, ['c', 'd']);
    await settings().update(SETTING, 'prompt', ConfigurationTarget.Workspace);
    await assertSilence();
    assert.equal(read(folder, '.gitignore'), '/a\n/c\n');
  });
});
