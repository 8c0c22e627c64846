// Makes writers take turns. Two writers that both find a file unchanged would both replace it, and one change would be
// lost.
import { promises as files } from 'node:fs';
import { Refusal } from '../../core/engine/limits';
import { encode } from '../../core/text/bytes';
import { basename } from '../../core/text/paths';
import { errorCode, reasonOf } from '../disk/file-system';
import { targetOf } from './write';

/** A lock's holder touches it twice in this time, so an older lock was left by a crash. */
const STALE_AFTER_MS = 10_000;
/** Long enough for a lock to become stale. */
const WAIT = { retries: 150, factor: 1, minTimeout: 100 } as const;

type Release = () => Promise<void>;

/**
 * The lock lies in the temporary folder, so that even a crash leaves no lock in the project. Each user has their own,
 * as no user can clear another's lock there.
 */
async function lock(target: string): Promise<Release> {
  const [{ createHash }, { tmpdir }] = [await import('node:crypto'), await import('node:os')];
  const { lock } = await import('proper-lockfile');
  const key = createHash('sha256').update(encode(`${process.getuid?.()} ${target}`));
  const lockfilePath = `${tmpdir()}/ignorelens-${key.digest('hex')}.lock`;
  try {
    // proper-lockfile would wait for a folder that it cannot write to.
    await files.access(tmpdir(), files.constants.W_OK);
    // A write that was held up until its lock went stale is still to be finished.
    const onCompromised = (): void => undefined;
    return await lock(lockfilePath, {
      lockfilePath,
      realpath: false,
      stale: STALE_AFTER_MS,
      retries: WAIT,
      onCompromised,
    });
  } catch (error) {
    const cause =
      errorCode(error) === 'ELOCKED'
        ? 'is being written by another IgnoreLens'
        : `cannot be locked in the temporary folder ${tmpdir()}: ${reasonOf(error)}`;
    throw new Refusal(`${basename(target)} ${cause}. Nothing was changed.`);
  }
}

/**
 * `write` must first see that the files are as it expects them, as `carryOut` does. `write` must not ask for the same
 * locks again.
 */
export async function whileLocked<T>(paths: readonly string[], write: () => Promise<T>): Promise<T> {
  const releases: Release[] = [];
  // proper-lockfile ends the process at SIGXFSZ unless the signal has another listener. A write over the size limit
  // must get to clean up.
  const goOn = (): void => undefined;
  process.on('SIGXFSZ', goOn);
  try {
    // Locks are taken in sorted order, so that no two writers can wait for each other.
    for (const target of [...new Set(paths.map(targetOf))].sort()) releases.push(await lock(target));
    return await write();
  } finally {
    await Promise.allSettled(releases.map((release) => release()));
    process.off('SIGXFSZ', goOn);
  }
}
