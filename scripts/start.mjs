// Builds the extension and opens a sample project with it.
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  canRunCodeServer,
  installCodeServer,
  installExtension,
  openFile,
  startCodeServer,
  workbenchUrl,
} from './lib/code-server.mjs';
import { downloadCode, findCode } from './lib/desktop.mjs';
import { writeSettings } from './lib/profile.mjs';
import { makeSample } from './lib/sample.mjs';
import { build, packageExtension, root } from './lib/vsix.mjs';

build();
const scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'ignorelens-')));
const sample = makeSample(join(scratch, 'sample'));
const gitignore = join(sample, '.gitignore');
console.log(`\nSample project: ${sample}\n`);
spawnSync(process.execPath, [join(root, 'dist', 'cli.js'), 'count'], { cwd: sample, stdio: 'inherit' });

const code = findCode() ?? (canRunCodeServer ? undefined : await downloadCode());
if (code) {
  const shell = process.platform === 'win32'; // `code` is a batch file there.
  const words = [code, '--new-window', `--extensionDevelopmentPath=${root}`, sample, gitignore];
  const [program, ...args] = words.map((word) => (shell ? `"${word}"` : word));
  spawn(program, args, { stdio: 'inherit', shell });
} else {
  await installCodeServer();
  const profile = join(scratch, 'profile');
  writeSettings(profile, { 'workbench.colorTheme': 'Default Dark Modern' });
  await installExtension(profile, await packageExtension());
  const token = randomBytes(16).toString('hex');
  const { host } = await startCodeServer(profile, { token, flags: ['--disable-workspace-trust'] });
  console.log(`\nOpen      ${workbenchUrl(host, sample, [openFile(host, gitignore)])}`);
  console.log(`Password  ${token}\n\nPress Ctrl+C to stop.`);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
}
