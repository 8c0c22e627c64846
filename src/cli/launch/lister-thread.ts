// The second thread of a scan. It takes as long to start as the program takes to load, so the two are done side by side.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';

/** About 2,500 files. In a smaller project, starting the thread costs more than it saves. */
const LARGE_INDEX_BYTES = 250_000;

/** Hooks and CI run at the top of a repository. Anywhere else, the scan calls for the thread once it proves long. */
export function expectsLongScan(): boolean {
  try {
    return statSync('.git/index').size > LARGE_INDEX_BYTES;
  } catch {
    return false;
  }
}

/** `folder` holds the program's files. Nothing on a single core. A thread that fails only gives no help. */
export async function startLister(folder: string): Promise<Worker | undefined> {
  const { availableParallelism } = await import('node:os');
  if (availableParallelism() < 2) return undefined;
  const { Worker } = await import('node:worker_threads');
  const worker = new Worker(join(folder, 'lister.js')).on('error', () => undefined);
  worker.unref();
  return worker;
}
