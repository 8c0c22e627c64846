// Git judges each file that Add to Global writes: it must ignore the item afterwards.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { relative } from 'node:path/posix';
import { carryOut, fileFor, planAdd, why } from '../doors/features';
import { Git } from '../doors/workspace';
import { itWith, POSIX } from '../support/abilities';
import { counted, task, workspace } from '../support/engine';
import { ENV, git, project, records, repository, write } from '../support/project';

function setUp(homeFiles: Record<string, string>, variables = {}) {
  const [home, folder] = [project(homeFiles), repository(['a.tmp'])];
  git(folder, 'remote', 'add', 'origin', 'ssh://example.invalid/team/p.git');
  const env = { ...ENV, HOME: home, ...variables };
  const runner = new Git({ programs: ['git'], env });
  const ignored = () =>
    records(execFileSync('git', ['ls-files', '-zoi', '--exclude-standard'], { cwd: folder, env, encoding: 'utf8' }));
  const resource = { path: `${folder}/a.tmp`, project: folder };
  const [withGit, withoutGit] = [workspace({ env, git: runner }), workspace({ env, git: undefined })];
  return { home, folder, resource, runner, ignored, withGit, withoutGit };
}

async function addToGlobal(shared, resource) {
  await carryOut(shared, (await planAdd(shared, [resource], 'global', {}, task)).changes);
}

const naming = (path: string) => `[core]\n\texcludesFile = ${path}\n`;
const forRemote = (url: string) => `${naming('~/usual')}[includeIf "hasconfig:remote.*.url:${url}"]\n\tpath = work\n`;
const CASES: Record<string, Parameters<typeof setUp>> = {
  'an include for the remote': [{ '.gitconfig': forRemote('ssh://*/team/**'), work: naming('~/at-work') }],
  'an include for another remote': [{ '.gitconfig': forRemote('ssh://*/other/**'), work: naming('~/at-work') }],
  'settings in variables': [
    { '.gitconfig': naming('~/usual') },
    { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'Core.ExcludesFile', GIT_CONFIG_VALUE_0: '~/by-variable' },
  ],
  'a variable that only `git config` heeds': [{ '.gitconfig': naming('~/usual') }, { GIT_CONFIG: 'missing' }],
  'no setting': [{}],
};

describe('the global ignore file', () => {
  for (const [title, args] of Object.entries(CASES)) {
    it(`is the one that git reads, asked or not, with ${title}`, async () => {
      for (const how of ['withGit', 'withoutGit'] as const) {
        const { resource, ignored, [how]: shared } = setUp(...args);
        await addToGlobal(shared, resource);
        assert.deepEqual(ignored(), ['a.tmp'], how);
      }
    });
  }

  itWith(POSIX)("is found in a user's home by git, and without git nothing is written or claimed", async () => {
    const { username, homedir } = userInfo();
    const target = `${project()}/rules`;
    const { folder, resource, ignored, withGit, withoutGit } = setUp({
      '.gitconfig': naming(`~${username}/${relative(homedir, target)}`),
    });
    await assert.rejects(addToGlobal(withoutGit, resource), /Only git can tell/);
    await addToGlobal(withGit, resource);
    assert.deepEqual(ignored(), ['a.tmp']);
    assert.equal((await why(withoutGit, { project: folder }, [resource.path]))[0][0].approximate, true);
  });

  it('may be optional from git 2.52 on, and before that no junk folder is planned', async () => {
    for (const present of [{}, { rules: '' }]) {
      const { home, folder, resource, runner, ignored, withGit, withoutGit } = setUp({
        '.gitconfig': naming('~/earlier') + naming(':(optional)~/rules'),
        ...present,
      });
      const expected = `${home}/${'rules' in present ? 'rules' : '.config/git/ignore'}`;
      assert.equal(await fileFor(withoutGit, resource, 'global'), expected);
      if (!(await runner.isModern(folder))) await assert.rejects(addToGlobal(withGit, resource), /2\.52/);
      else assert.deepEqual(await addToGlobal(withGit, resource).then(ignored), ['a.tmp']);
    }
  });

  it('follows a change to the config, and git is not asked again for any other change', async () => {
    const { home, folder, resource, runner, withGit } = setUp({ '.gitconfig': naming(`${project()}/first`) });
    const [{ run }, asked] = [runner, []];
    runner.run = (top, args, paths) => asked.push(args[0]) && run.call(runner, top, args, paths);
    await counted(write(folder, { '.gitignore': 'a' }), '.gitignore', {}, withGit);
    write(folder, { '.gitignore': 'longer' });
    await withGit.inputs.verify();
    await counted(folder, '.gitignore', {}, withGit);
    assert.deepEqual(asked, ['config']);
    write(home, { '.gitconfig': naming('~/second') });
    await withGit.inputs.verify();
    assert.equal(await fileFor(withGit, resource, 'global'), `${home}/second`);
  });

  it("leaves a repository's own settings in force when git takes it for another user's", async () => {
    const { folder, withGit } = setUp({}, { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' });
    git(write(folder, { '.gitignore': '*.TMP' }), 'config', 'core.ignorecase', 'true');
    assert.equal((await counted(folder, '.gitignore', {}, withGit)).ignored, 1);
  });
});
