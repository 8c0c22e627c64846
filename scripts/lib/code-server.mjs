// A real VS Code from npm: code-server holds the same workbench and extension host as the desktop build.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { cacheFolder, installOnce } from './cache.mjs';
import { nodeBinary } from './node-binary.mjs';
import { npm, npmDownload } from './npm.mjs';
import { userData } from './profile.mjs';

const VERSION = '4.139.1';
const NODE_RELEASE = 24;
export const installation = join(cacheFolder, `code-server-${VERSION}`);
const codeServer = join(installation, 'node_modules', 'code-server');
const vscode = join(codeServer, 'lib', 'vscode');
const entry = join(codeServer, 'out', 'node', 'entry.js');
const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };

export const canRunCodeServer = process.platform !== 'win32';

/** An installation may hold a Node of its own, for which its addon was built. */
async function findNode() {
  const own = [process.arch, 'x64'].map((arch) =>
    join(installation, 'node_modules', `node-${process.platform}-${arch}`, 'bin', 'node'),
  );
  return own.find(existsSync) ?? nodeBinary(NODE_RELEASE);
}

export async function installCodeServer() {
  await installOnce(installation, `VS Code (code-server ${VERSION}, about 800 MB)`, async () => {
    writeFileSync(join(installation, 'package.json'), '{ "private": true }\n');
    await npmDownload(['install', '--ignore-scripts', '--force', `code-server@${VERSION}`], { cwd: installation });
    await npmDownload(['install', '--omit=dev', '--ignore-scripts'], { cwd: vscode });
    // Only log files need this addon, so a machine without a compiler can do without.
    const bin = dirname(await findNode());
    const build = { ...process.env, PATH: bin + delimiter + process.env.PATH, npm_config_nodedir: dirname(bin) };
    npm(['rebuild', '@vscode/spdlog', '--loglevel=error'], { cwd: vscode, env: build });
  });
}

function profileFlags(profile) {
  const folders = ['--user-data-dir', userData(profile), '--extensions-dir', join(profile, 'extensions')];
  return [...folders, '--config', join(profile, 'config.yaml')];
}

export async function installExtension(profile, vsix) {
  execFileSync(await findNode(), [entry, ...profileFlags(profile), '--install-extension', vsix], {
    env,
    stdio: 'pipe',
  });
}

async function listen(args, extraEnv) {
  const node = await findNode();
  const child = spawn(node, args, { env: { ...env, ...extraEnv }, stdio: ['ignore', 'pipe', 'pipe'], detached: true });
  const stop = () => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  process.on('exit', stop);
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (chunk) => {
      output = (output + chunk).slice(-4000);
      const port = /(?:listening on http:\/\/|bound to )127\.0\.0\.1:(\d+)/.exec(output)?.[1];
      if (port) resolve({ host: `127.0.0.1:${port}`, pid: child.pid, stop });
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('exit', () => reject(new Error(`VS Code did not start:\n${output}`)));
  });
}

/** Serves VS Code on a free loopback port. With a token, the page asks for it as its password. */
export function startCodeServer(profile, { token, flags = [], env: extraEnv = {} } = {}) {
  const access = ['--bind-addr', '127.0.0.1:0', '--auth', token ? 'password' : 'none'];
  const quiet = ['--disable-telemetry', '--disable-update-check', '--disable-getting-started-override'];
  const password = token ? { PASSWORD: token } : {};
  return listen([entry, ...profileFlags(profile), ...access, ...quiet, ...flags], { ...extraEnv, ...password });
}

/** Serves VS Code with the driver through which a page runs a suite in the extension host. */
export function startTestServer(profile, extraEnv) {
  const access = ['--host', '127.0.0.1', '--port', '0', '--without-connection-token'];
  const flags = ['--enable-smoke-test-driver', '--disable-workspace-trust', '--server-data-dir', profile];
  return listen([join(vscode, 'out', 'server-main.js'), ...access, ...flags], extraEnv);
}

/** Without the server's name in it, the editor takes a file for one outside the workspace. */
export const openFile = (host, path) => ['openFile', `vscode-remote://${host}${path}`];

export function workbenchUrl(host, place, payload) {
  const kind = place.endsWith('.code-workspace') ? 'workspace' : 'folder';
  return `http://${host}/?${new URLSearchParams({ [kind]: place, payload: JSON.stringify(payload) })}`;
}
