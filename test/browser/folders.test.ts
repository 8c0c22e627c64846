import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { becomes, comesToMatch, eventually } from '../support/patience';
import { project, read, repository, write } from '../support/project';
import { useWorkbench } from '../support/workbench';

const [RED, FADED] = ['rgb(241, 76, 76)', 'rgb(139, 139, 139)'];
const FILES = {
  '.gitignore': '*.log\n./a\n',
  'sub/.gitignore': '!b.log\n',
  'sub/b.log': '',
  'x.rules': 'sub\n',
  a: '',
};
const folderWith = (settings: object) => repository(FILES, { '.vscode/settings.json': JSON.stringify(settings) });

describe('a workspace whose folders have settings of their own', () => {
  const bench = useWorkbench();
  const labels = () => bench().labels();
  let plain: string, own: string, off: string, workspace: string;

  before(async () => {
    plain = folderWith({});
    own = folderWith({
      'ignorelens.decorationStyle': 'faded',
      'ignorelens.inheritRules': false,
      'ignorelens.associations': { '*.rules': 'docker' },
      'ignorelens.problems': { 'dot-slash': 'off' },
    });
    off = folderWith({ 'ignorelens.enabled': false });
    const folders = [plain, own, off].map((path) => ({ path }));
    workspace = write(project(), {
      'all.code-workspace': JSON.stringify({ folders, settings: { 'ignorelens.enabled': true } }),
    });
    await bench().open(join(workspace, 'all.code-workspace'), join(plain, '.gitignore'));
  });

  it('draws and counts each file by its own folder', async () => {
    const deadLabel = async () => (await bench().lines())[1]?.labelColour;
    await becomes(deadLabel, RED);
    await bench().show(join(own, '.gitignore'));
    await becomes(deadLabel, FADED);
    await bench().show(join(plain, 'sub/.gitignore'));
    await becomes(labels, ['−1 (0)']);
    await bench().show(join(own, 'sub/.gitignore'));
    await becomes(labels, ['−0 (0) ∅1']);
  });

  it("has hovers in a file that only its folder's associations name", async () => {
    await bench().show(join(own, 'x.rules'));
    await comesToMatch(bench().status, /Docker/);
    await bench().hover(1, /deleted/);
    await bench().show(join(plain, 'x.rules'));
    await eventually(async () => assert.doesNotMatch(await bench().status(), /Docker/));
  });

  it('checks and lists only the folders where it is on, each with its own severities', async () => {
    await bench().command('IgnoreLens: Check All Ignore Files');
    await eventually(async () => {
      const problems = await bench().textOf('.markers-panel .monaco-list-row');
      assert.deepEqual([problems.match(/dot-slash/g)?.length, problems.includes(basename(plain))], [1, true]);
    });
    await bench().command('Focus on IgnoreLens View');
    await becomes(
      () =>
        bench()
          .page.locator('.monaco-list-row', { hasText: /^Git: / })
          .count(),
      2,
    );
  });

  it('toggles where the value in force comes from', async () => {
    const inWorkspace = () => JSON.parse(read(workspace, 'all.code-workspace')).settings['ignorelens.enabled'];
    await bench().show(join(off, '.gitignore'));
    await becomes(labels, []);
    await bench().command('IgnoreLens: Toggle');
    await becomes(labels, ['+1 (1)', '+0 (1)']);
    assert.deepEqual(JSON.parse(read(off, '.vscode/settings.json')), { 'ignorelens.enabled': true });
    await bench().show(join(plain, '.gitignore'));
    await bench().command('IgnoreLens: Toggle');
    await becomes(async () => [await labels(), inWorkspace()], [[], false]);
    await bench().show(join(off, '.gitignore'));
    await becomes(labels, ['+1 (1)', '+0 (1)']);
  });
});
