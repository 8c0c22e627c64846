// What quick fixes offer and write.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path/posix';
import * as vscode from 'vscode';
import { useDialogs } from '../support/dialogs';
import { append, hoverOn, labels, problemsOf, quickFix, show, status, takeFix, totals } from '../support/editor';
import { repository } from '../support/open-folder';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, gitIgnored, read, write } from '../support/project';

const { commands, languages, workspace } = vscode;

describe('a quick fix', () => {
  const next = useDialogs();

  it('lifts the block that the hover names, in one step of Undo', async () => {
    const rules = 'prefs/\n!prefs/team.ini\n';
    const folder = repository(['prefs/team.ini', 'prefs/me.ini'], { '.gitignore': rules });
    const document = await show(join(folder, '.gitignore'));
    await becomes(totals(document), [2, 2]);
    assert.match(
      await hoverOn(document, 1),
      /folders named "prefs", at any depth[^]*2 files would no longer be ignored/,
    );
    assert.match(await hoverOn(document, 2), /Blocked by line 1: prefs\//);
    await takeFix(document, 2, /^Change line 1.*brings back 1 file/);
    assert.equal(document.getText(), '**/prefs/*\n!prefs/team.ini\n');
    await commands.executeCommand('undo');
    await becomes(() => document.getText(), rules);
  });

  it('names the secret before it exposes it', async () => {
    const rules = 'config/\n!config/*.json\n';
    const folder = repository(['config/app.json', 'config/credentials.json'], { '.gitignore': rules });
    const document = await show(join(folder, '.gitignore'));
    const cancelled = takeFix(document, 2, /exposes a secret/);
    (await next(/exposes a secret[^]*config\/credentials.json"/)).answer();
    await cancelled;
    assert.equal(document.getText(), rules);
    const accepted = takeFix(document, 2, /exposes a secret/);
    (await next(/exposes a secret/)).answer('Change Anyway');
    await accepted;
    assert.equal(document.getText(), '**/config/*\n!config/*.json\n');
  });

  it('lists the files of an unsafe repair before it writes, and is never preferred', async () => {
    const rules = 'notes/\n!notes/*.md\n';
    const folder = repository(['notes/a.md', 'notes/b.md', 'notes/c.tmp'], { '.gitignore': rules });
    const document = await show(join(folder, '.gitignore'));
    assert.ok(!(await quickFix(document, 2, /brings back 2 files; unsafe/)).isPreferred);
    const done = takeFix(document, 2, /unsafe/);
    const question = await next(/leave out 2 files:\n".*notes\/a.md"\n".*notes\/b.md"\n/);
    assert.equal(document.getText(), rules);
    question.answer('Change Anyway');
    await done;
    await document.save();
    assert.deepEqual(gitIgnored(folder), ['notes/c.tmp']);
  });

  it('lists the files before it repairs a file whose build context is a guess', async () => {
    const folder = repository(['web/tmp/a'], {
      'web/Dockerfile': 'FROM scratch\nCOPY . .\n',
      'web/.dockerignore': '"tmp"\n',
    });
    const document = await show(join(folder, 'web/.dockerignore'));
    const done = takeFix(document, 1, /^Change to "tmp"….*unsafe/);
    (await next(/another folder[^]*ignore 1 more file: ".*web\/tmp\/a"/)).answer('Change Anyway');
    await done;
    assert.equal(document.getText(), 'tmp\n');
  });

  it('is taken on save only if plain --fix would make it', async () => {
    const onSave = (value: unknown) => workspace.getConfiguration('editor').update('codeActionsOnSave', value, false);
    const folder = repository(['notes/a.md', 'out/a'], { '.gitignore': 'notes/\n!notes/*.md\nx\nx\n' });
    const document = await show(join(folder, '.gitignore'));
    await onSave({ quickfix: 'explicit' });
    try {
      await append(document, './out\n');
      await quickFix(document, 5, /^Change to "\/out"/);
      await commands.executeCommand('workbench.action.files.save');
      await becomes(() => gitIgnored(folder), ['notes/a.md', 'out/a']);
      assert.match(read(folder, '.gitignore'), /^notes\/\n!notes\/\*\.md\n[x\n]+\/out\n$/);
    } finally {
      await onSave(undefined);
    }
  });

  it('saves UTF-16 as UTF-8, undoes that, and leaves the editor in the new encoding', async () => {
    const folder = repository(['spool/job'], { '.gitignore': Buffer.from('\ufeffspool/\r\n', 'utf16le') });
    const document = await show(join(folder, '.gitignore'));
    // The editor reloads the file by itself. Its older releases do not tell the encoding.
    const readsAs = (encoding: string) => becomes(() => document.encoding ?? encoding, encoding);
    await comesToMatch(status, /0 of 2 files/);
    await takeFix(document, 1, /^Save as UTF-8/);
    assert.deepEqual([read(folder, '.gitignore'), gitIgnored(folder)], ['spool/\r\n', ['spool/job']]);
    await becomes(() => [document.getText(), labels()], ['spool/\r\n', ['+1 (1)']]);
    await readsAs('utf8');
    (await next(/^Applied the fix/)).answer('Undo');
    await becomes(() => readFileSync(join(folder, '.gitignore'), 'utf16le'), '\ufeffspool/\r\n');
    await readsAs('utf16le');
    await comesToMatch(status, /0 of 2 files/);
    await takeFix(document, 1, /^Save as UTF-8/);
    await comesToMatch(status, /1 of 2 files/);
    await readsAs('utf8');
    await append(document, 'more');
    await document.save();
    assert.equal(read(folder, '.gitignore'), 'spool/\r\nmore');
  });

  it('untracks after a warning, and undoes that', async () => {
    const folder = write(commitAll(repository(['a.log'])), { '.gitignore': '*.log\n' });
    const done = takeFix(await show(join(folder, '.gitignore')), 1, /^Untrack 1 file/);
    (await next(/teammates[^]*history/)).answer('Untrack');
    await done;
    assert.equal(git(folder, 'ls-files'), '');
    (await next(/^Untracked .*a\.log/)).answer('Undo');
    await becomes(() => git(folder, 'ls-files'), 'a.log\n');
  });

  it('is not interrupted by a new check that finds the same', async () => {
    const folder = repository({ '.prettierignore': 'x\nx\n', '.gitignore': '*.log\n' });
    const [same, other] = [await show(join(folder, '.prettierignore'), 1), await show(join(folder, '.gitignore'), 2)];
    await becomes(problemsOf(same), ['duplicate 2']);
    const [before] = languages.getDiagnostics(same.uri);
    write(folder, ['.env']);
    await becomes(problemsOf(other), ['secret-committed 2']);
    assert.equal(languages.getDiagnostics(same.uri)[0], before);
  });
});
