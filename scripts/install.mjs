// Installs the dependencies unless those of the present lock file are there, so that every command works on a fresh clone.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { npmDownload } from './lib/npm.mjs';

// An npm that runs this as `prepare` passes its own flags on, such as the --global of pre-commit.
const HERE = ['--global=false', '--location=project', '--dry-run=false'];

const root = new URL('..', import.meta.url);
const stamp = new URL('node_modules/.ignorelens-lock', root);
const wanted = createHash('sha256')
  .update(readFileSync(new URL('package-lock.json', root)))
  .digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  await npmDownload(['ci', ...HERE, '--include=dev', '--ignore-scripts'], { cwd: fileURLToPath(root) });
  writeFileSync(stamp, wanted);
}
