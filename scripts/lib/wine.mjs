// Runs Windows' own Node under Wine, in a prefix that nothing else uses.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cacheFolder, installOnce } from './cache.mjs';
import { nodeBinary } from './node-binary.mjs';
import { retry } from './retry.mjs';
import { root } from './vsix.mjs';

const NODE_RELEASE = 20;
const LONGEST_RUN_MS = 20 * 60_000;
const prefix = join(cacheFolder, 'wine');
const env = {
  ...process.env,
  WINEPREFIX: prefix,
  WINEARCH: 'win64',
  WINEDEBUG: '-all',
  // Wine would offer to download its .NET and its browser, and would add to the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  // The locale decides how names on disk are read.
  LC_ALL: 'C.UTF-8',
};

/** Wine shows the whole disk as drive Z. */
export const winePath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/** Node under Wine cannot write to a Unix pipe, so the output goes through a file. */
function wine(args, extraEnv) {
  const log = join(root, 'out', 'wine.log');
  const file = openSync(log, 'w');
  const options = { cwd: root, env: { ...env, ...extraEnv }, stdio: ['ignore', file, file], timeout: LONGEST_RUN_MS };
  const { status, error } = spawnSync('wine', args, options);
  closeSync(file);
  return { status, output: readFileSync(log, 'utf8') + (error?.message ?? '') };
}

async function makePrefix() {
  // Node refuses to start on the release of Windows that Wine claims by default.
  for (const command of ['wineboot -i', 'winecfg -v win10']) {
    // On a busy machine, a new prefix may fail its first command without a word.
    await retry(`wine ${command}`, () => {
      const { status, output } = wine(command.split(' '));
      if (status !== 0) console.error(output);
      return status === 0;
    });
  }
  // The settings reach the disk when the server ends.
  spawnSync('wineserver', ['-w'], { env, timeout: 60_000 });
}

/** Windows shares drive C as \\localhost\c$, which the tests of typed paths use. */
function shareDrive() {
  const share = join(prefix, 'dosdevices', 'unc', 'localhost', 'c$');
  mkdirSync(dirname(share), { recursive: true });
  if (!existsSync(share)) symlinkSync(join(prefix, 'drive_c'), share);
}

/** `use` gets a function that runs Node with arguments and variables, and prints its output. */
export async function withWindowsNode(use) {
  const node = await nodeBinary(NODE_RELEASE, 'win32');
  try {
    await installOnce(prefix, 'a Wine prefix', makePrefix);
    shareDrive();
    return await use((args, extraEnv) => console.log(wine([node, ...args], extraEnv).output));
  } finally {
    spawnSync('wineserver', ['-k'], { env });
  }
}
