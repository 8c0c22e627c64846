// Projects whose files are within the limits on size, and are costly to read. The tests and the benchmark share them.
type Files = Record<string, string>;

export interface CostlyInput {
  readonly files: () => Files;
  /** The file that is refused, and why. Without it the project gets an answer. */
  readonly refusal?: readonly [file: string, cause: RegExp];
}

/** On a busy machine, the clock may come first. */
const STEPS = /over the limit of [\d,]+ (?:steps|seconds)/;
const TOKENS = /over the limit of [\d,]+ words and signs/;
const ENTRIES = /over the limit of [\d,]+ entries/;
const TIME = /over the limit of \d+ seconds/;
const BYTES = /over the limit of [\d,]+ bytes/;
const DEPTH = /nested too deeply/;
const TOGETHER = /build files together/;

const COPIES_ALL = 'FROM a\nCOPY . .\n';
const LONG = 'x'.repeat(3900);
const WORKFLOW = '.github/workflows/ci.yml';
const SERVICE = 'services:\n  app:\n    build: .\n';
const CRATE = '[package]\nname = "a"\nversion = "1.0.0"\ndescription = "a"\n';
const HATCH = '[build-system]\nbuild-backend = "hatchling.build"\n[project]\nname = "a"\n';

const list = <T>(count: number, make: (n: number) => T): T[] => Array.from({ length: count }, (_, n) => make(n));
const lines = (count: number, make: (n: number) => string): string => `${list(count, make).join('\n')}\n`;
const many = (count: number, make: (n: number) => Files): Files => Object.assign({}, ...list(count, make));
const nested = (open: string, close: string, depth: number, core = ''): string =>
  open.repeat(depth) + core + close.repeat(depth);
const manifest = (fields: object): string => JSON.stringify({ name: 'a', version: '1.0.0', ...fields });
const emptyObjects = (count: number): string => `{"name":"a","files":["a"],"x":[${'{},'.repeat(count)}{}]}`;
const arrows = (depth: number): string => `export default [{ ignores: [${nested('<T>(a = ', ')', depth, '1')}] }];`;
const job = (head: string, step = 'run: docker build .'): string => `jobs:\n  a:\n${head}    steps:\n      - ${step}\n`;
const matrix = (axes: number, values: number): string =>
  `    strategy:\n      matrix:\n${lines(axes, (n) => `        k${n}: [${list(values, String).join()}]`)}`;

const answered = (file: string, text: () => string): CostlyInput => ({ files: () => ({ [file]: text() }) });
const refused = (file: string, cause: RegExp, text: () => string): CostlyInput => ({
  ...answered(file, text),
  refusal: [file, cause],
});

/** A secret that git hides and that a build takes in. Every input is added to these files. */
export const LEAKING_PROJECT: Files = {
  '.gitignore': '.env\n',
  '.dockerignore': '.git\n',
  '.env': 'DB_PASSWORD=k8Jq2vLx9TzP4w\n',
  Dockerfile: COPIES_ALL,
};

const SCRIPTS: Record<string, CostlyInput> = {
  'generic arrows nested 26 deep': refused('eslint.config.ts', TIME, () => arrows(26)),
  '100 configs of nested arrows': {
    files: () => many(100, (n) => ({ [`p${n}/eslint.config.ts`]: arrows(26) })),
    refusal: ['p99/eslint.config.ts', TOGETHER],
  },
  'brackets nested 40,000 deep in a script': refused(
    'eslint.config.js',
    DEPTH,
    () => `export default { ignores: ${nested('[', ']', 40_000)} }`,
  ),
  'a script of 450,000 values': refused('eslint.config.js', TOKENS, () => `export default [${'a,'.repeat(450_000)}]`),
  'lists that double 40 times': refused(
    'eslint.config.js',
    STEPS,
    () =>
      `const a0 = ['x'];\n${lines(40, (n) => `const a${n + 1} = [...a${n}, ...a${n}];`)}export default [{ ignores: a40 }];`,
  ),
  'one long list in 9,000 objects': refused(
    'eslint.config.js',
    STEPS,
    () => `const a = [${list(9000, (n) => `'x${n}'`).join()}];\nexport default [${'{ ignores: a },'.repeat(9000)}];`,
  ),
  'a chain of 7,000 constants': answered(
    'eslint.config.js',
    () =>
      `const a0 = [{ ignores: ['x'] }];\n${lines(7000, (n) => `const a${n + 1} = [a${n}];`)}export default [{ x: [${list(7000, (n) => `a${n}`).join()}] }, a7000];`,
  ),
};

const DOCKERFILES: Record<string, CostlyInput> = {
  '20,000 FROM $X stages': answered('Dockerfile', () => 'FROM $X\n'.repeat(20_000) + COPIES_ALL),
  'a chain of 20,000 stages': answered(
    'Dockerfile',
    () => `FROM a AS s0\nCOPY . .\n${lines(20_000, (n) => `FROM s${n} AS s${n + 1}`)}`,
  ),
  'a chain of 10,000 stages that each add a variable': refused('Dockerfile', STEPS, () =>
    lines(10_000, (n) => `FROM s${n} AS s${n + 1}\nENV V${n}=1`),
  ),
  'a long ARG used 300,000 times in a COPY': refused(
    'Dockerfile',
    STEPS,
    () => `${COPIES_ALL}ARG A=${LONG}\nCOPY ${'$A '.repeat(300_000)}/\n`,
  ),
  'a long ARG used 300,000 times in a word': answered(
    'Dockerfile',
    () => `${COPIES_ALL}ARG A=${LONG}\nCOPY ${'$A'.repeat(300_000)} /\n`,
  ),
  'a long ARG used 300,000 times in an ENV': answered(
    'Dockerfile',
    () => `${COPIES_ALL}ARG A=${LONG}\nENV B=${'$A'.repeat(300_000)}\n`,
  ),
  'a long ARG used on 80,000 lines': refused(
    'Dockerfile',
    STEPS,
    () => `${COPIES_ALL}ARG A=${LONG}\n${'COPY $A /\n'.repeat(80_000)}`,
  ),
  'an ARG that doubles 1,000 times': answered(
    'Dockerfile',
    () => `${COPIES_ALL}ARG A=x\n${'ARG A=$A$A\n'.repeat(1000)}COPY $A /\n`,
  ),
  'an instruction of 200,000 lines': refused(
    'Dockerfile',
    STEPS,
    () => `${COPIES_ALL}RUN ${'a \\\n'.repeat(200_000)}b\n`,
  ),
  '50,000 patterns to copy': refused(
    'Dockerfile',
    STEPS,
    () => `${COPIES_ALL}COPY ${list(50_000, (n) => `a${n}*/b`).join(' ')} /\n`,
  ),
  '10,000 copies, each before npm ci': refused(
    'Dockerfile',
    STEPS,
    () => COPIES_ALL + lines(10_000, (n) => `COPY a${n} /\nRUN npm ci`),
  ),
  '1,000 Dockerfiles that share a context': {
    files: () => ({
      ...many(1000, (n) => ({
        [`services/s${n}/Dockerfile`]: `FROM a\nCOPY services/s${n} /app\nCOPY lib/*.js /lib/\nCOPY . /src\n`,
        ...many(10, (m) => ({ [`services/s${n}/src/f${m}.js`]: '' })),
      })),
      'lib/a.js': '',
    }),
  },
  '1,000 Dockerfiles that each meet 1,000 secrets': {
    files: () => ({
      ...many(1000, (n) => ({ [`s${n}/Dockerfile`]: `FROM a\nCOPY s${n} /app\nCOPY lib /lib\n`, [`s${n}/.env`]: '' })),
      'lib/a.js': '',
      '.gitignore': '.env\n',
    }),
  },
  '1,000 services that share a context': {
    files: () => ({
      ...many(1000, (n) => ({ [`docker/s${n}.Dockerfile`]: COPIES_ALL, [`src/s${n}/a.js`]: '' })),
      'compose.yaml': `services:\n${lines(1000, (n) => `  s${n}:\n    build: {context: ., dockerfile: docker/s${n}.Dockerfile}`)}`,
    }),
  },
};

const COMPOSE_FILES: Record<string, CostlyInput> = {
  'a chain of 20,000 YAML merges': refused(
    'compose.yaml',
    STEPS,
    () => `x0: &a0 {k0: 1}\n${lines(20_000, (n) => `x${n + 1}: &a${n + 1} {<<: *a${n}, k${n + 1}: 1}`)}${SERVICE}`,
  ),
  'aliases that double 40 times': answered(
    'compose.yaml',
    () => `x0: &a0 [a]\n${lines(40, (n) => `x${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)}${SERVICE}`,
  ),
  '400,000 unclosed quotes': refused('compose.yaml', STEPS, () => `${SERVICE}x: ${'"\n'.repeat(400_001)}`),
  'YAML nested 100,000 deep': refused('compose.yaml', DEPTH, () => `${SERVICE}x: ${nested('[', ']', 100_000)}`),
  'a YAML list of 490,000 values': refused('compose.yaml', STEPS, () => `${SERVICE}x: [${'a,'.repeat(490_000)}]`),
  '10,000 arguments in each of 10,000 services': refused(
    'compose.yaml',
    STEPS,
    () =>
      `x: &b {context: ., args: [${list(10_000, (n) => `a${n}=1`).join()}]}\nservices:\n${lines(10_000, (n) => `  s${n}: {build: *b}`)}`,
  ),
  '15,000 inline Dockerfiles': refused(
    'compose.yaml',
    STEPS,
    () => `x: &s {build: {dockerfile_inline: "FROM a\\nCOPY . ."}}\nservices:\n${lines(15_000, (n) => `  s${n}: *s`)}`,
  ),
  '2,000 services that extend in a circle': answered(
    'compose.yaml',
    () => `${SERVICE}${lines(2000, (n) => `  s${n}: {extends: s${(n + 1) % 2000}}`)}`,
  ),
  '100 compose files that all include each other': {
    files: () =>
      many(100, (n) => ({
        [`compose.${n}.yaml`]: `include:\n${lines(100, (m) => `  - compose.${m}.yaml`)}${SERVICE}`,
      })),
  },
  '10,000 includes of 10,000 paths': refused(
    'compose.yaml',
    STEPS,
    () => `x: &i {path: [${list(10_000, (n) => `f${n}.yml`).join()}]}\ninclude: [${'*i,'.repeat(10_000)}]\n${SERVICE}`,
  ),
  '200,000 unclosed variables': answered(
    'compose.yaml',
    () => `services:\n  a:\n    build:\n      dockerfile_inline: "FROM a\\nCOPY . .\\nRUN ${'${'.repeat(200_000)}"\n`,
  ),
  '40 compose files, each just under the limit': {
    files: () => many(40, (n) => ({ [`p${n}/compose.yaml`]: `${SERVICE}x: [${'a,'.repeat(60_000)}]` })),
    refusal: ['p9/compose.yaml', TOGETHER],
  },
};

const COMMANDS: Record<string, CostlyInput> = {
  '20,000 env keys under a matrix of 64': answered(
    WORKFLOW,
    () =>
      `env:\n${lines(20_000, (n) => `  K${n}: v`)}${job(matrix(2, 8))}${'      - run: docker build -t ${{ matrix.k0 }} .\n'.repeat(100)}`,
  ),
  'a matrix of 10,000 axes': answered(WORKFLOW, () => job(matrix(10_000, 2))),
  'a step that uses 40 axes': refused(WORKFLOW, STEPS, () =>
    job(matrix(40, 2), `run: docker build ${list(40, (n) => `-t \${{ matrix.k${n} }}`).join(' ')} .`),
  ),
  'a long env value used 60,000 times': refused(
    WORKFLOW,
    STEPS,
    () => `env:\n  A: ${LONG}\n${job(matrix(2, 8), `run: docker build ${'${{ env.A }}'.repeat(60_000)}`)}`,
  ),
  '100,000 unclosed expressions': answered(WORKFLOW, () => job('', `run: docker build . ; a ${'${{'.repeat(100_000)}`)),
  '10,000 jobs that share 10,000 steps': refused(
    WORKFLOW,
    STEPS,
    () =>
      `s: &s {run: docker build .}\nj: &j {steps: [${'*s,'.repeat(10_000)}]}\njobs:\n${lines(10_000, (n) => `  j${n}: *j`)}`,
  ),
  '10,000 GitLab jobs that share a long script': refused(
    '.gitlab-ci.yml',
    STEPS,
    () => `.s: &s [${'docker build .,'.repeat(10_000)}]\n${lines(10_000, (n) => `j${n}: {script: *s}`)}`,
  ),
  'a long make variable used 200,000 times': refused(
    'Makefile',
    STEPS,
    () => `A = ${LONG}\nall:\n\tdocker build ${'$(A)'.repeat(200_000)}\n`,
  ),
  'make variables that double 1,000 times': answered(
    'Makefile',
    () => `${lines(1000, (n) => `A${n} = $(A${n + 1})$(A${n + 1})`)}all:\n\tdocker build -t $(A0) .\n`,
  ),
  '50,000 builds in a Makefile': refused(
    'Makefile',
    STEPS,
    () => `all:\n${lines(50_000, (n) => `\tdocker build ${n}`)}`,
  ),
  'a long shell variable used 400,000 times': refused('package.json', STEPS, () =>
    manifest({ scripts: { a: `A=${LONG}\n${`docker build ${'$A'.repeat(4000)}\n`.repeat(100)}` } }),
  ),
  'a shell script that changes folder 150,000 times': refused('package.json', STEPS, () =>
    manifest({ scripts: { a: `${'cd a\n'.repeat(150_000)}docker build .` } }),
  ),
  '150 Makefiles of a megabyte': {
    files: () => many(150, (n) => ({ [`p${n}/Makefile`]: `# ${'a'.repeat(990_000)}` })),
    refusal: ['p99/Makefile', TOGETHER],
  },
};

const MANIFESTS: Record<string, CostlyInput> = {
  '18 MB of {} in package.json': refused('package.json', BYTES, () => emptyObjects(6_000_000)),
  '3 MB of {} in package.json': refused('package.json', STEPS, () => emptyObjects(1_000_000)),
  '60 package.json of 100,000 {}': {
    files: () => many(60, (n) => ({ [`p${n}/package.json`]: emptyObjects(100_000) })),
    refusal: ['p9/package.json', TOGETHER],
  },
  'package.json nested 100,000 deep': refused(
    'package.json',
    DEPTH,
    () => `{"name":"a","files":["a"],"packageManager":${nested('[', ']', 100_000)}}`,
  ),
  'a range of a million spaces': answered('package.json', () => manifest({ engines: { npm: ' '.repeat(1_000_000) } })),
  '45,000 entries of "files" on one line': refused('package.json', ENTRIES, () =>
    manifest({ files: list(45_000, (n) => `a${n}/**/b`) }),
  ),
  '50,000 exports with patterns': refused('package.json', STEPS, () =>
    manifest({ exports: Object.fromEntries(list(50_000, (n) => [`./${n}/*`, `./a${n}/*`])) }),
  ),
  '5,000 workspaces of 512 alternatives': {
    files: () => ({
      'pnpm-workspace.yaml': `packages:\n${lines(5000, (n) => `  - "p${n}/${'{a,b}'.repeat(9)}"`)}`,
      'p/a/package.json': manifest({}),
    }),
    refusal: ['pnpm-workspace.yaml', STEPS],
  },
  'devcontainer.json nested 100,000 deep': refused(
    '.devcontainer.json',
    DEPTH,
    () => `{"dockerFile":"Dockerfile","x":${nested('[', ']', 100_000)}}`,
  ),
  '200,000 unclosed variables in devcontainer.json': answered('.devcontainer.json', () =>
    JSON.stringify({ dockerFile: '${'.repeat(200_000) }),
  ),
  'TOML nested 40,000 deep': refused('Cargo.toml', DEPTH, () => `${CRATE}x = ${nested('[', ']', 40_000)}`),
  'a TOML list of 490,000 values': refused('Cargo.toml', TOKENS, () => `${CRATE}x = [${'1,'.repeat(490_000)}]`),
  '15,000 tables of one name': answered('Cargo.toml', () => CRATE + '[[x]]\n'.repeat(15_000)),
  'a TOML key of 400,000 parts': refused('pyproject.toml', TOKENS, () => `${HATCH}${'a.'.repeat(400_000)}a = 1`),
  '100,000 dependencies of a chart': refused(
    'Chart.yaml',
    STEPS,
    () => `x: &d {name: a, repository: b}\ndependencies: [${'*d,'.repeat(100_000)}]`,
  ),
  '60,000 applications in manifest.yml': answered(
    'manifest.yml',
    () => `${'applications:\n'.repeat(30_000)}path: a\n${'applications:\n'.repeat(30_000)}`,
  ),
  '20,000 declared runs': answered('.ignorelens.json', () =>
    JSON.stringify({ runs: list(20_000, (n) => ({ format: n % 2 ? 'docker' : 'helm', folder: '.' })) }),
  ),
};

export const COSTLY_INPUTS: Record<string, CostlyInput> = {
  ...SCRIPTS,
  ...DOCKERFILES,
  ...COMPOSE_FILES,
  ...COMMANDS,
  ...MANIFESTS,
};
