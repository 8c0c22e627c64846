import assert from 'node:assert/strict';
import { findGit, type Machine } from '../doors/workspace';

/** `programs` gives for each path where the program really is. */
function machine(platform: NodeJS.Platform, programs: string[] | Record<string, string>, hasTools = false): Machine {
  const real = Array.isArray(programs) ? Object.fromEntries(programs.map((path) => [path, path])) : programs;
  return { platform, programAt: async (path) => real[path], hasDeveloperTools: async () => hasTools };
}

describe('finding git', () => {
  it('takes on Windows no program whose place depends on the working folder', async () => {
    const planted = ['git.exe', 'git', 'bin\\git.exe', '\\bin\\git.exe', 'C:bin\\git.exe', 'Git\\cmd\\git.exe'];
    const env = { Path: ';.;bin;\\bin;C:bin;"C:\\My Tools"' };
    const names = ['bin\\git.exe', 'git'];
    assert.equal(await findGit(names, env, machine('win32', planted)), undefined);
    assert.equal(
      await findGit(names, env, machine('win32', [...planted, 'C:\\My Tools\\git.exe'])),
      'C:\\My Tools\\git.exe',
    );
  });

  it('looks on Windows where the installer puts it, after the setting and PATH', async () => {
    const [set, onPath, installed] = ['D:\\git\\git.exe', 'C:\\bin\\git.exe', 'C:\\Programs\\Git\\cmd\\git.exe'];
    const find = (...programs: string[]) =>
      findGit(['D:\\git\\git', 'git'], { PATH: 'C:\\bin', PROGRAMFILES: 'C:\\Programs' }, machine('win32', programs));
    assert.deepEqual(
      [await find(installed, onPath, set), await find(installed, onPath), await find(installed)],
      [set, onPath, installed],
    );
  });

  it("passes over Apple's stand-in, under any name, unless the developer tools are there", async () => {
    const programs = {
      '/usr/bin/git': '/usr/bin/git',
      '/me/bin/git': '/usr/bin/git',
      '/opt/bin/git': '/opt/Cellar/git',
    };
    const find = (PATH: string, hasTools: boolean) =>
      findGit(['/usr/bin/git', 'git'], { PATH }, machine('darwin', programs, hasTools));
    assert.equal(await find('/me/bin:/usr/bin', false), undefined);
    assert.equal(await find('/usr/bin:/opt/bin', false), '/opt/bin/git');
    assert.equal(await find('/opt/bin', true), '/usr/bin/git');
  });

  it("takes no empty or relative entry of PATH, and on Linux asks for no developer's tools", async () => {
    const linux = machine('linux', ['git', './git', 'bin/git', '/usr/bin/git']);
    assert.equal(await findGit(['./git', 'git'], { PATH: ':.:bin:/usr/bin' }, linux), '/usr/bin/git');
  });
});
