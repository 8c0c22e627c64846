import * as vscode from 'vscode';
import { withoutBom } from '../core/text/line-edits';

/** Replaces only the stretch that differs, so that the cursor and the marks on other lines stay put. */
export function addTextChange(edit: vscode.WorkspaceEdit, document: vscode.TextDocument, text: string): void {
  const lines = (whole: string): string[] => whole.split(/(?<=\n)/);
  const [before, after] = [lines(document.getText()), lines(withoutBom(text))];
  let [head, tail] = [0, 0];
  while (head < Math.min(before.length, after.length) && before[head] === after[head]) head++;
  while (tail < Math.min(before.length, after.length) - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const positionAt = (count: number): vscode.Position => document.positionAt(before.slice(0, count).join('').length);
  edit.replace(
    document.uri,
    new vscode.Range(positionAt(head), positionAt(before.length - tail)),
    after.slice(head, after.length - tail).join(''),
  );
}

export function textEditOf(document: vscode.TextDocument, text: string): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  addTextChange(edit, document, text);
  return edit;
}
