// Takes renames back, and never overwrites what has come to stand at an old path.
import * as vscode from 'vscode';
import { Refusal } from '../core/engine/limits';
import type { Rename } from '../fixes/renames/moves';
import { confirm } from './commands/resources';
import { editorFiles } from './editor-files';
import { pathsInBrief } from './path-words';
import type { Uris } from './uris';

export async function moveBack(uris: Uris, moves: readonly Rename[]): Promise<void> {
  if (!moves.length) return confirm('It is back in its place already');
  const edit = new vscode.WorkspaceEdit();
  for (const { from, to } of moves) {
    if (!(await editorFiles.stat(to, false)))
      throw new Refusal(`${pathsInBrief(uris, [to])} is no longer there. Nothing was moved.`);
    // On some disks a name in other letter case finds the moved file itself.
    if (from.toLowerCase() !== to.toLowerCase() && (await editorFiles.stat(from, false)))
      throw new Refusal(`There is a new ${pathsInBrief(uris, [from])}. Nothing was moved.`);
    edit.renameFile(uris.uriOf(to), uris.uriOf(from), { overwrite: false });
  }
  if (!(await vscode.workspace.applyEdit(edit))) throw new Refusal('The editor did not accept the move.');
  const places = moves.map(({ from }) => from);
  confirm(`Moved ${pathsInBrief(uris, places)} back`);
}
