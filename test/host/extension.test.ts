import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Features } from '../../src/editor/features';
import { MemoryDisk } from '../support/memory-disk';
import { becomes, eventually } from '../support/patience';
import { commitAll, type Files, git, gitIgnored, read, remove, write } from '../support/project';

const { commands, languages, window, workspace, Position, Range, Uri } = vscode;
const projectFolder = () => workspace.workspaceFolders[0].uri.fsPath;
const configure = (key: string, value: unknown) =>
  workspace.getConfiguration('ignorelens').update(key, value, vscode.ConfigurationTarget.Workspace);

describe('in the extension host', () => {
  let features: Features;

  function repository(...files: Files[]) {
    const folder = mkdtempSync(join(projectFolder(), 'r'));
    git(files.reduce(write, folder), 'init', '-q', '--template=');
    return folder;
  }

  const show = async (path: string, column?: number) =>
    (await window.showTextDocument(Uri.file(path), { viewColumn: column, preview: false })).document;
  const reportOf = (document: vscode.TextDocument) => {
    const state = features.counts.of(document);
    return state && !state.stale && state.version === document.version ? state.report : undefined;
  };
  const totals = (document: vscode.TextDocument) => () => reportOf(document)?.lines.map(({ total }) => total);
  const problemsOf =
    ({ uri }: vscode.TextDocument) =>
    () =>
      languages.getDiagnostics(uri).map(({ code, range }) => `${code} ${range.start.line + 1}`);

  async function insert(document: vscode.TextDocument, text: string) {
    const edit = new vscode.WorkspaceEdit();
    edit.insert(document.uri, new Position(document.lineCount, 0), text);
    assert.ok(await workspace.applyEdit(edit));
  }

  function quickFix(document: vscode.TextDocument, line: number) {
    return eventually(async () => {
      const actions = await commands.executeCommand<vscode.CodeAction[]>(
        'vscode.executeCodeActionProvider',
        document.uri,
        new Range(line - 1, 0, line - 1, 0),
        'quickfix',
      );
      const action = actions.find(({ edit }) => edit);
      assert.ok(action);
      return action;
    });
  }

  before(async () => {
    features = await vscode.extensions.getExtension('ignorelens.ignorelens').activate();
  });

  afterEach(async () => {
    for (const document of workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
      await window.showTextDocument(document);
      await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    }
    await commands.executeCommand('workbench.action.closeAllEditors');
  });

  it('scans nothing until an ignore file is shown', async () => {
    const folder = repository({ '.git-blame-ignore-revs': 'abc', '.gitignore': 'a' });
    const revisions = await show(join(folder, '.git-blame-ignore-revs'));
    await workspace.openTextDocument(join(folder, '.gitignore'));
    assert.deepEqual(
      [revisions.languageId, features.counts.of(revisions), features.engine.isRunning],
      ['ignore', undefined, false],
    );
  });

  it('registers every command of the manifest', async () => {
    const registered = await commands.getCommands();
    const declared = vscode.extensions
      .getExtension('ignorelens.ignorelens')
      .packageJSON.contributes.commands.map(({ command }) => command);
    assert.deepEqual(
      declared.filter((id) => !registered.includes(id)),
      [],
    );
  });

  it('counts unsaved text without waiting for the debounce', async () => {
    await configure('scanDebounceMs', 3_600_000);
    try {
      const document = await show(join(repository(['a.log', 'b.tmp'], { '.gitignore': '*.log\n' }), '.gitignore'));
      await becomes(() => features.counts.of(document)?.report?.ignored, 1);
      for (const char of '*.tmp') await insert(document, char);
      await becomes(() => features.counts.of(document)?.report?.ignored, 2);
    } finally {
      await configure('scanDebounceMs', undefined);
    }
  });

  it('follows files that come, move and go, and a parent file, in two editors at once', async () => {
    const folder = repository(['sub/keep.log'], { '.gitignore': '*.log\n', 'sub/.gitignore': '!keep.log\n' });
    const [outer, inner] = [await show(join(folder, '.gitignore'), 1), await show(join(folder, 'sub/.gitignore'), 2)];
    await becomes(() => reportOf(inner)?.lines[0].removed, 1);
    write(folder, ['m/a/b/1.log', 'm/a/b/2.log']);
    await becomes(totals(outer), [3]);
    renameSync(join(folder, 'm'), join(folder, 'sub/m'));
    await becomes(totals(inner), [2]);
    write(folder, ['sub/m/a/b/3.log']);
    await becomes(totals(inner), [3]);
    remove(join(folder, 'sub/m'));
    await becomes(totals(outer), [1]);
    write(folder, { '.gitignore': '' });
    await becomes(() => reportOf(inner)?.lines[0].notInSet, 1);
  });

  it('follows package.json', async () => {
    const folder = repository(['a.js'], { '.npmignore': '*.js\n', 'package.json': '{}' });
    const document = await show(join(folder, '.npmignore'));
    await becomes(() => reportOf(document)?.lines[0].added, 1);
    write(folder, { 'package.json': '{"main":"a.js"}' });
    await becomes(() => reportOf(document)?.lines[0].blocked, 1);
  });

  it('counts an untitled document, info/exclude and the global file against the project', async () => {
    write(projectFolder(), ['one.unique', 'deep/two.unique']);
    const untitled = await workspace.openTextDocument({ content: '*.unique' });
    await window.showTextDocument(untitled);
    const switched = await languages.setTextDocumentLanguage(untitled, 'ignore');
    await becomes(totals(switched), [2]);
    await becomes(
      totals(await show(join(write(process.env.XDG_CONFIG_HOME, { 'git/ignore': '*.unique' }), 'git/ignore'))),
      [2],
    );
    await becomes(
      totals(await show(join(write(repository(['a.log']), { '.git/info/exclude': '*.log' }), '.git/info/exclude'))),
      [1],
    );
  });

  it('reads any file as any format, and leaves other languages alone', async () => {
    const folder = repository(['a.log', 'x/b.log'], {
      'context.rules': '*.log',
      'Dockerfile.dockerignore': '*.log',
      '.hgignore': 'log$',
    });
    await configure('associations', { '*.rules': 'docker' });
    await becomes(totals(await show(join(folder, 'context.rules'))), [1]);
    await configure('associations', undefined);
    const [docker, mercurial] = [
      await show(join(folder, 'Dockerfile.dockerignore'), 1),
      await show(join(folder, '.hgignore'), 2),
    ];
    await becomes(
      () => [docker, mercurial].map((document) => [document.languageId, reportOf(document)?.ignored]),
      [
        ['dockerfile', 1],
        ['ignore-hg', 2],
      ],
    );
  });

  it('scans a virtual file system through the editor', async () => {
    const disk = new MemoryDisk({ '/p/.gitignore': '*.log', '/p/a.log': '', '/p/x/b.log': '' });
    const missing = (uri: vscode.Uri): never => {
      throw vscode.FileSystemError.FileNotFound(uri);
    };
    const { File, Directory } = vscode.FileType;
    const provider = {
      onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
      watch: () => new vscode.Disposable(() => {}),
      stat: (uri) =>
        ((stat) => ({
          type: stat.kind === 'file' ? File : Directory,
          ctime: 0,
          mtime: stat.changedAt,
          size: stat.size,
        }))(disk.stat(uri.path) ?? missing(uri)),
      readDirectory: (uri) =>
        (({ files, folders }) => [...files.map((name) => [name, File]), ...folders.map((name) => [name, Directory])])(
          disk.list(uri.path),
        ),
      ...Object.fromEntries(['createDirectory', 'writeFile', 'delete', 'rename'].map((name) => [name, missing])),
      readFile: (uri) => disk.read(uri.path) ?? missing(uri),
    };
    const registration = workspace.registerFileSystemProvider(
      'memory',
      provider as unknown as vscode.FileSystemProvider,
      { isCaseSensitive: true },
    );
    await becomes(totals((await window.showTextDocument(Uri.parse('memory:/p/.gitignore'))).document), [2]);
    await commands.executeCommand('workbench.action.closeAllEditors');
    registration.dispose();
  });

  it('shows names in a hover as plain text, and completes and links paths', async () => {
    const folder = repository(['app/[x](y).log'], { '.gitignore': '*.log\napp/' });
    const document = await show(join(folder, '.gitignore'));
    await becomes(totals(document), [1, 1]);
    const [hover] = await commands.executeCommand<vscode.Hover[]>(
      'vscode.executeHoverProvider',
      document.uri,
      new Position(0, 1),
    );
    assert.ok((hover.contents[0] as vscode.MarkdownString).value.includes('[app\\/\\[x\\]\\(y\\)\\.log]('));
    const { items } = await commands.executeCommand<vscode.CompletionList>(
      'vscode.executeCompletionItemProvider',
      document.uri,
      new Position(1, 4),
    );
    assert.deepEqual(
      items.filter(({ kind }) => kind === vscode.CompletionItemKind.File).map(({ insertText }) => insertText),
      ['\\[x\\](y).log'],
    );
    const links = await commands.executeCommand<vscode.DocumentLink[]>('vscode.executeLinkProvider', document.uri);
    assert.deepEqual(
      links.map(({ range }) => document.getText(range)),
      ['app/'],
    );
  });

  it('repairs with an edit that says its effect and keeps CRLF, and obeys ignorelens.problems', async () => {
    const document = await show(join(repository(['a.o'], { '.gitignore': 'x\r\n./a.o\r\nx' }), '.gitignore'));
    await becomes(problemsOf(document), ['dot-slash 2', 'duplicate 3']);
    const action = await quickFix(document, 2);
    assert.equal(action.title, 'Change to "/a.o" (ignores 1 more file)');
    await workspace.applyEdit(action.edit);
    assert.equal(document.getText(), 'x\r\n/a.o\r\nx');
    await configure('problems', { duplicate: 'off' });
    await becomes(problemsOf(document), []);
    await configure('problems', undefined);
  });

  it('counts the bytes on disk where the editor shows something else', async () => {
    const folder = repository(['a.log', 'b'], { '.gitignore': 'Icon[\r]\n./b\n*.log\n' });
    const document = await show(join(folder, '.gitignore'));
    await becomes(totals(document), [0, 0, 1]);
    await becomes(problemsOf(document), ['dot-slash 3']);
  });

  it('adds a rule on disk, or beside unsaved edits', async () => {
    const folder = repository(['a b', 'c'], { '.gitignore': 'Icon[\r]' });
    await commands.executeCommand('ignorelens.addToGitignore', Uri.file(join(folder, 'a b')));
    assert.deepEqual([read(folder, '.gitignore'), gitIgnored(folder)], ['Icon[\r]\n/a b', ['a b']]);
    const other = repository(['c'], { '.gitignore': 'saved\n' });
    const document = await show(join(other, '.gitignore'));
    await insert(document, 'typed\n');
    await commands.executeCommand('ignorelens.addToGitignore', { resourceUri: Uri.file(join(other, 'c')) });
    assert.deepEqual([document.getText(), readFileSync(document.fileName, 'utf8')], ['saved\ntyped\n/c\n', 'saved\n']);
  });

  it('makes a harmful repair ask first, and never prefers it', async () => {
    const folder = repository(['config/credentials.json'], { '.gitignore': 'config/\n!config/*.json\n' });
    const document = await show(join(folder, '.gitignore'));
    const [action] = await eventually(async () => {
      const actions = await commands.executeCommand<vscode.CodeAction[]>(
        'vscode.executeCodeActionProvider',
        document.uri,
        new Range(1, 0, 1, 0),
        'quickfix',
      );
      assert.ok(actions.length);
      return actions;
    });
    assert.match(action.title, /… \(brings back 1 file; exposes a secret\)$/);
    assert.deepEqual(
      [action.edit, !!action.isPreferred, action.command.command],
      [undefined, false, 'ignorelens.applyRepair'],
    );
  });

  it('keeps the results of Check All until they are mended, in files that are not open too', async () => {
    const folder = write(mkdtempSync(join(projectFolder(), 'all')), {
      '.gitignore': '.env\n./a\n',
      '.dockerignore': '',
      '.env': '',
    });
    const codesOf = (name: string) => () =>
      languages.getDiagnostics(Uri.file(join(folder, name))).map(({ code }) => code);
    await commands.executeCommand('ignorelens.checkAll');
    await becomes(codesOf('.dockerignore'), ['secret-shipped']);

    const document = await show(join(folder, '.gitignore'));
    await insert(document, './b\n');
    await becomes(codesOf('.gitignore'), ['dot-slash', 'dot-slash']);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await becomes(codesOf('.gitignore'), ['dot-slash']);

    const target = { file: join(folder, '.dockerignore') };
    const plan = await features.engine.service.planAdd([{ path: join(folder, '.env'), project: folder }], target, {});
    await features.engine.service.carryOut(plan.changes);
    await becomes(codesOf('.dockerignore'), []);
    write(folder, { '.gitignore': '.env\n"a"\n' });
    await becomes(codesOf('.gitignore'), ['quoted']);
    remove(folder);
    await becomes(codesOf('.gitignore'), []);
    await configure('enabled', false);
    await configure('enabled', undefined);
  });

  it('hides and resumes local changes of the active file', async () => {
    const folder = write(commitAll(repository(['a'])), { a: 'local' });
    await show(join(folder, 'a'));
    await commands.executeCommand('ignorelens.ignoreLocalChanges');
    assert.equal(git(folder, 'status', '--porcelain'), '');
    await commands.executeCommand('ignorelens.resumeTrackingChanges');
    assert.equal(git(folder, 'status', '--porcelain'), ' M a\n');
  });

  it('starts over on Refresh, and stops at ignorelens.maxFiles', async () => {
    const document = await show(
      join(repository(['a/1', 'a/2', 'b/3', 'b/4', 'c/5'], { '.gitignore': '*' }), '.gitignore'),
    );
    await configure('maxFiles', 1);
    await becomes(() => reportOf(document)?.complete, false);
    await configure('maxFiles', undefined);
    await commands.executeCommand('ignorelens.refresh');
    await becomes(totals(document), [6]);
  });
});
