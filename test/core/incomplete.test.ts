import assert from 'node:assert/strict';
import { LIMITS, relative } from '../doors/core';
import { projectProblems } from '../doors/service';
import { counted, workspace } from '../support/engine';
import { EMPTY_REPOSITORY, MemoryDisk, under } from '../support/memory-disk';

async function found(files: Record<string, string>, unreadable: string[] = []) {
  const fs = new MemoryDisk(under('/p', EMPTY_REPOSITORY, files));
  for (const path of unreadable) fs.unreadable.add(`/p/${path}`);
  const { problems } = await projectProblems(workspace({ fs, git: undefined }), { project: '/p' }, {});
  return {
    rows: problems.map(({ file, code, severity }) => `${relative('/p', file)} ${code} ${severity}`),
    messages: problems.map(({ message }) => message).join('\n'),
  };
}

describe('what a check cannot see', () => {
  it('is a warning for an unreadable folder, once, and info where the tool ignores it', async () => {
    const files = { '.gitignore': 'data/\n', '.prettierignore': '', 'data/a': '', 'src/.env': '' };
    const { rows, messages } = await found(files, ['src']);
    assert.deepEqual(rows, ['.gitignore incomplete warning']);
    assert.match(messages, /"src" cannot be read \(permission denied\).*Make it readable/);
    assert.deepEqual((await found({ '.gitignore': 'data/\n', 'data/a': '' }, ['data'])).rows, [
      '.gitignore incomplete info',
    ]);
  });

  it('is a warning for an unreadable folder that git ignores and Docker sends', async () => {
    const { rows } = await found({ '.gitignore': 'data/\n', '.dockerignore': '', 'data/a': '' }, ['data']);
    assert.ok(rows.includes('.dockerignore incomplete warning'), rows.join());
  });

  for (const [what, content, unreadable] of [
    ['unreadable', 'x\n', ['sub/.gitignore']],
    ['oversized', '#\n'.repeat(LIMITS.fileBytes), []],
  ] as const) {
    it(`reports an ${what} nested file under its own path, and checks the rest`, async () => {
      const files = { '.gitignore': './a\n', '.env': '', 'sub/.gitignore': content, 'sub/deep/.gitignore': './b\n' };
      assert.deepEqual((await found({ ...files, 'sub/.env': '' }, [...unreadable])).rows.sort(), [
        '.env secret-committed warning',
        '.gitignore dot-slash warning',
        'sub/.gitignore cannot-count error',
        'sub/deep/.gitignore dot-slash warning',
      ]);
    });
  }

  it('is reported for a package that points to no file', async () => {
    const files = { '.gitignore': 'data/\n', 'a/package.json': '{ "name": "a" }', 'a/data/b': '' };
    assert.ok((await found(files, ['a/data'])).rows.includes('a/package.json incomplete warning'));
  });

  it('does not blame another tool for an unreadable .gitignore', async () => {
    const { rows } = await found({ '.gitignore': '', '.dockerignore': 'a # b\n' }, ['.gitignore']);
    assert.deepEqual(rows.sort(), ['.dockerignore trailing-comment warning', '.gitignore cannot-count error']);
  });

  it('says that git is not asked in a workspace that is not trusted, if anything is tracked', async () => {
    assert.deepEqual((await found({ '.gitignore': '' })).rows, []);
    assert.match((await found({ '.gitignore': '', '.git/index': '' })).messages, /not trusted.*Trust the workspace/);
  });

  it('tells what is wrong with a package.json', async () => {
    const withManifest = (content: string, unreadable?: string[]) =>
      found({ '.npmignore': '', 'package.json': content }, unreadable);
    assert.match((await withManifest('{')).messages, /package.json is not valid JSON/);
    assert.match((await withManifest('{\0}\0')).messages, /package.json is saved as UTF-16/);
    assert.deepEqual((await withManifest(JSON.stringify({ about: 'x'.repeat(LIMITS.fileBytes) }))).rows, []);
    for (const [content, unreadable, cause] of [
      ['{}', ['package.json'], /package.json cannot be read: permission denied/],
      [' '.repeat(LIMITS.manifestBytes + 1), [], /package.json is over the limit/],
    ] as const) {
      const { rows, messages } = await withManifest(content, [...unreadable]);
      assert.deepEqual(rows, ['package.json incomplete warning']);
      assert.match(messages, cause);
    }
  });

  it('calls the counts approximate if package.json cannot be read', async () => {
    const fs = new MemoryDisk(under('/p', ['.npmignore', 'package.json']));
    fs.unreadable.add('/p/package.json');
    assert.equal((await counted('/p', '.npmignore', {}, workspace({ fs }))).approximate, true);
  });

  it('does not let fifty harmless secrets crowd out a real one', async () => {
    const fixtures = Array.from({ length: 60 }, (_, index) => [`test/${index}.key`, '']);
    const { rows, messages } = await found({ ...Object.fromEntries(fixtures), 'deploy/production/id_rsa': '' });
    assert.ok(rows.includes('deploy/production/id_rsa secret-committed warning'));
    assert.equal(rows.length, 2);
    assert.match(messages, /^60 files look like secrets/m);
  });
});
