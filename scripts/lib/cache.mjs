import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const cacheFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ignorelens');

/** The folder is marked only at the end, so an install that breaks off is made again. */
export async function installOnce(folder, what, install) {
  const mark = join(folder, 'installed');
  if (existsSync(mark)) return;
  console.error(`Installing ${what} into ${folder}`);
  mkdirSync(folder, { recursive: true });
  await install();
  writeFileSync(mark, '');
}
