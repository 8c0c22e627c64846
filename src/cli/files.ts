import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { helped } from '../workspace/disk/helped';
import { responsive } from '../workspace/disk/responsive';
import type { Call } from './arguments';
import { optimiseAsUsual, optimiseLater } from './launch/tuning';

/** A smaller project is read before a thread has started. */
const FOLDERS_ALONE = 300;
/** During a check's scan, git has the other core at first. */
const FOLDERS_ALONE_IN_CHECK = 5000;

async function startLister(): Promise<Worker | undefined> {
  const { availableParallelism } = await import('node:os');
  if (availableParallelism() < 2) return undefined;
  optimiseAsUsual();
  const { Worker } = await import('node:worker_threads');
  return new Worker(join(__dirname, 'lister.js')).once('message', optimiseLater);
}

/** The disk, as the command line reads it. */
export function filesOfCommand({ command }: Call): FileSystem {
  return helped(responsive(disk), command === 'check' ? FOLDERS_ALONE_IN_CHECK : FOLDERS_ALONE, startLister);
}
