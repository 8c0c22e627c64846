// What deserves which severity is model-labelled. The verdicts behind it are compared with the tools in other suites.
import assert from 'node:assert/strict';
import { type Contents, findingRows } from '../support/in-memory';

type Case = [title: string, files: Contents, expected: string[]];

function check(title: string, codes: string[], cases: Case[]) {
  describe(title, () => {
    for (const [name, files, expected] of cases)
      it(name, async () => assert.deepEqual(await findingRows(files, ...codes), expected));
  });
}

const SECRET = { '.gitignore': '.env\n', 'conf/.env': '', 'src/a.js': '' };
const building = (lines: string, more: Contents = {}) => ({ ...SECRET, Dockerfile: `FROM a\n${lines}`, ...more });
const compose = (build: object) => ({ 'compose.yaml': { services: { a: { build: { context: '.', ...build } } } } });
const published = (fields: object) => ({ 'package.json': { name: 'a', ...fields } });

check(
  'a secret that ships',
  ['secret-shipped'],
  [
    ['stands on the line that copies it', building('COPY src /\nCOPY conf /'), ['Dockerfile:3 warning conf/.env']],
    ['with a rule file too', building('COPY . /', { '.dockerignore': 'x' }), ['Dockerfile:2 warning conf/.env']],
    [
      'or on the negation that keeps it',
      building('COPY . /', { '.dockerignore': '*\n!conf' }),
      ['.dockerignore:2 warning conf/.env'],
    ],
    [
      'is info, on the secret, where nothing copies it',
      building('COPY src /\nCOPY --from=b . /'),
      ['conf/.env:1 info conf/.env'],
    ],
    ['or the copy excludes it', building('COPY --exclude=.env conf /'), ['conf/.env:1 info conf/.env']],
    ['or a variable hides the source', building('ARG S\nCOPY $S /'), ['Dockerfile:3 info conf/.env']],
    [
      'or its stage is not built',
      building('COPY . /\nFROM b AS c', compose({ target: 'c' })),
      ['Dockerfile:2 info conf/.env'],
    ],
    [
      'is a warning for a bind mount',
      building('RUN --mount=type=cache,target=/a --mount=target=/b make'),
      ['Dockerfile:2 warning conf/.env'],
    ],
    [
      'and for an argument of the build',
      building('ARG S=src\nCOPY $S /', compose({ args: { S: 'conf' } })),
      ['Dockerfile:3 warning conf/.env'],
    ],
    [
      'is told once for two Dockerfiles',
      building('COPY src /', { 'b.Dockerfile': 'FROM a\nCOPY . /' }),
      ['b.Dockerfile:2 warning conf/.env'],
    ],
    [
      'stands on the entry of "files"',
      { ...SECRET, ...published({ files: ['conf'] }) },
      ['package.json:4 warning conf/.env'],
    ],
    [
      'is info with no sign of publishing',
      { ...SECRET, 'conf/package.json': { name: 'a' } },
      ['conf/.env:1 info conf/.env'],
    ],
    ['is none in a private package', { ...SECRET, ...published({ private: true }), '.npmignore': '' }, []],
    [
      'is none under npm 11 alone',
      { ...SECRET, ...published({ files: ['conf', '!.env'], packageManager: 'npm@11.0.0' }) },
      [],
    ],
    [
      'is found for Helm, Vercel and App Engine',
      { ...SECRET, 'Chart.yaml': '', 'vercel.json': '{}', 'app.yaml': 'runtime: go122' },
      Array(3).fill('conf/.env:1 warning conf/.env'),
    ],
    ['is none where gcloud includes .gitignore', { ...SECRET, Makefile: 'a:\n\tgcloud functions deploy a' }, []],
    ['is none for a tool that deploys a commit', { ...SECRET, '.slugignore': '' }, []],
  ],
);

const copying = (lines: string, rules: string) => ({
  Dockerfile: `FROM a\n${lines}`,
  '.dockerignore': rules,
  'src/a.js': '',
  'b.txt': '',
});
const CHART = { 'Chart.yaml': 'dependencies:\n  - {name: db, version: ^2.1.0, repository: oci://a}\n' };
const FUNCTION = { '.gcloudignore': '#!include:.gitignore', '.gitignore': 'x\ndist' };

check(
  'a need that is left out',
  ['needed-file'],
  [
    [
      'is grouped by the line to blame',
      copying('COPY src b.txt /\nADD src/*.js /', '#\n*'),
      ['.dockerignore:2 warning src b.txt src/*.js'],
    ],
    [
      'may not be built yet',
      copying('COPY dist /\nCOPY target/*.jar /', 'dist\ntarget'),
      ['.dockerignore:1 warning dist', '.dockerignore:2 warning target/*.jar'],
    ],
    [
      'is met by a negation that may keep some of it',
      copying('COPY dist /\nCOPY target/*.jar /', 'dist\ntarget\n!dist/*.js\n!target/*-all.jar'),
      [],
    ],
    [
      'is none if optional, remote, inline or from a stage',
      copying(
        'COPY b.txt* /\nADD https://a/src /\nCOPY <<src /a\nCOPY src /\nsrc\nCOPY --from=a src /\nONBUILD COPY src /',
        'b.txt\nsrc\nhttps:',
      ),
      [],
    ],
    [
      'is info in a stage that the last does not use',
      copying('COPY src /\nFROM b', 'src'),
      ['.dockerignore:1 info src'],
    ],
    [
      'is written with another escape character',
      { ...copying('', 'src'), Dockerfile: '# escape=`\nFROM a\nCOPY src\\a.js `\n c:\\' },
      ['.dockerignore:1 warning src/a.js'],
    ],
    [
      'may be the lock file of an install',
      { ...copying('COPY . /\nRUN npm ci', '*-lock.json'), 'package.json': '{}', 'package-lock.json': '' },
      ['.dockerignore:1 warning package-lock.json'],
    ],
    [
      'is any entry point of a package',
      {
        '.gitignore': 'out',
        ...published({
          main: './out/a',
          types: 'out/a.d.ts',
          exports: { './*': { source: './out/s.ts', default: './out/*.js' } },
        }),
      },
      ['.gitignore:1 warning out/a out/**/*.js out/a.d.ts'],
    ],
    ['stands on "files"', published({ files: ['lib'], exports: './dist/a.js' }), ['package.json:3 warning dist/a.js']],
    [
      'is info with no sign of publishing',
      { '.gitignore': 'out', ...published({ main: './out/a.js' }) },
      ['.gitignore:1 info out/a.js'],
    ],
    [
      'follows publishConfig',
      published({ files: ['dist'], exports: './src/a.ts', publishConfig: { exports: './dist/a.js' } }),
      [],
    ],
    [
      "is an extension's entry point",
      { '.vscodeignore': '**/*.js', ...published({ engines: { vscode: '*' }, main: './out/a' }), 'out/a.js': '' },
      ['.vscodeignore:1 warning out/a.js'],
    ],
    [
      "is a chart's dependency, before it is downloaded too",
      { ...CHART, '.helmignore': '*.tgz' },
      ['.helmignore:1 warning charts/db-*.tgz'],
    ],
    ['unless it is unpacked', { ...CHART, '.helmignore': '*.tgz', 'charts/db/Chart.yaml': '' }, []],
    [
      "is a function's main",
      { ...FUNCTION, ...published({ private: true, main: 'dist/a.js' }) },
      ['.gitignore:2 warning dist/a.js'],
    ],
    [
      'unless Google builds it',
      { ...FUNCTION, ...published({ private: true, main: 'dist/a.js', scripts: { 'gcp-build': 'tsc' } }) },
      [],
    ],
  ],
);

const ci = (run: string) => ({
  'package.json': '{}',
  '.github/workflows/a.yml': `jobs:\n  a:\n    steps:\n      - run: ${run}`,
});
const cached = (inputs: string) => ({
  '.github/workflows/b.yml': `jobs: {a: {steps: [{uses: actions/setup-node@v4, with: {cache: ${inputs}}}]}}`,
});
const importing = (statement: string, more: Contents = {}) => ({
  '.gitignore': 'lib/\n',
  'web/package.json': '{}',
  'web/src/app/a.ts': statement,
  'web/src/lib/api.ts': '',
  ...more,
});
const HIDDEN_LIB = ['.gitignore:1 warning web/src/lib'];
const compiled = { '.gitignore': 'lib/\n', 'cli.js': "require('./lib')", 'lib/index.js': '' };
const python = (text: string) => ({
  '.gitignore': 'data/\n',
  'app/__init__.py': '',
  'app/main.py': text,
  'app/data/load.py': '',
});

check(
  'what git hides from a clone',
  ['hidden-from-clone'],
  [
    ['is imported by a relative path', importing("export * from '../lib/api.js';"), HIDDEN_LIB],
    ['or by a usual alias', importing("const a = await import('@/lib/api');"), HIDDEN_LIB],
    ["or by SvelteKit's", importing("import a from '$lib/api';"), HIDDEN_LIB],
    [
      'or by a path of tsconfig.json',
      importing("import a from 'my/lib/api';", {
        'web/tsconfig.json': { compilerOptions: { paths: { 'my/*': ['src/*'] } } },
      }),
      HIDDEN_LIB,
    ],
    [
      'and not in a comment, a try block or a package',
      importing("// import '../lib/api';\ntry { require('../lib/api') } catch {}\nimport 'lib/api';"),
      [],
    ],
    [
      'may be data',
      { '.gitignore': 'data', 'src/a.js': "import a from './data/a.json'", 'src/data/a.json': '' },
      ['.gitignore:1 warning src/data'],
    ],
    [
      'may be in a folder named as output is',
      { '.gitignore': 'build', 'src/a.js': "import './build/b'", 'src/build/b.js': '' },
      ['.gitignore:1 warning src/build'],
    ],
    ['is Python, imported from the top', python('from app.data.load import a'), ['.gitignore:1 warning app/data']],
    ['or from beside it', python('from .data import (\n  load,\n)'), ['.gitignore:1 warning app/data']],
    ['and not where that may fail', python('try:\n    import app.data.load\nexcept ImportError:\n    pass'), []],
    [
      'and not a package of generated modules',
      { ...python('from app.data import a_pb2'), 'app/data/__init__.py': '', 'app/data/a_pb2.py': '' },
      [],
    ],
    ['is source where no build is found', compiled, ['.gitignore:1 warning lib']],
    [
      'and not where a script makes it',
      { ...compiled, 'package.json': { scripts: { build: 'babel source -d lib' } } },
      [],
    ],
    ['or a bundler', { ...compiled, 'rollup.config.js': "export default { output: { dir: 'lib' } }" }, []],
    ['or it has a twin in src', { ...compiled, 'src/index.ts': '' }, []],
    ['or it says so', { ...compiled, 'lib/index.js': '// Generated by a tool' }, []],
    [
      "or it is one machine's settings",
      {
        '.gitignore': 'config.js\n*.local.js',
        'a.js': "require('./config'); require('./a.local')",
        'config.js': '',
        'a.local.js': '',
      },
      [],
    ],
    [
      'is a lock file that CI installs from, even in a clone',
      { '.gitignore': '*-lock.json', ...ci('npm ci') },
      ['.gitignore:1 warning package-lock.json'],
    ],
    [
      'or a Dockerfile',
      { '.gitignore': '*.lock', 'yarn.lock': '', Dockerfile: 'FROM a\nCOPY yarn.lock /' },
      ['.gitignore:1 warning yarn.lock'],
    ],
    [
      'or a RUN line, in the folder that it was copied from',
      {
        '.gitignore': '*-lock.json',
        'package.json': '{}',
        'web/package.json': '{}',
        Dockerfile: 'FROM a\nCOPY web/package*.json .\nRUN npm ci\nCOPY . .',
      },
      ['.gitignore:1 warning web/package-lock.json'],
    ],
    [
      'and not one that CI does without',
      { '.gitignore': '*-lock.json', 'package-lock.json': '', ...ci('npm ci || npm install') },
      [],
    ],
    [
      "is the lock file that setup-node's cache is named after",
      { '.gitignore': '*-lock.json', ...ci('npm install'), ...cached('npm') },
      ['.gitignore:1 warning package-lock.json'],
    ],
    [
      'is the lock file of one package, while the root has its own in the clone',
      {
        '.gitignore': 'web/*-lock.json',
        'package-lock.json': '',
        'web/package.json': '{}',
        'web/package-lock.json': '',
        ...ci('npm ci --prefix web'),
      },
      ['.gitignore:1 warning web/package-lock.json'],
    ],
    [
      "or another installer's, while npm's is in the clone",
      { '.gitignore': 'bun.lock', 'package-lock.json': '', ...ci('bun ci') },
      ['.gitignore:1 warning bun.lock'],
    ],
    ['unless another will do', { '.gitignore': '*-lock.json', 'yarn.lock': '', ...ci('yarn'), ...cached('npm') }, []],
    [
      'or the step names another file',
      { '.gitignore': '*-lock.json', ...ci('npm install'), ...cached('npm, cache-dependency-path: package.json') },
      [],
    ],
    [
      'is not one that CI makes',
      { '.gitignore': '*-lock.json', ...ci('npm install --package-lock-only && npm ci') },
      [],
    ],
    [
      'stands on the evidence where a personal rule hides it',
      { '.git/info/exclude': 'package-lock.json', 'package-lock.json': '', ...ci('npm ci') },
      ['.github/workflows/a.yml:4 warning package-lock.json'],
    ],
    [
      'is info for a wrapper',
      { '.gitignore': '*.jar', 'gradle/wrapper/gradle-wrapper.jar': '', 'a.jar': '' },
      ['.gitignore:1 info gradle/wrapper/gradle-wrapper.jar'],
    ],
    ['unless its whole project is hidden', { '.gitignore': 'android', 'android/gradlew': '' }, []],
  ],
);

const elsewhere = {
  'api/Dockerfile': 'FROM a\nCOPY . /',
  'api/.dockerignore': 'log',
  ...compose({ dockerfile: 'api/Dockerfile' }),
};

check(
  'a file that nothing reads',
  ['unread-file'],
  [
    ...[
      '.dockerignre',
      '.dokcerignore',
      '.gitingore',
      '.gtiignore',
      '.gitignore.txt',
      '.Dockerignore',
      '.docker-ignore',
      '_gitignore',
      'gitignore',
      'web/_gitignore',
      '.codexignore',
    ].map((name): Case => [`is ${name}`, { [name]: 'a' }, [`${name}:1 warning`]]),
    ...[
      '.agignore',
      '.nxignore',
      '.tslintignore',
      '.eclintignore',
      '.gistignore',
      '.gitignore.example',
      'templates/app/_gitignore',
      'docs/gitignore.txt',
      'src/gitignore.rs',
      'bin/gitignore',
    ].map((name): Case => [`is not ${name}`, { [name]: 'a' }, []]),
    ['is not the template of a scaffolder', { 'package.json': { name: 'a', bin: 'a.js' }, 'base/_gitignore': 'a' }, []],
    [
      'lies outside the context, and lets a file through',
      { ...elsewhere, 'api/log/a': '' },
      ['api/.dockerignore:1 warning'],
    ],
    ['or changes nothing today', elsewhere, ['api/.dockerignore:1 info']],
    [
      'lies above the only context',
      { '.dockerignore': 'log', 'api/log/a': '', 'api/Dockerfile': 'FROM a', ...compose({ context: 'api' }) },
      ['.dockerignore:1 warning'],
    ],
    ['is not one with no build at all', { 'api/.dockerignore': 'log' }, []],
    [
      "is Podman's, in a build by Docker",
      { Dockerfile: 'FROM a', '.containerignore': 'a', Makefile: 'a:\n\tdocker build .' },
      ['.containerignore:1 warning'],
    ],
    [
      "is Yarn 1's, under Yarn 4",
      { ...published({ packageManager: 'yarn@4.1.0' }), '.yarnignore': 'a' },
      ['.yarnignore:1 warning'],
    ],
  ],
);

check(
  'bulk in a context',
  ['bulky-context'],
  [
    [
      'is dependencies and .git',
      building('COPY . /', { 'a/node_modules/b/c': '', 'vendor/d': '' }),
      ['Dockerfile:2 info .git a/node_modules'],
    ],
    [
      'and not what is asked for by name',
      building('COPY node_modules /', { 'node_modules/b': '', '.dockerignore': '.git' }),
      [],
    ],
  ],
);
