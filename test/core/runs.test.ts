import assert from 'node:assert/strict';
import { count, judgeOf, runsIn, verdictInWords, why, withRun } from '../doors/features';
import { titleOf } from '../doors/knowledge';
import { openSubject, runsOfProject } from '../doors/workspace';
import { checkedProject } from '../support/engine';
import { type Contents, findingRows, inMemory, runRows, shown } from '../support/in-memory';
import { Random, seeds } from '../support/random';

const ALL = 'FROM a\nCOPY . /app\n';
const API = { 'api/Dockerfile': ALL, 'api/a.js': '' };
const scripts = (image: string) => ({ 'package.json': { scripts: { image } } });
const workflow = (steps: string, job = '') => ({
  '.github/workflows/ci.yml': `jobs:\n  a:\n${job}    steps:\n${steps}`,
});

describe('the builds of a project', () => {
  const cases: [string, Contents, string[]][] = [
    [
      'a short build in compose',
      { ...API, 'docker-compose.yml': 'services:\n  a:\n    build: ./api' },
      ['Docker api api/.dockerignore docker-compose.yml:3'],
    ],
    [
      'anchors, defaults and a compose file in a subfolder',
      {
        ...API,
        'ops/compose.prod.yaml':
          'x: &b\n  context: ${C:-..}\nservices:\n  a:\n    build:\n      <<: *b\n      dockerfile: api/Dockerfile',
      },
      ['Docker . .dockerignore ops/compose.prod.yaml:5'],
    ],
    [
      'an override that names only a target',
      {
        ...API,
        Dockerfile: 'FROM a',
        'compose.yaml': 'services: {a: {build: api}}',
        'compose.override.yaml': 'services: {a: {build: {target: dev}}}',
      },
      ['Docker api api/.dockerignore compose.override.yaml:1', 'Docker . .dockerignore Dockerfile ?'],
    ],
    [
      'a service that extends one in another folder, whose paths start there',
      {
        ...API,
        'compose.yaml':
          'services: {a: {extends: {file: ops/all.yml, service: b}, build: {dockerfile: api/Dockerfile}}}',
        'ops/all.yml': 'services: {b: {extends: c}, c: {build: ..}}',
      },
      ['Docker . .dockerignore compose.yaml:1'],
    ],
    [
      'a service that extends itself, or a missing file',
      {
        ...API,
        Dockerfile: 'FROM a',
        'compose.yaml': 'services: {a: {extends: a, build: {}}, b: {extends: {file: x.yml, service: b}, build: {}}}',
      },
      ['Docker . .dockerignore Dockerfile ?', 'Docker api api/.dockerignore api/Dockerfile ?'],
    ],
    [
      'files that include each other',
      {
        ...API,
        'compose.yaml': 'include: [{path: [ops/all.yml], project_directory: .}]',
        'ops/all.yml': 'include: [../compose.yaml]\nservices: {a: {build: {dockerfile: api/Dockerfile}}}',
      },
      ['Docker . .dockerignore ops/all.yml:2'],
    ],
    [
      "a command's second compose file, whose paths start at the first",
      {
        ...API,
        ...scripts('docker compose -f compose.yaml -f api/compose.yaml logs -f a'),
        'compose.yaml': 'services: {a: {image: a}}',
        'api/compose.yaml': 'services: {a: {build: {context: ., dockerfile: api/Dockerfile}}}',
      },
      ['Docker . .dockerignore api/compose.yaml:1'],
    ],
    [
      'a project directory',
      {
        ...API,
        ...scripts('docker-compose --project-directory api --file=ops/all.yml build'),
        'ops/all.yml': 'services: {a: {build: .}}',
      },
      ['Docker api api/.dockerignore ops/all.yml:1'],
    ],
    [
      "a dev container's compose files",
      {
        'compose.yaml': 'services: {a: {image: a}}',
        '.devcontainer/Dockerfile': ALL,
        '.devcontainer/devcontainer.json': '{"dockerComposeFile": ["../compose.yaml", "compose.yaml"]}',
        '.devcontainer/compose.yaml': 'services: {a: {build: {context: ., dockerfile: .devcontainer/Dockerfile}}}',
      },
      ['Docker . .dockerignore .devcontainer/compose.yaml:1'],
    ],
    [
      'a Dockerfile inside the compose file',
      { 'compose.yaml': 'services:\n  a:\n    build:\n      dockerfile_inline: FROM a' },
      ['Docker . .dockerignore compose.yaml:3'],
    ],
    [
      'a dev container',
      {
        '.devcontainer/Dockerfile': ALL,
        '.devcontainer/devcontainer.json': '// why\n{"build": {\n"dockerfile": "Dockerfile", "context": "..",}}',
      },
      ['Docker . .dockerignore .devcontainer/devcontainer.json:3'],
    ],
    [
      'a script with options',
      { ...API, ...scripts('tsc && X=1 docker buildx build --push -t a:$V --file=api/Dockerfile . > log') },
      ['Docker . .dockerignore package.json:3'],
    ],
    [
      'a subshell',
      { ...API, ...scripts('(cd web; true) && docker build api') },
      ['Docker api api/.dockerignore package.json:3'],
    ],
    [
      'a Makefile with variables',
      {
        ...API,
        Makefile:
          'ENGINE ?= podman\nDIR := api\nimage:\n\t@$(ENGINE) build $(FLAGS) \\\n\t  -f $(DIR)/Dockerfile $(CURDIR)',
      },
      ['Podman . .containerignore Makefile:4'],
    ],
    [
      'a workflow with a working directory',
      {
        ...API,
        ...workflow(
          '      - working-directory: api\n        run: |\n          echo\n          docker build -t ${{ secrets.A }} .',
        ),
      },
      ['Docker api api/.dockerignore .github/workflows/ci.yml:7'],
    ],
    [
      'the action, over a matrix',
      {
        ...API,
        'web/Dockerfile': ALL,
        ...workflow(
          '      - uses: docker/build-push-action@v6\n        with:\n          file: ${{ matrix.app }}/Dockerfile',
          '    strategy: {matrix: {app: [api, web]}}\n',
        ),
      },
      ['Docker . .dockerignore .github/workflows/ci.yml:5', 'Docker . .dockerignore .github/workflows/ci.yml:5'],
    ],
    [
      "GitLab's CI",
      { ...API, '.gitlab-ci.yml': 'a:\n  script:\n    - cd api\n    - docker build .' },
      ['Docker api api/.dockerignore .gitlab-ci.yml:4'],
    ],
    [
      'a context that only a variable names',
      { ...API, 'compose.yaml': 'services: {a: {build: "${C}"}}' },
      ['Docker api api/.dockerignore api/Dockerfile ?'],
    ],
    [
      'sources that lie further up',
      { 'a/b/Dockerfile': 'FROM a\nCOPY a/b/x go.* /', 'a/b/x': '', 'go.mod': '' },
      ['Docker . .dockerignore a/b/Dockerfile ?'],
    ],
    [
      'build output, which proves nothing',
      { 'a/Dockerfile': 'FROM a\nCOPY x dist /', 'a/x': '', x: '', 'dist/y': '' },
      ['Docker a a/.dockerignore a/Dockerfile ?'],
    ],
    [
      'a folder of nothing but Dockerfiles',
      { 'docker/prod.Dockerfile': ALL, 'a.js': '' },
      ['Docker . .dockerignore docker/prod.Dockerfile ?'],
    ],
    [
      'sources that are not built yet',
      { 'a/src/docker/Dockerfile.jvm': 'FROM a\nCOPY target/a.jar /', 'a/src/A.java': '', 'a/.dockerignore': '' },
      ['Docker a a/.dockerignore a/src/docker/Dockerfile.jvm ?'],
    ],
    [
      'a Dockerfile named for its folder',
      { 'docker/api.Dockerfile': 'FROM a\nCOPY a.js /', 'api/a.js': '' },
      ['Docker api api/.dockerignore docker/api.Dockerfile ?'],
    ],
    [
      'a Containerfile, which falls back on .dockerignore',
      { Containerfile: ALL, '.dockerignore': '' },
      ['Podman . .dockerignore Containerfile ?'],
    ],
    [
      'ignored folders, dependencies and other files of that name',
      {
        '.gitignore': 'out',
        'out/Dockerfile': ALL,
        'node_modules/a/Dockerfile': ALL,
        'dockerfile.go': ALL,
        'Dockerfile.j2': ALL,
      },
      [],
    ],
  ];
  for (const [title, files, expected] of cases) it(title, async () => assert.deepEqual(await runRows(files), expected));
});

describe('the packer of a package', () => {
  const packerOf = async (root: object, files: Contents = {}) =>
    (
      await runRows({
        'package.json': { private: true, workspaces: ['*'], ...root },
        'a/package.json': { name: 'a' },
        ...files,
      })
    ).map((row) => row.split(' a ')[0]);

  it('is the one that the project declares, or else locks', async () => {
    const cases: [object, Contents, string][] = [
      [{}, {}, 'npm'],
      [{ packageManager: 'npm@12.0.1+sha512.1' }, { 'yarn.lock': '' }, 'npm 12'],
      [{ engines: { npm: '>=12.1' } }, {}, 'npm 12'],
      [{ engines: { npm: '>=9' } }, {}, 'npm'],
      [{ devEngines: { packageManager: [{ name: 'bun' }] } }, {}, 'Bun'],
      [{}, { 'bun.lock': '' }, 'Bun'],
      [{}, { 'pnpm-lock.yaml': '' }, 'pnpm'],
      [{}, { 'yarn.lock': '__metadata:\n' }, 'Yarn'],
      [{}, { 'yarn.lock': '# yarn lockfile v1\n' }, 'Yarn 1'],
    ];
    for (const [root, files, tool] of cases)
      assert.deepEqual(await packerOf(root, files), [tool], JSON.stringify([root, files]));
  });

  it('is none for a private package or a mere marker, and vsce for an extension', async () => {
    const files = {
      'a/package.json': { name: 'a', private: true },
      'a/.npmignore': '',
      'b/package.json': { type: 'module' },
      'c/package.json': { name: 'c', engines: { vscode: '*' } },
    };
    assert.deepEqual(await runRows(files), ['vsce c c/.vscodeignore c/package.json']);
  });
});

describe('other runs', () => {
  it('are found by their settings, with no ignore file', async () => {
    const files = {
      'chart/Chart.yaml': '',
      'app/app.yaml': 'runtime: nodejs22',
      'k8s/app.yaml': 'kind: Pod',
      'fn/index.js': '',
      'job/a': '',
      Makefile: 'a:\n\tgcloud builds submit --tag a job',
      'site/vercel.json': '{}',
      ...scripts('gcloud functions deploy a --source=fn'),
    };
    assert.deepEqual(await runRows(files), [
      'Helm chart chart/.helmignore chart/Chart.yaml',
      'gcloud app app/.gcloudignore app/app.yaml',
      'gcloud fn fn/.gcloudignore package.json:3',
      'gcloud job job/.gcloudignore Makefile:2',
      'Vercel site site/.vercelignore site/vercel.json',
    ]);
  });

  it('include a linter in a package that starts it, and none in another subfolder', async () => {
    const lint = { scripts: { lint: 'npx prettier --check .' } };
    const files = { 'package.json': lint, 'a/package.json': lint, 'a/.prettierignore': '', 'b/.prettierignore': '' };
    assert.deepEqual(await runRows(files), [
      'Prettier a a/.prettierignore a/package.json:3',
      'Prettier . .prettierignore package.json:3',
    ]);
  });
});

describe('a file that several runs read', () => {
  const files = {
    'ops/Dockerfile': ALL,
    'ops/Dockerfile.dockerignore': '*.js\n',
    'a.js': '',
    'b.js': '',
    'web/c.js': '',
    Makefile: 'a:\n\tdocker build -f ops/Dockerfile .\n\tdocker build -f ops/Dockerfile web\n',
  };

  it('is counted in the context of the first, or of the chosen one', async () => {
    const counted = async (isChosen?) => {
      const shared = inMemory(files);
      const { root, ignored, notes } = count(
        await openSubject(
          shared,
          await withRun(shared, { project: '/p', file: '/p/ops/Dockerfile.dockerignore' }, isChosen),
        ),
      );
      assert.match(notes.join(), /also read by/);
      return [shown(root), ignored];
    };
    assert.deepEqual(
      [await counted(), await counted(({ folder }) => folder === '/p/web')],
      [
        ['.', 2],
        ['web', 1],
      ],
    );
  });

  it('gives a verdict for each', async () => {
    const [[, ...answers]] = await why(inMemory(files), { project: '/p' }, ['/p/web/c.js']);
    assert.deepEqual(
      answers.map(({ folder, ignored }) => [shown(folder), ignored]),
      [
        ['web', true],
        ['.', false],
      ],
    );
  });
});

describe('why', () => {
  it('names the release of npm that disagrees, only where the project names none', async () => {
    const verdicts = async (declared: object) => {
      const files = {
        'package.json': { name: 'a', files: ['lib', '!.env'], ...declared },
        'lib/.env': '',
        'lib/a': '',
      };
      const answers = await why(inMemory(files), { project: '/p' }, ['/p/lib/.env', '/p/lib/a']);
      return answers.map(([, npm]) => verdictInWords(npm, []));
    };
    assert.deepEqual(await verdicts({}), ['npm ignores it, but npm 12 publishes it', 'npm publishes it']);
    assert.deepEqual(await verdicts({ packageManager: 'npm@11.0.0' }), ['npm ignores it', 'npm publishes it']);
  });

  it('reads no dependency, and still asks a rule file in an ignored folder', async () => {
    const shared = inMemory({ '.gitignore': 'out', 'out/.dockerignore': 'a', 'out/a': '', 'node_modules/x/i.js': '' });
    const [[, docker]] = await why(shared, { project: '/p' }, ['/p/out/a']);
    assert.deepEqual([docker.ignored, docker.guessed, shared.scannerFor('/p').fileCount], [true, true, 3]);
  });
});

describe('a context outside the project', () => {
  it('is said to be unchecked', async () => {
    const files = { ...API, 'compose.yaml': 'services: {a: {build: {context: .., dockerfile: p/api/Dockerfile}}}' };
    assert.deepEqual(await findingRows(files, 'incomplete'), ['api/Dockerfile:1 info']);
  });
});

describe('a manifest that cannot be understood', () => {
  const bomb = [
    'a0: &a0 [x, x]',
    ...Array.from({ length: 60 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`),
    'script: docker',
  ].join('\n');
  const doubling = [
    'A0 = docker',
    ...Array.from({ length: 60 }, (_, n) => `A${n + 1} = $(A${n})$(A${n})$(A${n + 1})`),
    'a:\n\t$(A60) docker',
  ].join('\n');
  const cases: [string, string][] = [
    ['compose.yaml', 'services:\n  a:\n build: [.'],
    ['compose.yaml', `services: {a: {build: .}}\n${']\n'.repeat(300_000)}`],
    ['.gitlab-ci.yml', bomb],
    ['Makefile', doubling],
    ['.devcontainer/devcontainer.json', '{"dockerfile": '],
    ['package.json', '{"scripts": {"a": "docker build ${"}, "files": 3, "exports": [[]], "bin": [1], "name": {}}'],
    ['package.json', 'null'],
    ['package.json', '{'],
    ['Chart.yaml', 'dependencies: [1, {name: [a]}, {{ x }}]'],
    ['api/Dockerfile', '\x01\xff'],
    ['api/Dockerfile', 'FROM a\nCOPY $SOURCE ${A%.*} /\nCOPY [\nCOPY\nARG\nENV\nRUN --mount'],
  ];
  for (const [file, text] of cases) {
    it(`${file}: ${JSON.stringify(text.slice(0, 40))} gives a guess or a note`, async () => {
      const files = { ...API, 'api/.dockerignore': 'a.js\n', [file]: text };
      assert.deepEqual(
        (await checkedProject('/p', inMemory(files))).filter(({ severity }) => severity !== 'info'),
        [],
      );
      assert.ok((await runRows(files)).includes('Docker api api/.dockerignore api/Dockerfile ?'));
    });
  }

  it('never makes a check fail, however it is cut or shuffled', async () => {
    const sound = {
      'api/Dockerfile':
        'ARG A=1\nFROM a AS b\nENV S="x y"\nCOPY --exclude=*.md ["$S", "[a]*", "/"]\nRUN --mount=source=a <<E\nnpm ci\nE\nCOPY --from=b a \\\n b\n',
      'compose.yaml': 'x: &x {args: [A=${B:-1}]}\nservices:\n  a:\n    build: {<<: *x, context: api, target: b}\n',
      Makefile: 'A = $(shell pwd)\na:\n\tcd api && (docker build -f "Dockerfile" $(A)) || podman build `x`\n',
      ...workflow(
        '      - run: docker build ${{ matrix.a }} && npm ci\n',
        '    strategy: {matrix: {a: [api], include: [{a: b}]}}\n',
      ),
    };
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const spoilt = (text: string) =>
        text.replace(/[^]/g, (char) => (random.chance(4) ? random.pick([...'$\\{}[]()*"\n ', '', '..']) : char));
      const files = Object.fromEntries(Object.entries(sound).map(([name, text]) => [name, spoilt(text)]));
      const problems = await checkedProject('/p', inMemory({ ...files, 'api/.env': '', '.gitignore': '.env\n*lock*' }));
      assert.deepEqual(
        problems.filter(({ severity }) => severity === 'error'),
        [],
        `seed ${seed}`,
      );
    }
  });
});

describe('the order of runs', () => {
  it('has the AI assistants by name, before the runs that are assumed from an ignore file alone', async () => {
    const files = { 'CLAUDE.md': '', '.cursorrules': '', '.aider.conf.yml': '', '.aiignore': 'a', '.rgignore': 'a' };
    const listed = await runsIn(inMemory({ ...files, 'web/.claude/settings.json': '{}' }), { project: '/p' });
    assert.deepEqual(
      listed.map(({ run }) => titleOf(run)),
      ['Git', 'Aider', 'Claude Code', 'Cursor', 'Claude Code (web)', 'JetBrains AI', 'ripgrep'],
    );
  });
});

describe('a Docker ignore file in a subfolder, counted without a run', () => {
  const notesOn = async (name: string) => {
    const request = { file: `/p/api/${name}`, format: 'docker', project: '/p' };
    return count(await openSubject(inMemory({ [`api/${name}`]: 'a\n' }), request)).notes;
  };

  it('has a note on its context only if it is named after a Dockerfile', async () => {
    assert.deepEqual(await notesOn('web.dockerignore'), [
      "The counts assume that this file's folder is the build context.",
    ]);
    assert.deepEqual(await notesOn('rules.txt'), []);
  });
});

describe('the installed dependencies of an extension', () => {
  it('are followed without keeping each parsed package.json', async () => {
    const space = inMemory({
      '.vscodeignore': '*.md\n',
      'package.json': { dependencies: { a: '1' } },
      'node_modules/a/package.json': { dependencies: { b: '1' } },
      'node_modules/b/package.json': {},
      'node_modules/c/package.json': {},
    });
    const [kept, parse] = [new Set<string>(), space.parsings.of.bind(space.parsings)];
    space.parsings.of = (path, ...rest) => {
      kept.add(shown(path));
      return parse(path, ...rest);
    };
    const subject = await openSubject(space, { file: '/p/.vscodeignore', project: '/p' }, 'final');
    const isIgnored = (name: string) => judgeOf(subject)(`/p/node_modules/${name}/package.json`, false).ignored;
    assert.deepEqual(['a', 'b', 'c'].map(isIgnored), [false, false, true]);
    assert.deepEqual([...kept], ['package.json']);
  });
});

describe('marker files', () => {
  it('must be declared by a tool, so that a search for others cannot silently find nothing', async () => {
    const workspace = inMemory({ 'Chart.yaml': 'name: a', 'unknown.marker': '' });
    const { project: searched } = await runsOfProject(workspace, { project: '/p' });
    assert.deepEqual(searched.filesNamed('Chart.yaml'), ['/p/Chart.yaml']);
    assert.throws(() => searched.filesNamed('unknown.marker'), /among its markers/);
    assert.throws(() => searched.filesNamed(/^unknown\./), /among its markers/);
  });
});
