import assert from 'node:assert/strict';
import { contains, Refusal } from '../doors/core';
import { fileFor } from '../doors/features';
import { Freshness, onceReleased } from '../doors/workspace';
import { checkedProject, counted, listed, workspace } from '../support/engine';
import { EMPTY_REPOSITORY, MemoryDisk, under } from '../support/memory-disk';
import { ntfs, workspaceOn } from '../support/other-systems';

const anyCase = (name: string) => name.normalize('NFC').toLowerCase();

describe('other systems, through the injected file system', () => {
  it('reads Windows paths, whatever the case of the drive letter', async () => {
    const config = { '.git/config': '[core]\r\n\tignorecase = true\r\n\texcludesFile = C:/Users/me/ignore\r\n' };
    const fs = new MemoryDisk(
      {
        ...under('c:/p', EMPTY_REPOSITORY, config, ['sub/A.LOG', 'sub/b.tmp', 'sub/c'], {
          '.gitignore': '*.log\r\n',
          'sub/.gitignore': '',
        }),
        'c:/Users/me/ignore': '*.tmp',
      },
      anyCase,
    );
    assert.deepEqual(await listed('c:/p', 'sub/.gitignore', 'ignored', {}, workspace({ fs, git: undefined })), [
      'sub/A.LOG',
      'sub/b.tmp',
    ]);
  });

  it("counts a repository at a drive's root and at a share's, and looks no further up", async () => {
    for (const root of ['d:', '//host/share']) {
      const fs = ntfs(under(root, EMPTY_REPOSITORY, ['sub/a.log', 'sub/.gitignore'], { '.gitignore': '/sub/*.log' }));
      const [{ stat }, asked] = [fs, []];
      fs.stat = (path, follow) => asked.push(path) && stat.call(fs, path, follow);
      assert.deepEqual(await listed(`${root}/sub`, '.gitignore', 'ignored', {}, workspaceOn(fs)), ['a.log']);
      assert.deepEqual(
        asked.filter((path) => !contains(root, path) && path !== '/etc/gitconfig'),
        [],
      );
    }
  });

  it("names the cure for another user's repository as Windows' shells take it", async () => {
    const git = { records: () => Promise.reject(new Refusal('detected dubious ownership')) };
    const cureFor = async (top: string) => {
      const [{ message }] = await checkedProject(
        top,
        workspaceOn(ntfs(under(top, EMPTY_REPOSITORY, ['.gitignore'])), { git }),
      );
      return message.split('safe.directory ')[1];
    };
    assert.equal(await cureFor('c:/My Code'), '"C:/My Code"');
    assert.equal(await cureFor("c:/it's $5"), "'C:/it''s $5'");
  });

  it('follows an event whose path is in another case than the disk has', async () => {
    const fs = new MemoryDisk(under('/p', ['Src/a'], { '.gitignore': '*.log' }), anyCase);
    const shared = workspace({ fs, git: undefined, tracked: true });
    const freshness = new Freshness(shared);
    await counted('/p', '.gitignore', {}, shared);
    fs.write('/p/Src/b.log');
    freshness.hint([{ path: '/p/src/b.log', kind: 'created' }]);
    await freshness.update();
    assert.equal((await counted('/p', '.gitignore', {}, shared)).ignored, 1);
  });

  it('matches decomposed names only with core.precomposeUnicode', async () => {
    const ignored = async (precompose: boolean) => {
      const config = { '.git/config': `[core]\nprecomposeunicode = ${precompose}\n` };
      const fs = new MemoryDisk(
        under('/p', EMPTY_REPOSITORY, config, ['cafe\u0301.txt', 'e\u0301/x'], { '.gitignore': 'café.txt\n/é/x\n' }),
        anyCase,
      );
      return (await counted('/p', '.gitignore', {}, workspace({ fs, git: undefined }))).ignored;
    };
    assert.deepEqual([await ignored(true), await ignored(false)], [2, 0]);
  });

  it('never scans a home folder for a file that merely lies in it', async () => {
    const fs = new MemoryDisk({
      '/home/me/.gitignore': '*',
      '/home/me/.gitignore_global': '*.log',
      '/home/me/p/a.log': '',
    });
    const shared = workspace({ fs, git: undefined, env: { HOME: '/home/me' } });
    await assert.rejects(counted('/home/me/p', '', { file: '/home/me/.gitignore' }, shared), /home folder/);
    assert.equal((await counted('/home/me/p', '', { file: '/home/me/.gitignore_global' }, shared)).ignored, 1);
    assert.deepEqual(fs.listed, ['/home/me/p']);
  });
});

// The order is that of setup_windows_environment in compat/mingw.c, and of xdg_config_home_for in path.c.
describe('the global file of Git for Windows, where git cannot be asked', () => {
  const ENV = { USERPROFILE: 'C:\\Users\\me', HOMEDRIVE: 'H:', HOMEPATH: '\\', APPDATA: 'C:\\Users\\me\\Roaming' };
  const globalFile = (files: Record<string, string> | string[], env = {}) =>
    fileFor(workspaceOn(ntfs(files), { env: { ...ENV, ...env } }), { path: 'c:/p/a', project: 'c:/p' }, 'global');

  it('lies in HOME, or else on the home drive if that is there, or else in the profile', async () => {
    assert.equal(await globalFile(['h:/x'], { HOME: '\\\\Nas\\homes\\me' }), '//nas/homes/me/.config/git/ignore');
    assert.equal(await globalFile(['h:/x']), 'h:/.config/git/ignore');
    assert.equal(await globalFile([]), 'c:/Users/me/.config/git/ignore');
    const ofService = { HOMEDRIVE: 'C:', HOMEPATH: '\\WINDOWS\\system32' };
    assert.equal(await globalFile(['c:/Windows/System32/'], ofService), 'c:/Users/me/.config/git/ignore');
  });

  it('lies in APPDATA once it is there', async () => {
    assert.equal(await globalFile(['c:/Users/me/Roaming/Git/ignore']), 'c:/Users/me/Roaming/Git/ignore');
  });

  it("may be named by the system's config, on a share, or in another case", async () => {
    const naming = (path: string) => ({
      'c:/Programs/Git/etc/gitconfig': `[core]\nexcludesFile = ${path}`,
      'c:/Rules': '',
    });
    const env = { ProgramFiles: 'C:\\Programs' };
    assert.equal(await globalFile(naming('//srv/share/ignore'), env), '//srv/share/ignore');
    assert.equal(await globalFile(naming('C:\\\\RULES'), env), 'c:/Rules');
  });
});

describe('a file that another program holds', () => {
  function failing(times: number, code: string) {
    const attempts = { count: 0 };
    const attempt = async () =>
      attempts.count++ < times ? Promise.reject(Object.assign(new Error(code), { code })) : 'done';
    return { attempts, result: onceReleased(attempt, [1, 1, 1]) };
  }

  it('is tried again for a while', async () => {
    for (const code of ['EPERM', 'EBUSY', 'EACCES']) assert.equal(await failing(3, code).result, 'done');
    await assert.rejects(failing(4, 'EBUSY').result, { code: 'EBUSY' });
  });

  it('is not mistaken for a full disk', async () => {
    const { attempts, result } = failing(1, 'ENOSPC');
    await assert.rejects(result, { code: 'ENOSPC' });
    assert.equal(attempts.count, 1);
  });
});
