// Runs every suite that this machine can. Under CI a suite that cannot run is a failure.
// Usage: npm test [-- SUITE...]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { canRunCodeServer, installCodeServer } from './lib/code-server.mjs';
import { runInExtensionHost, usesDesktop } from './lib/extension-host.mjs';
import { findBrowser, findProgram } from './lib/programs.mjs';
import { build, packageExtension, root } from './lib/vsix.mjs';

const results = join(root, 'out', 'results.json');
const testsIn = (folder) =>
  readdirSync(join(root, 'out/test', folder))
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `out/test/${folder}/${name}`);
const need = (present, install) => (present ? [] : [install]);
const git = need(findProgram('git'), 'apt-get install git');
const browser = [...need(findBrowser(), 'apt-get install chromium'), ...need(canRunCodeServer, 'wsl --install')];
const dockerMatcher =
  findProgram('go') &&
  ['moby/patternmatcher', 'docker/docker'].every((path) => existsSync(`/usr/share/gocode/src/github.com/${path}`));

/** A run that dies before it reports, or runs nothing, counts as one failure. */
function takeResults() {
  const { passes = 0, failures, firstError } = existsSync(results) ? JSON.parse(readFileSync(results, 'utf8')) : {};
  rmSync(results, { force: true });
  return { passed: passes, failed: failures || (passes ? 0 : 1), firstError };
}

function sum(runs) {
  return runs.reduce((a, b) => ({ passed: a.passed + b.passed, failed: a.failed + b.failed }), {
    passed: 0,
    failed: 0,
  });
}

function mocha(files) {
  const args = [
    'node_modules/mocha/bin/mocha.js',
    '--timeout',
    '600000',
    '--exit',
    '--reporter',
    './scripts/lib/reporter.cjs',
    ...files,
  ];
  spawnSync(process.execPath, ['--enable-source-maps', ...args], {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, IGNORELENS_RESULTS: results },
  });
  return takeResults();
}

async function inHost() {
  const folder = mkdtempSync(join(tmpdir(), 'ignorelens-host-'));
  const log = join(root, 'out', 'host.log');
  rmSync(log, { force: true });
  mkdirSync(join(folder, 'project'));
  const env = {
    IGNORELENS_ROOT: root,
    IGNORELENS_RESULTS: results,
    IGNORELENS_LOG: log,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: join(folder, 'gitconfig'),
    XDG_CONFIG_HOME: folder,
  };
  await runInExtensionHost(join(root, 'out/test/host/run.entry.js'), join(folder, 'project'), env).catch((error) =>
    console.error(error.message),
  );
  if (existsSync(log)) console.log(readFileSync(log, 'utf8'));
  rmSync(folder, { recursive: true, force: true });
  return takeResults();
}

/** VS Code now and then loses a click or a key. Later failures may follow from the first, so only that counts. */
function withSecondChance(file) {
  const first = mocha([file]);
  if (first.firstError !== 'TimeoutError') return first;
  console.log(`A gesture in ${file} timed out. The file runs once more, in a new VS Code.`);
  return mocha([file]);
}

async function inBrowser() {
  await installCodeServer();
  await packageExtension();
  return sum(testsIn('browser').map(withSecondChance));
}

const SUITES = {
  core: { missing: [], run: () => mocha(testsIn('core')) },
  tools: {
    missing: git,
    run: () => mocha(testsIn('tools').filter((file) => !/docker|buildah|mercurial|hatch|cargo/.test(file))),
  },
  docker: {
    missing: need(
      dockerMatcher,
      'apt-get install golang-go golang-github-moby-patternmatcher-dev golang-github-docker-docker-dev',
    ),
    run: () => mocha(testsIn('tools').filter((file) => file.includes('docker'))),
  },
  buildah: {
    missing: [...git, ...need(findProgram('buildah'), 'apt-get install buildah')],
    run: () => mocha(['out/test/tools/buildah.test.js']),
  },
  mercurial: {
    missing: need(findProgram('hg'), 'apt-get install mercurial'),
    run: () => mocha(['out/test/tools/mercurial.test.js']),
  },
  hatch: {
    missing: [
      ...git,
      ...need(existsSync('/usr/lib/python3/dist-packages/hatchling'), 'apt-get install python3-hatchling'),
    ],
    run: () => mocha(['out/test/tools/hatch.test.js']),
  },
  cargo: {
    missing: [...git, ...need(findProgram('cargo'), 'apt-get install cargo-web')],
    run: () => mocha(['out/test/tools/cargo.test.js']),
  },
  host: { missing: usesDesktop() ? git : [...git, ...browser], run: inHost },
  browser: { missing: [...git, ...browser], run: inBrowser },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = wanted.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". The suites are ${Object.keys(SUITES).join(', ')}.`);

build('--tests');
rmSync(results, { force: true });
const runs = [];
const skipped = [];
for (const name of wanted) {
  const { missing, run } = SUITES[name];
  if (missing.length) {
    skipped.push(`The ${name} suite cannot run here. To run it: ${missing.join(' && ')}`);
    continue;
  }
  console.log(`\nSuite: ${name}`);
  runs.push(await run());
}

const total = sum(runs);
for (const line of skipped) console.log(line);
if (process.env.CI) total.failed += skipped.length;
console.log(`\n${total.passed} passed, ${total.failed} failed`);
process.exit(total.failed ? 1 : 0);
