// The labels and colours that the installed extension draws.
import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { becomes, comesToMatch, eventually } from '../support/patience';
import { project, remove, write } from '../support/project';
import { repositoryIn, useWorkbench, VIEWPORT } from '../support/workbench';

const [GREEN, YELLOW, RED, FADED, STALE_GREEN] = [
  'rgb(106, 153, 85)',
  'rgb(204, 170, 0)',
  'rgb(241, 76, 76)',
  'rgb(139, 139, 139)',
  'rgb(61, 92, 48)',
];
const FILES = ['dist/keep.txt', 'dist/a.js', 'src/a.js', 'src/b.txt', 'tmp/'];
const RULES = `# ${'a long comment '.repeat(4)}\ndist\n*.js\n\n!dist/keep.txt\n!src/*\ntmp/\nnothing\n`;
const LABELS = ['+2 (2)', '+1 (3) ≡1', '−0 (3) ✗1', '−1 (2) ∅1', '+0 (2)', '+0 (2)'];

describe('what the installed extension draws', () => {
  const bench = useWorkbench();
  const labels = () => bench().labels();
  const line = async (text: string) => (await bench().lines()).find((each) => each.text === text);
  const coloursOfDeadLine = async (group = 0) => {
    const { colours, labelColour } = (await bench().lines(group)).findLast(({ text }) => text === 'nothing') ?? {};
    return [colours?.[0], labelColour];
  };
  let plain: string, faded: string, folder: string;

  async function show(name: string, text: string, files = FILES) {
    await bench().show(join(repositoryIn(plain, files, { [name]: text }), name));
  }

  before(() => {
    plain = project();
    // The folder is created early, because one that has only just changed is read again without the debounce.
    folder = repositoryIn(plain, FILES, { '.gitignore': RULES });
    faded = project({
      '.gitignore': 'nothing\n',
      '.vscode/settings.json': '{ "ignorelens.decorationStyle": "faded" }',
    });
    const folders = [plain, faded].map((path) => ({ path }));
    return bench().open(join(project({ 'both.code-workspace': JSON.stringify({ folders }) }), 'both.code-workspace'));
  });

  describe('in a .gitignore', () => {
    beforeEach(async () => {
      await bench().show(join(folder, '.gitignore'));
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
      await comesToMatch(bench().status, /Git: 2 of 5 files ignored/);
    });

    it("gives a screen reader the cursor line's counts in words, without interrupting it", async () => {
      const item = bench().page.locator('.statusbar-item', { hasText: 'files ignored' }).locator('a');
      await bench().goTo(3);
      await becomes(
        () => item.getAttribute('aria-label'),
        'IgnoreLens. Git: 2 of 5 files ignored. Line 3: 1 file newly ignored, 1 file already ignored, 3 files ignored so far. Show the ignored files.',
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
        await bench().configure({ 'ignorelens.decorationStyle': style });
        const drawn = async () => [
          (await line('nothing')).colours[0] === RED,
          (await bench().backgrounds()).includes('rgba(74, 26, 26, 0.25)'),
        ];
        await becomes(drawn, [['text', 'both'].includes(style), ['background', 'both'].includes(style)]);
      });
    }

    it('obeys showMatchCount and enabled', async () => {
      const drawn = async () => [await labels(), (await line('nothing')).colours[0] === RED];
      await bench().configure({ 'ignorelens.showMatchCount': false });
      await becomes(drawn, [[], true]);
      await bench().configure({ 'ignorelens.enabled': false });
      await becomes(drawn, [[], false]);
    });

    it('takes a colour override', async () => {
      await bench().configure({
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
          if (!document.querySelector('.view-line')) return;
          document.body.dataset.fewest = String(Math.min(labelled(), Number(document.body.dataset.fewest ?? 99)));
          requestAnimationFrame(watch);
        };
        watch();
      });
      await bench().page.keyboard.type('\n*.txt', { delay: 30 });
      await becomes(labels, [...LABELS, '+1 (3) ≡1']);
      assert.equal(await bench().page.evaluate(() => document.body.dataset.fewest), String(LABELS.length));
    });

    it('shows the old counts in stale colours until the debounce is over', async () => {
      await bench().configure({ 'ignorelens.scanDebounceMs': 3_600_000, 'ignorelens.decorationStyle': 'none' });
      await eventually(async () => assert.notEqual((await line('nothing')).colours[0], RED));
      write(folder, ['src/c.txt']);
      await becomes(async () => [(await line('dist')).labelColour, await labels()], [STALE_GREEN, LABELS]);
      await bench().configure({ 'ignorelens.scanDebounceMs': 0 });
      await becomes(async () => [(await line('dist')).labelColour, (await line('!src/*')).label], [GREEN, '−1 (2) ∅2']);
      remove(join(folder, 'src/c.txt'));
    });

    it('draws each file in the style of its own workspace folder', async () => {
      await becomes(coloursOfDeadLine, [RED, RED]);
      await bench().show(join(faded, '.gitignore'));
      await becomes(coloursOfDeadLine, [FADED, FADED]);
    });

    it('draws no red in a diff, and keeps it beside the diff', async () => {
      const old = join(project({ 'old.txt': 'dist\n' }), 'old.txt');
      await bench().inHost(
        async ({ commands, Uri }, ...files) =>
          void (await commands.executeCommand('vscode.diff', ...files.map((file) => Uri.file(file)), 'Changes', {
            viewColumn: 2,
          })),
        old,
        join(folder, '.gitignore'),
      );
      await eventually(async () => {
        const [text, label] = await coloursOfDeadLine(1);
        assert.deepEqual([text === RED, label, await coloursOfDeadLine(0)], [false, FADED, [RED, RED]]);
      });
    });

    it('fades dead lines with one click in the walkthrough, and turns them red again', async () => {
      await bench().command('workbench.action.newGroupRight');
      await bench().command('ignorelens.getStarted');
      await bench().page.getByText('Choose red or faded').click();
      await bench().page.getByText('Fade Them').click();
      await becomes(coloursOfDeadLine, [FADED, FADED]);
      await bench().page.getByText('Keep Them Red').click();
      await becomes(coloursOfDeadLine, [RED, RED]);
    });
  });

  it('moves the labels left together in a narrow editor, and in split ones', async () => {
    /** The lines whose label ends beyond the editor's edge, or under the minimap. */
    const clipped = () =>
      bench().page.$$eval('.editor-group-container .monaco-editor', (editors) =>
        editors.flatMap((editor) => {
          const edges = [...editor.querySelectorAll('.minimap, .scrollbar.vertical')].map((each) =>
            each.getBoundingClientRect(),
          );
          const edge = Math.min(...edges.filter(({ width }) => width).map(({ left }) => left));
          const lines = [...editor.querySelectorAll('.view-line > span')];
          return lines.filter((line) => line.getBoundingClientRect().right > edge).map((line) => line.textContent);
        }),
      );
    const lefts = async () => (await bench().lines()).slice(0, 4).map(({ left }) => left);
    const rules = [
      'dist',
      '!dist/a.js',
      '*.js',
      '!src/*',
      'packages/some/very/long/generated/',
      'packages/some/very/long/temporary/',
    ];
    await bench().configure({ 'editor.minimap.enabled': true });
    await show('.gitignore', rules.join('\n'));
    await becomes(async () => (await labels()).length, rules.length);
    const [wide] = await lefts();
    try {
      await bench().page.setViewportSize({ width: 880, height: 860 });
      await eventually(async () => {
        const narrow = await lefts();
        assert.ok(
          narrow.every((left) => left < wide && Math.abs(left - narrow[0]) <= 2),
          `from ${wide} to ${narrow}`,
        );
        assert.deepEqual(await clipped(), []);
      });
      await bench().page.setViewportSize({ width: 1400, height: 860 });
      await bench().command('workbench.action.splitEditorRight');
      await becomes(async () => [(await bench().labels(1)).length, await clipped()], [rules.length, []]);
    } finally {
      await bench().page.setViewportSize(VIEWPORT);
    }
  });

  it('draws the far end of a file of 5,000 lines', async () => {
    const rules = Array.from({ length: 5000 }, (_, index) => `file-${index}`);
    await show('.gitignore', rules.join('\n'), ['file-0', 'file-4999']);
    await becomes(async () => (await labels())[0], '+1 (1)');
    await bench().goTo(rules.length);
    await becomes(async () => (await line('file-4999'))?.label, '+1 (2)');
  });

  it("labels a config's entries, inside a line or at its end, and turns nothing red", async () => {
    const text = '{\n"name": "a",\n"files": ["dist", "!dist/a.js",\n"nothing"\n]\n}\n';
    await show('package.json', text);
    await becomes(labels, ['ships 2 (3) | drops 1 (2)', 'ships 0 (2)']);
    await eventually(async () => {
      const drawn = (await bench().lines()).flatMap(({ labelColour, colours }) => [labelColour, ...colours]);
      assert.ok(drawn.includes(GREEN) && !drawn.includes(RED));
    });
    await comesToMatch(bench().status, /npm: 2 of \d+ files shipped/);
    await bench().goTo(4);
    await bench().page.keyboard.type(',');
    await becomes(async () => (await bench().lines()).find(({ label }) => label)?.labelColour, STALE_GREEN);
    assert.equal((await labels()).length, 2);
  });
});
