import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { withReadAhead } from '../workspace/disk/read-ahead';
import { responsive } from '../workspace/disk/responsive';
import type { Call } from './arguments';
import { tuneFor } from './launch/tuning';

/** A smaller project is read before a thread has started. */
const FOLDERS_ALONE = 300;
/** During a check's scan, git has the other core at first. */
const FOLDERS_ALONE_IN_CHECK = 5000;

async function startLister(): Promise<Worker | undefined> {
  const { availableParallelism } = await import('node:os');
  if (availableParallelism() < 2) return undefined;
  // A thread takes twice as long to start under other flags, as Node's own modules then lose their code cache.
  tuneFor('usual');
  const { Worker } = await import('node:worker_threads');
  const worker = new Worker(join(__dirname, 'lister.js')).once('message', () => tuneFor('short'));
  worker.unref();
  return worker;
}

/** The disk, as the command line reads it. */
export function filesOfCommand({ command }: Call): FileSystem {
  const foldersAlone = command === 'check' ? FOLDERS_ALONE_IN_CHECK : FOLDERS_ALONE;
  return withReadAhead(responsive(disk), foldersAlone, startLister);
}
