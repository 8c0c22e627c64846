// A file system that only the editor can reach, for the tests in the extension host.
import * as vscode from 'vscode';
import type { MemoryDisk } from './memory-disk';

const { File, Directory } = vscode.FileType;

function missing(uri: vscode.Uri): never {
  throw vscode.FileSystemError.FileNotFound(uri);
}

/** Each listing of a folder waits for `beforeListing`. */
export function mount(scheme: string, disk: MemoryDisk, beforeListing: (path: string) => unknown = () => {}) {
  const provider: vscode.FileSystemProvider = {
    onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new vscode.Disposable(() => {}),
    stat(uri) {
      const { kind, changedAt, size } = disk.stat(uri.path) ?? missing(uri);
      return { type: kind === 'file' ? File : Directory, ctime: 0, mtime: changedAt, size };
    },
    async readDirectory({ path }) {
      await beforeListing(path);
      const { files, folders } = disk.list(path);
      return [...files.map((name) => [name, File]), ...folders.map((name) => [name, Directory])];
    },
    readFile: (uri) => disk.read(uri.path) ?? missing(uri),
    createDirectory: missing,
    writeFile: missing,
    delete: missing,
    rename: missing,
  };
  return vscode.workspace.registerFileSystemProvider(scheme, provider, { isCaseSensitive: true });
}
