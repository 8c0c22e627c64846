import * as vscode from 'vscode';
import { confirm } from './commands/resources';
import { changeSetting, SECTION, type Settings } from './settings';

const WALKTHROUGH = 'start';
const MANUAL = 'docs/editor.md';
/**
 * VS Code opens a new extension's walkthrough if its `when` clause holds at the installation, which it looks at up to five
 * seconds late. So the clause's key is set only well after that.
 */
const LIST_AFTER_MS = 10_000;

/** The walkthrough's commands, and its place on the Welcome page. It never opens unasked. */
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
      confirm(`Lines that match nothing are now ${style === 'faded' ? 'faded' : 'red'}`);
    }),
  );
}
