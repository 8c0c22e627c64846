import assert from 'node:assert/strict';
import { itWith, LINKS } from '../support/abilities';
import { counted, workspace } from '../support/engine';
import { EMPTY_REPOSITORY, MemoryDisk, under } from '../support/memory-disk';
import { project } from '../support/project';

const manifest = (fields = {}) => JSON.stringify({ name: 'p', version: '1.0.0', ...fields });
const BUNDLING = { 'package.json': manifest({ dependencies: { d: '1' }, bundleDependencies: ['d'] }) };

type Files = Record<string, string>;

/** The counted file, the project, what brings the doubt in, and what the note names. */
const CASES: [string, Files, Files, RegExp][] = [
  ['.yarnignore', { '.yarnignore': '**/a\n+(b|c)\n' }, { '.yarnignore': 'a\na**b\n' }, /^Line 2 has syntax/],
  ['.yarnignore', { '.yarnignore': '/*/a\n' }, { '.yarnignore': '[]a]\n' }, /^Line 1 has syntax/],
  [
    'sub/.yarnignore',
    { 'package.json': manifest(), 'sub/.yarnignore': '/a\n' },
    { 'sub/.yarnignore': '/*/a\n' },
    /the folder above/,
  ],
  ['.yarnignore', { '.yarnignore': '!a\n' }, { '.yarnignore': '!!a\n' }, /^Line 1 has syntax that Yarn/],
  ['.secretlintignore', { '.secretlintignore': '[a].js\n' }, { '.secretlintignore': './[a].js\n' }, /fast-glob/],
  ['.repomixignore', { '.repomixignore': 'logs/\n!a\n', 'logs/a': '' }, { 'x/logs': '' }, /^Line 1 may or may not/],
  [
    '.repomixignore',
    { '.repomixignore': 'a\n', '.gitignore': 'b/\n', b: '' },
    { '.repomixignore': '!a\n' },
    /of \.gitignore/,
  ],
  [
    '.ignore',
    { ...EMPTY_REPOSITORY, '.ignore': 'a\n', '.gitignore': 'b\n', 'inner/b': '' },
    under('inner', EMPTY_REPOSITORY),
    /nested repository such as inner/,
  ],
  ['.fdignore', { '.fdignore': 'a\n' }, { '../.ignore': 'b\n' }, /fd also reads \.ignore in \/home/],
  ['sub/.distignore', { 'sub/.distignore': 'a\n' }, { '.distignore': 'b\n' }, /from the project's root/],
  [
    '.npmignore',
    { ...BUNDLING, '.npmignore': 'a\n', 'node_modules/d/package.json': manifest() },
    { 'node_modules/d/package.json': manifest({ files: ['a'] }) },
    /bundled node_modules\/d is counted whole/,
  ],
];

describe('a case in which the tool is known to differ', () => {
  for (const [file, files, cause, note] of CASES) {
    it(`marks ${file} approximate: ${note.source}`, async () => {
      const count = (more: Files) => {
        const paths = Object.entries(under('/home/p', files, more)).map(([path, text]) => [
          path.replace('p/../', ''),
          text,
        ]);
        return counted(
          '/home/p',
          file,
          {},
          workspace({ fs: new MemoryDisk(Object.fromEntries(paths)), git: undefined }),
        );
      };
      const [without, withCause] = [await count({}), await count(cause)];
      assert.deepEqual([without.approximate, without.notes], [false, []]);
      assert.equal(withCause.approximate, true);
      assert.match(withCause.notes[0], note);
    });
  }

  itWith(LINKS)('names a linked dependency', async () => {
    const folder = project({
      'package.json': manifest({ dependencies: { d: '1' } }),
      '.vscodeignore': 'a\n',
      'local/package.json': manifest(),
      'node_modules/d': { link: '../local' },
    });
    assert.match((await counted(folder, '.vscodeignore')).notes[0], /node_modules\/d is a link/);
  });
});
