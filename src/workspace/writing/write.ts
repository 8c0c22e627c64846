// Writes and removes files so that a failure leaves the old content whole.
// `node:fs/promises` is reached through `node:fs`, so that it is loaded only on first use. Most commands write nothing.
import { setTimeout as sleep } from 'node:timers/promises';
import { promises as files, type Stats } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { Refusal } from '../../core/engine/limits';
import { encode } from '../../core/text/bytes';
import { orNothingNow } from '../../core/text/calls';
import { basename, dirname, join } from '../../core/text/paths';
import { localDisk, nativePath } from '../disk/disk';
import { errorCode, reasonOf } from '../disk/file-system';

const WRITE_BITS = 0o222;

const WHILE_HELD = ['EPERM', 'EACCES', 'EBUSY'];
/** Five seconds in all. */
const PAUSES_MS = [10, 20, 40, 80, 150, 300, 600, 1200, 2600];

/**
 * Retries a file operation. On Windows a file cannot be replaced or removed while a virus scanner or an indexer has it
 * open, which is usually brief.
 */
export async function onceReleased<T>(
  attempt: () => Promise<T>,
  pauses: readonly number[] = process.platform === 'win32' ? PAUSES_MS : [],
): Promise<T> {
  for (const pause of pauses) {
    try {
      return await attempt();
    } catch (error) {
      if (!WHILE_HELD.includes(errorCode(error) ?? '')) throw error;
      await sleep(pause);
    }
  }
  return attempt();
}

/** The file that a write to this path reaches. It need not exist. */
export function targetOf(path: string): string {
  const real = (each: string): string | undefined => orNothingNow(() => localDisk.realPath(each));
  return real(path) ?? join(real(dirname(path)) ?? dirname(path), basename(path));
}

/** Gives a file new text, and keeps its mode, its owner and its links. A symbolic link is written through. */
export async function writeText(path: string, text: string): Promise<void> {
  const target = targetOf(path);
  const old = await files.stat(nativePath(target)).catch(() => undefined);
  // A rename would replace a read-only file without complaint.
  if (old && !(old.mode & WRITE_BITS)) throw new Refusal(`${basename(path)} is read-only. Nothing was changed.`);
  try {
    const hasOtherNames = !!old && old.nlink > 1;
    if (hasOtherNames || !(await replace(target, encode(text), old))) await overwrite(target, encode(text));
  } catch (error) {
    throw new Refusal(`${basename(path)} cannot be written: ${reasonOf(error)}. Nothing was changed.`);
  }
}

export function removeFile(path: string): Promise<void> {
  return onceReleased(() => files.rm(nativePath(path)));
}

/**
 * Replaces the file in one step, so that it is never seen half written. Returns false, having changed nothing, if the
 * owner would change.
 */
async function replace(target: string, bytes: Buffer, old: Stats | undefined): Promise<boolean> {
  const scratch = nativePath(join(dirname(target), `.ignorelens-${crypto.randomUUID()}.tmp`));
  // Windows refuses to make a drive's root, even though it is there.
  if (!localDisk.stat(dirname(target), true)) await files.mkdir(nativePath(dirname(target)), { recursive: true });
  try {
    const handle = await files.open(scratch, 'wx');
    try {
      if (old && !(await takesOwner(handle, old))) return false;
      if (old) await handle.chmod(old.mode);
      await handle.writeFile(bytes);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await onceReleased(() => files.rename(scratch, nativePath(target)));
    return true;
  } finally {
    await onceReleased(() => files.rm(scratch, { force: true })).catch(() => undefined);
  }
}

async function takesOwner(handle: FileHandle, { uid, gid }: Stats): Promise<boolean> {
  const own = await handle.stat();
  if (own.uid === uid && own.gid === gid) return true;
  return handle.chown(uid, gid).then(
    () => true,
    () => false,
  );
}

/** Writes into the file itself. If that fails halfway, as on a full disk, the old bytes are put back. */
async function overwrite(target: string, bytes: Buffer): Promise<void> {
  const oldBytes = await files.readFile(nativePath(target));
  const handle = await onceReleased(() => files.open(nativePath(target), 'r+'));
  const fill = async (content: Buffer): Promise<void> => {
    for (let at = 0; at < content.length;)
      at += (await handle.write(content, at, content.length - at, at)).bytesWritten;
    await handle.truncate(content.length);
    await handle.sync();
  };
  try {
    await fill(bytes);
  } catch (error) {
    await fill(oldBytes).catch(() => undefined);
    throw error;
  } finally {
    await handle.close();
  }
}
