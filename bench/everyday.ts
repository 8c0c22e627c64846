// A repository of the size that most people work in, and the figures of `check` for it or for any real folder.
import { statSync } from 'node:fs';
import { join } from 'node:path/posix';
import { git, project } from '../test/support/project';
import { generatedRules, WORDS } from './generate';
import { inTurns, peakOfCheck, timeCheck, timeCount, timeGit, timeNode } from './measure';
import { against, megabytes, ms, row } from './rows';

const USUAL = { files: 7000, ignoreFiles: 40, packages: 10 };
const SERVICES = ['api', 'web', 'worker'];
const ROUNDS = 11;
const lines = (...texts: string[]) => `${texts.join('\n')}\n`;

function packageFiles(name: string) {
  const manifest = {
    name: `@bench/${name}`,
    version: '1.0.0',
    main: 'dist/index.js',
    exports: { '.': './dist/index.js', './*': './dist/*.js' },
    files: ['dist', 'src', '!**/*.test.ts'],
    scripts: { build: 'tsc', test: 'mocha' },
  };
  return {
    [`packages/${name}/package.json`]: JSON.stringify(manifest, null, 2),
    [`packages/${name}/src/index.ts`]: '',
  };
}

function serviceFiles(name: string) {
  return {
    [`services/${name}/Dockerfile`]: lines(
      'FROM node:20',
      'COPY server.js ./',
      'COPY . .',
      'CMD ["node", "server.js"]',
    ),
    [`services/${name}/.dockerignore`]: lines('node_modules', '**/*.log', '.env*', 'coverage', '*.md'),
    [`services/${name}/server.js`]: '',
  };
}

function topFiles() {
  const builds = SERVICES.flatMap((name) => [`  ${name}:`, `    build: services/${name}`]);
  const steps = ['npm ci', 'npm test', 'docker build services/api'].map((run) => `      - run: ${run}`);
  return {
    '.gitignore': lines(
      ...generatedRules()
        .split('\n')
        .filter((line) => !line.startsWith('!'))
        .slice(0, 120),
      '.env',
    ),
    'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
    'package-lock.json': '{}',
    'compose.yaml': lines('services:', ...builds),
    '.github/workflows/ci.yml': lines('on: push', 'jobs:', '  test:', '    steps:', ...steps),
  };
}

/** It passes `check`, and all of its files are tracked. The sources lie eight to a folder, and nested .gitignore files make up the ignore files. */
export function everydayRepository({ files, ignoreFiles, packages } = USUAL) {
  const word = (n: number) => WORDS[n % WORDS.length];
  const folderOf = (n: number) => `packages/p${n % packages}/src/${word(n >> 4)}/${word(n)}${n}`;
  const contents: Record<string, string> = Object.assign(
    topFiles(),
    ...SERVICES.map(serviceFiles),
    ...Array.from({ length: packages }, (_, n) => packageFiles(`p${n}`)),
  );
  for (let n = 0; n < ignoreFiles - 1 - SERVICES.length; n++) {
    const own = [`/${word(n)}-output/`, `*.${word(n + 1)}${n}`, `generated/${word(n + 2)}*.ts`];
    contents[`${folderOf(n)}/.gitignore`] = lines(...own, '*.snap.new', 'fixtures/*', '!fixtures/README.md');
  }
  for (let n = Object.keys(contents).length; n < files; n++)
    contents[`${folderOf(n >> 3)}/${word(n)}-${word(n >> 5)}${n % 7}.${n % 4 ? 'ts' : 'test.ts'}`] = '';
  const root = project(contents);
  git(root, 'init', '-q');
  git(root, 'add', '--all', '--force');
  return root;
}

/** It only reads the folder. */
export async function measureFolder(name: string, folder: string) {
  const times = await inTurns({ node: timeNode, check: () => timeCheck(folder) }, ROUNDS);
  row(
    `check: ${name}`,
    ms(times.check),
    `${(times.check / times.node).toFixed(1)} times node -e 0 (${ms(times.node)})`,
  );
  row(`check: ${name}, most memory`, megabytes(peakOfCheck(folder)));
  const isThere = (file: string) => statSync(join(folder, file), { throwIfNoEntry: false });
  if (!isThere('.git') || !isThere('.gitignore')) return;
  const counting = await inTurns({ git: () => timeGit(folder), count: () => timeCount(folder) });
  row(`count: ${name}`, ms(counting.count), against(counting.count, counting.git));
}

export async function measureEveryday() {
  const usual = everydayRepository();
  await measureFolder('7,000 files', usual);
  for (const [name, more] of Object.entries({
    'ignore files': { ...USUAL, ignoreFiles: USUAL.ignoreFiles * 10 },
    packages: { ...USUAL, packages: USUAL.packages * 10 },
    'files, ignore files, packages': {
      files: USUAL.files * 10,
      ignoreFiles: USUAL.ignoreFiles * 10,
      packages: USUAL.packages * 10,
    },
  })) {
    const larger = everydayRepository(more);
    const times = await inTurns({ usual: () => timeCheck(usual), larger: () => timeCheck(larger) });
    const memory = peakOfCheck(larger) / peakOfCheck(usual);
    row(
      `check: ten times the ${name}`,
      `${(times.larger / times.usual).toFixed(1)}× time`,
      `${memory.toFixed(1)}× memory`,
    );
  }
}
