// The commands, run through VS Code's API.
import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path/posix';
import * as vscode from 'vscode';
import { useDialogs } from '../support/dialogs';
import { configure, labels, runOn, show, status } from '../support/editor';
import { project, repository } from '../support/open-folder';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, gitIgnored, read, write } from '../support/project';

const { commands, window, ConfigurationTarget } = vscode;

describe('the commands', () => {
  const next = useDialogs();
  const firstLine = () => window.activeTextEditor?.document.lineAt(0).text;

  it('add several files', async () => {
    const folder = repository(['#one.txt', 'two.txt', 'three.txt']);
    await runOn('addToGitignore', join(folder, '#one.txt'), join(folder, 'two.txt'));
    assert.deepEqual(gitIgnored(folder), ['#one.txt', 'two.txt']);
  });

  it('say what they wrote, undo it, and open it', async () => {
    const folder = repository(['mine.txt']);
    await runOn('addToExclude', join(folder, 'mine.txt'));
    (await next(/^Ignored ".*mine.txt". Created .*\.git\/info\/exclude with "\/mine.txt"/)).answer('Undo');
    await becomes(() => existsSync(join(folder, '.git/info/exclude')), false);
    await runOn('addToExclude', join(folder, 'mine.txt'));
    assert.equal(read(folder, '.git/info/exclude'), '/mine.txt\n');
    (await next(/^Ignored/)).answer('Open');
    await becomes(firstLine, '/mine.txt');
  });

  for (const [answer, tracked] of [
    ['Untrack and Ignore', ''],
    ['Add Rule Only', 'tracked.txt\n'],
  ]) {
    it(`ask about a tracked file, and obey ${answer}`, async () => {
      const folder = commitAll(repository(['tracked.txt']));
      const done = runOn('addToGitignore', join(folder, 'tracked.txt'));
      (await next(/^Git tracks ".*\/tracked.txt"/)).answer(answer);
      await done;
      assert.deepEqual([read(folder, '.gitignore'), git(folder, 'ls-files')], ['/tracked.txt\n', tracked]);
    });
  }

  it('say when they do not apply, and write nothing', async () => {
    const folder = commitAll(repository(['tracked.txt', 'hidden.txt'], { '.gitignore': '*.log\n' }));
    write(folder, { 'a.log': '', 'new.txt': '', 'mine.txt': '', '.git/info/exclude': '/mine.txt\n' });
    git(folder, 'update-index', '--assume-unchanged', 'hidden.txt');
    const state = () => [read(folder, '.gitignore'), read(folder, '.git/info/exclude'), git(folder, 'ls-files', '-sv')];
    const before = state();
    for (const [command, name, message] of [
      ['addToGitignore', 'a.log', /^"a.log" is already ignored by .*\.$/],
      ['addToExclude', 'mine.txt', /^"mine.txt" is already ignored by .*\.$/],
      ['stopIgnoring', 'new.txt', /^"new.txt" is not ignored\.$/],
      ['untrack', 'new.txt', /^Git does not track ".*new.txt"\.$/],
      ['ignoreLocalChanges', 'new.txt', /^Git does not track ".*new.txt"\.$/],
      ['ignoreLocalChanges', 'hidden.txt', /^Git already ignores local changes to ".*hidden.txt"\.$/],
      ['resumeTrackingChanges', 'new.txt', /^Git does not track ".*new.txt"\.$/],
      ['resumeTrackingChanges', 'tracked.txt', /^Git is not ignoring local changes to ".*tracked.txt"\.$/],
    ] as const) {
      await runOn(command, join(folder, name));
      assert.deepEqual([command, (await next(message)).choices, state()], [command, [], before]);
    }
  });

  it('say that a merge conflict is in the way of ignoring local changes', async () => {
    const folder = commitAll(repository({ 'a.txt': 'base' }));
    git(folder, 'branch', 'other');
    commitAll(write(folder, { 'a.txt': 'ours' }));
    git(folder, 'checkout', '-q', 'other');
    commitAll(write(folder, { 'a.txt': 'theirs' }));
    assert.throws(() => git(folder, 'merge', '-'));
    await runOn('ignoreLocalChanges', join(folder, 'a.txt'));
    await next(/^Git cannot ignore local changes to ".*a.txt" until the merge conflict is resolved\.$/);
  });

  it('say when there is no repository, and write nothing', async () => {
    const folder = project(['a.txt']);
    for (const command of [
      'addToExclude',
      'addToGlobal',
      'openExclude',
      'untrack',
      'ignoreLocalChanges',
      'resumeTrackingChanges',
    ]) {
      await runOn(command, join(folder, 'a.txt'));
      const { choices } = await next(/ is not in a git repository\.$/);
      assert.deepEqual([command, choices, readdirSync(folder)], [command, [], ['a.txt']]);
    }
  });

  it('name the tracked file of the same name that a global rule covers', async () => {
    const folder = write(commitAll(repository(['src/[x](y).memo'])), ['[x](y).memo']);
    const done = runOn('addToGlobal', join(folder, '[x](y).memo'));
    const question = await next(/^Git tracks ".*\/src\/\[x\]\u200b\(y\).memo"[^]*to change: ".*git\/ignore"/);
    question.answer('Untrack and Ignore');
    await done;
    assert.equal(git(folder, 'ls-files'), '');
    (await next(/Untracked ".*\/src\/\[x\]/)).answer('Undo');
    await becomes(() => [git(folder, 'ls-files'), gitIgnored(folder)], ['src/[x](y).memo\n', []]);
  });

  it('list all the files to untrack where the dialog has no room for them', async () => {
    const folder = commitAll(repository(Array.from({ length: 25 }, (_, index) => `gen/${index}.js`)));
    const done = runOn('untrack', join(folder, 'gen'));
    (await next(/^Untrack 25 files\?\n".*gen\/0.js"\n[^]*and 5 more/)).answer('List All…');
    const list = await next(/^25 files that would be untracked/);
    assert.equal(list.choices.length, 25);
    list.answer();
    (await next(/^Untrack 25 files/)).answer('Untrack');
    await done;
    assert.equal(git(folder, 'ls-files'), '');
  });

  it('warn before they create an .npmignore', async () => {
    const folder = repository(['notes.txt', '.dockerignore'], { '.gitignore': '*.bak\n', 'package.json': '{}' });
    const done = runOn('addToOther', join(folder, 'notes.txt'));
    const files = await next(/dockerignore/);
    files.answer(files.choices.find((file) => file.endsWith('.npmignore')));
    (await next(/\/.npmignore" switches ".*\/.gitignore" off for npm/)).answer('Start with the Rules of .gitignore');
    await done;
    assert.match(read(folder, '.npmignore'), /^\*\.bak\n[^]*\/notes\.txt\n$/);
  });

  it('say why, open the rule, and stop ignoring', async () => {
    const folder = repository(['old.bak', '.dockerignore'], { '.gitignore': '*.bak\n' });
    await runOn('why', join(folder, 'old.bak'));
    (await next(/Git ignores it; Docker.* sends it[^]*"\*\.bak" \(.*\.gitignore:1\)/)).answer('Open Rule');
    await becomes(firstLine, '*.bak');
    await runOn('stopIgnoring', join(folder, 'old.bak'));
    assert.deepEqual(gitIgnored(folder), []);
  });

  it('ask before they stop ignoring a secret', async () => {
    const folder = repository(['.env'], { '.gitignore': '.env\n' });
    const done = runOn('stopIgnoring', join(folder, '.env'));
    const question = await next(/Git would no longer leave out a secret: ".*\.env"/);
    assert.deepEqual(gitIgnored(folder), ['.env']);
    question.answer('Change Anyway');
    await done;
    assert.deepEqual(gitIgnored(folder), []);
  });

  it('clean up the lines that stay ticked, and undo that', async () => {
    const rules = '*.log\nx\nx\n';
    const document = await show(join(repository(['a.log'], { '.gitignore': rules }), '.gitignore'));
    void commands.executeCommand('ignorelens.cleanUp');
    const list = await next(/line 3 Repeats line 2[^]*line 2 Matches nothing here/);
    list.accept();
    const done = await next(/Removed "x" from .*\.gitignore/);
    assert.equal(document.getText(), '*.log\nx\n');
    done.answer('Undo');
    await becomes(() => document.getText(), rules);
  });

  it('suggest rules above an empty file, and write those that stay ticked', async () => {
    const folder = repository(['a.log', '.gitignore'], { 'package.json': '{}', 'node_modules/a/a.js': 'abc' });
    const { uri } = await show(join(folder, '.gitignore'));
    const lenses = () => commands.executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', uri);
    const [{ command }] = await lenses();
    const done = commands.executeCommand(command.command, ...command.arguments);
    const list = await next(/node_modules\/.*1 file, 3 B[^]*\*\.log/);
    assert.deepEqual(gitIgnored(folder), []);
    list.accept('*.log');
    await done;
    assert.deepEqual(gitIgnored(folder), ['node_modules/a/a.js']);
    await becomes(lenses, []);
  });

  it('read a file as the chosen format, and remember that over a toggle', async () => {
    const folder = write(repository(['a.log', 'x/b.log']), { '.gitignore': '*.log\n**' });
    await show(join(folder, '.gitignore'));
    await becomes(labels, ['+2 (2)', '+1 (3) ≡2']);
    void commands.executeCommand('ignorelens.chooseFormat');
    (await next(/^Read \.gitignore As[^]*\.helmignore/)).answer('Helm');
    await becomes(labels, ['+2 (2)', '+0 (2) ⚠ Helm stops with an error on **']);
    try {
      await commands.executeCommand('ignorelens.toggle');
      await becomes(() => [labels(), status()], [[], '']);
      await commands.executeCommand('ignorelens.toggle');
      await comesToMatch(status, /Helm: 2 of/);
    } finally {
      await configure('enabled', undefined, ConfigurationTarget.Global);
    }
  });
});
