import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';

/**
 * Starts the second thread of a scan from the build's `dist` folder. Undefined on a single core. Its errors are
 * ignored, as a scan can do without it.
 */
export async function startLister(dist: string): Promise<Worker | undefined> {
  const { availableParallelism } = await import('node:os');
  if (availableParallelism() < 2) return undefined;
  const { Worker } = await import('node:worker_threads');
  const worker = new Worker(join(dist, 'lister.js')).on('error', () => undefined);
  worker.unref();
  return worker;
}
