import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

// With no separator at its end, as on Windows that would escape a closing quote.
export const root = resolve(fileURLToPath(new URL('../..', import.meta.url)));
const { name, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
export const vsixPath = join(root, `${name}-${version}.vsix`);

export function build(...flags) {
  execFileSync(process.execPath, ['esbuild.mjs', ...flags], { cwd: root, stdio: 'inherit' });
}

/** vsce takes its other options, such as the extension's own page, from package.json. */
export async function packBuilt(packagePath) {
  const { createVSIX } = createRequire(import.meta.url)('@vscode/vsce');
  await createVSIX({ cwd: root, packagePath });
  return packagePath;
}

export function packageExtension() {
  build();
  return packBuilt(vsixPath);
}
