import assert from 'node:assert/strict';
import { projectIgnoreFiles, verdictInWords, why } from '../doors/features';
import { FORMATS, formatWithId } from '../doors/knowledge';
import { listed, workspace } from '../support/engine';
import { MemoryDisk, under } from '../support/memory-disk';
import { project } from '../support/project';

async function answerOf({ id, names }, rules: string) {
  const fs = new MemoryDisk(under('/p', ['src/deep/a.js'], { 'package.json': '{}', [names[0]]: rules }));
  const [answers] = await why(workspace({ fs, git: undefined }), { project: '/p' }, ['/p/src/deep/a.js']);
  return answers.find(({ format }) => format === id);
}

describe('the search for ignore files', () => {
  it('finds one of every format', async () => {
    const names = FORMATS.map((format) => format.names[0]);
    const shared = workspace({ fs: new MemoryDisk(under('/p', names)), git: undefined });
    const found = await projectIgnoreFiles(shared, { project: '/p' });
    assert.deepEqual(found.map(({ file }) => file).sort(), names.map((name) => `/p/${name}`).sort());
  });
});

describe('why', () => {
  it('names no negation that has nothing to do with the file', async () => {
    // For Helm a ! line concerns all that it does not match.
    for (const format of FORMATS.filter(({ id }) => id !== 'helm')) {
      for (const rules of ['!**/x/build/\n', '!src/other/keep\n', '!*/*/b.js\n']) {
        const { ignored, rule } = await answerOf(format, rules);
        assert.deepEqual([ignored, rule?.file], [false, undefined], `${format.id}: ${rules}`);
      }
    }
  });

  it('runs a tool that reads nested files from the outermost', async () => {
    // Tokei skips hidden folders, and so never sees the inner file.
    const fs = new MemoryDisk(under('/p', ['.tokeignore', '.hidden/.tokeignore', '.hidden/a.js']));
    const [[, tokei]] = await why(workspace({ fs, git: undefined }), { project: '/p' }, ['/p/.hidden/a.js']);
    assert.deepEqual([tokei.ignored, tokei.excludedParent], [true, '/p/.hidden']);
  });

  it('says where the verdict is approximate', async () => {
    const words = async (id: string) => verdictInWords(await answerOf(formatWithId(id), 'src\n'), []);
    assert.deepEqual(
      [await words('cursor'), await words('docker')],
      ['Cursor ignores it (approximate)', 'Docker ignores it'],
    );
  });
});

// The verdicts are those of git 2.39 and 2.55.
describe('`foo**/bar` in a nested or a parent .gitignore', () => {
  for (const [isModern, ignored] of [
    [false, true],
    [true, false],
  ]) {
    it(`${ignored ? 'matches' : 'does not match'} foobar ${isModern ? 'from' : 'before'} git 2.52`, async () => {
      const git = { isModern: async () => isModern };
      const nested = project(['a/foobar'], { '.gitignore': '', 'a/.gitignore': 'foo**/bar\n' });
      const parent = project(['a/foobar'], { '.gitignore': 'a/foo**/bar\n', 'a/.gitignore': '' });
      const expected = ignored ? ['a/foobar'] : [];
      assert.deepEqual(await listed(nested, '.gitignore', 'ignored', {}, workspace({ git })), expected);
      assert.deepEqual(await listed(parent, 'a/.gitignore', 'ignored', {}, workspace({ git })), expected);
    });
  }
});
