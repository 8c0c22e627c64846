import assert from 'node:assert/strict';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { runCommand } from '../support/command';
import { linksIn } from '../support/markdown';
import { gitIgnored, project, read, repository, ROOT } from '../support/project';
import { script } from '../support/scripts';
import { sourceRepository } from '../support/source-repository';

interface Installed {
  readonly program: string;
  readonly folder: string;
}

/** These parts of the build are the extension's. */
const OF_EXTENSION = /^(?:extension|worker)\.js$|\.map$/;

const filesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

function tarball(): string {
  const folder = project();
  // An older pre-commit takes all that this prints for the name.
  return join(folder, runCommand(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder).trim());
}

async function inProject(spec: string): Promise<Installed> {
  const cwd = project({ 'package.json': '{}' });
  await (await script('npm')).npmDownload(['install', '--save-dev', spec], { cwd });
  return { program: join(cwd, 'node_modules/.bin/ignorelens'), folder: join(cwd, 'node_modules/ignorelens') };
}

async function globally(spec: string): Promise<Installed> {
  const prefix = project();
  await (await script('npm')).npmDownload(['install', '--global', '--prefix', prefix, spec], { cwd: project() });
  const [bin, lib] = process.platform === 'win32' ? ['', ''] : ['bin', 'lib'];
  return { program: join(prefix, bin, 'ignorelens'), folder: join(prefix, lib, 'node_modules/ignorelens') };
}

function assertWorks({ program, folder }: Installed): void {
  const sample = repository(['a.log', 'b.txt'], { '.gitignore': '*.log\n', '.ignorelens.json': '{}' });
  const run = (...args: string[]) => runCommand(sample, program, ...args).trim();
  assert.equal(run('--version'), JSON.parse(read(ROOT, 'package.json')).version);
  assert.deepEqual(run('list').split('\n'), gitIgnored(sample));
  assert.match(run('check'), /^No problems/);

  // Without its second thread, the program would still work, but slower.
  const [installed, built] = [folder, ROOT].map((each) =>
    filesIn(join(each, 'dist')).filter((name) => !OF_EXTENSION.test(name)),
  );
  assert.deepEqual(installed, built);
  assert.deepEqual(filesIn(join(folder, 'docs')), filesIn(join(ROOT, 'docs')));
  for (const page of filesIn(join(folder, 'docs')).map((name) => `docs/${name}`)) {
    for (const link of linksIn(read(folder, page)).filter((each) => !/^(?:https:|#)/.test(each)))
      assert.ok(existsSync(join(folder, dirname(page), link.split('#')[0])), `${page}: ${link}`);
  }
}

describe('the installed package', () => {
  let packed: string;
  let gitUrl: string;
  before(() => void ([packed, gitUrl] = [tarball(), `git+${sourceRepository().url}`]));

  it('works from a tarball, in a project', async () => assertWorks(await inProject(packed)));
  it('works from a tarball, globally', async () => assertWorks(await globally(packed)));
  it('works from a git URL, in a project', async () => assertWorks(await inProject(gitUrl)));
  it('works from a git URL, globally', async () => assertWorks(await globally(gitUrl)));

  it('stays a link where a checkout is installed globally', async () => {
    assert.equal(realpathSync((await globally(ROOT)).folder), realpathSync(ROOT));
  });
});
