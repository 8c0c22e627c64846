import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { retry } from './retry.mjs';

/** Installs a package of conda-forge, and of no other channel, into an environment of its own. */
export function condaCreate(folder, spec, ...flags) {
  return retry(`micromamba create ${spec}`, () => {
    // micromamba refuses a folder that a broken install has left.
    rmSync(folder, { recursive: true, force: true });
    const args = ['create', '-q', '-y', '-p', folder, '--override-channels', '-c', 'conda-forge', ...flags, spec];
    return spawnSync('micromamba', args, { stdio: ['ignore', 2, 2] }).status === 0;
  });
}
