// Which git executable the editor uses.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { gitPrograms } from '../doors/editor';

describe('the git of the editor', () => {
  it('is the one that VS Code has found, before any on PATH', async () => {
    const programs = await gitPrograms();
    const { git } = vscode.extensions.getExtension('vscode.git').exports.getAPI(1);
    assert.match(git.path, /git(?:\.exe)?$/);
    assert.deepEqual(programs, [git.path, 'git']);
  });
});
