// The ranges that problems mark in a document.
import assert from 'node:assert/strict';
import { join, relative } from 'node:path/posix';
import * as vscode from 'vscode';
import { fromNative } from '../doors/core';
import { endCheckAll } from '../support/editor';
import { repository } from '../support/open-folder';
import { becomes, eventually } from '../support/patience';
import { gitIgnored, remove } from '../support/project';

const { commands, languages, window, workspace, Uri } = vscode;

describe('the marks of problems', () => {
  const SECRETS = ['.env', 'id_rsa'];
  let folder: string;

  const show = async (name: string) => (await window.showTextDocument(Uri.file(join(folder, name)))).document;

  /** VS Code widens an empty range to a word, unless the range is at the end of its line. */
  const marksOf = (document: vscode.TextDocument) => () =>
    languages.getDiagnostics(document.uri).map(({ code, range }) => {
      const { start, isEmpty } = document.validateRange(range);
      const isBehindText = isEmpty && start.isEqual(document.lineAt(start).range.end);
      return `${code.value} ${isBehindText ? 'after' : 'on'} line ${start.line + 1}`;
    });

  afterEach(async () => {
    await commands.executeCommand('workbench.action.closeAllEditors');
    remove(folder);
  });

  it('put the secrets that a .gitignore lets through at its end, with links and one quick fix', async () => {
    folder = repository({ '.gitignore': '# Packages\nnode_modules\n' }, SECRETS);
    const document = await show('.gitignore');
    await becomes(marksOf(document), ['secret-committed after line 3']);
    const [{ range, relatedInformation }] = languages.getDiagnostics(document.uri);
    assert.deepEqual(
      relatedInformation.map(({ location }) => relative(folder, fromNative(location.uri.fsPath))),
      SECRETS,
    );
    const { edit } = await eventually(async () => {
      const [first] = await commands.executeCommand(
        'vscode.executeCodeActionProvider',
        document.uri,
        range,
        'quickfix',
      );
      assert.ok(first.edit);
      return first;
    });
    await workspace.applyEdit(edit);
    await document.save();
    assert.deepEqual(gitIgnored(folder), SECRETS);
    await becomes(marksOf(document), []);
  });

  it('touch no text of a file that nothing reads, nor of one whose lines end in CR', async () => {
    folder = repository({ '.gitingore': '# Logs\n*.log\n', '.prettierignore': 'a\rb\rc' });
    await becomes(marksOf(await show('.gitingore')), ['unread-file after line 1']);
    await becomes(marksOf(await show('.prettierignore')), ['line-ends after line 1']);
  });

  it('stand in the secret after Check All, and touch none of its text', async () => {
    folder = repository({ '.gitignore': '# Packages\n', '.env': 'NAME=value\nB=2\n' });
    await commands.executeCommand('ignorelens.checkAll');
    await becomes(marksOf(await show('.env')), ['secret-committed after line 1']);
    assert.deepEqual(languages.getDiagnostics(Uri.file(join(folder, '.gitignore'))), []);
    await endCheckAll();
  });
});
