// The Explorer's grey follows the rules that a command writes.
import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { enableGitExtension } from '../support/git-extension';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, project, read, repository, write } from '../support/project';
import { useWorkbench } from '../support/workbench';

/** Saving through the editor would change each of these lines. */
const FRAGILE = 'Icon\r\r\ntrailing\\ \n*.bak  \n\n\n# end';
const ALWAYS_IGNORED = 'seen.txt';
const SETTINGS = {
  'files.trimTrailingWhitespace': true,
  'files.trimFinalNewlines': true,
  'files.insertFinalNewline': true,
  'editor.formatOnSave': true,
};

describe("the Git extension's grey in the Explorer", () => {
  const bench = useWorkbench();
  const greyByName = () =>
    bench().page.$$eval('.explorer-folders-view .monaco-icon-label', (labels) => {
      // A selected row has the selection's colour for as long as the list has the focus.
      (document.activeElement as HTMLElement).blur();
      const isDrawnGrey = (label: Element) => {
        const probe = label.appendChild(document.createElement('span'));
        // The grey is defined only once the Git extension loads. Until then the probe would inherit the row's colour.
        probe.style.color = 'var(--vscode-gitDecoration-ignoredResourceForeground, transparent)';
        const [grey, own] = [probe, label].map((each) => getComputedStyle(each).color);
        probe.remove();
        return own === grey;
      };
      return Object.fromEntries(
        labels.map((label) => [label.querySelector('.label-name').textContent, isDrawnGrey(label)]),
      );
    });
  /** A refresh removes the grey from every row until git has answered, so colours mean nothing meanwhile. */
  const isGrey = (name: string) => async () => {
    const grey = await greyByName();
    return grey[ALWAYS_IGNORED] ? grey[name] : undefined;
  };
  const run = (name: string, command: string) => bench().start(`ignorelens.${command}`, join(folder, name));
  let folder: string;

  before(async () => {
    folder = commitAll(repository(['tracked.txt']));
    git(folder, 'config', 'core.excludesFile', join(project({ rules: `${ALWAYS_IGNORED}\n` }), 'rules'));
    write(folder, [ALWAYS_IGNORED, 'first.txt', 'second.txt', 'mine.txt', 'everywhere.txt', 'secret.txt']);
    await bench().open(folder, undefined, SETTINGS);
    await enableGitExtension(bench());
    await becomes(isGrey(ALWAYS_IGNORED), true);
  });

  it('follows a new .gitignore, and its Undo', async () => {
    assert.equal(await isGrey('first.txt')(), false);
    await run('first.txt', 'addToGitignore');
    await becomes(isGrey('first.txt'), true);
    await bench().button('Undo');
    await becomes(isGrey('first.txt'), false);
  });

  it('follows Add and Stop Ignoring, and no other byte changes', async () => {
    write(folder, { '.gitignore': FRAGILE });
    await run('second.txt', 'addToGitignore');
    await becomes(isGrey('second.txt'), true);
    assert.match(read(folder, '.gitignore').replace(FRAGILE, ''), /^\r?\n\/second\.txt$/);
    await run('second.txt', 'stopIgnoring');
    await becomes(isGrey('second.txt'), false);
    assert.equal(read(folder, '.gitignore').trimEnd(), FRAGILE);
    await becomes(() => bench().textOf('.tabs-container .tab'), '');
  });

  it('follows a rule that follows a rename', async () => {
    write(folder, { '.gitignore': '/secret.txt\n' });
    await bench().inHost(
      async ({ workspace, Uri, WorkspaceEdit }, from, to) => {
        const edit = new WorkspaceEdit();
        edit.renameFile(Uri.file(from), Uri.file(to));
        await workspace.applyEdit(edit);
      },
      join(folder, 'secret.txt'),
      join(folder, 'private.txt'),
    );
    await comesToMatch(bench().notifications, /"private.txt" is no longer ignored/);
    await bench().button('Update Rules');
    await becomes(isGrey('private.txt'), true);
  });

  it('follows info/exclude and the global file, and saves no edits', async () => {
    const saved = read(folder, '.gitignore');
    await bench().show(join(folder, '.gitignore'));
    await bench().goTo(1);
    await bench().page.keyboard.type('-unsaved');
    await becomes(() => bench().inHost(({ window }) => window.activeTextEditor.document.isDirty), true);
    await run('mine.txt', 'addToExclude');
    await becomes(isGrey('mine.txt'), true);
    await run('everywhere.txt', 'addToGlobal');
    await becomes(isGrey('everywhere.txt'), true);
    assert.equal(read(folder, '.gitignore'), saved);
    await becomes(() => bench().textOf('.tabs-container .tab.dirty .label-name'), '.gitignore');
  });
});
