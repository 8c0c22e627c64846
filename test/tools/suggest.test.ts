// Git, npm and vsce judge what is written. Docker does in its own suite.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path/posix';
import { has, itWith, toHold } from '../support/abilities';
import { listed } from '../support/engine';
import {
  cli,
  commitAll,
  type Files,
  git,
  gitIgnored,
  project,
  read,
  remove,
  repository,
  write,
} from '../support/project';
import { EXTENSION, npmKeeps, PACKAGE, vsceKeeps } from '../support/real-tools';
import { proveTranslation, suggested, written } from '../support/suggested';

const words = (text: string) => text.trim().split(/\s+/).filter(Boolean);
const manifest = (fields: object = {}, name = 'package.json') => ({
  [name]: JSON.stringify({ private: true, ...fields }),
});
const ELF = '\x7fELF';
const linesOf = ({ rules }) => rules.flatMap(({ line, exceptions }) => [line, ...exceptions]);

interface Sample {
  settings: Record<string, string>;
  /** On disk, and to be ignored. */
  made: string;
  /** On disk, and to be committed. */
  source: string;
  /** Not on disk yet. Only those in `later` are to be ignored. */
  later?: string;
  laterSource?: string;
}

// prettier-ignore
const SAMPLES: Record<string, Sample> = {
  'Node with TypeScript': {
    settings: { ...manifest({ scripts: { release: 'node build/release.js' } }), 'tsconfig.json': '{ "compilerOptions": {\n// "outDir": "lib",\n"outDir": "./compiled" } }' },
    made: 'node_modules/a/index.js compiled/a.js coverage/lcov.info tsconfig.tsbuildinfo',
    source: 'src/lib/a.ts src/build/a.ts src/dist/a.ts src/coverage/a.ts lib/a.js build/release.js out/a.js package-lock.json',
    later: 'packages/a/node_modules/a.js', laterSource: 'src/compiled/a.ts' },
  'a fresh Vite app with its own output folder': {
    settings: { ...manifest({ scripts: { build: 'vite build' } }), 'vite.config.ts': "export default defineConfig(() => ({ root: 'web', build: { outDir: '../site' } }))" },
    made: '', source: 'web/index.html .env.example', later: 'node_modules/a.js site/index.html .env', laterSource: 'dist/a.js' },
  'webpack that writes among source': {
    settings: { ...manifest(), 'webpack.config.js': "module.exports = { output: { path: path.resolve(__dirname, 'public') } }" },
    made: '', source: 'public/index.html public/bundle.js' },
  'TypeScript compiled in place': {
    settings: { ...manifest(), 'tsconfig.json': '{"compilerOptions":{"outDir":"lib"}}', 'tsconfig.b.json': '{"compilerOptions":{"outDir":"."}}' },
    made: '', source: 'lib/a.ts lib/a.js index.ts' },
  'output named by scripts': {
    settings: manifest({ scripts: { clean: 'rimraf es cjs package-lock.json', build: 'babel src -d lib && tsc --outDir types' } }),
    made: 'es/a.js cjs/a.js lib/a.js types/a.d.ts', source: 'src/a.js package-lock.json' },
  'Next and Angular in subfolders': {
    settings: { ...manifest({ dependencies: { next: '1' } }, 'web/package.json'), ...manifest({}, 'admin/package.json'), 'admin/angular.json': '{"outputPath":"dist/admin"}' },
    made: 'web/.next/types/a.ts admin/dist/admin/a.js', source: 'web/app/build/page.tsx dist/a.js' },
  Python: {
    settings: { 'pyproject.toml': '[build-system]\nrequires = ["setuptools"]\n' },
    made: 'a/__pycache__/a.pyc py311/pyvenv.cfg py311/lib/a.py build/lib/a/a.py dist/a.whl a.egg-info/PKG-INFO .coverage htmlcov/index.html',
    source: 'a/lib/a.py a/build/a.py env/maze.py lib/a.py poetry.lock .coveragerc', later: '.venv/pyvenv.cfg' },
  'Python whose build folder is source': { settings: { 'setup.py': 'setup()' }, made: '', source: 'build/make.py dist/a.service', laterSource: 'build/b.py' },
  'a Rust workspace': {
    settings: { 'Cargo.toml': '[workspace]\n', 'crates/a/Cargo.toml': '' },
    made: 'target/debug/build/a/out.rs', source: 'crates/a/src/target/mod.rs src/bin/a.rs Cargo.lock' },
  'Rust with its own output folder': {
    settings: { 'Cargo.toml': '', '.cargo/config.toml': '[build]\ntarget-dir = "made"\n' }, made: '', source: '', later: 'made/debug/a', laterSource: 'target/a.rs' },
  Go: {
    settings: { 'go.mod': 'module example.invalid/tool/v2\n', 'bin/server': ELF, 'a.test': ELF, 'bin/lint': '#!/bin/sh\n', run: '#!/bin/sh\n' },
    made: 'bin/server a.test coverage.out', source: 'main.go cmd/tool/main.go vendor/a/a.go go.sum', later: 'tool' },
  Maven: {
    settings: { 'pom.xml': '', 'a/pom.xml': '<build>\n<finalName>a</finalName>\n<directory>${project.basedir}/made</directory></build>' },
    made: 'target/classes/A.class target/generated-sources/A.java', source: 'src/main/java/target/A.java .mvn/wrapper/maven-wrapper.jar', later: 'a/made/a.jar' },
  'Gradle and Android': {
    settings: { 'settings.gradle.kts': '', 'app/build.gradle.kts': 'android {}' },
    made: '.gradle/8/a.bin app/build/generated/R.java local.properties',
    source: 'gradle/wrapper/gradle-wrapper.jar app/src/main/kotlin/build/A.kt app/libs/a.jar', later: 'build/reports/a.html' },
  '.NET': {
    settings: { 'a.sln': '', 'src/A/A.csproj': '', 'B/B.fsproj': '' },
    made: 'src/A/bin/Debug/A.dll src/A/obj/project.assets.json src/A/obj/Debug/A.AssemblyInfo.cs B/bin/Release/B.dll .vs/a src/A/A.csproj.user',
    source: 'B/bin/deploy.sh bin/setup src/A/Debug/Log.cs packages/a/a.cs' },
  Rails: {
    settings: { Gemfile: "gem 'rails'\n", '.bundle/config': 'BUNDLE_PATH: "gems"\n' },
    made: '.bundle/config gems/ruby/3/a.rb log/development.log tmp/cache/a config/master.key',
    source: 'config.ru log/.keep tmp/.keep bin/rails vendor/javascript/a.js lib/a.rb Gemfile.lock config/credentials.yml.enc', later: 'log/test.log' },
  PHP: {
    settings: { 'composer.json': '{}', 'b/composer.json': '{"config":{"vendor-dir":"deps"}}' },
    made: 'vendor/autoload.php vendor/a/A.php b/deps/autoload.php', source: 'resources/views/vendor/a.php b/vendor/own.php composer.lock' },
  CMake: {
    settings: { 'CMakeLists.txt': '', 'CMakePresets.json': '{"binaryDir":"${sourceDir}/out/${presetName}"}' },
    made: 'rel/CMakeCache.txt rel/config.h', source: 'build/toolchain.cmake src/a.c tests/data/a.o', later: 'out/debug/a.o' },
  'C with make': { settings: { Makefile: 'OBJ_DIR := objects\n', 'a.out': ELF }, made: 'a.o a.out', source: 'a.c', later: 'objects/a.d' },
  Swift: { settings: { 'Package.swift': '', 'App/Podfile': '' }, made: '.build/debug/a App/Pods/A/A.swift App/A.xcodeproj/xcuserdata/a', source: 'App/A.xcodeproj/project.pbxproj Package.resolved App/Podfile.lock' },
  Flutter: {
    settings: { 'pubspec.yaml': 'dependencies:\n  flutter:\n    sdk: flutter\n' },
    made: '.dart_tool/a.json build/web/main.dart.js', source: 'lib/build/a.dart bin/a.dart pubspec.lock' },
  Terraform: {
    settings: { 'infra/main.tf': '' },
    made: 'infra/.terraform/a infra/terraform.tfstate infra/terraform.tfstate.backup', source: 'infra/.terraform.lock.hcl infra/dev.tfvars' },
  Unity: {
    settings: { 'game/ProjectSettings/ProjectVersion.txt': '' },
    made: 'game/Library/PackageCache/A.cs game/Temp/a game/Assembly-CSharp.csproj game/game.sln',
    source: 'game/Assets/Library/A.cs game/Assets/A.cs.meta game/Assets/a.obj game/Packages/manifest.json', laterSource: 'game/bin/a.sh' },
  'secrets and litter, with no manifest': {
    settings: {},
    made: '.env a/.env.local certs/tls.key a/.DS_Store Thumbs.db .idea/a.xml .a.swp a.txt~ #a# debug.log',
    source: '.env.example certs/ca.pem .vscode/settings.json test/fixtures/a.log test/fixtures/a.key build/a.txt dist/a.js' },
};

describe('the rules suggested for .gitignore', () => {
  for (const [name, { settings, made, source, later = '', laterSource = '' }] of Object.entries(SAMPLES)) {
    it(`fit ${name}`, async () => {
      const folder = repository(words(`${made} ${source}`), settings);
      const { rules } = await written(folder);
      assert.deepEqual(gitIgnored(folder), words(made).sort());
      assert.equal(
        rules.reduce((sum, { files }) => sum + files, 0),
        words(made).length,
      );
      write(folder, words(`${later} ${laterSource}`));
      assert.deepEqual(gitIgnored(folder), words(`${made} ${later}`).sort());
    });
  }

  it('cover no tracked file, even a deleted one, and say why one is missing', async () => {
    const tracked = ['dist/a.js', 'old.log', 'test/a/node_modules/a.js', 'gone/.DS_Store'];
    const folder = commitAll(repository(tracked, manifest()));
    remove(join(folder, 'gone'));
    write(folder, ['dist/b.js', 'dist/.env', 'new.log', 'node_modules/a/a.js', '.DS_Store']);
    const { notes } = await written(folder);
    assert.equal(git(folder, 'ls-files', '-c', '-i', '--exclude-standard'), '');
    assert.deepEqual(gitIgnored(folder), ['.DS_Store', 'dist/.env', 'new.log', 'node_modules/a/a.js']);
    assert.ok(notes.includes('"/dist/" is not suggested, as git tracks "dist/a.js".'), notes.join());
  });

  it('do not take from npm what it publishes', async () => {
    const fields = { ...PACKAGE, private: false, exports: './dist/a.js' };
    const folder = repository(['dist/a.js', 'node_modules/a/a.js'], manifest(fields));
    const { notes } = await written(folder);
    assert.deepEqual(await npmKeeps(folder), ['dist/a.js', 'package.json']);
    assert.match(notes.join(), /"\/dist\/" is not suggested. npm.* would leave out what it needs/);
    write(folder, manifest({ ...fields, files: ['dist'] }));
    assert.deepEqual(linesOf(await suggested(folder)), ['/dist/']);
  });

  it('respect what the file has, its ! lines and its line ends', async () => {
    const before = 'node_modules\r\n*.pyc\r\n.venv\r\n!/dist/\r\n!keep.log';
    const files = ['dist/a.js', 'keep.log', 'a.log', 'requirements.txt'];
    const folder = repository(files, manifest(), { '.gitignore': before });
    await written(folder);
    assert.equal(read(folder, '.gitignore'), `${before}\r\n\r\n# System and editor files\r\n/a.log`);
  });

  it("do not rely on the user's own rules, which teammates lack", async () => {
    const folder = repository(['node_modules/a.js'], manifest(), { '.git/info/exclude': 'node_modules\n' });
    assert.deepEqual(linesOf(await suggested(folder)), ['node_modules/']);
  });

  it('name many packages at once, unless one keeps source under that name', async () => {
    const crates = (parent: string) => ['a', 'b', 'c'].map((name) => `${parent}${name}/Cargo.toml`);
    const folder = repository(crates('x/'), crates('y/'), crates('z-'), ['y/docs/target/a.md']);
    assert.deepEqual(linesOf(await written(folder)).sort(), [
      '/x/*/target/',
      '/y/a/target/',
      '/y/b/target/',
      '/y/c/target/',
      '/z-*/target/',
    ]);
  });

  itWith(toHold(['b*']))('escape odd names, and are relative to a nested file', async () => {
    const folder = repository(['a [1]/b*/Cargo.toml', 'a [1]/b*/target/debug/a', 'a [1]/bb/target/a.rs', 'Cargo.toml']);
    assert.deepEqual(linesOf(await written(folder, 'a [1]/.gitignore')), ['/b\\*/target/']);
    assert.deepEqual(gitIgnored(folder), ['a [1]/b*/target/debug/a']);
  });
});

describe('the rules suggested for a tool that ships files', () => {
  const hiding = (rules: string, ...files: Files[]) => repository(...files, { '.gitignore': rules });

  it('make vsce leave out what git hides', () =>
    proveTranslation('.vscodeignore', 25, { 'package.json': JSON.stringify(EXTENSION) }, (folder) =>
      vsceKeeps(folder),
    ));

  it('make npm leave out what git hides', () =>
    proveTranslation('.npmignore', 25, { 'package.json': JSON.stringify(PACKAGE) }, (folder) => npmKeeps(folder)));

  // The dialects of these are held to their tools by recorded cases.
  for (const file of [
    '.helmignore',
    '.gcloudignore',
    '.containerignore',
    '.terraformignore',
    '.vercelignore',
    '.Rbuildignore',
  ])
    it(`make ${file} leave out what git hides`, () =>
      proveTranslation(file, 8, {}, (folder) => listed(folder, file, 'kept')));

  it('give a new .npmignore all of .gitignore, less the folder of the entry point', async () => {
    const files = ['dist/a.js', 'dist/b.js', 'dist/.env', 'src/dist/a.js', '.env', 'a.js'];
    const folder = hiding(
      '.env\ndist\n*.tmp\n',
      files,
      manifest({ ...PACKAGE, private: false, exports: './dist/a.js' }),
    );
    await written(folder, '.npmignore');
    write(folder, ['later.tmp']);
    assert.deepEqual(await npmKeeps(folder), ['a.js', 'dist/a.js', 'dist/b.js', 'package.json']);
  });

  it('leave an extension its built code and its dependencies', async () => {
    const fields = { ...EXTENSION, main: './out/a.js', activationEvents: ['*'], dependencies: { a: '1' } };
    const files = ['out/a.js', 'out/b.js', 'node_modules/a/a.js', 'src/a.log', '.env'];
    const folder = hiding('node_modules\nout\n*.log\n.env\n', files, manifest(fields));
    assert.doesNotMatch(linesOf(await written(folder, '.vscodeignore')).join(), /node_modules/);
    assert.deepEqual(await vsceKeeps(folder), ['.gitignore', 'out/a.js', 'out/b.js', 'package.json']);
  });

  it("take a template's rules only where they hide something, or a secret", async () => {
    const folder = hiding(
      '*.pid\nlib-cov\n.grunt\nnode_modules/\n*.pem\n*.log\n',
      ['a/b.log', 'Dockerfile'],
      manifest(),
    );
    assert.deepEqual(linesOf(await suggested(folder, '.dockerignore')), [
      '**/.git',
      '**/node_modules',
      '**/*.pem',
      '**/*.log',
    ]);
  });

  it("start a Dockerfile's own file from the one that it replaces, for the build's context", async () => {
    const folder = hiding('*.log\n/dist\n', ['a.log', 'dist/a.js'], {
      'compose.yaml': 'services:\n  a:\n    build: { context: ., dockerfile: ops/Dockerfile }\n',
      'ops/Dockerfile': 'FROM scratch\nCOPY dist /a\n',
      '.dockerignore': '.git\n',
    });
    await written(folder, 'ops/Dockerfile.dockerignore');
    assert.equal(read(folder, 'ops/Dockerfile.dockerignore'), '.git\n\n# What git hides\n**/*.log\n');
  });

  it('start a new .gcloudignore with what gcloud assumes without one', async () => {
    const folder = hiding('*.tmp\n', ['a/b.db'], { 'app.yaml': 'runtime: go122\n', 'a/.gitignore': '*.db\n' });
    await written(folder, '.gcloudignore');
    assert.match(read(folder, '.gcloudignore'), /^\*\.exe$[^]*^a\/\*\*\/\*\.db$/m);
  });

  it('are refused where the tool would not read them', async () => {
    const folder = repository(manifest({ ...PACKAGE, private: false, files: ['a.js'] }));
    await assert.rejects(suggested(folder, '.npmignore'), /would not read \.npmignore/);
  });
});

describe('ignorelens suggest', () => {
  const hasEscape = has(toHold(['a\x1b.key']), 'escapes a control character');
  const [key, shownKey] = hasEscape ? ['a\x1b.key', 'a\\x1b.key'] : ['a.key', 'a.key'];
  const files = { ...manifest(), 'node_modules/a/a.js': 'abc', 'node_modules/a/b.js': 'de', [key]: 'k' };

  it('shows each rule with its count and size, and writes only when told to', () => {
    const folder = repository(files);
    const { status, stdout } = cli(folder, ['suggest']);
    assert.match(stdout, /^node_modules\/ +2 files, 5 B +installed packages$/m);
    assert.ok(stdout.includes(`\n/${shownKey} `), stdout);
    assert.deepEqual([status, existsSync(join(folder, '.gitignore'))], [0, false]);
    assert.match(cli(folder, ['suggest', '--write']).stdout, /^Created \.gitignore with 2 rules\.$/m);
    assert.equal(read(folder, '.gitignore'), `# Node\nnode_modules/\n\n# Secrets\n/${key}\n`);
    assert.equal(cli(folder, ['suggest', '--write']).stdout, 'There are no rules to suggest for .gitignore.\n');
  });

  it('prints JSON, and works outside a repository', () => {
    const { rules, written, exists } = cli(project(files), ['suggest', '--json']).json();
    assert.deepEqual(
      [rules[0].rule, rules[0].files, rules[0].bytes, written, exists],
      ['node_modules/', 2, 5, false, false],
    );
  });

  it('writes nothing if it cannot learn what git tracks', () => {
    const folder = commitAll(repository(files));
    for (const file of ['.gitignore', '.dockerignore']) {
      const { status, stderr } = cli(folder, ['suggest', file, '--write'], { PATH: project() });
      assert.match(stderr, /Git could not be asked.*Nothing was written/);
      assert.deepEqual([status, existsSync(join(folder, file))], [2, false]);
    }
  });
});

describe('the output folder that a JSON file names', () => {
  const TSC = require.resolve('typescript/bin/tsc');
  const folderRules = async (folder: string) => linesOf(await suggested(folder)).filter((line) => line[0] === '/');

  // prettier-ignore
  const TSCONFIGS = {
    'a trailing comment': '{ "compilerOptions": { "outDir": "compiled", // "outDir": "old"\n} }',
    'noEmit in a comment': '{ "compilerOptions": { "outDir": "compiled" /* "noEmit": true */ } }',
    'a block comment of several lines': '{ "compilerOptions": { "strict": true, /*\n"outDir": "old",\n*/ "outDir": "compiled" } }',
    'a comment before the setting': '{ "compilerOptions": {\n/* Output */ "outDir": "compiled" } }',
    'the options of another tool': '{ "ts-node": { "compilerOptions": { "noEmit": true } }, "compilerOptions": { "outDir": "compiled" } }',
    'a setting that is given twice': '{ "compilerOptions": { "outDir": "old", "outDir": "compiled" } }',
    'noEmit in force': '{ "compilerOptions": { "outDir": "compiled", "noEmit": true } }',
  };
  for (const [name, text] of Object.entries(TSCONFIGS)) {
    it(`is the one that tsc writes to, with ${name}`, async () => {
      const folder = repository(['a.ts'], { ...manifest(), 'tsconfig.json': text });
      const shown = execFileSync(process.execPath, [TSC, '--showConfig'], { cwd: folder, encoding: 'utf8' });
      const { outDir, noEmit } = JSON.parse(shown).compilerOptions;
      assert.deepEqual(await folderRules(folder), noEmit ? [] : [`${join('/', outDir)}/`]);
    });
  }

  it("is read from Angular's workspace, without its comments", async () => {
    const options = '{ "outputPath": { "base": "site" } // "outputPath": "old"\n}';
    const angular = `{ "projects": { "a": { "architect": { "build": { "options": ${options} } } } } }`;
    assert.deepEqual(await folderRules(repository([], { ...manifest(), 'angular.json': angular })), ['/site/']);
  });

  it('is read from package.json, with its line', async () => {
    const fields = { jest: { rootDir: 'src', coverageDirectory: '../reports' }, scripts: { a: 'tsc --outDir "made"' } };
    const { rules } = await suggested(repository([], { 'package.json': JSON.stringify(fields, undefined, 2) }));
    assert.deepEqual(
      rules.filter(({ line }) => line[0] === '/').map(({ line, why }) => `${line} ${why}`),
      ['/reports/ test reports, by package.json:4', '/made/ build output, by package.json:7'],
    );
  });
});
