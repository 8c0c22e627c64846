// The thread of `read-ahead.ts`. It lists folders and all below them, each before its subfolders and those in order.
import { parentPort } from 'node:worker_threads';
import { join } from '../../text/paths';
import { localDisk } from './disk';
import { orNothingNow } from './file-system';
import type { Errand, Sheet } from './read-ahead';

const SHEETS_A_MESSAGE = 64;

function carryOut({ folders, skipped, port, isOver }: Errand): void {
  const pending = [...folders].reverse();
  let sheets: Sheet[] = [];
  while (pending.length && !Atomics.load(isOver, 0)) {
    const path = pending.pop() ?? '';
    const listing = orNothingNow(() => localDisk.list(path));
    const inner =
      listing?.folders.filter((name) => !skipped.includes(name) && !listing.junctions?.includes(name)) ?? [];
    for (let at = inner.length - 1; at >= 0; at--) pending.push(join(path, inner[at]));
    sheets.push(listing ? [path, listing] : [path]);
    if (sheets.length < SHEETS_A_MESSAGE && pending.length) continue;
    // Text crosses between threads faster than lists of names do.
    port.postMessage(JSON.stringify(sheets));
    sheets = [];
  }
}

parentPort?.on('message', carryOut);
parentPort?.postMessage('ready');
