// As much of the `vscode` module as it takes to read settings and to tell a document's format.
import Module from 'node:module';

const escaped = (path: string) =>
  encodeURIComponent(path)
    .replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll('%2F', '/');

export class Uri {
  constructor(
    readonly scheme: string,
    readonly authority: string,
    readonly path: string,
  ) {}

  static file(path: string) {
    return new Uri('file', '', path.replace(/^(?!\/)/, '/'));
  }

  static parse(text: string) {
    const [, scheme, authority = '', path] = /^([^:]+):(?:\/\/([^/]*))?([^?#]*)/.exec(text);
    return new Uri(scheme, authority, decodeURIComponent(path));
  }

  get fsPath() {
    return this.withLowerDrive.replace(/^\/(?=[a-z]:)/, '');
  }

  with({ scheme }: { scheme: string }) {
    return new Uri(scheme, this.authority, this.path);
  }

  toString(skipEncoding = false) {
    const start = this.authority || this.scheme === 'file' ? `//${this.authority}` : '';
    return `${this.scheme}:${start}${skipEncoding ? this.withLowerDrive : escaped(this.withLowerDrive)}`;
  }

  private get withLowerDrive() {
    return this.path.replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase());
  }
}

/** What the user has opened and set. A test fills it in. */
export const editor: { folders: Uri[]; settings: Record<string, unknown> } = { folders: [], settings: {} };

const vscode = {
  Uri,
  EventEmitter: class {
    fire() {}
  },
  workspace: {
    fs: { isWritableFileSystem: (scheme: string) => scheme === 'vscode-vfs' },
    get workspaceFolders() {
      return editor.folders.map((uri) => ({ uri }));
    },
    getWorkspaceFolder: ({ path }: Uri) =>
      vscode.workspace.workspaceFolders.find(({ uri }) => path.startsWith(`${uri.path}/`)),
    onDidChangeWorkspaceFolders: () => undefined,
    getConfiguration: (section: string) => ({
      get: (key: string, fallback: unknown) => editor.settings[`${section}.${key}`] ?? fallback,
    }),
  },
};

/** Other tests run in the same process, so the stand-in is there only while `load` imports the editor's modules. */
export async function withStandIn<Loaded>(load: () => Promise<Loaded>) {
  const { require: real } = Module.prototype;
  Module.prototype.require = function (id: string) {
    return id === 'vscode' ? vscode : real.call(this, id);
  };
  try {
    return await load();
  } finally {
    Module.prototype.require = real;
  }
}
