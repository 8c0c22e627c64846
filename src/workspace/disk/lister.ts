// The thread that `helped.ts` starts. It answers a list of folders with their listings.
import { parentPort } from 'node:worker_threads';
import { localDisk } from './disk';
import { orNothingNow } from './file-system';

parentPort?.on('message', (paths: readonly string[]) =>
  parentPort?.postMessage(paths.map((path) => orNothingNow(() => localDisk.list(path)))),
);
parentPort?.postMessage([]);
