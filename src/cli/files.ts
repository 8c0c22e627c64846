import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { helped } from '../workspace/disk/helped';
import { responsive } from '../workspace/disk/responsive';
import type { Call } from './arguments';

/** A smaller project is read before a thread has started. */
const FOLDERS_ALONE = 300;
/** During a check's scan, git has the other core at first. */
const FOLDERS_ALONE_IN_CHECK = 5000;

async function startLister(): Promise<Worker | undefined> {
  const [{ availableParallelism }, { Worker }] = [await import('node:os'), await import('node:worker_threads')];
  return availableParallelism() > 1 ? new Worker(join(__dirname, 'lister.js')) : undefined;
}

/** The disk, as the command line reads it. */
export function filesOfCommand({ command }: Call): FileSystem {
  return helped(responsive(disk), command === 'check' ? FOLDERS_ALONE_IN_CHECK : FOLDERS_ALONE, startLister);
}
