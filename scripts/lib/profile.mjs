// A folder with VS Code's settings and extensions, laid out alike for the desktop and for code-server.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const userData = (profile) => join(profile, 'data');

export function makeProfile() {
  // VS Code puts a socket in it. macOS allows 103 bytes for that path, and its own temporary folder takes half of them.
  return mkdtempSync(join(process.platform === 'darwin' ? '/tmp' : tmpdir(), 'ignorelens-profile-'));
}

export function writeSettings(profile, settings) {
  const quiet = {
    'chat.disableAIFeatures': true,
    'workbench.startupEditor': 'none',
    'workbench.tips.enabled': false,
    'workbench.secondarySideBar.defaultVisibility': 'hidden',
  };
  // The desktop reads only the user's file. A server reads a few settings, such as git.path, only from the machine's.
  for (const scope of ['User', 'Machine']) {
    mkdirSync(join(userData(profile), scope), { recursive: true });
    writeFileSync(join(userData(profile), scope, 'settings.json'), JSON.stringify({ ...quiet, ...settings }));
  }
}
