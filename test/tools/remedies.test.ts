// The repairs of findings about runs, and what the gate knows of runs.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path/posix';
import { carryOut, planAdd } from '../doors/features';
import { itWith, LINKS } from '../support/abilities';
import { checkedProject, fixed, remedyFor, task, workspace } from '../support/engine';
import { cli, commitAll, type Files, git, gitIgnored, read, repository, write } from '../support/project';
import { EXTENSION, npmKeeps, PACKAGE, prettierIgnores, vsceKeeps } from '../support/real-tools';

const manifest = (fields: object) => ({ 'package.json': JSON.stringify({ ...PACKAGE, ...fields }, null, 2) });

/** Carries out the repair of the first finding with this code, which must then be gone. */
async function mended(code: string, ...files: Files[]) {
  const folder = repository(...files);
  const find = async () => (await checkedProject(folder)).find((problem) => problem.code === code);
  const { title, changes, gateResults } = await remedyFor(folder, (await find()).remedy);
  await carryOut(workspace(), changes);
  assert.equal(await find(), undefined);
  return { folder, title, harms: gateResults.flatMap(({ harms }) => harms.map(({ kind }) => kind)) };
}

describe('the repair of a run', () => {
  it('gives npm a file of its own for what git must go on hiding, with the other rules', async () => {
    const files = ['dist/a.js', 'dist/b.js', '.env'];
    const { folder, harms } = await mended('needed-file', files, {
      '.gitignore': '.env\ndist/\n',
      ...manifest({ exports: './dist/a.js' }),
    });
    assert.deepEqual(
      [await npmKeeps(folder), gitIgnored(folder), harms],
      [['dist/a.js', 'dist/b.js', 'package.json'], files.sort(), []],
    );
  });

  it('names a secret that would come back with a needed folder', async () => {
    const { harms } = await mended('needed-file', ['dist/a.js', 'dist/tls.key'], {
      '.gitignore': 'dist/\n',
      ...manifest({ exports: './dist/a.js' }),
    });
    assert.deepEqual(harms, ['secret']);
  });

  it('adds to "files" in the layout that it has', async () => {
    const fields = { files: ['lib'], types: 'types/a.d.ts' };
    const { folder } = await mended('needed-file', ['types/a.d.ts'], manifest(fields));
    assert.equal(read(folder, 'package.json'), manifest({ ...fields, files: ['lib', 'types'] })['package.json']);
  });

  it("brings an extension's entry point back", async () => {
    const { folder } = await mended('needed-file', ['out/a.js', 'out/b.js'], {
      '.vscodeignore': 'out/**\n',
      ...manifest({ ...EXTENSION, main: 'out/a', activationEvents: [] }),
    });
    assert.deepEqual(await vsceKeeps(folder), ['out/a.js', 'out/b.js', 'package.json']);
  });

  it("anchors Helm's rule, as no negation works there", async () => {
    const chart = 'dependencies:\n  - {name: db, version: 1.0.0}\n';
    const { folder } = await mended('needed-file', ['charts/db-1.0.0.tgz', 'old.tgz'], {
      '.helmignore': '*.tgz\n',
      'Chart.yaml': chart,
    });
    assert.equal(read(folder, '.helmignore'), '/*.tgz\n');
  });

  it('creates .gcloudignore with what gcloud would have put in it', async () => {
    const { folder } = await mended('secret-shipped', ['.env'], {
      '.gitignore': '.env',
      'app.yaml': 'runtime: nodejs22',
    });
    assert.equal(read(folder, '.gcloudignore'), '.gcloudignore\n.git\n.gitignore\nnode_modules/\n/.env\n');
  });

  it('creates .gitignore for a secret that git would commit', async () => {
    const { folder, title } = await mended('secret-committed', ['a/.env']);
    assert.deepEqual([title, gitIgnored(folder)], ['Create .gitignore with "/a/.env"', ['a/.env']]);
  });

  it('brings back the imported folder, and no other of its name', async () => {
    const { folder } = await mended('hidden-from-clone', ['src/lib/a.ts', 'py/lib/b.so'], {
      '.gitignore': 'lib/\n',
      'src/b.ts': "import './lib/a';",
    });
    assert.deepEqual(gitIgnored(folder), ['py/lib/b.so']);
  });

  it('renames a misspelt file, as UTF-8 if Notepad saved it otherwise', async () => {
    const { folder, title } = await mended('unread-file', ['a.log'], {
      '.gitignore.txt': Buffer.from('\ufeff*.log\r\n', 'utf16le'),
    });
    assert.deepEqual(
      [title, gitIgnored(folder), existsSync(join(folder, '.gitignore.txt'))],
      ['Rename to .gitignore', ['a.log'], false],
    );
  });

  it("moves a subfolder's rules up, where they mean the same", async () => {
    const files = ['a.js', 'src/a.js', 'src/x/a.js', 'src/b.js', 'src/x/b.js', 'src/keep/a.js'];
    const { folder } = await mended('unread-file', files, {
      '.prettierignore': 'z\n',
      'src/.prettierignore': 'a.js\n/b.js\n!keep/a.js\n',
    });
    assert.deepEqual(await prettierIgnores(folder, files), ['src/a.js', 'src/b.js', 'src/x/a.js']);
  });

  itWith(LINKS)('copies nothing from a link that leads out of the project', async () => {
    const outside = join(repository({ rules: 'dist\n' }), 'rules');
    const folder = repository(['dist/a.js'], {
      '.gitignore': { link: outside },
      ...manifest({ exports: './dist/a.js' }),
    });
    const { file, remedy } = (await checkedProject(folder)).find(({ code }) => code === 'needed-file');
    assert.deepEqual([file, await remedyFor(folder, remedy)], [join(folder, 'package.json'), undefined]);
  });

  it('is never made by --fix', () => {
    const folder = repository(['.env'], {
      '.gitignore': '.env\n',
      '.dockerignre': 'a\n',
      Dockerfile: 'FROM a\nCOPY . /',
    });
    const { status } = cli(commitAll(folder), ['check', '--fix']);
    assert.deepEqual([status, git(folder, 'status', '--porcelain')], [1, '']);
  });
});

describe('the gate', () => {
  const harmsOfAdding = async (folder: string, path: string, target) => {
    const { gateResults } = await planAdd(
      workspace(),
      [{ path: join(folder, path), project: folder }],
      target,
      {},
      task,
    );
    return gateResults.flatMap(({ harms }) => harms.map(({ kind, tool }) => `${kind} ${tool}`));
  };

  it('keeps --fix from leaving out a file that COPY names', async () => {
    const withCopy = (source: string) =>
      fixed(
        repository(['a.txt', 'b.txt'], { '.dockerignore': 'a.txt # why\n', Dockerfile: `FROM a\nCOPY ${source} /` }),
        '.dockerignore',
      );
    assert.deepEqual([await withCopy('a.txt'), await withCopy('b.txt')], ['a.txt # why\n', '# why\na.txt\n']);
  });

  it('asks before a rule for git takes an entry point out of a package', async () => {
    const folder = repository(['.gitignore', 'dist/a.js', 'docs/a'], manifest({ exports: './dist/a.js' }));
    assert.deepEqual(
      [await harmsOfAdding(folder, 'dist', 'gitignore'), await harmsOfAdding(folder, 'docs', 'gitignore')],
      [['needed npm'], []],
    );
  });

  it("tries the packages of a workspace on a change to the root's .gitignore", async () => {
    const folder = repository(['packages/a/out/a.js'], {
      '.gitignore': 'out # built\n',
      'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
      'packages/a/package.json': manifest({ exports: './out/a.js' })['package.json'],
    });
    assert.equal(await fixed(folder), 'out # built\n');
  });
});

describe('new source in a folder that a rule hides', () => {
  it('is info beside tracked source', () => {
    const folder = write(commitAll(repository(['cmd/app/a.go'])), {
      '.gitignore': 'app\n',
      'cmd/app/b.go': '',
      'cmd/app/b.out': '',
    });
    const [found, ...others] = cli(folder, ['check', '--json', '--disable', 'tracked']).json();
    assert.deepEqual([found.code, found.severity, others], ['hidden-from-clone', 'info', []]);
    assert.match(found.message, /"cmd\/app\/b.go"/);
  });

  it("is not the project's own inside a folder of dependencies", () => {
    const folder = write(commitAll(repository(['go.mod', 'vendor/x/app/a.go'])), {
      '.gitignore': 'app\n',
      'vendor/x/app/b.go': '',
    });
    assert.deepEqual(cli(folder, ['check', '--json', '--disable', 'tracked']).json(), []);
  });
});

describe('overview', () => {
  const files = {
    '.gitignore': '*.log\n',
    'a.log': '',
    'api/Dockerfile': 'FROM a\n',
    'api/a': 'x'.repeat(2000),
    'compose.yaml': 'services:\n  api:\n    build: api\n',
    ...manifest({ files: ['api/a'] }),
  };

  it('gives the numbers of git and npm themselves', async () => {
    const folder = commitAll(repository(files));
    const [ofGit, docker, npm] = cli(folder, ['overview', '--json']).json();
    assert.deepEqual(
      [ofGit.kept, npm.kept],
      [git(folder, 'ls-files').trim().split('\n').length, (await npmKeeps(folder)).length],
    );
    assert.deepEqual([ofGit.sources, npm.sources], [['.gitignore'], ['package.json']]);
    assert.deepEqual(docker, {
      ...{
        format: 'docker',
        folder: 'api',
        evidence: 'compose.yaml:3',
        guessed: false,
        sources: [],
        files: 2,
        kept: 2,
        bytes: 2007,
      },
      ...{ tool: 'Docker', name: 'api', approximate: false, complete: true },
    });
  });

  it('prints a row for each run', () => {
    assert.match(
      cli(repository(files), ['overview']).stdout,
      /^Run .*\nGit +5 files .*\nDocker \(api\) +2 files, 2.0 kB +api +none +compose.yaml:3\nnpm /,
    );
  });
});
