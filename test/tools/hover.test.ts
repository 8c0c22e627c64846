import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { basename, relative } from '../doors/core';
import { explainLine } from '../doors/features';
import { openSubject } from '../doors/workspace';
import { listed, request, task, workspace } from '../support/engine';
import { ENV, git, gitIgnored, project, read, repository, write } from '../support/project';
import { Random, randomFiles, randomRules, seeds } from '../support/random';
import { npmKeeps, PACKAGE } from '../support/real-tools';

async function explained(folder: string, line: number, file = '.gitignore') {
  return explainLine(await openSubject(workspace({ tracked: true }), request(folder, file), 'final'), line, task);
}

const successorsOf = (folder: string, { successors }) =>
  successors.map(({ file, line, text, files }) => `${relative(folder, file)}:${line}:${text} ${files}`).sort();

/** The rule that decides on each path, as `file:line:pattern`. */
function decidingRules(folder: string, paths: string[]) {
  const options = { cwd: folder, env: ENV, encoding: 'utf8', input: paths.join('\0') } as const;
  const fields = spawnSync('git', ['check-ignore', '-v', '-z', '--stdin'], options).stdout.split('\0');
  return Array.from({ length: Math.floor(fields.length / 4) }, (_, at) => fields.slice(at * 4, at * 4 + 3).join(':'));
}

/** What git says once the line is blank, which leaves the others their numbers. */
async function accordingToGit(folder: string, line: number, file = '.gitignore') {
  const [text, before, covered] = [read(folder, file), gitIgnored(folder), await listed(folder, file, { line })];
  const lines = text.split('\n');
  const after = gitIgnored(write(folder, { [file]: lines.with(line - 1, '').join('\n') }));
  const isMeantToIgnore = !lines[line - 1].startsWith('!');
  const unchanged = covered.filter((path) => [before, after].every((all) => all.includes(path) === isMeantToIgnore));
  const rules = decidingRules(folder, unchanged);
  write(folder, { [file]: text });
  return {
    ifDeleted: {
      ignored: after.filter((path) => !before.includes(path)).length,
      kept: before.filter((path) => !after.includes(path)).length,
    },
    successors: [...new Set(rules)].map((rule) => `${rule} ${rules.filter((each) => each === rule).length}`).sort(),
  };
}

describe('what would happen if a line were deleted', () => {
  const cases: [string, number, string[], Record<string, string>, string?][] = [
    ['a later line', 1, ['debug.log'], { '.gitignore': 'debug.log\n\n*.log' }],
    ['an earlier line', 2, ['debug.log'], { '.gitignore': '*.log\ndebug.log' }],
    ['its own repeat', 1, ['a'], { '.gitignore': 'a\na\na' }],
    ['several lines', 2, ['a/1.log', 'a/2.log', 'b.log', 'c.log'], { '.gitignore': 'b*\n*.log\na/' }],
    ['a line of the parent folder', 1, ['sub/a'], { '.gitignore': '\na', 'sub/.gitignore': 'a' }, 'sub/.gitignore'],
    ['a personal rule', 1, ['a'], { '.gitignore': 'a', '.git/info/exclude': '# mine\na' }],
    ['a file inside the ignored folder', 1, ['.venv/bin/python'], { '.gitignore': '.venv', '.venv/.gitignore': '*' }],
    ['another negation', 3, ['keep.log'], { '.gitignore': '*.log\n!keep*\n!keep.log' }],
  ];
  for (const [name, line, files, rules, file] of cases) {
    it(`names ${name} as what takes over`, async () => {
      const folder = repository(files, rules);
      const explanation = await explained(folder, line, file);
      const expected = await accordingToGit(folder, line, file);
      assert.ok(expected.successors.length);
      assert.deepEqual({ ifDeleted: explanation.ifDeleted, successors: successorsOf(folder, explanation) }, expected);
    });
  }

  it('agrees with git on random rules in several files', async () => {
    for (const seed of seeds(40)) {
      const random = new Random(seed);
      const files = randomFiles(random);
      const rules = () => randomRules(random, files).map((line) => line.trimEnd());
      const nested = files.find((path) => path.includes('/')).split('/')[0];
      const own = [...rules(), ...rules()];
      const others = { [`${nested}/.gitignore`]: rules().join('\n'), '.git/info/exclude': rules().join('\n') };
      const folder = repository(files, { '.gitignore': own.join('\n'), ...others });
      for (const line of random.times(3, 3, () => 1 + random.below(own.length))) {
        const explanation = await explained(folder, line);
        if (!explanation) continue;
        const [expected, trial] = [await accordingToGit(folder, line), `seed ${seed}, line ${line}`];
        assert.deepEqual(explanation.ifDeleted, expected.ifDeleted, trial);
        // For a folder that is brought back, git names a rule only when it is asked about the folder.
        if (explanation.negated) continue;
        const named = successorsOf(folder, explanation);
        assert.equal(named.length + explanation.moreSuccessors, expected.successors.length, trial);
        for (const successor of named) assert.ok(expected.successors.includes(successor), `${trial}: ${successor}`);
      }
    }
  });

  it('names the line that would bring back the same folder', async () => {
    const folder = repository(['src/a'], { '.gitignore': '/*\n!/src/\n!src' });
    const successors = successorsOf(folder, await explained(folder, 3));
    const [expected] = decidingRules(write(folder, { '.gitignore': '/*\n!/src/' }), ['src']);
    assert.deepEqual(successors, [`${expected} 1`]);
  });

  it('leaves out the files that git tracks', async () => {
    const folder = repository(['a.log', 'b.log', 'x/c.log'], { '.gitignore': 'x\n*.log' });
    git(folder, 'add', '-f', 'a.log', 'x/c.log');
    const { ifDeleted, successors } = await explained(folder, 2);
    assert.deepEqual({ ifDeleted, successors }, await accordingToGit(folder, 2));
  });

  it("names a config's entry at the line that it has now", async () => {
    const manifest = (files: string[]) => ({ 'package.json': JSON.stringify({ ...PACKAGE, files }, null, 2) });
    const folder = project(['lib/a.js', 'b.js'], manifest(['lib/a.js', 'lib/*.js']));
    const [explanation, before] = [await explained(folder, 1, 'package.json'), await npmKeeps(folder)];
    assert.deepEqual(await npmKeeps(write(folder, manifest(['lib/*.js']))), before);
    assert.deepEqual(explanation.ifDeleted, { ignored: 0, kept: 0 });
    assert.deepEqual(successorsOf(folder, explanation), ['package.json:6:lib/*.js 1']);
  });
});

describe('the samples of a line', () => {
  const inDependencies = ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => `node_modules/${name}/dist/index.js`);
  const samplesOf = async (folder: string, line: number) =>
    (await explained(folder, line)).samples.map((path) => relative(folder, path));

  for (const rules of ['node_modules\ndist', 'dist\nnode_modules']) {
    it(`start with the files that hang on it, for ${JSON.stringify(rules)}`, async () => {
      const folder = repository(inDependencies, ['dist/a.js', 'web/dist/b.js'], { '.gitignore': rules });
      const samples = await samplesOf(folder, rules.split('\n').indexOf('dist') + 1);
      assert.deepEqual([samples.slice(0, 2), samples.length], [['dist/a.js', 'web/dist/b.js'], 5]);
    });
  }

  it('come from different folders, the outermost first', async () => {
    const tops = ['api', 'docs', 'lib', 'tools', 'web'];
    const files = tops.flatMap((top) => ['a', 'b', 'x/c', 'y/d', 'z/e', 'z/f'].map((name) => `${top}/${name}.log`));
    const samples = await samplesOf(repository(files, { '.gitignore': '*.log' }), 1);
    assert.deepEqual(
      samples.map((path) => path.split('/')[0]),
      tops,
    );
  });
});

describe('the meaning of a line', () => {
  const meanings = [
    ['.gitignore', '*', 'Ignores all files and folders, at any depth'],
    ['.gitignore', '!/*/', 'Brings back all folders, directly in this folder only'],
    ['.gitignore', 'dist/*', 'Ignores all files and folders in "dist", relative to this folder'],
    ['.gitignore', 'a/b/', 'Ignores the folder "a/b", relative to this folder'],
  ];
  for (const [file, line, meaning] of meanings) {
    it(`puts ${line} into words`, async () =>
      assert.equal((await explained(repository({ [file]: line }), 1, file)).meaning, meaning));
  }

  it('names the folder that it starts from, where its file is elsewhere', async () => {
    const folder = repository({ '.git/info/exclude': 'a/b' });
    const { meaning } = await explained(folder, 1, '.git/info/exclude');
    assert.equal(meaning, `Ignores the file or folder "a/b", relative to the folder "${basename(folder)}"`);
  });
});
