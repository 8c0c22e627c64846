import assert from 'node:assert/strict';
import { compareWithTool } from '../support/compare';
import { fixed } from '../support/engine';
import { project, write } from '../support/project';
import { BRACES, GLOBS, ODD_GLOBS } from '../support/random';
import { dockerIgnores } from '../support/real-tools';

describe("against Docker's patternmatcher", () => {
  it('agrees on random rules', () =>
    compareWithTool({
      file: '.dockerignore',
      seeds: 200,
      globs: [...GLOBS, ...GLOBS, ...ODD_GLOBS, ...BRACES, '**.js', 'k\\d.log', '..', 'a+*'],
      // Only here does BuildKit's pruning of folders show, which the library alone does not do.
      line: (line) => (/^!.*\*\/+\*\*[/ ]*$/.test(line) ? line.slice(1) : line),
      ignores: dockerIgnores,
    }));

  it('accepts the repairs', async () => {
    const folder = project(['a.js', 'b.ts', 'bin/obj/x', 'c.log', 'keep'], {
      '.dockerignore': '*.{js,ts}\nbin\\obj\n*.log # logs\n',
    });
    assert.equal(dockerIgnores(folder), undefined);
    write(folder, { '.dockerignore': await fixed(folder, '.dockerignore') });
    assert.deepEqual(dockerIgnores(folder), ['a.js', 'b.ts', 'bin/obj/x', 'c.log']);
  });
});
