// The editor's main features, as VS Code's API shows them.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path/posix';
import * as vscode from 'vscode';
import { type Parts } from '../doors/editor';
import { useDialogs } from '../support/dialogs';
import {
  append,
  closeEditors,
  configure,
  endCheckAll,
  extension,
  fixesOn,
  hoverOn,
  parts,
  problemsOf,
  quickFix,
  replace,
  reportOf,
  show,
  takeFix,
  totals,
} from '../support/editor';
import { MemoryDisk } from '../support/memory-disk';
import { openFolder, project, repository } from '../support/open-folder';
import { becomes } from '../support/patience';
import { commitAll, git, gitIgnored, read, remove, write } from '../support/project';
import { mount } from '../support/virtual-files';

const { commands, languages, window, workspace, Position, Range, Uri } = vscode;

describe('in the extension host', () => {
  const next = useDialogs();
  let features: Parts;

  before(() => (features = parts()));

  it('registers every command of the manifest', async () => {
    const registered = await commands.getCommands();
    const declared = extension().packageJSON.contributes.commands.map(({ command }) => command);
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
      for (const char of '*.tmp') await append(document, char);
      await becomes(() => features.counts.of(document)?.report?.ignored, 2);
    } finally {
      await configure('scanDebounceMs', undefined);
    }
  });

  describe('a config file', () => {
    const SCRIPT = "export default [{ ignores: ['src/*.js', '/dist'] }];\n";
    const open = async (name: string, text: string) =>
      show(join(repository(['src/a.js', 'dist/b.js'], { [name]: text }), name));
    const places = (document: vscode.TextDocument) => () =>
      features.counts.of(document)?.report?.lines.map(({ place }) => [place.line, ...place.columns]);

    it('has hovers, problems and quick fixes on its entries alone, and keeps its language', async () => {
      const document = await open('eslint.config.mjs', SCRIPT);
      const marked = () =>
        languages
          .getDiagnostics(document.uri)
          .filter(({ source }) => source === 'IgnoreLens')
          .map(({ range }) => document.getText(range));
      await becomes(marked, ["'/dist'"]);
      const hoverAt = async (text: string) => {
        const hovers = await commands.executeCommand<vscode.Hover[]>(
          'vscode.executeHoverProvider',
          document.uri,
          new Position(0, SCRIPT.indexOf(text)),
        );
        return hovers
          .flatMap(({ contents }) => contents.map(({ value }) => value))
          .filter((value) => value.includes('this entry'))
          .join();
      };
      assert.match(await hoverAt('src'), /1 file newly ignored/);
      assert.match(await hoverAt('dist'), /cannot match anything/);
      assert.equal(await hoverAt('default'), '');
      await takeFix(document, 1, /^Change/);
      assert.deepEqual([document.getText(), document.languageId], [SCRIPT.replace('/dist', 'dist'), 'javascript']);
    });

    it('keeps its labels, stale and in their places, while it is half typed', async () => {
      const document = await open('eslint.config.mjs', SCRIPT);
      await becomes(places(document), [
        [1, 28, 38],
        [1, 40, 47],
      ]);
      await replace(document, new Range(0, 40, 0, 40), "\n  'x");
      await becomes(() => features.counts.of(document).stale, true);
      assert.deepEqual(places(document)(), [
        [1, 28, 38],
        [2, 4, 11],
      ]);
      await replace(document, new Range(1, 4, 1, 4), "', ");
      await becomes(() => reportOf(document)?.lines.length, 3);
    });

    it('is counted from its first entry on, until the setting is turned off', async () => {
      const document = await open('package.json', '{ "name": "a" }');
      await replace(document, new Range(0, 2, 0, 2), '"files": ["dist"], ');
      await becomes(() => reportOf(document)?.lines[0].removed, 1);
      await configure('configFiles', false);
      try {
        await becomes(() => features.counts.of(document), undefined);
      } finally {
        await configure('configFiles', undefined);
      }
    });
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
    write(openFolder(), ['one.unique', 'deep/two.unique']);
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
    const registration = mount('memory', disk);
    await becomes(totals((await window.showTextDocument(Uri.parse('memory:/p/.gitignore'))).document), [2]);
    await closeEditors();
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

  it('says each number of a hover once, and names what would take over', async () => {
    const folder = repository(['a.log', 'b.log', 'x/c.log', 'd.tmp'], {
      '.gitignore': '*.log\n?.log\n*.tmp\nx/',
      '.git/info/exclude': '*.tmp',
    });
    const document = await show(join(folder, '.gitignore'));
    await becomes(totals(document), [3, 3, 4, 4]);
    assert.match(await hoverOn(document, 1), /^- \+ 3 files newly ignored$/m);
    assert.match(
      await hoverOn(document, 1),
      /these rules would take over:\n- line 2: \?\.log \(2 files\)\n- line 4: x\/ \(1 file\)$/,
    );
    assert.match(await hoverOn(document, 2), /^- ≡ 3 files already ignored$/m);
    assert.match(
      await hoverOn(document, 3),
      /same files would be ignored, because line 1 of .git\/info\/exclude: \*.tmp would take over. Your teammates/,
    );
  });

  it('repairs with an edit that says its effect and keeps CRLF, and obeys ignorelens.problems', async () => {
    const document = await show(join(repository(['a.o'], { '.gitignore': 'x\r\n./a.o\r\nx' }), '.gitignore'));
    await becomes(problemsOf(document), ['dot-slash 2', 'duplicate 3']);
    const action = await quickFix(document, 2, /^Change/);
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
    await append(document, 'typed\n');
    await commands.executeCommand('ignorelens.addToGitignore', { resourceUri: Uri.file(join(other, 'c')) });
    assert.deepEqual([document.getText(), readFileSync(document.fileName, 'utf8')], ['saved\ntyped\n/c\n', 'saved\n']);
  });

  it('makes a harmful repair ask first, and never prefers it', async () => {
    const folder = repository(['config/credentials.json'], { '.gitignore': 'config/\n!config/*.json\n' });
    const document = await show(join(folder, '.gitignore'));
    const action = await quickFix(document, 2, /^Change/);
    assert.match(action.title, /… \(brings back 1 file; exposes a secret\)$/);
    assert.deepEqual(
      [action.edit, !!action.isPreferred, action.command.command],
      [undefined, false, 'ignorelens.applyRepair'],
    );
  });

  it('keeps the results of Check All until they are mended, in files that are not open too', async () => {
    const folder = project({
      '.gitignore': '.env\n./a\n',
      '.dockerignore': '',
      '.env': '',
    });
    const codesOf = (name: string) => () =>
      languages.getDiagnostics(Uri.file(join(folder, name))).map(({ code }) => code.value);
    await commands.executeCommand('ignorelens.checkAll');
    await becomes(codesOf('.env'), ['secret-shipped']);

    const document = await show(join(folder, '.gitignore'));
    await append(document, './b\n');
    await becomes(codesOf('.gitignore'), ['dot-slash', 'dot-slash']);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await becomes(codesOf('.gitignore'), ['dot-slash']);

    const target = { file: join(folder, '.dockerignore') };
    const plan = await features.engine.service.planAdd([{ path: join(folder, '.env'), project: folder }], target, {});
    await features.engine.service.carryOut(plan.changes);
    await becomes(codesOf('.env'), []);
    write(folder, { '.gitignore': '.env\n"a"\n' });
    await becomes(codesOf('.gitignore'), ['quoted']);
    remove(folder);
    await becomes(codesOf('.gitignore'), []);
    await endCheckAll();
  });

  it('puts a leak on the line of the Dockerfile, where its quick fix creates the rule file', async () => {
    const folder = repository({
      '.gitignore': '.env\n',
      'app/.env': '',
      'app/a': '',
      'app/Dockerfile': 'FROM a\nCOPY . /',
    });
    await commands.executeCommand('ignorelens.checkAll');
    const document = await show(join(folder, 'app/Dockerfile'));
    await becomes(problemsOf(document), ['secret-shipped 2']);
    await takeFix(document, 2, /^Create .*app\/.dockerignore with "\/.env" \(ignores 1 more file\)/);
    assert.equal(read(folder, 'app/.dockerignore'), '/.env\n');
    await becomes(problemsOf(document), []);
    await endCheckAll();
  });

  it('accepts a problem with a comment, and links its code to the manual', async () => {
    const document = await show(join(repository({ '.gitignore': './a\n./b\n' }), '.gitignore'));
    await becomes(problemsOf(document), ['dot-slash 1', 'dot-slash 2']);
    const { target } = languages.getDiagnostics(document.uri)[0].code;
    const page = readFileSync(target.fsPath, 'utf8').split('\n');
    assert.equal(page[Number(target.fragment.slice(1)) - 1], '### dot-slash');

    const actions = await fixesOn(document, 1);
    assert.deepEqual(
      actions.map(({ title, isPreferred }) => [title.split(' ')[0], !!isPreferred]),
      [
        ['Change', true],
        ['Accept', false],
      ],
    );
    await workspace.applyEdit(actions[1].edit);
    assert.equal(document.getText(), '# ignorelens: disable-next-line dot-slash\n./a\n./b\n');
    await becomes(problemsOf(document), ['dot-slash 3']);
  });

  it('accepts a path in the project file, follows edits to that file, and lets settings outrank it', async () => {
    const folder = repository({ '.gitignore': './a', '.env': '' });
    const document = await show(join(folder, '.gitignore'));
    await becomes(problemsOf(document), ['dot-slash 1', 'secret-committed 1']);
    await takeFix(document, 1, /^Accept "secret-committed" for ".env"/);
    assert.deepEqual(JSON.parse(read(folder, '.ignorelens.json')), {
      accept: [{ code: 'secret-committed', path: '/.env' }],
    });
    await becomes(problemsOf(document), ['dot-slash 1']);

    write(folder, { '.ignorelens.json': '{\n"problems": { "dot-slash": "off",\n"nope": "off" } }' });
    await becomes(problemsOf(document), ['secret-committed 1']);
    await becomes(problemsOf({ uri: Uri.file(join(folder, '.ignorelens.json')) }), ['bad-config 3']);
    await configure('problems', { 'dot-slash': 'info' });
    await becomes(problemsOf(document), ['dot-slash 1', 'secret-committed 1']).finally(() =>
      configure('problems', undefined),
    );
  });

  it('accepts one entry of a config file, and tells in Check All once that accepts nothing', async () => {
    const config = (entries: string) => ({ 'eslint.config.mjs': `export default [{ ignores: [${entries}] }];\n` });
    const folder = repository(['a/x.js', 'b/x.js'], config("'/a'"), { '.ignorelens.json': '{}' });
    const document = await show(join(folder, 'eslint.config.mjs'));
    await becomes(problemsOf(document), ['leading-slash 1']);
    await takeFix(document, 1, /^Accept "leading-slash"/);
    await becomes(problemsOf(document), []);

    write(folder, config("'/b'"));
    await becomes(problemsOf(document), ['leading-slash 1']);
    await commands.executeCommand('ignorelens.checkAll');
    await becomes(problemsOf({ uri: Uri.file(join(folder, '.ignorelens.json')) }), ['unused-accept 3']);
    await endCheckAll();
  });

  it('reads a file as the format that the project file gives it', async () => {
    const folder = repository({
      '.ignorelens.json': '{ "associations": { "*.list": "docker" } }',
      'a.list': 'x\n',
      x: '',
      'b/x': '',
    });
    const document = await show(join(folder, 'a.list'));
    await becomes(totals(document), [1]);
    assert.equal(reportOf(document).format, 'docker');
  });

  it('says of a misspelt file that is shown that nothing reads it, and renames it', async () => {
    const folder = repository({ '.gitingore': '*.log\n', 'a.log': '' });
    const document = await show(join(folder, '.gitingore'));
    await becomes(problemsOf(document), ['unread-file 1']);
    await takeFix(document, 1, /^Rename to /);
    assert.deepEqual(gitIgnored(folder), ['a.log']);
    await becomes(problemsOf(document), []);
  });

  it('counts a file for the run that is chosen', async () => {
    const folder = repository(['a.js', 'b.js', 'web/c.js'], {
      'ops/Dockerfile': 'FROM a',
      'ops/Dockerfile.dockerignore': '*.js',
      Makefile: 'a:\n\tdocker build -f ops/Dockerfile .\n\tdocker build -f ops/Dockerfile web',
    });
    const document = await show(join(folder, 'ops/Dockerfile.dockerignore'));
    await becomes(totals(document), [2]);
    const [, other] = await features.engine.service.runsReading(features.documents.requestOf(document));
    features.documents.chooseRun(document, other.id);
    await becomes(totals(document), [1]);
  });

  it('lists the runs in the view with no editor, and follows Exclude and Include', async () => {
    const folder = repository({
      '.gitignore': '.env\n',
      'shop/.env': '',
      'shop/a': 'abc',
      'shop/Dockerfile': 'FROM a\nCOPY . /',
    });
    const { view } = features;
    const runRow = async () =>
      (await view.getChildren()).find(
        ({ owner }) => owner?.run.folder === features.uris.pathOf(Uri.file(join(folder, 'shop'))),
      );
    const looks = async () => [(await runRow())?.label, (await runRow())?.description];
    await commands.executeCommand('ignorelens.files.focus');
    await becomes(looks, ['Docker (shop): 3 files, 18 B', '1 leak, no ignore file, a guess']);

    const [offer, leak] = await view.getChildren(await runRow());
    assert.equal(offer.command.command, 'ignorelens.suggestRules');
    await commands.executeCommand('ignorelens.exclude', leak);
    await becomes(looks, ['Docker (shop): 3 files, 24 B', 'a guess']);
    write(folder, { 'shop/.dockerignore': '.*\na\n' });
    await becomes(looks, ['Docker (shop): 1 file, 15 B', 'a guess']);
    const [, ignored] = await view.getChildren(await runRow());
    const row = (await view.getChildren(ignored)).find(({ label }) => label === 'a');
    await commands.executeCommand('ignorelens.include', row);
    assert.equal(read(folder, 'shop/.dockerignore'), '.*\n');
    await commands.executeCommand('workbench.action.closeSidebar');
  });

  it('offers in the view to suggest rules for a run that has no ignore file', async () => {
    const folder = repository(['a.log', 'node_modules/a/a.js'], {
      'package.json': '{"private":true}',
      Dockerfile: 'FROM a\nCOPY . .',
    });
    const runRow = async () =>
      (await features.view.getChildren()).find(
        ({ owner }) => owner?.run.ruleFile === features.uris.pathOf(Uri.file(join(folder, '.dockerignore'))),
      );
    const lacksFile = async () => (await runRow())?.description.includes('no ignore file');
    await commands.executeCommand('ignorelens.files.focus');
    await becomes(lacksFile, true);
    const [{ description, command }] = await features.view.getChildren(await runRow());
    assert.equal(description, 'there is no .dockerignore');
    void commands.executeCommand(command.command, ...command.arguments);
    const list = await next(/\*\*\/node_modules/);
    assert.ok(!existsSync(join(folder, '.dockerignore')));
    list.accept();
    await next(/^Applied \d suggestions/);
    await becomes(lacksFile, false);
    await commands.executeCommand('workbench.action.closeSidebar');
  });

  it('gives the rows of the view words, and says where its total is not that of the status bar', async () => {
    const folder = repository(['a.log', 'b.log'], { '.gitignore': '*.log' });
    git(folder, 'add', '-f', 'a.log');
    await becomes(totals(await show(join(folder, '.gitignore'))), [2]);
    await commands.executeCommand('ignorelens.showTotal');
    const { view } = features;
    const tops = await view.getChildren();
    const runs = tops.filter(({ owner }) => owner);
    assert.ok(runs.length);
    for (const { label, accessibilityInformation } of runs) assert.ok(accessibilityInformation.label.startsWith(label));
    assert.equal(runs.find(({ owner }) => owner.run.format === 'git').contextValue, 'run');
    const [, , ignored, line] = await view.getChildren(tops.at(-1));
    const [sum, ...files] = await view.getChildren(ignored);
    assert.deepEqual([sum.description, files.map(({ label }) => label)], ['1 file, not 2', gitIgnored(folder)]);
    const [effect] = await view.getChildren(line);
    assert.deepEqual([effect.label, effect.accessibilityInformation.label], ['+2', '2 files newly ignored']);
    await commands.executeCommand('workbench.action.closeSidebar');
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
