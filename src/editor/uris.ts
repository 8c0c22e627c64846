// Converts between the editor's URIs and the engine's paths, which are spelt as on disk.
import * as vscode from 'vscode';
import { basename, dirname, fromNative, isVirtual, join, withRootSlash } from '../core/text/paths';
import { localDisk } from '../workspace/disk/disk';
import { OpenFolders } from '../workspace/disk/spelling';

function literalPathOf(uri: vscode.Uri): string {
  return uri.scheme === 'file'
    ? fromNative(uri.fsPath)
    : `${uri.scheme}:${uri.authority}${uri.path.replace(/^(?=[^/])/, '/').replace(/\/$/, '')}`;
}

export function literalUriOf(path: string): vscode.Uri {
  const [, scheme, authority, rest] = (isVirtual(path) && /^([^:]+):([^/]*)(.*)$/s.exec(path)) || [];
  return scheme ? vscode.Uri.from({ scheme, authority, path: rest || '/' }) : vscode.Uri.file(withRootSlash(path));
}

export class Uris implements vscode.Disposable {
  private readonly subscription = vscode.workspace.onDidChangeWorkspaceFolders(() => this.forgetAll());
  private knownFolders: OpenFolders | undefined;
  /** Cached by URI object. A document keeps its object, so typing never reads the disk. */
  private knownPaths = new WeakMap<vscode.Uri, string>();

  readonly pathOf = (uri: vscode.Uri): string => {
    if (uri.scheme !== 'file') return literalPathOf(uri);
    const path = this.knownPaths.get(uri) ?? this.folders.own(literalPathOf(uri));
    this.knownPaths.set(uri, path);
    return path;
  };

  /** A faster `pathOf`, for thousands of URIs. Names below the workspace folder keep the editor's spelling. */
  readonly roughPathOf = (uri: vscode.Uri): string => this.folders.roughly(literalPathOf(uri));

  readonly uriOf = (path: string): vscode.Uri => literalUriOf(this.folders.given(path));

  /** The path for display: relative to its workspace folder, if it is in one. */
  readonly shown = (path: string): string => vscode.workspace.asRelativePath(this.uriOf(path));

  /** The old path of a renamed file. After a change of letter case alone, `pathOf` would give the new name. */
  formerPathOf(uri: vscode.Uri): string {
    const literal = literalPathOf(uri);
    return join(this.pathOf(literalUriOf(dirname(literal))), basename(literal));
  }

  projectOf(uri: vscode.Uri): string | undefined {
    const folder = vscode.workspace.getWorkspaceFolder(uri);
    // A file of a folder that is open through a link may be opened by its real path.
    return folder ? this.roughPathOf(folder.uri) : this.folders.holding(this.pathOf(uri));
  }

  get projects(): string[] {
    return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => this.roughPathOf(uri));
  }

  /** Call this when a file or folder may have changed its spelling on disk. */
  forgetPaths(): void {
    this.knownPaths = new WeakMap();
  }

  forgetAll(): void {
    this.knownFolders = undefined;
    this.forgetPaths();
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private get folders(): OpenFolders {
    if (this.knownFolders) return this.knownFolders;
    const onDisk = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === 'file');
    const given = onDisk.map(({ uri }) => literalPathOf(uri));
    return (this.knownFolders = new OpenFolders(localDisk, given, process.platform === 'darwin'));
  }
}
