import { spawnSync } from 'node:child_process';
import { retry } from './retry.mjs';

/** Runs npm and tells whether it succeeded. Its output goes to stderr, to leave stdout to the caller. */
export function npm(args, options = {}) {
  const shell = process.platform === 'win32'; // npm is a batch file there.
  return spawnSync('npm', args, { stdio: ['ignore', 2, 2], shell, ...options }).status === 0;
}

/** npm gives up when a connection drops in mid-response, so downloads are tried again, keeping what has arrived. */
export function npmDownload(args, options) {
  return retry(`npm ${args.join(' ')}`, (attempt) => {
    // A cached index may be older than the lock file, so every second attempt asks the registry.
    const cache = attempt % 2 ? ['--prefer-offline'] : [];
    return npm([...args, ...cache, '--no-audit', '--no-fund', '--loglevel=error'], options);
  });
}
