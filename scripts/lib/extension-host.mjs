// Runs a module's `run` inside a real extension host, with this checkout as the extension under development.
import { rmSync } from 'node:fs';
import { launchBrowser } from './browser.mjs';
import { canRunCodeServer, installCodeServer, startTestServer, workbenchUrl } from './code-server.mjs';
import { runOnDesktop } from './desktop.mjs';
import { makeProfile, writeSettings } from './profile.mjs';
import { root } from './vsix.mjs';

const LONGEST_RUN_MS = 20 * 60_000;

async function inBrowser(module, folder, profile, env) {
  await installCodeServer();
  const server = await startTestServer(profile, env);
  const browser = await launchBrowser();
  let timer;
  try {
    const page = await browser.newPage();
    const exit = new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('The extension host did not finish.')), LONGEST_RUN_MS);
      page.exposeFunction('codeAutomationExit', resolve).catch(reject);
    });
    await page.exposeFunction('codeAutomationLog', () => {});
    const remote = (path) => `vscode-remote://${server.host}${path}`;
    const payload = [
      ['extensionDevelopmentPath', remote(root)],
      ['extensionTestsPath', remote(module)],
      ['skipWelcome', 'true'],
    ];
    await page.goto(workbenchUrl(server.host, folder, payload), { timeout: 120_000 });
    const code = await exit;
    if (code !== 0) throw new Error(`The extension host ended with code ${code}.`);
  } finally {
    clearTimeout(timer);
    await browser.close();
    server.stop();
  }
}

/** Desktop VS Code is used where there is a screen, as it has to be downloaded, and where code-server cannot run. */
export function usesDesktop() {
  const wanted = process.env.IGNORELENS_EDITOR;
  if (wanted) return wanted === 'desktop';
  return !canRunCodeServer || (!process.env.CI && (process.platform !== 'linux' || !!process.env.DISPLAY));
}

export async function runInExtensionHost(module, folder, env) {
  const profile = makeProfile();
  // In a browser VS Code saves by itself after a second, which would race the tests of unsaved edits.
  writeSettings(profile, { 'files.autoSave': 'off' });
  try {
    await (usesDesktop() ? runOnDesktop : inBrowser)(module, folder, profile, env);
  } finally {
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
