import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { ENV, git, project, read, repository, ROOT, write } from '../support/project';
import { script } from '../support/scripts';
import { sourceRepository } from '../support/source-repository';

describe('the hooks, as pre-commit installs them', () => {
  it('stop a commit with a mistake, repair it, and then let the commit through', async () => {
    const { url, commit } = sourceRepository();
    const [documented] = /^repos:[^`]+/m.exec(read(ROOT, 'docs/ci.md'));
    // pre-commit would download a Node if the one on PATH lies in the home folder.
    const config = `${documented.replace('URL', url).replace('COMMIT', commit)}default_language_version: { node: system }\n`;
    const folder = repository({ '.gitignore': './a\n', '.pre-commit-config.yaml': config });
    // npm needs the user's own settings and cache. Git is to have none of them.
    const env = {
      ...ENV,
      ...process.env,
      GIT_CONFIG_GLOBAL: `${project(['config'])}/config`,
      PRE_COMMIT_HOME: project(),
    };
    const run = (program: string, ...args: string[]) => {
      git(folder, 'add', '--all');
      const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, env, encoding: 'utf8' });
      return { status, output: stdout + stderr };
    };
    const installed = run(await (await script('pre-commit')).preCommitProgram(), 'install', '--install-hooks');
    assert.equal(installed.status, 0, installed.output);

    const stopped = run('git', 'commit', '-m', 'test');
    assert.match(stopped.output, /\[dot-slash\]/);
    assert.deepEqual([stopped.status, read(folder, '.gitignore')], [1, './a\n']);

    write(folder, { '.pre-commit-config.yaml': config.replace('id: ignorelens', 'id: ignorelens-fix') });
    const repaired = run('git', 'commit', '-m', 'test');
    assert.deepEqual([repaired.status, read(folder, '.gitignore')], [1, '/a\n'], repaired.output);

    const passed = run('git', 'commit', '-m', 'test');
    assert.equal(passed.status, 0, passed.output);
  });
});
