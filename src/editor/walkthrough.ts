// Registers the walkthrough's commands, and lists the walkthrough on the Welcome page without ever opening it unasked.
import * as vscode from 'vscode';
import { showSuccess } from './messages';
import { changeSetting, SECTION, type Settings } from './settings';

const WALKTHROUGH = 'start';
const MANUAL = 'docs/editor.md';
/**
 * VS Code opens a new extension's walkthrough unasked if its `when` clause holds within five seconds of the
 * installation. So the clause's context key is set well after that.
 */
const LIST_AFTER_MS = 10_000;

export function registerWalkthrough({ id, extensionUri }: vscode.Extension<unknown>): vscode.Disposable {
  const { commands, Disposable, Uri } = vscode;
  const list = (): Thenable<unknown> => commands.executeCommand('setContext', `${SECTION}.listsWalkthrough`, true);
  const timer = setTimeout(() => void list(), LIST_AFTER_MS);
  return Disposable.from(
    new Disposable(() => clearTimeout(timer)),
    commands.registerCommand(`${SECTION}.getStarted`, async () => {
      await list();
      await commands.executeCommand('workbench.action.openWalkthrough', `${id}#${WALKTHROUGH}`, false);
    }),
    commands.registerCommand(`${SECTION}.openManual`, () =>
      commands.executeCommand('markdown.showPreview', Uri.joinPath(extensionUri, MANUAL)),
    ),
    commands.registerCommand(`${SECTION}.setDecorationStyle`, async (style: Settings['decorationStyle']) => {
      await changeSetting('decorationStyle', style);
      showSuccess(`Lines that match nothing are now ${style === 'faded' ? 'faded' : 'red'}`);
    }),
  );
}
