import assert from 'node:assert/strict';
import { compareWithTool, notKept } from '../support/compare';
import { fixed } from '../support/engine';
import { project, repository, write } from '../support/project';
import { BRACES, GLOBS, ODD_GLOBS } from '../support/random';
import { dockerIgnores } from '../support/real-tools';
import { proveTranslation, written } from '../support/suggested';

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

  it('leaves out just what git hides with the suggested rules', () =>
    proveTranslation('.dockerignore', 25, { Dockerfile: 'FROM scratch\nCOPY . .\n' }, (folder, paths) =>
      notKept(paths, dockerIgnores(folder)),
    ));

  it('keeps with the suggested rules what a build needs, but no stray secret in it', async () => {
    const sources = ['.', 'dist', '.next/standalone', 'target/*.jar', 'certs', 'later/app', 'src'];
    const needed = ['.next/standalone/node_modules/a.js', 'certs/tls.key', 'dist/a.js', 'dist/a.map', 'target/a.jar'];
    const hidden = ['.env', '.next/cache/a', 'a/node_modules/.env.example', 'dist/.env', 'src/a.map', 'target/a.class'];
    const source = ['.env.example', 'scripts/target', 'src/a.ts'];
    const folder = repository(needed, hidden, source, {
      '.gitignore': 'node_modules/\n.env*\n!.env.example\n*.map\ndist\n.next\ntarget/\ncerts/\n/later/\n',
      Dockerfile: `FROM scratch\n${sources.map((each) => `COPY ${each} /a/\n`).join('')}`,
    });
    await written(folder, '.dockerignore');
    write(folder, ['later/app', 'b/node_modules/a.js']);
    const ignored = dockerIgnores(folder);
    assert.ok(ignored.includes('.git/HEAD'));
    assert.deepEqual(
      ignored.filter((path) => !path.startsWith('.git/')),
      [...hidden, 'b/node_modules/a.js'].sort(),
    );
  });

  it('accepts the repairs', async () => {
    const folder = project(['a.js', 'b.ts', 'bin/obj/x', 'c.log', 'keep'], {
      '.dockerignore': '*.{js,ts}\nbin\\obj\n*.log # logs\n',
    });
    assert.equal(dockerIgnores(folder), undefined);
    write(folder, { '.dockerignore': await fixed(folder, '.dockerignore') });
    assert.deepEqual(dockerIgnores(folder), ['a.js', 'b.ts', 'bin/obj/x', 'c.log']);
  });
});
