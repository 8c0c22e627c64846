// Runs every suite that this machine can. Under CI a suite that cannot run is a failure,
// unless it does not apply to this system.
// Usage: npm test [-- SUITE...]
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installCodeServer } from './lib/code-server.mjs';
import { runInExtensionHost, usesDesktop } from './lib/extension-host.mjs';
import * as needs from './lib/needs.mjs';
import { build, packageExtension, root } from './lib/vsix.mjs';
import { winePath, withWindowsNode } from './lib/wine.mjs';

const results = join(root, 'out', 'results.json');
const testsIn = (folder) =>
  readdirSync(join(root, 'out/test', folder))
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `out/test/${folder}/${name}`);

/** A run that dies before it reports, or runs nothing, counts as one failure. */
function takeResults() {
  const stats = existsSync(results) ? JSON.parse(readFileSync(results, 'utf8')) : {};
  const { passes = 0, pending = 0, failures } = stats;
  rmSync(results, { force: true });
  return { passed: passes, skipped: pending, failed: failures || (passes ? 0 : 1) };
}

function sum(runs) {
  const total = (field) => runs.reduce((count, run) => count + run[field], 0);
  return { passed: total('passed'), skipped: total('skipped'), failed: total('failed') };
}

function nativeNode(args) {
  spawnSync(process.execPath, args, {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, IGNORELENS_RESULTS: results },
  });
}

function mocha(files, node = nativeNode) {
  const flags = ['--timeout', '600000', '--exit', '--reporter', './scripts/lib/reporter.cjs'];
  if (process.env.IGNORELENS_ONLY) flags.push('--fgrep', process.env.IGNORELENS_ONLY);
  node(['--enable-source-maps', 'node_modules/mocha/bin/mocha.js', ...flags, ...files]);
  return takeResults();
}

/** On Windows itself, the core suite has covered the core tests. */
function onWindows() {
  if (process.platform === 'win32') return mocha(testsIn('windows'));
  return withWindowsNode((run) => {
    const node = (args) => run(args, { IGNORELENS_RESULTS: winePath(results) });
    return sum(['core', 'windows'].map((folder) => mocha(testsIn(folder), node)));
  });
}

async function inHost() {
  // The temporary folder lies behind a link on macOS, and may have a short name on Windows.
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'ignorelens-host-')));
  const log = join(root, 'out', 'host.log');
  rmSync(log, { force: true });
  // The editor then names every file by another path than the disk does. A junction needs no privilege on Windows.
  mkdirSync(join(folder, 'real'));
  symlinkSync(join(folder, 'real'), join(folder, 'project'), 'junction');
  // A window that has only a folder open restarts its extension host when a test adds another.
  const workspace = join(folder, 'host.code-workspace');
  writeFileSync(workspace, JSON.stringify({ folders: [{ path: 'project' }] }));
  const env = {
    IGNORELENS_ROOT: root,
    IGNORELENS_RESULTS: results,
    IGNORELENS_LOG: log,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: join(folder, 'gitconfig'),
    XDG_CONFIG_HOME: folder,
  };
  await runInExtensionHost(join(root, 'out/test/host/run.entry.js'), workspace, env).catch((error) =>
    console.error(error.message),
  );
  if (existsSync(log)) console.log(readFileSync(log, 'utf8'));
  rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  return takeResults();
}

async function inBrowser() {
  await installCodeServer();
  await packageExtension();
  return mocha(testsIn('browser'));
}

const { git } = needs;
const toolTests = (pattern) => () => mocha(testsIn('tools').filter((file) => pattern.test(file)));

/** A suite with `systems` applies only to those. */
const SUITES = {
  core: { missing: [], run: () => mocha(testsIn('core')) },
  tools: {
    missing: git,
    run: () => mocha(testsIn('tools').filter((file) => !/docker|buildah|mercurial|hatch|cargo/.test(file))),
  },
  install: { missing: git, run: () => mocha(['out/test/install/npm.test.js']) },
  hook: {
    systems: ['linux', 'darwin'],
    missing: [...git, ...needs.preCommit],
    run: () => mocha(['out/test/install/pre-commit.test.js']),
  },
  docker: { systems: ['linux'], missing: needs.dockerMatcher, run: toolTests(/docker/) },
  buildah: { systems: ['linux'], missing: [...git, ...needs.buildah], run: toolTests(/buildah/) },
  mercurial: { missing: needs.mercurial, run: toolTests(/mercurial/) },
  hatch: { systems: ['linux'], missing: [...git, ...needs.hatchling], run: toolTests(/hatch/) },
  cargo: { missing: [...git, ...needs.cargo], run: toolTests(/cargo/) },
  windows: { systems: ['linux', 'win32'], missing: process.platform === 'win32' ? [] : needs.wine, run: onWindows },
  host: { missing: usesDesktop() ? git : [...git, ...needs.browser], run: inHost },
  browser: { systems: ['linux', 'darwin'], missing: [...git, ...needs.browser], run: inBrowser },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = wanted.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". The suites are ${Object.keys(SUITES).join(', ')}.`);

build('--tests');
rmSync(results, { force: true });
const runs = [];
const lacking = [];
for (const name of wanted) {
  const { systems, missing, run } = SUITES[name];
  if (systems && !systems.includes(process.platform)) {
    console.log(`\nThe ${name} suite does not apply to this system.`);
    continue;
  }
  if (missing.length) {
    lacking.push(`The ${name} suite cannot run here. To run it: ${missing.join(' && ')}`);
    continue;
  }
  console.log(`\nSuite: ${name}`);
  runs.push(await run());
}

const total = sum(runs);
for (const line of lacking) console.log(line);
if (process.env.CI) total.failed += lacking.length;
if (total.skipped) console.log(`Skipped tests: ${total.skipped}`);
console.log(`\n${total.passed} passed, ${total.failed} failed`);
process.exit(total.failed ? 1 : 0);
