// Reads files through VS Code's file system API, which is the only way to reach a virtual workspace.
import * as vscode from 'vscode';
import type { FileSystem, Stat } from '../workspace/disk/file-system';
import { literalUriOf } from './uris';

async function unlessMissing<T>(answer: Thenable<T>): Promise<T | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof vscode.FileSystemError && ['FileNotFound', 'FileNotADirectory'].includes(error.code))
      return undefined;
    throw error;
  }
}

function kindOf(type: vscode.FileType, followLink: boolean): Stat['kind'] {
  if (type & vscode.FileType.SymbolicLink && !followLink) return 'link';
  if (type & vscode.FileType.Directory) return 'folder';
  return type & vscode.FileType.File ? 'file' : 'other';
}

export const editorFiles: FileSystem = {
  async list(path) {
    const entries = await unlessMissing(vscode.workspace.fs.readDirectory(literalUriOf(path)));
    const named = (kind: Stat['kind']): string[] =>
      (entries ?? []).filter(([, type]) => kindOf(type, false) === kind).map(([name]) => name);
    return entries && { files: named('file'), folders: named('folder'), links: named('link') };
  },
  async stat(path, followLink) {
    const stat = await unlessMissing(vscode.workspace.fs.stat(literalUriOf(path)));
    return stat && { kind: kindOf(stat.type, followLink), size: stat.size, changedAt: stat.mtime, identity: 0 };
  },
  read: (path) => unlessMissing(vscode.workspace.fs.readFile(literalUriOf(path))),
};
