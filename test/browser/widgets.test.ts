// The extension's content in VS Code's own widgets, such as hovers, lists and the view.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path/posix';
import { ContextMenu } from '../support/context-menu';
import { becomes, comesToMatch } from '../support/patience';
import { type Files, gitIgnored, project, remove } from '../support/project';
import { repositoryIn, useWorkbench } from '../support/workbench';

const VIEW_ROWS = '.pane:has([aria-label*="IgnoreLens"]) .monaco-list-row';
const [WARNING_YELLOW, PLAIN_TEXT] = ['rgb(204, 167, 0)', 'rgb(204, 204, 204)'];

describe("in the editor's own widgets", () => {
  const bench = useWorkbench();
  const texts = async () => (await bench().lines()).map(({ text }) => text).filter(Boolean);
  const statusItem = () => bench().page.locator('.statusbar-item', { hasText: 'files ignored' }).locator('a');
  let home: string, folder: string;

  async function show(name: string, ...files: Files[]) {
    folder = repositoryIn(home, ...files);
    await bench().show(join(folder, name));
    await statusItem().waitFor();
  }

  before(() => bench().open((home = project())));

  it('a hover names the rule that blocks, and the quick fix under the light bulb mends it', async () => {
    const { page } = bench();
    await show('.gitignore', ['prefs/team.ini', 'prefs/me.ini'], { '.gitignore': 'prefs/\n!prefs/team.ini\n' });
    await bench().goTo(2);
    await page.locator('.squiggly-warning').first().waitFor();
    await bench().command('editor.action.showHover');
    await comesToMatch(() => bench().textOf('.monaco-hover'), /Blocked by line 1: prefs\//);
    await page.keyboard.press('Escape');
    // Clicks the light bulb, which has its actions already. The key would start a request, which VS Code drops when a
    // diagnostic or any extension's provider changes.
    await page
      .locator('.monaco-editor :is([class*="codicon"][class*="lightbulb"], .codicon-light-bulb) >> visible=true')
      .first()
      .click();
    await comesToMatch(
      () => bench().textOf('.action-widget .monaco-list-row.focused'),
      /Change line 1.*brings back 1 file/,
    );
    await page.keyboard.press('Enter');
    await becomes(texts, ['**/prefs/*', '!prefs/team.ini']);
  });

  it('a path is completed with its brackets escaped', async () => {
    await show('.gitignore', ['app/[id].tsx', '.gitignore']);
    await bench().page.keyboard.type('app/');
    await bench().page.locator('.suggest-widget .monaco-list-row', { hasText: '[id].tsx' }).click();
    await becomes(texts, ['app/\\[id\\].tsx']);
  });

  // The second file has another extension's language, for which we set no defaults.
  for (const file of ['.gitignore', 'Dockerfile.dockerignore']) {
    it(`Enter never turns a finished rule into another, in ${file}`, async () => {
      await bench().configure({ 'editor.quickSuggestions': { other: 'on', comments: 'on', strings: 'on' } });
      await show(file, ['node_modules/a/x', 'dist-old/x', '.env.example', 'a.json', file]);
      const { page } = bench();
      const suggestion = (text: RegExp) => page.locator('.suggest-widget.visible .monaco-list-row', { hasText: text });
      const lines = [];
      for (const [typed, offered] of [
        ['node_modules/', /^a\//],
        ['dist', /dist-old/],
        ['.env', /example/],
        ['*.js', /\*\.json.*1 file/],
      ] as const) {
        await page.keyboard.type(typed, { delay: 50 });
        await suggestion(offered).first().waitFor();
        await page.keyboard.press('Enter');
        lines.push(typed);
        await page.locator('.suggest-widget.visible').waitFor({ state: 'hidden' });
        await becomes(texts, lines);
      }
    });
  }

  it('the lens of an empty file suggests rules, and those that stay ticked are written', async () => {
    const { page } = bench();
    await show('.gitignore', ['a.log', '.gitignore'], { 'package.json': '{}', 'node_modules/a/a.js': 'abc' });
    // Whenever any extension registers lenses, VS Code first draws ours from its cache, as plain text that does nothing.
    await page.locator('.codelens-decoration a', { hasText: 'Suggest rules for this project' }).click();
    await bench().pick('*.log');
    await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await becomes(() => gitIgnored(folder), ['node_modules/a/a.js']);
    await becomes(() => bench().textOf('.codelens-decoration'), '');
  });

  it('Add Pattern fills in the count of each pattern that it offers', async () => {
    await show('.gitignore', ['a.tmp', 'b.tmp', '.gitignore']);
    await bench().start('ignorelens.addPattern', join(folder, 'a.tmp'));
    // Each count redraws the list, and a click on a row that is being replaced is lost.
    await comesToMatch(bench().picks, /^(?![^]*counting)[^]*This extension\s*ignores 2 more files/);
    await bench().pick('This extension');
    await becomes(() => gitIgnored(folder), ['a.tmp', 'b.tmp']);
  });

  it("the status item's tooltip has the legend, and a link that chooses the format", async () => {
    await show('.gitignore', ['a.log'], { '.gitignore': '*.log' });
    // The status bar shifts as other items come, and would slip from under a resting pointer.
    await statusItem().focus();
    await bench().command('workbench.action.showHover');
    await comesToMatch(() => bench().textOf('.monaco-hover'), /tested against Git[^]*\+N[^]*−N[^]*≡N[^]*∅N[^]*✗N/);
    await bench().page.locator('.monaco-hover a', { hasText: 'Choose Format' }).click();
    await comesToMatch(() => bench().textOf('.quick-input-title'), /Read \.gitignore As/);
  });

  describe('the view', () => {
    // A list reuses its rows, so the page does not hold them in the order in which they are shown.
    const view = () =>
      bench().page.$$eval(VIEW_ROWS, (rows: HTMLElement[]) =>
        rows
          .sort((a, b) => a.offsetTop - b.offsetTop)
          .map((row) => row.innerText)
          .join('\n'),
      );

    const row = (text: string) => bench().page.locator(VIEW_ROWS, { hasText: text }).first();

    before(async () => {
      // A list draws only the rows that fit, so the Explorer's files and the runs of earlier tests make way.
      for (const name of readdirSync(home)) remove(join(home, name));
      await bench().page.locator('.pane-header').first().click();
    });

    afterEach(() => remove(folder));

    it('lists the files behind a line, and what will ship with sizes', async () => {
      await show('.dockerignore', { '.dockerignore': '.*\n*.log\n', 'a.log': '', 'src/app.js': 'x'.repeat(2500) });
      await bench().goTo(2);
      await bench().command('ignorelens.showFiles');
      await comesToMatch(view, /\+1\s*newly ignored\s*a\.log/);
      await row('What will ship').click();
      await comesToMatch(view, /src\s*1 file, 2\.5 kB/);
    });

    it('shows the ignored files on a click on the status item, with the format one click away', async () => {
      await show('.gitignore', ['a.log', 'b.txt'], { '.gitignore': '*.log\n' });
      await statusItem().click();
      await comesToMatch(view, /Ignored\s*In all\s*1 file\s*a\.log\s*1: /);
      const spoken = await bench().page.$$eval(VIEW_ROWS, (rows) => rows.map(({ ariaLabel }) => ariaLabel));
      for (const label of ['a.log', 'Line 1: *.log, 1 file newly ignored, 1 file ignored so far'])
        assert.ok(spoken.includes(label), spoken.join('\n'));
      await row('a.log').click();
      await bench().tab('a.log').waitFor();
      await row('Choose Format').click();
      await comesToMatch(() => bench().textOf('.quick-input-title'), /Read \.gitignore As/);
    });

    it("shows a leak in the warning colour and not in git's grey, and its menu excludes it", async () => {
      folder = repositoryIn(home, {
        '.gitignore': '.env\n',
        'api/.env': '',
        'api/a': '',
        'api/Dockerfile': 'FROM a\nCOPY . /',
      });
      await bench().command('ignorelens.files.focus');
      await comesToMatch(view, /Git.*: 3 files\s*Docker \(api\): 3 files, 15 B\s*1 leak/);
      await row('Docker (api)').click();
      await row('What will ship').click();
      const [leak, plain] = [row('a secret that leaks, 0 B'), row('Dockerfile')];
      const colourOf = (of: typeof leak) =>
        of.locator('.monaco-icon-label').evaluate((label) => getComputedStyle(label).color);
      await becomes(async () => [await colourOf(leak), await colourOf(plain)], [WARNING_YELLOW, PLAIN_TEXT]);
      await (await ContextMenu.on(leak)).choose('Exclude');
      await comesToMatch(bench().notifications, /Created .*api\/.dockerignore with "\/.env"/);
      await comesToMatch(view, /Docker \(api\): 3 files, 21 B\s*a guess/);
    });
  });
});
