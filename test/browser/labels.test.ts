import assert from 'node:assert/strict';
import { becomes, eventually } from '../support/patience';
import { commitAll, repository, write } from '../support/project';
import { useWorkbench } from '../support/workbench';

const [RED, FADED] = ['rgb(241, 76, 76)', 'rgb(139, 139, 139)'];
const RULES = [
  'dist',
  '!dist/a.js',
  '*.js',
  '!src/*',
  'packages/some/very/long/generated/',
  'packages/some/very/long/temporary/',
];

describe('labels and lines that match nothing', () => {
  const bench = useWorkbench();
  const coloursOfDeadLine = async (group = 0) => {
    const { colours, labelColour } = (await bench().lines(group)).findLast(({ text }) => text === 'nothing') ?? {};
    return [colours?.[0], labelColour];
  };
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
  let folder: string;

  before(async () => {
    const text = `${RULES.join('\n')}\nnothing\n`;
    folder = write(commitAll(repository(['dist/a.js', 'src/a.js', 'src/b'], { '.gitignore': text })), {
      '.gitignore': `${text}# changed\n`,
    });
    await bench().open(folder, '.gitignore', { 'git.enabled': true, 'editor.minimap.enabled': true });
    await becomes(coloursOfDeadLine, [RED, RED]);
  });

  it('move left together in a narrow editor, and in split ones', async () => {
    const lefts = async () => (await bench().lines()).slice(0, 4).map(({ left }) => left);
    const [wide] = await lefts();
    await bench().page.setViewportSize({ width: 880, height: 860 });
    await eventually(async () => {
      const narrow = await lefts();
      assert.ok(narrow.every((left) => left < wide && Math.abs(left - narrow[0]) <= 2));
      assert.deepEqual(await clipped(), []);
    });
    await bench().page.setViewportSize({ width: 1400, height: 860 });
    await bench().command('View: Split Editor Right');
    await becomes(async () => [(await bench().labels(1)).length, await clipped()], [RULES.length + 1, []]);
  });

  it('are not red in a diff, and stay red beside it', async () => {
    await bench().command('Git: Open Changes');
    await eventually(async () => {
      const [text, label] = await coloursOfDeadLine(1);
      assert.deepEqual([text === RED, label, await coloursOfDeadLine(0)], [false, FADED, [RED, RED]]);
    });
  });

  it('fade with one click in the walkthrough, and turn red again', async () => {
    await bench().command('IgnoreLens: Get Started');
    await bench().page.getByText('Choose red or faded').click();
    await bench().page.getByText('Fade Them').click();
    await becomes(coloursOfDeadLine, [FADED, FADED]);
    await bench().page.getByText('Keep Them Red').click();
    await becomes(coloursOfDeadLine, [RED, RED]);
  });
});
