import { join } from 'node:path';
import { cacheFolder, installOnce } from './cache.mjs';
import { condaCreate } from './conda.mjs';
import { findProgram } from './programs.mjs';

/** conda-forge's release goes first, because Debian's is years older and installs a hook in another way. */
export async function preCommitProgram() {
  if (!findProgram('micromamba')) return findProgram('pre-commit');
  const folder = join(cacheFolder, 'pre-commit');
  await installOnce(folder, 'pre-commit', () => condaCreate(join(folder, 'conda'), 'pre-commit'));
  return join(folder, 'conda/bin/pre-commit');
}
