import assert from 'node:assert/strict';
import { planAdd } from '../doors/features';
import { compareWithTool } from '../support/compare';
import { task, workspace } from '../support/engine';
import { project, read, remove, repository, write } from '../support/project';
import { BRACES, GLOBS, ODD_GLOBS, Random, randomFiles, randomRules, seeds } from '../support/random';
import { mercurialIgnores } from '../support/real-tools';
import { checkRandomMove, renamed } from '../support/renames';

const EXPRESSIONS = [
  '\\.js$',
  '^a/',
  '^src$',
  'a.b',
  'b|c$',
  '(?i)dist',
  '^a/(?!b)',
  '(?<!a)b\\.js$',
  '\\bb\\b',
  'k\\d+',
  '^[ab]{2}/',
  '.*\\.txt',
  '/b/',
  '*.js',
  '(a',
  'a$|^b',
  '^.$',
  'b # note',
];

describe('against Mercurial', () => {
  it('agrees on globs and regular expressions', () =>
    compareWithTool({
      file: '.hgignore',
      seeds: 40,
      globs: [...GLOBS, ...ODD_GLOBS, ...BRACES],
      line: (line, random) =>
        random.pick([
          `glob:${line}`,
          `glob:${line}`,
          `rootglob:${line}`,
          `re:${random.pick(EXPRESSIONS)}`,
          random.pick([...EXPRESSIONS, 'syntax: glob']),
        ]),
      ignores: mercurialIgnores,
    }));

  it('accepts a rule that is added in any mode', async () => {
    const folder = project(['a+b/[x].c', 'a+b/x.c', 'z/a+b/[x].c'], { '.hgignore': 'syntax: regexp\n' });
    const plan = await planAdd(
      workspace(),
      [{ path: `${folder}/a+b/[x].c`, project: folder }],
      { file: `${folder}/.hgignore` },
      {},
      task,
    );
    write(folder, { '.hgignore': plan.changes[0].after });
    assert.deepEqual(mercurialIgnores(folder), ['a+b/[x].c']);
  });
});

describe("Mercurial's rules follow a rename", () => {
  it('covers a file that an expression no longer matches', async () => {
    const folder = project(['a.log'], { '.hgignore': '\\.log$\n' });
    const { exposures } = await renamed(folder, ['a.log', 'a.txt']);
    assert.deepEqual([exposures[0].tool, mercurialIgnores(folder)], ['Mercurial', ['a.txt']]);
  });

  it('says nothing for a file that is left over in a git repository', async () => {
    const folder = repository(['a.log'], { '.hgignore': '\\.log$\n' });
    assert.equal(await renamed(folder, ['a.log', 'a.txt']), undefined);
  });

  it('leaves no ignored file committable, under random rules', async () => {
    for (const seed of seeds(20)) {
      const random = new Random(seed);
      const files = randomFiles(random);
      const folder = project(files, { '.hgignore': `syntax: glob\n${randomRules(random, files).join('\n')}\n` });
      const trial = `seed ${seed}: ${JSON.stringify(read(folder, '.hgignore'))}`;
      if (mercurialIgnores(folder)) await checkRandomMove(random, folder, files, mercurialIgnores, trial);
      remove(folder);
    }
  });
});
