// Runs a module's `run` inside a real extension host, with this checkout as the extension under development.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser } from './browser.mjs';
import { installCodeServer, startTestServer, workbenchUrl } from './code-server.mjs';
import { root } from './vsix.mjs';

const LONGEST_RUN_MS = 20 * 60_000;

async function onDesktop(module, folder, profile, env) {
  const { runTests } = createRequire(import.meta.url)('@vscode/test-electron');
  const launchArgs = [folder, '--disable-workspace-trust', '--user-data-dir', profile];
  await runTests({ extensionDevelopmentPath: root, extensionTestsPath: module, launchArgs, extensionTestsEnv: env });
}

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

/** Desktop VS Code is used where there is a screen, as it has to be downloaded. */
export function usesDesktop() {
  const wanted = process.env.IGNORELENS_EDITOR;
  return wanted ? wanted === 'desktop' : !process.env.CI && (process.platform !== 'linux' || !!process.env.DISPLAY);
}

export async function runInExtensionHost(module, folder, env) {
  const profile = mkdtempSync(join(tmpdir(), 'ignorelens-profile-'));
  mkdirSync(join(profile, 'data', 'Machine'), { recursive: true });
  // In a browser VS Code saves by itself after a second, which would race the tests of unsaved edits.
  const settings = { 'chat.disableAIFeatures': true, 'files.autoSave': 'off' };
  writeFileSync(join(profile, 'data', 'Machine', 'settings.json'), JSON.stringify(settings));
  try {
    await (usesDesktop() ? onDesktop : inBrowser)(module, folder, profile, env);
  } finally {
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
