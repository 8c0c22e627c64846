import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { becomes, comesToMatch } from '../support/patience';
import { commitAll, git, gitIgnored, read, repository, write } from '../support/project';
import { useWorkbench } from '../support/workbench';

const VIEW_ROWS = '.pane:has([aria-label*="IgnoreLens"]) .monaco-list-row';
const [WARNING_YELLOW, PLAIN_TEXT] = ['rgb(204, 167, 0)', 'rgb(204, 204, 204)'];

describe('explaining and repairing in the real editor', () => {
  const bench = useWorkbench();
  const texts = async () => (await bench().lines()).map(({ text }) => text).filter(Boolean);
  // A list reuses its rows, so the page does not hold them in the order in which they are shown.
  const view = () =>
    bench().page.$$eval(VIEW_ROWS, (rows: HTMLElement[]) =>
      rows
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((row) => row.innerText)
        .join('\n'),
    );

  const row = (text: string) => bench().page.locator(VIEW_ROWS, { hasText: text }).first();
  // A list draws only the rows that fit.
  const collapseFolders = () => bench().page.locator('.pane-header').first().click();

  it('hovers, repairs and undoes, completes, and cleans up', async () => {
    const folder = repository(['prefs/team.ini', 'prefs/me.ini', 'app/[id].tsx'], {
      '.gitignore': 'prefs/\n!prefs/team.ini\nx\nx\n',
    });
    await bench().open(folder, '.gitignore');
    await comesToMatch(bench().status, /2 of 4 files/);
    assert.match(
      await bench().hover(1, /deleted/),
      /folders named "prefs", at any depth[^]*2 files would no longer be ignored/,
    );
    assert.match(await bench().hover(2, /deleted/), /Blocked by line 1: prefs\//);

    assert.match(await bench().quickFix(2, 'Change line 1'), /brings back 1 file/);
    await becomes(texts, ['**/prefs/*', '!prefs/team.ini', 'x', 'x']);
    await bench().page.keyboard.press('ControlOrMeta+Z');
    await becomes(texts, ['prefs/', '!prefs/team.ini', 'x', 'x']);

    await bench().goTo(5);
    await bench().page.keyboard.type('app/');
    await bench().page.locator('.suggest-widget .monaco-list-row', { hasText: '[id].tsx' }).click();
    await becomes(async () => (await texts()).at(-1), 'app/\\[id\\].tsx');

    await bench().command('IgnoreLens: Clean Up');
    await comesToMatch(bench().picks, /line 4[^]*Repeats line 3[^]*line 3[^]*Matches nothing here/);
    await bench().page.keyboard.press('Enter');
    await becomes(texts, ['prefs/', '!prefs/team.ini', 'x', 'app/\\[id\\].tsx']);
    await comesToMatch(bench().notifications, /Removed "x" from .gitignore/);
    await bench().button('Undo');
    await becomes(texts, ['prefs/', '!prefs/team.ini', 'x', 'x', 'app/\\[id\\].tsx']);
  });

  // The second has another extension's language, for which we set no defaults.
  for (const file of ['.gitignore', 'Dockerfile.dockerignore']) {
    it(`never turns a finished rule into another on Enter, in ${file}`, async () => {
      const folder = repository(['node_modules/a/x', 'dist-old/x', '.env.example', 'a.json'], { [file]: '' });
      await bench().open(folder, file, { 'editor.quickSuggestions': { other: 'on', comments: 'on', strings: 'on' } });
      await comesToMatch(bench().status, /files ignored/);
      await bench().goTo(1);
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

  it('names the secret before a quick fix exposes it', async () => {
    const rules = 'config/\n!config/*.json\n';
    await bench().open(
      repository(['config/app.json', 'config/credentials.json'], { '.gitignore': rules }),
      '.gitignore',
    );
    await bench().quickFix(2, 'exposes a secret');
    await comesToMatch(bench().dialog, /exposes a secret[^]*"config\/credentials.json"/);
    await bench().button('Cancel');
    assert.deepEqual(await texts(), ['config/', '!config/*.json']);
    await bench().quickFix(2, 'exposes a secret');
    await bench().button('Change Anyway');
    await becomes(texts, ['**/config/*', '!config/*.json']);
  });

  it('shows what git makes of UTF-16, and saves it as UTF-8', async () => {
    const folder = repository(['spool/job'], { '.gitignore': Buffer.from('\ufeffspool/\r\n', 'utf16le') });
    await bench().open(folder, '.gitignore');
    await comesToMatch(bench().status, /0 of 2 files/);
    await bench().quickFix(1, 'Save as UTF-8');
    await becomes(() => [read(folder, '.gitignore'), gitIgnored(folder)], ['spool/\r\n', ['spool/job']]);
    await becomes(async () => [await texts(), await bench().labels()], [['spool/'], ['+1 (1)']]);
    await bench().button('Undo');
    await becomes(() => readFileSync(join(folder, '.gitignore'), 'utf16le'), '\ufeffspool/\r\n');
    await comesToMatch(bench().status, /0 of 2 files/);
    await bench().quickFix(1, 'Save as UTF-8');
    await comesToMatch(bench().status, /1 of 2 files[^]*UTF-8/);
    await bench().goTo(2);
    await bench().page.keyboard.type('more');
    await bench().page.keyboard.press('ControlOrMeta+S');
    await becomes(() => read(folder, '.gitignore'), 'spool/\r\nmore');
  });

  it('untracks from the quick fix', async () => {
    const folder = write(commitAll(repository(['a.log'])), { '.gitignore': '*.log\n' });
    await bench().open(folder, '.gitignore');
    await bench().quickFix(1, 'Untrack 1 file');
    await comesToMatch(bench().dialog, /teammates[^]*history/);
    await bench().button('Untrack');
    await becomes(() => git(folder, 'ls-files'), '');
    await comesToMatch(bench().notifications, /Untracked a.log/);
    await bench().button('Undo');
    await becomes(() => git(folder, 'ls-files'), 'a.log\n');
  });

  it('lists the files behind a line, and what will ship with sizes', async () => {
    await bench().open(
      repository({ '.dockerignore': '.*\n*.log\n', 'a.log': '', 'src/app.js': 'x'.repeat(2500) }),
      '.dockerignore',
    );
    await comesToMatch(bench().status, /Docker: /);
    await collapseFolders();
    await bench().goTo(2);
    await bench().command('IgnoreLens: Show Files Behind This Line');
    await comesToMatch(view, /\+1\s*newly ignored\s*a\.log/);
    await row('What will ship').click();
    await comesToMatch(view, /src\s*1 file, 2\.5 kB/);
  });

  it('shows the ignored files on a click on the status item, with the format one click away', async () => {
    await bench().open(repository(['a.log', 'b.txt'], { '.gitignore': '*.log\n' }), '.gitignore');
    await collapseFolders();
    await bench().page.locator('.statusbar-item', { hasText: '1 of 3 files ignored' }).click();
    await comesToMatch(view, /Ignored\s*In all\s*1 file\s*a\.log\s*1: /);
    const spoken = await bench().page.$$eval(VIEW_ROWS, (rows) => rows.map(({ ariaLabel }) => ariaLabel));
    for (const label of ['a.log', 'Line 1: *.log, 1 file newly ignored, 1 file ignored so far'])
      assert.ok(spoken.includes(label), spoken.join('\n'));
    await row('a.log').click();
    await bench().tab('a.log').waitFor();
    await row('Choose Format').click();
    await comesToMatch(() => bench().textOf('.quick-input-title'), /Read \.gitignore As/);
  });

  it("opens on the runs, shows a leak in the warning colour and not in git's grey, and excludes it", async () => {
    const folder = repository({
      '.gitignore': '.env\n',
      'api/.env': '',
      'api/a': '',
      'api/Dockerfile': 'FROM a\nCOPY . /',
    });
    await bench().open(folder);
    await collapseFolders();
    await bench().command('Focus on IgnoreLens View');
    await comesToMatch(view, /Git: 3 files\s*Docker \(api\): 3 files, 15 B\s*1 leak/);
    await row('Docker').click();
    await row('What will ship').click();
    const [leak, plain] = [row('a secret that leaks, 0 B'), row('Dockerfile')];
    const colourOf = (of: typeof leak) =>
      of.locator('.monaco-icon-label').evaluate((label) => getComputedStyle(label).color);
    await becomes(async () => [await colourOf(leak), await colourOf(plain)], [WARNING_YELLOW, PLAIN_TEXT]);
    await bench().contextMenu(leak, 'Exclude');
    await comesToMatch(bench().notifications, /Created api\/.dockerignore with "\/.env"/);
    await comesToMatch(view, /Docker \(api\): 3 files, 21 B\s*a guess/);
  });
});
