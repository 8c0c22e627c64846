// With its own URI, a row would get git's colours, and a secret that Docker sends would be grey as if it were left out.
import * as vscode from 'vscode';
import { visible } from '../../core/text/display';

const SCHEME = 'ignorelens-row';
export const WARNING_COLOUR = 'list.warningForeground';

/** A URI that gives a row the icon for its name, and no colour but ours. */
export function undecorated(name: string, isFlagged: boolean): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${visible(name)}`, query: isFlagged ? 'flagged' : '' });
}

export function registerRowColours(): vscode.Disposable {
  return vscode.window.registerFileDecorationProvider({
    provideFileDecoration: ({ scheme, query }) =>
      scheme === SCHEME && query ? { color: new vscode.ThemeColor(WARNING_COLOUR), badge: '!' } : undefined,
  });
}
