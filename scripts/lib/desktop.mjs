// Desktop VS Code, which @vscode/test-electron downloads.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { findProgram } from './programs.mjs';
import { userData } from './profile.mjs';
import { root } from './vsix.mjs';

const testElectron = () => createRequire(import.meta.url)('@vscode/test-electron');
const cachePath = join(root, '.vscode-test');

/** The user's own `code` command, which macOS does not put on PATH by itself. */
export function findCode() {
  return (
    findProgram('code') ?? ['/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code'].find(existsSync)
  );
}

export async function downloadCode() {
  const { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath } = testElectron();
  return resolveCliPathFromVSCodeExecutablePath(await downloadAndUnzipVSCode({ cachePath }));
}

/** `program` takes the place of the download. */
export async function runOnDesktop(module, folder, profile, env, program) {
  await testElectron().runTests({
    cachePath,
    vscodeExecutablePath: program,
    extensionDevelopmentPath: root,
    extensionTestsPath: module,
    launchArgs: [folder, `--user-data-dir=${userData(profile)}`, `--extensions-dir=${join(profile, 'extensions')}`],
    // A task in VS Code may inherit this variable, which would make Electron start as plain Node.
    extensionTestsEnv: { ...env, ELECTRON_RUN_AS_NODE: undefined },
  });
}
