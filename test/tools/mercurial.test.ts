import assert from 'node:assert/strict';
import { planAdd } from '../../src/actions/add';
import { compareWithTool } from '../support/compare';
import { pace, workspace } from '../support/engine';
import { project, write } from '../support/project';
import { BRACES, GLOBS, ODD_GLOBS } from '../support/random';
import { mercurialIgnores } from '../support/real-tools';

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
      pace,
    );
    write(folder, { '.hgignore': plan.changes[0].after });
    assert.deepEqual(mercurialIgnores(folder), ['a+b/[x].c']);
  });
});
