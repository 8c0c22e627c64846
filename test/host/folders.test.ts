// Workspace folders: their own settings, and the ways in which they can be opened.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path/posix';
import * as vscode from 'vscode';
import { useDialogs } from '../support/dialogs';
import {
  configure,
  endCheckAll,
  hoverOn,
  labels,
  parts,
  problemsOf,
  runOn,
  show,
  status,
  takeFix,
} from '../support/editor';
import { setOtherFolders } from '../support/open-folder';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, project, read, repository, write } from '../support/project';

const { commands, languages, window, workspace, Uri } = vscode;

const FILES = {
  '.gitignore': '*.log\n./a\n',
  'sub/.gitignore': '!b.log\n',
  'sub/b.log': '',
  'x.rules': 'sub\n',
  a: '',
};
const folderWith = (settings: object) => repository(FILES, { '.vscode/settings.json': JSON.stringify(settings) });
const problemsIn = (folder: string, name: string) => problemsOf({ uri: Uri.file(join(folder, name)) })();

describe('a workspace whose folders have settings of their own', () => {
  let plain: string, own: string, off: string;

  before(async () => {
    plain = folderWith({});
    own = folderWith({
      'ignorelens.inheritRules': false,
      'ignorelens.associations': { '*.rules': 'docker' },
      'ignorelens.problems': { 'dot-slash': 'off' },
    });
    off = folderWith({ 'ignorelens.enabled': false });
    await setOtherFolders(plain, own, off);
  });

  after(async () => {
    await setOtherFolders();
    await endCheckAll();
  });

  it('counts each file by its own folder', async () => {
    await show(join(plain, 'sub/.gitignore'));
    await becomes(labels, ['−1 (0)']);
    await show(join(own, 'sub/.gitignore'));
    await becomes(labels, ['−0 (0) ∅1']);
  });

  it("has hovers in a file that only its folder's associations name", async () => {
    const document = await show(join(own, 'x.rules'));
    await comesToMatch(status, /Docker/);
    assert.match(await hoverOn(document, 1), /deleted/);
    await show(join(plain, 'x.rules'));
    await becomes(status, '');
  });

  it('checks and lists only the folders where it is on, each with its own severities', async () => {
    await commands.executeCommand('ignorelens.checkAll');
    assert.deepEqual(
      [plain, own, off].map((folder) => problemsIn(folder, '.gitignore').includes('dot-slash 2')),
      [true, false, false],
    );
    await commands.executeCommand('ignorelens.files.focus');
    await becomes(async () => {
      const runs = (await parts().view.getChildren()).flatMap(({ owner }) => owner?.run ?? []);
      return [plain, own, off].map((path) => runs.some(({ format, folder }) => format === 'git' && folder === path));
    }, [true, true, false]);
    await commands.executeCommand('workbench.action.closeSidebar');
  });

  it('toggles where the value in force comes from', async () => {
    const COUNTED = ['+1 (1)', '+0 (1)'];
    await configure('enabled', true);
    await show(join(off, '.gitignore'));
    await becomes(status, '');
    await commands.executeCommand('ignorelens.toggle');
    await becomes(labels, COUNTED);
    assert.deepEqual(JSON.parse(read(off, '.vscode/settings.json')), { 'ignorelens.enabled': true });
    await show(join(plain, '.gitignore'));
    await becomes(labels, COUNTED);
    await commands.executeCommand('ignorelens.toggle');
    await becomes(
      () => [labels(), workspace.getConfiguration('ignorelens').inspect('enabled').workspaceValue],
      [[], false],
    );
    await show(join(off, '.gitignore'));
    await becomes(labels, COUNTED);
  });
});

describe('a workspace folder', () => {
  const next = useDialogs();

  afterEach(() => setOtherFolders());

  it("that is a repository's subfolder obeys inheritRules, and logs with debug", async () => {
    const sub = join(repository(['sub/keep.log'], { '.gitignore': '*.log', 'sub/.gitignore': '!keep.log' }), 'sub');
    const [{ createOutputChannel }, logged] = [window, []];
    await setOtherFolders(sub);
    await show(join(sub, '.gitignore'));
    await becomes(labels, ['−1 (0)']);
    window.createOutputChannel = (name) => ({ appendLine: (line) => logged.push(`${name}: ${line}`), dispose() {} });
    try {
      await configure('debug', true);
      await configure('inheritRules', false);
      await becomes(labels, ['−0 (0) ∅1']);
      assert.match(logged.join('\n'), /^IgnoreLens: .*1 rules, 0 of 2 files ignored/m);
    } finally {
      window.createOutputChannel = createOutputChannel;
      for (const key of ['debug', 'inheritRules']) await configure(key, undefined);
    }
  });

  it('lists the files whose local changes are hidden, and resumes those that are ticked', async () => {
    const folder = commitAll(repository(['config.txt']));
    const tag = () => git(folder, 'ls-files', '-v', 'config.txt')[0];
    await setOtherFolders(folder);
    await runOn('ignoreLocalChanges', join(folder, 'config.txt'));
    await next(/^Git now ignores/);
    assert.equal(tag(), 'h');
    const done = commands.executeCommand('ignorelens.showHiddenFiles');
    const list = await next(/config\.txt assume-unchanged/);
    list.answer(...list.choices);
    await done;
    assert.equal(tag(), 'H');
  });

  describe("that is opened through a link to a repository's subfolder", () => {
    let folder: string, link: string;

    beforeEach(() => {
      folder = commitAll(repository(['app/debug.log'], { '.gitignore': 'id_rsa\n*.tmp\n' }));
      write(folder, { 'app/.gitignore': '*.log\n*.tmp\n', 'app/id_rsa': '', 'app/a.tmp': '', 'app/notes.txt': '' });
      link = join(project(), 'open');
      // A junction needs no privilege on Windows.
      symlinkSync(join(folder, 'app'), link, 'junction');
      return setOtherFolders(link);
    });

    after(endCheckAll);

    it('counts with the rules above it, warns of no secret that they hide, and untracks', async () => {
      const document = await show(join(link, '.gitignore'));
      await becomes(labels, ['+1 (3)', '+0 (3) ≡1']);
      await commands.executeCommand('ignorelens.checkAll');
      const messages = languages
        .getDiagnostics()
        .filter(([uri]) => [link, folder].some((path) => uri.path.startsWith(Uri.file(path).path)))
        .flatMap(([, diagnostics]) => diagnostics.map(({ message }) => message))
        .join('\n');
      assert.match(messages, /already tracks "debug\.log"/);
      assert.doesNotMatch(messages, /id_rsa|already tracks[^]*already tracks/);
      const done = takeFix(document, 1, /^Untrack 1 file/);
      (await next(/^Untrack/)).answer('Untrack');
      await done;
      assert.equal(git(folder, 'ls-files'), '.gitignore\n');
    });

    it('adds a rule, and opens the file in the tab that it has', async () => {
      const document = await show(join(link, '.gitignore'));
      await runOn('addToGitignore', join(link, 'notes.txt'));
      await next(/^Ignored/);
      assert.equal(read(folder, 'app/.gitignore'), '*.log\n*.tmp\n/notes.txt\n');
      await becomes(() => document.lineCount, 4);
      await runOn('why', join(link, 'notes.txt'));
      (await next(/Git ignores it/)).answer('Open Rule');
      await becomes(() => window.activeTextEditor?.selection.active.line, 2);
      assert.equal(window.tabGroups.all.flatMap(({ tabs }) => tabs).length, 1);
    });
  });
});
