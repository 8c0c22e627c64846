// What the tests in the extension host do with the editor, and what they read from the extension.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { labelsOfLines, type Parts } from '../doors/editor';
import { becomes, eventually } from './patience';

const { commands, languages, window, workspace, ConfigurationTarget, Position, Range, Uri } = vscode;

export const extension = () => vscode.extensions.getExtension<Parts>('ignorelens.ignorelens');
export const parts = () => extension().exports;

export const configure = (key: string, value: unknown, target = ConfigurationTarget.Workspace) =>
  workspace.getConfiguration('ignorelens').update(key, value, target);

export const show = async (path: string, column?: number) =>
  (await window.showTextDocument(Uri.file(path), { viewColumn: column, preview: false })).document;

/** Runs one of our commands as the Explorer does, with the clicked item and the whole selection. */
export function runOn(command: string, ...paths: string[]) {
  const uris = paths.map((path) => Uri.file(path));
  return commands.executeCommand(`ignorelens.${command}`, uris[0], uris);
}

export async function replace(document: vscode.TextDocument, range: vscode.Range, text: string) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, range, text);
  assert.ok(await workspace.applyEdit(edit));
}

export const append = (document: vscode.TextDocument, text: string) =>
  replace(document, new Range(document.lineCount, 0, document.lineCount, 0), text);

/** Nothing unless it is fresh, and for the present text. */
export function reportOf(document: vscode.TextDocument) {
  const state = parts().counts.of(document);
  return state && !state.stale && state.version === document.version ? state.report : undefined;
}

export const totals = (document: vscode.TextDocument) => () => reportOf(document)?.lines.map(({ total }) => total);

/** The labels of the active editor. */
export function labels() {
  const editor = window.activeTextEditor;
  const report = editor && reportOf(editor.document);
  return report ? labelsOfLines(editor, report, true).map(({ text }) => text.replace(/\s+/g, ' ').trim()) : [];
}

export const status = () => parts().status.text;

export const problemsOf =
  ({ uri }: { uri: vscode.Uri }) =>
  () =>
    languages.getDiagnostics(uri).map(({ code, range }) => `${code.value} ${range.start.line + 1}`);

/** The words of the hover on a line, from 1, without their markup. */
export async function hoverOn({ uri }: vscode.TextDocument, line: number) {
  const [hover] = await commands.executeCommand('vscode.executeHoverProvider', uri, new Position(line - 1, 0));
  return hover?.contents[0].value.replace(/\]\(.*?\)|[[\\`]/g, '') ?? '';
}

export const fixesOn = ({ uri }: vscode.TextDocument, line: number) =>
  commands.executeCommand<vscode.CodeAction[]>(
    'vscode.executeCodeActionProvider',
    uri,
    new Range(line - 1, 0, line - 1, 0),
    'quickfix',
  );

/** Waits until a line has a quick fix with this title. */
export function quickFix(document: vscode.TextDocument, line: number, title: RegExp) {
  return eventually(async () => {
    const actions = await fixesOn(document, line);
    const action = actions.find((each) => title.test(each.title));
    assert.ok(action, actions.map((each) => each.title).join());
    return action;
  });
}

export async function takeFix(document: vscode.TextDocument, line: number, title: RegExp) {
  const { edit, command } = await quickFix(document, line, title);
  if (edit) assert.ok(await workspace.applyEdit(edit));
  else await commands.executeCommand(command.command, ...command.arguments);
}

/** Check All follows the disk until its problems are mended, or IgnoreLens is turned off. */
export async function endCheckAll() {
  await configure('enabled', false);
  await configure('enabled', undefined);
}

/** Leaves no editor open and no edit unsaved. */
export async function closeEditors() {
  // The document through which git's colours are refreshed is unsaved for a moment, and saves itself.
  const isStandIn = ({ uri }: vscode.TextDocument) => uri.scheme.startsWith('ignorelens-');
  for (const document of workspace.textDocuments.filter((each) => each.isDirty && !isStandIn(each))) {
    await window.showTextDocument(document);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await becomes(() => workspace.textDocuments.some((each) => each.isDirty && isStandIn(each)), false);
  await commands.executeCommand('workbench.action.closeAllEditors');
}
