// Each file holds its own path, so that the image tells where its content came from.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { relative } from '../doors/core';
import { carryOut } from '../doors/features';
import { copiesOf } from '../doors/knowledge';
import { checkedProject, keptBy, remedyFor, runsOf, workspace } from '../support/engine';
import { remove, repository } from '../support/project';
import { Random, randomFiles, randomLine, seeds } from '../support/random';
import { buildahImage } from '../support/real-tools';

const NAMES = ['a.js', 'b.js', 'c.txt', '.env', 'tls.key', 'a b'];
const FOLDERS = ['src', 'lib', 'app'];
const GLOBS = ['*', '*.js', '**', 'a*', '?.js'];
const isSecret = (path: string) => /\.env$|\.key$/.test(path);
const holdingTheirPaths = (paths: string[]) => Object.fromEntries(paths.map((path) => [path, `\nfrom ${path}\n`]));

/** Docker and buildah agree on these: no negation has a wildcard, and none comes before a rule. */
function randomRules(random: Random, paths: string[]) {
  const rules = random.times(1, 3, () => randomLine(random, paths, GLOBS).replace(/^!/, '').trim());
  return [...rules, ...random.times(0, 1, () => `!${random.pick(paths)}`), ''].join('\n');
}

function randomSource(random: Random, paths: string[]) {
  const path = random.pick(paths);
  const extension = /\.\w+$/.exec(path.split('/').at(-1).slice(1))?.[0];
  return random.pick([path, path, dirname(path), '.', join(dirname(path), extension ? `*${extension}` : '.')]);
}

function inAnySyntax(random: Random, source: string, index: number) {
  const json = `COPY ${JSON.stringify([source, `/${index}/`])}`;
  if (source.includes(' ')) return json;
  return random.pick([
    json,
    `COPY ${source} /${index}/`,
    `add ./${source} /${index}/`,
    `COPY --chown=0:0 \\\n  # why\n  /${source} \\\n  /${index}/`,
    `ARG S${index}=${source}\nCOPY $S${index} /${index}/`,
    `ENV S${index}="${source}"\nCOPY \${S${index}:-other} /${index}/`,
  ]);
}

/** A project that states one build in one of the ways that there are, and the arguments of that build. */
function randomBuild(random: Random, copies: (inContext: string[]) => string[]) {
  const [context, dockerfile] = [
    random.pick(['.', 'web']),
    random.pick(['Dockerfile', 'web/Dockerfile', 'ops/a.build']),
  ];
  const inContext = randomFiles(random, NAMES, FOLDERS);
  const statements = [
    { Makefile: `image:\n\tpodman build -t a -f ${dockerfile} ${context}\n` },
    {
      'package.json': JSON.stringify({
        scripts: {
          image: `cd ${context} && docker build --file=${relative(join('/p', context), join('/p', dockerfile))} .`,
        },
      }),
    },
    {
      'compose.yaml': `services:\n  a:\n    build:\n      context: ${context}\n      dockerfile: ${relative(join('/p', context), join('/p', dockerfile))}\n`,
    },
    {
      '.github/workflows/a.yml': `jobs:\n  a:\n    steps:\n      - uses: docker/build-push-action@v6\n        with: { context: ${context}, file: ${dockerfile} }\n`,
    },
  ];
  const statement = random.pick(statements);
  const ofPodman = 'Makefile' in statement ? [`${dockerfile}.containerignore`, join(context, '.containerignore')] : [];
  const ruleFiles = [
    `${dockerfile}.dockerignore`,
    '.dockerignore',
    'web/.dockerignore',
    'ops/.dockerignore',
    ...ofPodman,
  ];
  const paths = inContext.map((path) => join(context, path));
  const lines = copies(inContext);
  const folder = repository(holdingTheirPaths(paths), statement, {
    [dockerfile]: ['FROM scratch', ...lines, ''].join('\n'),
    '.gitignore': '.env\n*.key\n',
    ...Object.fromEntries(
      ruleFiles.filter(() => random.chance(45)).map((file) => [file, randomRules(random, inContext)]),
    ),
  });
  const image = () =>
    buildahImage(folder, '-f', 'Makefile' in statement ? dockerfile : join(folder, dockerfile), context)?.flatMap(
      (line) => /^from (.*)/.exec(line)?.[1] ?? [],
    );
  return { folder, context, paths, image };
}

describe('against buildah', () => {
  it('finds the context and its rule file, and keeps the same files', async () => {
    let decisive = 0;
    for (const seed of seeds(30)) {
      const { folder, context, paths, image } = randomBuild(new Random(seed), () => ['COPY . /']);
      const [run, ...others] = (await runsOf(folder)).filter(copiesOf);
      const kept = (await keptBy(folder, run))
        .map((path) => join(context, path))
        .filter((path) => paths.includes(path));
      assert.deepEqual(
        [kept, run.guessed, others],
        [image() ?? [], false, []],
        `seed ${seed}: ${run.tool} ${existsSync(run.ruleFile) && readFileSync(run.ruleFile)}`,
      );
      if (kept.length && kept.length < paths.length) decisive++;
      remove(folder);
    }
    assert.ok(decisive > 7);
  });

  it('needs no placeholder in a folder that it copies, but needs the folder', async () => {
    for (const [rule, builds] of [
      ['**/.gitkeep', true],
      ['uploads', false],
    ] as const) {
      const folder = repository(['uploads/.gitkeep'], {
        Dockerfile: 'FROM scratch\nCOPY uploads /a\n',
        '.dockerignore': rule,
      });
      const isWarned = (await checkedProject(folder)).some(({ code }) => code === 'needed-file');
      assert.deepEqual([!!buildahImage(folder, '.'), isWarned], [builds, !builds]);
    }
  });

  it('warns of just the secrets in the image and the sources that give nothing, and mends both', async () => {
    const seen = { leaks: 0, misses: 0, unreached: 0 };
    for (const seed of seeds(40)) {
      const random = new Random(seed);
      const { folder, image } = randomBuild(random, (paths) => [inAnySyntax(random, randomSource(random, paths), 0)]);
      // Git would commit these secrets too, and that finding would stand for this one.
      const problems = await checkedProject(folder, workspace(), { 'secret-committed': 'off' });
      const withCode = (wanted: string, level = 'warning') =>
        problems.filter(({ code, severity }) => code === wanted && severity === level);
      const [built, [missing]] = [image() ?? [], withCode('needed-file')];
      const leaks = withCode('secret-shipped');
      const trial = `seed ${seed}: ${JSON.stringify(problems.map(({ message }) => message))}`;
      assert.deepEqual(
        leaks.flatMap(({ remedy }) => remedy.paths.map((path) => relative(folder, path))).sort(),
        built.filter(isSecret),
        trial,
      );
      const [{ needs }] = (await runsOf(folder)).filter(copiesOf);
      assert.equal(!!missing, !built.length && needs.length > 0, trial);

      const mended = missing ?? leaks[0];
      if (mended) {
        await carryOut(workspace(), (await remedyFor(folder, mended.remedy)).changes);
        if (missing) assert.ok(image()?.length, trial);
        else
          assert.deepEqual(
            image() ?? [],
            built.filter((path) => !mended.remedy.paths.includes(join(folder, path))),
            trial,
          );
      }
      seen.leaks += leaks.length;
      seen.misses += Number(!!missing);
      seen.unreached += withCode('secret-shipped', 'info').length;
      remove(folder);
    }
    assert.ok(seen.leaks > 5 && seen.misses > 5 && seen.unreached > 5, JSON.stringify(seen));
  });
});
