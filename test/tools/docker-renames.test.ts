import assert from 'node:assert/strict';
import { project, read, remove, repository } from '../support/project';
import { Random, randomFiles, randomRules, seeds } from '../support/random';
import { dockerIgnores } from '../support/real-tools';
import { checkRandomMove, renamed } from '../support/renames';

const DOCKERFILE = 'FROM scratch\nCOPY . .\n';

describe("Docker's rules follow a rename", () => {
  it('rewrites a prefix, a negation and a name at any depth', async () => {
    const folder = project(['docs/a.md', 'docs/README.md', 'a/cache/x'], {
      Dockerfile: DOCKERFILE,
      '.dockerignore': 'docs\n!docs/README.md\n**/cache\n',
    });
    await renamed(folder, ['docs', 'manual'], ['a/cache', 'a/store']);
    assert.equal(read(folder, '.dockerignore'), 'manual\n!manual/README.md\n**/store\n');
    assert.deepEqual(dockerIgnores(folder), ['a/store/x', 'manual/a.md']);
  });

  it("leaves out a file that a rule reached only at the context's top", async () => {
    const folder = repository(['a.pem'], {
      Dockerfile: DOCKERFILE,
      '.dockerignore': '*.pem\n',
      '.gitignore': '*.pem\n',
    });
    const { changes } = await renamed(folder, ['a.pem', 'certs/a.pem']);
    assert.deepEqual([changes.length, dockerIgnores(folder)], [1, ['certs/a.pem']]);
  });

  it('leaves out a secret that moves into the context', async () => {
    const folder = repository(['.env'], { 'api/Dockerfile': DOCKERFILE, '.gitignore': '.env\n' });
    await renamed(folder, ['.env', 'api/.env']);
    assert.deepEqual(dockerIgnores(`${folder}/api`), ['.env']);
  });

  it('asks before it leaves out what the build needs', async () => {
    const folder = project(['tmp/a'], { Dockerfile: 'FROM scratch\nCOPY b .\n', '.dockerignore': 'tmp\n' });
    const { gateResults } = await renamed(folder, ['tmp/a', 'b']);
    assert.equal(gateResults[0].harms[0].kind, 'needed');
  });

  it('leaves no ignored file shippable, under random rules', async () => {
    for (const seed of seeds(100)) {
      const random = new Random(seed);
      const files = randomFiles(random);
      const rules = `${randomRules(random, files).join('\n')}\n`;
      const folder = project(files, { '.dockerignore': rules });
      const ignores = () => dockerIgnores(folder);
      if (ignores()) await checkRandomMove(random, folder, files, ignores, `seed ${seed}: ${JSON.stringify(rules)}`);
      remove(folder);
    }
  });
});
