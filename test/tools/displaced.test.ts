// The move of an ignore file itself. The real tool says which files it lets out.
import assert from 'node:assert/strict';
import { relative } from 'node:path/posix';
import { LIMITS } from '../doors/core';
import { displacementOf, movesRuleFile, type RenameRequest } from '../doors/features';
import { task, workspace } from '../support/engine';
import { commitAll, gitIgnored, remove, repository, write } from '../support/project';
import { Random, randomFiles, randomRules, seeds } from '../support/random';
import { npmKeeps, PACKAGE } from '../support/real-tools';
import { rename } from '../support/renames';

const ENV_FILE = { '.env': 'DB_PASSWORD=tulip-otter-4471\n' };

async function found(gesture: RenameRequest) {
  const shared = workspace();
  return (await movesRuleFile(shared, gesture, task)) ? displacementOf(shared, gesture, task) : undefined;
}

async function exposedBy(folder: string, ...pairs: [string, string][]) {
  const { exposures = [] } = (await found(rename(folder, ...pairs))) ?? {};
  return exposures.map(({ tool, paths }) => `${tool}: ${paths.map((path) => relative(folder, path)).join(' ')}`);
}

describe('an ignore file that is moved', () => {
  it('lets out just the files that git no longer ignores', async () => {
    let leaking = 0;
    for (const seed of seeds(40)) {
      const random = new Random(seed);
      const paths = randomFiles(random);
      const rules = () => randomRules(random, paths).join('\n');
      const folder = repository(paths, { '.gitignore': rules(), 'deep/.gitignore': rules() });
      const before = gitIgnored(folder).filter((path) => paths.includes(path));
      const to = random.pick([
        'gitignore.txt',
        'new/.gitignore',
        `${random.pick(paths.filter((path) => path.includes('/'))).split('/')[0]}/.gitignore`,
      ]);
      const [exposure] = (await found(rename(folder, ['.gitignore', to])))?.exposures ?? [];
      const after = gitIgnored(folder);
      const kept = before.filter((path) => !after.includes(path));
      const named = (exposure?.paths ?? [])
        .map((path) => relative(folder, path))
        .filter((path) => path !== 'deep/.gitignore');
      assert.deepEqual(
        named.filter((path) => !kept.includes(path)),
        [],
        `seed ${seed}`,
      );
      assert.ok((exposure?.files ?? 0) >= kept.length && named.length >= Math.min(kept.length, 19), `seed ${seed}`);
      leaking += Number(kept.length > 0);
      remove(folder);
    }
    assert.ok(leaking > 20);
  });

  it('names a secret first, and no tracked file', async () => {
    const folder = write(commitAll(repository(['old.log'])), { '.gitignore': '*.log\n.env\n', 'a.log': '' });
    write(folder, { 'z/.env': ENV_FILE['.env'] });
    const { exposures, secrets } = await found(rename(folder, ['.gitignore', 'docs/.gitignore']));
    assert.deepEqual([exposures[0].paths, secrets], [[`${folder}/z/.env`, `${folder}/a.log`], [`${folder}/z/.env`]]);
  });

  it('is no news while its rules still hold, or its files go with it', async () => {
    const files = ['a/x.log', 'a/b/y.log'];
    assert.deepEqual(
      await exposedBy(repository(files, { 'a/.gitignore': '*.log\n' }), ['a/.gitignore', '.gitignore']),
      [],
    );
    assert.deepEqual(await exposedBy(repository(files, { 'a/.gitignore': '*.log\n' }), ['a', 'c']), []);
    const build = { '.dockerignore': '**/*.log\n', Dockerfile: 'FROM scratch\nCOPY . .\n' };
    assert.deepEqual(await exposedBy(repository(files, build), ['.dockerignore', 'Dockerfile.dockerignore']), []);
    assert.deepEqual(
      await exposedBy(repository(files, { '.prettierignore': '*.log\n' }), ['.prettierignore', 'x']),
      [],
    );
  });

  it('is found for a build, and for a tool of which it was the only sign', async () => {
    const build = { '.dockerignore': '.env\n', Dockerfile: 'FROM scratch\nCOPY . .\n', '.gitignore': '.env\n' };
    assert.deepEqual(await exposedBy(repository(ENV_FILE, build), ['.dockerignore', 'old/.dockerignore']), [
      'Docker: .env',
    ]);
    const folder = repository(['notes.txt'], { '.cursorignore': 'notes.txt\n' });
    assert.deepEqual(await exposedBy(folder, ['.cursorignore', 'cursorignore']), ['Cursor: notes.txt']);
  });

  it('is found where npm falls back on .gitignore, or stops reading it', async () => {
    const files = { '.gitignore': 'a.txt\n', '.npmignore': 'b.txt\n', 'package.json': JSON.stringify(PACKAGE) };
    const folder = repository(['a.txt', 'b.txt'], files);
    for (const pair of [
      ['.npmignore', 'rules'],
      ['rules', '.npmignore'],
    ] as [string, string][]) {
      const before = await npmKeeps(folder);
      const exposed = await exposedBy(folder, pair);
      const shipped = (await npmKeeps(folder)).filter((path) => !before.includes(path) && path.endsWith('.txt'));
      assert.deepEqual(exposed, [`npm: ${shipped.join(' ')}`]);
    }
  });

  it('is news on its way back only for a secret', async () => {
    const secretsAfterReturn = async (files: Record<string, string>) => {
      const gesture = rename(repository(files, { '.gitignore': '*.log\n.env\n' }), ['.gitignore', 'rules']);
      const renames = gesture.renames.map((each) => ({ ...each, isReturn: true }));
      return (await found({ ...gesture, renames }))?.secrets.length;
    };
    assert.deepEqual([await secretsAfterReturn({ 'a.log': '' }), await secretsAfterReturn(ENV_FILE)], [undefined, 1]);
  });

  it('is news on its way back where a secret may lie among the files that were not read', async () => {
    const logs = Array.from({ length: LIMITS.suspects }, (_, index) => `${index}.log`);
    const folder = repository(logs, { '.gitignore': '*.log\n', 'deploy/output.log': ENV_FILE['.env'] });
    const gesture = rename(folder, ['.gitignore', 'rules']);
    const renames = gesture.renames.map((each) => ({ ...each, isReturn: true }));
    const displacement = await found({ ...gesture, renames });
    assert.deepEqual([displacement?.secrets, displacement?.hasUnreadFiles], [[], true]);
  });
});
