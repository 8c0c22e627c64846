// The built-in Git extension asks again which files to grey only when an editor saves a document whose path ends in
// `.gitignore`. To save the real file could change its other bytes, or the user's unsaved edits would go with it. So an
// empty document of that name is saved, which exists in memory alone.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { GIT } from '../tools/git/index';
import { formatOfPath } from '../tools/registry';
import { gitExtension } from './git-extension';

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions();
}

/** Its files are empty, and forget what is written to them. */
const NOWHERE: vscode.FileSystemProvider = {
  onDidChangeFile: () => vscode.Disposable.from(),
  watch: () => vscode.Disposable.from(),
  stat: ({ path }) => ({
    type: path === '/' ? vscode.FileType.Directory : vscode.FileType.File,
    ctime: 0,
    mtime: 0,
    size: 0,
  }),
  readFile: () => new Uint8Array(),
  writeFile: () => undefined,
  readDirectory: () => [],
  createDirectory: refuse,
  delete: refuse,
  rename: refuse,
};

/** VS Code gives a tab to a document that stays unsaved for long, as it may behind a slow formatter. */
function closeTabsOf({ scheme }: vscode.Uri, tabs: readonly vscode.Tab[]): void {
  const saved = tabs.filter(
    ({ input, isDirty }) => input instanceof vscode.TabInputText && input.uri.scheme === scheme && !isDirty,
  );
  if (saved.length) vscode.window.tabGroups.close(saved, true).then(undefined, () => undefined);
}

async function saveStandIn(): Promise<void> {
  const { workspace, window } = vscode;
  // A scheme can be registered only once at a time, and commands may overlap.
  const uri = vscode.Uri.from({ scheme: `ignorelens-${randomUUID()}`, path: `/${GIT.names[0]}` });
  // VS Code closes the document when it sees fit, and until then it must be able to save it.
  const held: vscode.Disposable = vscode.Disposable.from(
    workspace.registerFileSystemProvider(uri.scheme, NOWHERE),
    window.tabGroups.onDidChangeTabs(({ opened, changed }) => closeTabsOf(uri, [...opened, ...changed])),
    workspace.onDidCloseTextDocument((closed) => closed.isClosed && closed.uri.scheme === uri.scheme && held.dispose()),
  );
  const document = await workspace.openTextDocument(uri);
  // A document without changes is not saved.
  const edit = new vscode.WorkspaceEdit();
  edit.insert(uri, new vscode.Position(0, 0), '#');
  await workspace.applyEdit(edit);
  await document.save();
}

/** The global file may have any name. */
function mayBeGits(file: string): boolean {
  return (formatOfPath(file) ?? GIT) === GIT;
}

/** Makes the Explorer and Source Control show what git makes of the files that were written. Nothing waits for it. */
export function refreshGitColours(files: readonly string[], indexChanged: boolean): void {
  const extension = gitExtension();
  if (!(indexChanged || files.some(mayBeGits)) || !extension?.isActive || !extension.exports.enabled) return;
  const { repositories } = extension.exports.getAPI(1);
  // The extension watches neither info/exclude nor the global file, so a file would keep the colour of an untracked one.
  for (const repository of repositories) repository.status().catch(() => undefined);
  if (repositories.length) saveStandIn().catch(() => undefined);
}
