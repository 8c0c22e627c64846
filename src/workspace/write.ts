import { randomUUID } from 'node:crypto';
import { chmod, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { Refusal } from '../engine/limits';
import { encode } from '../text/bytes';
import { basename, dirname, fromNative, join } from '../text/paths';
import { nativePath } from './disk';
import { reasonOf } from './file-system';

const WRITE_BITS = 0o222;

/** Replaces a file in one step, so that it is never seen half written. A link is written through, and the mode is kept. */
export async function writeAtomically(path: string, text: string): Promise<void> {
  const target = await realpath(nativePath(path)).then(
    (real) => fromNative(real),
    () => path,
  );
  const mode = (await stat(nativePath(target)).catch(() => undefined))?.mode;
  // A rename would replace a read-only file without complaint.
  if (mode !== undefined && !(mode & WRITE_BITS))
    throw new Refusal(`${basename(path)} is read-only. Nothing was changed.`);
  const scratch = nativePath(join(dirname(target), `.ignorelens-${randomUUID()}.tmp`));
  try {
    await mkdir(nativePath(dirname(target)), { recursive: true });
    const handle = await open(scratch, 'wx');
    try {
      await handle.writeFile(encode(text));
      await handle.sync();
    } finally {
      await handle.close();
    }
    if (mode !== undefined) await chmod(scratch, mode);
    await rename(scratch, nativePath(target));
  } catch (error) {
    await rm(scratch, { force: true }).catch(() => undefined);
    throw new Refusal(`${basename(path)} cannot be written: ${reasonOf(error)}. Nothing was changed.`);
  }
}
