// Makes the Explorer and Source Control update git's colours after a write. The built-in Git extension asks again which
// files to grey only when an editor saves a document whose path ends in `.gitignore`. Saving the real file could change
// its other bytes, or save the user's unsaved edits. So an empty stand-in of that name is saved, in memory only.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { GIT } from '../tools/git/index';
import { formatOfPath } from '../tools/registry';
import { gitExtension } from './git-extension';

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions();
}

/** A file system whose files are empty, and which discards what is written. */
const EMPTY_FILE_SYSTEM: vscode.FileSystemProvider = {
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
  // VS Code decides when to close the document, and needs the file system until then.
  const held: vscode.Disposable = vscode.Disposable.from(
    workspace.registerFileSystemProvider(uri.scheme, EMPTY_FILE_SYSTEM),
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

/** A file of no known format may be git's global ignore file, which can have any name. */
function mayBeReadByGit(file: string): boolean {
  return (formatOfPath(file) ?? GIT) === GIT;
}

/** Starts the refresh after `files` were written, and does not wait for it. */
export function refreshGitColours(files: readonly string[], indexChanged: boolean): void {
  const extension = gitExtension();
  if (!(indexChanged || files.some(mayBeReadByGit)) || !extension?.isActive || !extension.exports.enabled) return;
  const { repositories } = extension.exports.getAPI(1);
  // The Git extension watches neither info/exclude nor the global ignore file, so a newly ignored file would keep its
  // untracked colour.
  for (const repository of repositories) repository.status().catch(() => undefined);
  if (repositories.length) saveStandIn().catch(() => undefined);
}
