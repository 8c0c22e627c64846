// Git for Windows takes only IO_REPARSE_TAG_SYMLINK for a link (compat/win32/dirent.c). Node's `lstat` also takes a junction
// for one, and npm packs no link.
import assert from 'node:assert/strict';
import { planAdd, why } from '../doors/features';
import { Freshness } from '../doors/workspace';
import { checkedProject, counted, listed, task } from '../support/engine';
import { EMPTY_REPOSITORY, type MemoryDisk, under } from '../support/memory-disk';
import { ntfs, workspaceOn } from '../support/other-systems';

const P = 'c:/p';
const filesOf = (fs: MemoryDisk, selection: 'kept' | 'ignored') =>
  listed(P, '.gitignore', selection, {}, workspaceOn(fs));
const reportOf = (fs: MemoryDisk, shared = workspaceOn(fs)) => counted(P, '.gitignore', {}, shared);

async function secretsIn(fs: MemoryDisk) {
  const problems = await checkedProject(P, workspaceOn(fs));
  return problems.filter(({ code }) => code === 'secret-committed').flatMap(({ paths }) => paths);
}

function withJunction(files = {}) {
  const fs = ntfs({
    ...under(P, EMPTY_REPOSITORY, { '.gitignore': '*.log\n' }, files),
    ...under('c:/shared', ['a.log', 'b.log', 'id_rsa', 'x.tmp'], { '.gitignore': '*.tmp\n' }),
  });
  fs.link(`${P}/shared`, 'C:\\shared');
  return fs;
}

describe("Windows' reparse points", () => {
  it("leave OneDrive's folders and files what they are", async () => {
    const fs = ntfs(under(P, EMPTY_REPOSITORY, ['docs/a.log', 'docs/deep/id_rsa'], { '.gitignore': '*.log\n' }));
    fs.keepInCloud(...['.git', '.gitignore', 'docs', 'docs/a.log', 'docs/deep'].map((name) => `${P}/${name}`));
    assert.deepEqual(await filesOf(fs, 'ignored'), ['docs/a.log']);
    assert.deepEqual(await filesOf(fs, 'kept'), ['.gitignore', 'docs/deep/id_rsa']);
    assert.deepEqual(await secretsIn(fs), [`${P}/docs/deep/id_rsa`]);
    assert.deepEqual((await reportOf(fs)).notes, []);
  });

  it('let git into a junction, with its rules and its secrets, and say that it may be a link', async () => {
    const fs = withJunction();
    assert.deepEqual(await filesOf(fs, 'ignored'), ['shared/a.log', 'shared/b.log', 'shared/x.tmp']);
    assert.deepEqual(await secretsIn(fs), [`${P}/shared/id_rsa`]);
    const { approximate, notes } = await reportOf(fs);
    assert.equal(approximate, true);
    assert.match(notes.join(), /^shared is taken for a junction/);
  });

  it('make a junction a folder to Why and to Add', async () => {
    const shared = workspaceOn(withJunction({ '.gitignore': 'other/\n' }));
    const [[answer]] = await why(shared, { project: P }, [`${P}/shared`]);
    assert.equal(answer.isFolder, true);
    const { changes } = await planAdd(shared, [{ path: `${P}/shared`, project: P }], 'gitignore', {}, task);
    assert.equal(changes[0].after, 'other/\n/shared/\n');
  });

  it('keep npm out of a junction, even once git has been in it', async () => {
    const fs = withJunction({ '.npmignore': '', 'package.json': '{"name":"t","version":"1.0.0"}', 'a.js': '' });
    const shared = workspaceOn(fs);
    await reportOf(fs, shared);
    assert.deepEqual(await listed(P, '.npmignore', 'kept', {}, shared), ['a.js', 'package.json']);
  });

  it('leave a symbolic link one entry', async () => {
    const fs = withJunction();
    fs.link(`${P}/shared`, '..\\shared');
    fs.link(`${P}/key`, 'C:\\shared\\id_rsa');
    fs.link(`${P}/gone`, 'D:\\gone');
    assert.deepEqual(await filesOf(fs, 'kept'), ['.gitignore', 'gone', 'key', 'shared']);
    assert.deepEqual((await reportOf(fs)).notes, []);
  });

  it('stop at a junction that leads back up, also after a rescan, and say so', async () => {
    const fs = ntfs(under(P, EMPTY_REPOSITORY, ['a/x.log'], { '.gitignore': '*.log\n' }));
    fs.link(`${P}/a/up`, 'C:\\p');
    const shared = workspaceOn(fs, { tracked: true });
    const freshness = new Freshness(shared);
    await reportOf(fs, shared);
    fs.write(`${P}/a/y.log`);
    freshness.distrust();
    await freshness.update();
    const { ignored, complete, notes } = await reportOf(fs, shared);
    assert.deepEqual([ignored, complete], [2, false]);
    assert.match(notes[0], /a\/up leads back to a folder above it/);
  });

  it('notice a junction that takes the place of a folder', async () => {
    const fs = withJunction();
    fs.write(`${P}/later/own.log`);
    const shared = workspaceOn(fs, { tracked: true });
    const freshness = new Freshness(shared);
    assert.equal((await reportOf(fs, shared)).ignored, 3);
    fs.link(`${P}/later`, 'C:\\shared');
    freshness.distrust();
    await freshness.update();
    assert.equal((await reportOf(fs, shared)).ignored, 4);
  });

  it("go through a package manager's junctions without a word, but not from one into the next", async () => {
    const fs = ntfs(
      under(P, EMPTY_REPOSITORY, ['packages/a/a.js', 'packages/b/b.js'], { '.gitignore': 'node_modules\n' }),
    );
    fs.link(`${P}/node_modules/a`, 'C:\\p\\packages\\a\\');
    assert.deepEqual([await filesOf(fs, 'ignored'), (await reportOf(fs)).notes], [['node_modules/a/a.js'], []]);
    fs.link(`${P}/packages/a/node_modules/b`, 'C:\\p\\packages\\b\\');
    const { complete, notes } = await reportOf(fs);
    assert.equal(complete, true);
    assert.match(notes.join(), /^The junction node_modules\/a\/node_modules\/b was not entered/);
  });

  it('take two folders with one number for no loop', async () => {
    const fs = withJunction();
    const { stat } = fs;
    fs.stat = (path, follow) => stat.call(fs, path, follow) && { ...stat.call(fs, path, follow), identity: 2 ** 60 };
    assert.deepEqual(await secretsIn(fs), [`${P}/shared/id_rsa`]);
  });
});
