import assert from 'node:assert/strict';
import { win32 } from 'node:path';
import { ancestors, fromNative, relative, resolve, withRootSlash } from '../doors/core';
import { completions, pathLinks, planAdd, planStopIgnoring } from '../doors/features';
import { OpenFolders, openSubject, ownSpelling } from '../doors/workspace';
import { checkedProject, counted, listed, remedyFor, request, runsOf, task } from '../support/engine';
import { EMPTY_REPOSITORY, MemoryDisk, under } from '../support/memory-disk';
import { apfs, asProductSees, ntfs, workspaceOn } from '../support/other-systems';

const [COMPOSED, DECOMPOSED] = ['Pr\u00fcfung', 'Pru\u0308fung'];

describe("Windows' paths", () => {
  it('have one form for each root', () => {
    for (const [typed, form] of [
      ['C:\\Users\\me\\p\\', 'c:/Users/me/p'],
      ['C:\\', 'c:'],
      ['\\\\?\\C:\\p', 'c:/p'],
      ['\\\\.\\c:\\p', 'c:/p'],
      ['\\\\Host\\share\\p', '//host/share/p'],
      ['\\\\?\\UNC\\HOST\\share\\', '//host/share'],
    ])
      assert.equal(fromNative(typed, true), form);
    assert.deepEqual(ancestors('//host/share/p'), ['//host/share/p', '//host/share']);
    assert.deepEqual([relative('c:/p/a', 'c:/p/b/x'), relative('c:/p', 'd:/x')], ['../b/x', 'd:/x']);
  });

  it("resolve as Node's own do", () => {
    const paths = [
      'x',
      '..\\x',
      '../../../..',
      '\\x',
      '/',
      'D:\\a\\..\\b',
      'D:/',
      '//srv/share/p',
      '\\\\srv\\share\\..\\q',
    ];
    for (const folder of ['c:', 'c:/p/a', '//host/share', '//host/share/p']) {
      for (const path of paths)
        assert.equal(
          resolve(folder, path),
          fromNative(win32.resolve(withRootSlash(folder), path), true),
          `${folder} ${path}`,
        );
    }
    assert.deepEqual([resolve('/p', '//srv/x'), resolve('/p', 'a\\b')], ['/srv/x', '/p/a\\b']);
  });
});

describe("the disk's own spelling", () => {
  it('has the case and the form that the disk lists, as far as the path exists', () => {
    const { spelling } = asProductSees(apfs([`/Users/me/${DECOMPOSED}/dist/o.js`]));
    assert.equal(spelling(`/users/ME/${COMPOSED}/DIST/O.JS`), `/Users/me/${DECOMPOSED}/dist/o.js`);
    assert.equal(spelling(`/Users/me/${COMPOSED}/DIST/New/X`), `/Users/me/${DECOMPOSED}/dist/New/X`);
  });

  it('costs no listing where the system gives it, unless a link is on the way', () => {
    const fs = apfs([`/p/${DECOMPOSED}/a`]);
    fs.link('/p/Link', DECOMPOSED);
    const local = { ...asProductSees(fs), realPathSpells: true };
    assert.deepEqual([ownSpelling(local, `/P/${COMPOSED}/A`, ['/p']), fs.listed], [`/p/${DECOMPOSED}/a`, []]);
    assert.equal(ownSpelling(local, '/p/link/A', ['/p']), '/p/Link/a');
  });

  it('keeps names apart on a disk that does, and lists no folder for that', () => {
    const fs = new MemoryDisk(['/p/dist/o.js', '/p/a', '/p/A']);
    const { spelling } = asProductSees(fs);
    assert.deepEqual(
      [spelling('/p/DIST/o.js'), spelling('/p/dist/o.js'), fs.listed],
      ['/p/DIST/o.js', '/p/dist/o.js', []],
    );
    assert.deepEqual([spelling('/p/a'), spelling('/p/A')], ['/p/a', '/p/A']);
  });

  it('has the long name for a short one', () => {
    const long = (name: string) => name.toUpperCase().replace('RUNNER~1', 'RUNNERADMIN');
    const { spelling } = asProductSees(new MemoryDisk(['c:/Users/runneradmin/p/'], long));
    assert.equal(spelling('c:/Users/RUNNER~1/p'), 'c:/Users/runneradmin/p');
  });

  it('resolves the links on the way to a project, and none inside it', () => {
    const fs = ntfs(['c:/real/p/src/a', 'c:/real/rules']);
    fs.link('c:/short', 'C:\\real\\p');
    fs.link('c:/real/p/Alias', 'src');
    fs.link('c:/rules', 'real\\rules');
    const { spelling } = asProductSees(fs);
    assert.equal(spelling('c:/SHORT/alias/A', ['c:/real/p']), 'c:/real/p/Alias/a');
    assert.equal(spelling('c:/rules', ['c:/real/p']), 'c:/rules');
  });

  it("takes a share's folder for the project that a drive names", () => {
    const fs = ntfs(['z:/p/dist/o.js', '//nas/team/other/']);
    const { spelling } = asProductSees(fs);
    const { stat } = fs;
    fs.stat = (path, follow) => stat.call(fs, path.replace('//nas/team/p', 'z:/p'), follow);
    assert.equal(spelling('//nas/team/p/DIST', ['z:/p']), 'z:/p/dist');
    assert.equal(spelling('//nas/team/other/x', ['z:/p']), '//nas/team/other/x');
  });
});

describe("an editor's folders", () => {
  it('count a folder once that macOS stores decomposed and the editor names composed', async () => {
    const fs = apfs(under('/p', [`${DECOMPOSED}/a.log`], { '.gitignore': '*.log', [`${DECOMPOSED}/.gitignore`]: '' }));
    const [shared, folders] = [workspaceOn(fs), new OpenFolders(asProductSees(fs), ['/p'], true)];
    await counted('/p', '.gitignore', {}, shared);
    const file = folders.own(`/p/${COMPOSED}/.gitignore`);
    assert.equal((await counted('/p', '', { file }, shared)).ignored, 1);
    assert.equal((await counted('/p', '.gitignore', {}, shared)).files, 3);
    assert.equal(folders.given(file), `/p/${COMPOSED}/.gitignore`);
  });

  it('lead through a link into the repository, and back', () => {
    const fs = new MemoryDisk(['/repo/app/inner/a', '/other/b']);
    fs.link('/open', '/repo/app');
    fs.link('/repo/app/linked', '/other');
    const folders = new OpenFolders(asProductSees(fs), ['/open', '/open/linked'], false);
    const pairs = { '/open/inner/a': '/repo/app/inner/a', '/open/linked/b': '/other/b', '/repo': '/repo' };
    for (const [given, own] of Object.entries(pairs))
      assert.deepEqual([folders.own(given), folders.roughly(given), folders.given(own)], [own, own, given]);
    assert.deepEqual([folders.holding('/repo/app/inner'), folders.holding('/repo')], ['/repo/app', undefined]);
  });
});

// With core.precomposeUnicode, git composes each name that it reads from the disk, and leaves patterns as they are.
describe('a name that macOS stores decomposed', () => {
  function withRules(rules: string) {
    const files = { '.git/config': '[core]\nprecomposeunicode = true\n', '.gitignore': rules, '.dockerignore': '' };
    return workspaceOn(apfs(under('/p', EMPTY_REPOSITORY, files, [`${DECOMPOSED}/a.log`])));
  }
  const chosen = [{ path: `/p/${DECOMPOSED}/a.log`, project: '/p' }];

  it('is written composed for git, and as it is for a tool that compares bytes', async () => {
    const plans = [
      await planAdd(withRules(''), chosen, 'gitignore', {}, task),
      await planStopIgnoring(withRules('*.log\n'), chosen, {}, task),
      await planAdd(withRules(''), chosen, { file: '/p/.dockerignore' }, {}, task),
    ];
    assert.deepEqual(
      plans.map(({ changes }) => changes[0]?.after),
      [`/${COMPOSED}/a.log\n`, `*.log\n!/${COMPOSED}/a.log\n`, `/${DECOMPOSED}/a.log\n`],
    );
  });

  it('is completed and linked from a composed rule', async () => {
    const subject = await openSubject(withRules(`/${COMPOSED}/a.log`), request('/p'));
    assert.equal((await completions(subject, 1, `/${COMPOSED}/`)).items[0]?.name, 'a.log');
    assert.equal(pathLinks(subject)[0]?.path, chosen[0].path);
  });
});

describe('a build that is stated in another case than the disk has', () => {
  for (const [name, text] of Object.entries({
    'compose.yml': 'services:\n  a:\n    build:\n      context: ./App\n      dockerfile: ../ops/dockerfile\n',
    Makefile: 'all:\n\tdocker build -f OPS/Dockerfile App\n',
    '.ignorelens.json': '{ "runs": [{ "format": "docker", "folder": "App", "file": "Ops/Dockerfile" }] }',
  })) {
    it(`is found from ${name}, where the disk ignores case`, async () => {
      const files = under('/p', EMPTY_REPOSITORY, ['app/a'], { [name]: text, 'ops/Dockerfile': 'FROM a\nCOPY . .\n' });
      const statedOn = async (fs: MemoryDisk) =>
        (await runsOf('/p', workspaceOn(fs))).slice(1).flatMap(({ folder, guessed }) => (guessed ? [] : [folder]));
      assert.deepEqual([await statedOn(ntfs(files)), await statedOn(new MemoryDisk(files))], [['/p/app'], []]);
    });
  }
});

describe('a rule file that is named in another case', () => {
  const files = under('/p', EMPTY_REPOSITORY, ['sub/a.log'], { '.gitignore': '', 'sub/.GitIgnore': '*.log\n' });
  const unreadIn = async (fs: MemoryDisk) =>
    (await checkedProject('/p', workspaceOn(fs))).filter(({ code }) => code === 'unread-file');

  it('is obeyed where the disk ignores case, and only there', async () => {
    const ignoredOn = (fs: MemoryDisk) => listed('/p', '.gitignore', 'ignored', {}, workspaceOn(fs));
    assert.deepEqual([await ignoredOn(apfs(files)), await ignoredOn(new MemoryDisk(files))], [['sub/a.log'], []]);
  });

  it('is reported on both, and never moved onto itself, which would delete it', async () => {
    const [[here], [onLinux]] = [await unreadIn(apfs(files)), await unreadIn(new MemoryDisk(files))];
    assert.match(here.message, /is read on this disk, which ignores case, but not on Linux/);
    assert.match(onLinux.message, /^Nothing reads/);
    assert.equal(here.remedy, undefined);
    assert.equal((await remedyFor('/p', onLinux.remedy, workspaceOn(new MemoryDisk(files)))).changes.length, 2);
    assert.equal(await remedyFor('/p', onLinux.remedy, workspaceOn(apfs(files))), undefined);
  });
});
