import assert from 'node:assert/strict';
import { join } from 'node:path';
import { becomes, comesToMatch, eventually } from '../support/patience';
import { project, repository, write } from '../support/project';
import { KEYS, useWorkbench } from '../support/workbench';

const [GREEN, YELLOW, RED, STALE_GREEN] = [
  'rgb(106, 153, 85)',
  'rgb(204, 170, 0)',
  'rgb(241, 76, 76)',
  'rgb(61, 92, 48)',
];
const FILES = ['dist/keep.txt', 'dist/a.js', 'src/a.js', 'src/b.txt', 'tmp/', '.vscode/settings.json'];
const RULES = `# ${'a long comment '.repeat(4)}\ndist\n*.js\n\n!dist/keep.txt\n!src/*\ntmp/\nnothing\n`;
const LABELS = ['+2 (2)', '+1 (3) ≡1', '−0 (3) ✗1', '−1 (2) ∅1', '+0 (2)', '+0 (2)'];

describe('what the installed extension draws', () => {
  const bench = useWorkbench();
  const labels = () => bench().labels();
  const line = async (text: string) => (await bench().lines()).find((each) => each.text === text);
  let folder: string;

  describe('in one window', () => {
    before(() => bench().open((folder = repository(FILES, { '.gitignore': RULES })), '.gitignore'));
    beforeEach(async () => {
      await bench().configure(folder, {});
      await becomes(labels, LABELS);
    });

    it('labels the rules in aligned italics, green, yellow and red', async () => {
      await eventually(async () => {
        const labelled = (await bench().lines()).filter(({ label }) => label);
        assert.deepEqual(
          labelled.map(({ labelColour }) => labelColour),
          [GREEN, GREEN, YELLOW, YELLOW, YELLOW, RED],
        );
        assert.ok(labelled.every(({ italic, left }) => italic && Math.abs(left - labelled[0].left) <= 2));
      });
      await comesToMatch(bench().status, /Git: 2 of 6 files ignored/);
    });

    it("gives a screen reader the cursor line's counts in words, without interrupting it", async () => {
      const item = bench().page.locator('.statusbar-item', { hasText: 'files ignored' }).locator('a');
      await bench().goTo(3);
      await becomes(
        () => item.getAttribute('aria-label'),
        'IgnoreLens. Git: 2 of 6 files ignored. Line 3: 1 file newly ignored, 1 file already ignored, 3 files ignored so far. Show the ignored files.',
      );
      assert.equal(await item.evaluate((label) => label.closest('[aria-live]').ariaLive), 'off');
    });

    it('underlines a link, unless its line has a squiggle', async () => {
      const underlines = () =>
        bench().page.$$eval('.detected-link', (links) =>
          links.map((link) => `${link.closest('.view-line').textContent} ${getComputedStyle(link).textDecorationLine}`),
        );
      await becomes(
        async () => [...new Set(await underlines())].sort(),
        ['!dist/keep.txt none', 'dist underline', 'tmp/ underline'],
      );
    });

    for (const style of ['none', 'background', 'both', 'text']) {
      it(`draws a dead line for decorationStyle ${style}`, async () => {
        await bench().configure(folder, { 'ignorelens.decorationStyle': style });
        const drawn = async () => [
          (await line('nothing')).colours[0] === RED,
          (await bench().backgrounds()).includes('rgba(74, 26, 26, 0.25)'),
        ];
        await becomes(drawn, [['text', 'both'].includes(style), ['background', 'both'].includes(style)]);
      });
    }

    it('obeys showMatchCount and enabled', async () => {
      const drawn = async () => [await labels(), (await line('nothing')).colours[0] === RED];
      await bench().configure(folder, { 'ignorelens.showMatchCount': false });
      await becomes(drawn, [[], true]);
      await bench().configure(folder, { 'ignorelens.enabled': false });
      await becomes(drawn, [[], false]);
    });

    it('takes a colour override', async () => {
      await bench().configure(folder, {
        'workbench.colorCustomizations': { 'ignorelens.matchCountForeground': '#0000ff' },
      });
      await becomes(async () => (await line('dist')).labelColour, 'rgb(0, 0, 255)');
    });

    it('follows typing, and no label blinks', async () => {
      await bench().goTo(8);
      await bench().page.evaluate(() => {
        const labelled = () =>
          [...document.querySelectorAll('.view-line')].filter((row) => row.querySelector('[class*="ced-"]')).length;
        const watch = () => {
          document.body.dataset.fewest = String(Math.min(labelled(), Number(document.body.dataset.fewest ?? 99)));
          requestAnimationFrame(watch);
        };
        watch();
      });
      await bench().page.keyboard.type('\n*.txt', { delay: 30 });
      await becomes(labels, [...LABELS, '+1 (3) ≡1']);
      assert.equal(await bench().page.evaluate(() => document.body.dataset.fewest), String(LABELS.length));
      await bench().command('File: Revert File');
    });

    it('shows the old counts in stale colours until the debounce is over', async () => {
      await bench().configure(folder, { 'ignorelens.scanDebounceMs': 3_600_000, 'ignorelens.decorationStyle': 'none' });
      await eventually(async () => assert.notEqual((await line('nothing')).colours[0], RED));
      write(folder, ['src/c.txt']);
      await becomes(async () => [(await line('dist')).labelColour, await labels()], [STALE_GREEN, LABELS]);
      await bench().configure(folder, { 'ignorelens.scanDebounceMs': 0 });
      await becomes(async () => [(await line('dist')).labelColour, (await line('!src/*')).label], [GREEN, '−1 (2) ∅2']);
    });
  });

  it('works in a subfolder of a repository, obeys inheritRules, and logs with debug', async () => {
    const sub = join(repository(['sub/keep.log'], { '.gitignore': '*.log', 'sub/.gitignore': '!keep.log' }), 'sub');
    await bench().open(sub, '.gitignore');
    await becomes(labels, ['−1 (0)']);
    await bench().configure(sub, { 'ignorelens.inheritRules': false, 'ignorelens.debug': true });
    await becomes(labels, ['−0 (0) ∅1']);
    await bench().command('Output: Show Output Channels');
    await bench().pick('IgnoreLens');
    await comesToMatch(() => bench().textOf('.output-view .view-lines'), /rules,\s+0\s+of\s+\d\s+files\s+ignored/);
  });

  it('changes format from the status tooltip, which has the legend, remembers the choice, and toggles', async () => {
    await bench().open(project(['a.log', 'x/b.log'], { '.gitignore': '*.log\n**' }), '.gitignore');
    await becomes(labels, ['+2 (2)', '+1 (3) ≡2']);
    await bench().page.locator('.statusbar-item', { hasText: 'files ignored' }).hover();
    await comesToMatch(() => bench().textOf('.monaco-hover'), /tested against Git[^]*\+N[^]*−N[^]*≡N[^]*∅N[^]*✗N/);
    await bench().page.locator('.monaco-hover a', { hasText: 'Choose Format' }).click();
    await bench().page.locator('.quick-input-box input').fill('.helmignore');
    await bench().pick('Helm');
    await becomes(labels, ['+2 (2)', '+0 (2) ⚠ Helm stops with an error on **']);
    await bench().command('IgnoreLens: Toggle');
    await becomes(labels, []);
    await bench().command('IgnoreLens: Toggle');
    await comesToMatch(bench().status, /Helm: 2 of 3/);
  });

  it('draws the far end of a file of 5,000 lines', async () => {
    const rules = Array.from({ length: 5000 }, (_, index) => `file-${index}`);
    await bench().open(project(['file-0', 'file-4999'], { '.gitignore': rules.join('\n') }), '.gitignore');
    await becomes(async () => (await labels())[0], '+1 (1)');
    await bench().goTo(1);
    await bench().page.keyboard.press(KEYS.bottom);
    await becomes(async () => (await line('file-4999'))?.label, '+1 (2)');
  });

  it("labels a config's entries, inside a line or at its end, and turns nothing red", async () => {
    const text = '{\n"name": "a",\n"files": ["dist", "!dist/a.js",\n"nothing"\n]\n}\n';
    await bench().open(repository(FILES, { 'package.json': text }), 'package.json');
    await becomes(labels, ['ships 2 (3) | drops 1 (2)', 'ships 0 (2)']);
    const drawn = (await bench().lines()).flatMap(({ labelColour, colours }) => [labelColour, ...colours]);
    assert.ok(drawn.includes(GREEN) && !drawn.includes(RED));
    await comesToMatch(bench().status, /npm: 2 of \d+ files shipped/);
    await bench().goTo(4);
    await bench().page.keyboard.type(',');
    await becomes(async () => (await bench().lines()).find(({ label }) => label)?.labelColour, STALE_GREEN);
    assert.equal((await labels()).length, 2);
  });
});
