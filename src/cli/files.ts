import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { helped } from '../workspace/disk/helped';
import { responsive } from '../workspace/disk/responsive';

async function startLister(): Promise<Worker | undefined> {
  const [{ availableParallelism }, { Worker }] = [await import('node:os'), await import('node:worker_threads')];
  return availableParallelism() > 1 ? new Worker(join(__dirname, 'lister.js')) : undefined;
}

/** The disk, as the command line reads it. */
export function filesOfCommand(): FileSystem {
  return helped(responsive(disk), startLister);
}
