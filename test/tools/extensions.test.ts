import assert from 'node:assert/strict';
import { completions, extensionsAfter, probeOf, stemOf } from '../doors/features';
import { ALL_FORMATS } from '../doors/knowledge';
import { openSubject } from '../doors/workspace';
import { counted, request, workspace } from '../support/engine';
import { gitCounts } from '../support/git-counts';
import { project } from '../support/project';

const FILES = [
  ...['a.log', 'Makefile', '.env', '.venv/bin/python', 'src/a.ts', 'src/b.ts', 'src/a.test.ts', 'src/deep/c.less'],
  ...['src/deep/b.log', 'vendor/a.js', 'vendor/b.js', 'vendor/c.js', 'vendor/d.log', 'vendor/chart.js/LICENSE'],
];

/** The last line is being typed. */
async function typing(text: string, file = '.gitignore', files = FILES) {
  const [folder, lines] = [project(files, { [file]: text }), text.split('\n')];
  const subject = await openSubject(workspace(), request(folder, file));
  return { folder, subject, line: lines.length, typed: lines.at(-1) };
}

async function offered(...args: Parameters<typeof typing>) {
  const { subject, line, typed } = await typing(...args);
  const { start, items, partial } = await completions(subject, line, typed);
  return { lines: items.map(({ insert }) => typed.slice(0, start) + insert), items, partial };
}

async function extensionsOf(...args: Parameters<typeof typing>) {
  const { folder, subject, line, typed } = await typing(...args);
  return { folder, ...(await extensionsAfter(subject, probeOf(subject), stemOf(line, typed))) };
}

const effectsOf = ({ added, removed, already, notInSet, blocked }) => ({ added, removed, already, notInSet, blocked });

describe('completing an extension', () => {
  const cases: [string, string, string[]][] = [
    ['.gitignore', '*.', ['*.js', '*.log', '*.ts', '*.less']],
    ['.gitignore', 'vendor\n*.', ['*.ts', '*.log', '*.less', '*.js']],
    ['.gitignore', '*.l', ['*.log', '*.less']],
    ['.gitignore', '/*.', ['/*.log']],
    ['.gitignore', 'src/*.', ['src/*.ts']],
    ['.gitignore', 'src/**/*.', ['src/**/*.ts', 'src/**/*.less', 'src/**/*.log']],
    ['.gitignore', '*.test.', ['*.test.ts']],
    ['.gitignore', 'vendor\n*.less\n!*.', ['!*.less', '!*.ts', '!*.log']],
    ['.gitignore', '# *.', []],
    ['.dockerignore', '*.', ['*.log']],
    ['.dockerignore', '**/*.l', ['**/*.log', '**/*.less']],
    ['.dockerignore', 'vendor\n!vendor/*.', ['!vendor/*.js', '!vendor/*.log']],
    ['.hgignore', '*.', []],
    ['.hgignore', 'glob:*.t', ['glob:*.ts']],
    ['.hgignore', 'syntax: glob\n*.t', ['*.ts']],
    ['.bazelignore', '*.', []],
  ];
  for (const [file, text, expected] of cases) {
    it(`offers what ${JSON.stringify(text)} can reach in ${file}, the most useful first`, async () =>
      assert.deepEqual((await offered(text, file)).lines, expected));
  }

  for (const text of ['vendor/*.log\n*.', 'vendor\n*.log\n!*.', 'src/deep\n**/*.']) {
    it(`has git's counts for each finished line after ${JSON.stringify(text)}`, async () => {
      const { folder, extensions } = await extensionsOf(text);
      assert.ok(extensions.length > 2);
      for (const { escaped, effects } of extensions)
        assert.deepEqual(effects, effectsOf(gitCounts(folder, text + escaped).at(-1)), escaped);
    });
  }

  it('foretells the label of the finished line in every format', async () => {
    for (const {
      names: [file],
    } of ALL_FORMATS.filter(({ names, config }) => names !== config?.names)) {
      for (const text of ['vendor\n*.', '**/*.log\nsrc\n!**/*.']) {
        const { folder, extensions } = await extensionsOf(text, file, [...FILES, 'B.LOG']);
        for (const { escaped, effects } of extensions) {
          const row = (await counted(folder, file, { text: text + escaped })).lines.at(-1);
          assert.deepEqual(effects, effectsOf(row), `${file}: ${text}${escaped}`);
        }
      }
    }
  });

  it('puts the counts into words', async () => {
    const { items } = await offered('vendor\n*.lo');
    assert.equal(items[0].counts, '2 files newly ignored, 1 file already ignored');
  });

  it('finds a rare extension among many once its first letter is typed', async () => {
    const files = [...Array.from({ length: 200 }, (_, at) => `log.${at}`), 'a.zip'];
    const [all, narrowed] = [await offered('*.', undefined, files), await offered('*.z', undefined, files)];
    assert.deepEqual([all.partial, narrowed.partial, narrowed.lines], [true, false, ['*.zip']]);
  });
});
