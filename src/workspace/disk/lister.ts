// The thread of `read-ahead.ts`. It lists folders and all below them, each before its subfolders and those in order.
import { parentPort } from 'node:worker_threads';
import { orNothingNow } from '../../core/text/or-nothing';
import { join } from '../../core/text/paths';
import { localDisk } from './disk';
import type { Sheet } from './file-system';
import { folderMarkOf } from './folder-mark';
import type { Errand } from './read-ahead';

const SHEETS_A_MESSAGE = 64;

/** JSON would turn a part that is undefined into null, so it is left out. */
function sheetOf(path: string, withMark: boolean): Sheet {
  const mark = withMark ? folderMarkOf(orNothingNow(() => localDisk.stat(path, true))) : undefined;
  const listing = orNothingNow(() => localDisk.list(path));
  if (!listing) return [path];
  return mark ? [path, listing, mark] : [path, listing];
}

function carryOut({ folders, skipped, withMarks, port, isOver }: Errand): void {
  const pending = [...folders].reverse();
  let sheets: Sheet[] = [];
  while (pending.length && !Atomics.load(isOver, 0)) {
    const path = pending.pop() ?? '';
    const sheet = sheetOf(path, withMarks);
    const listing = sheet[1];
    const inner =
      listing?.folders.filter((name) => !skipped.includes(name) && !listing.junctions?.includes(name)) ?? [];
    for (let at = inner.length - 1; at >= 0; at--) pending.push(join(path, inner[at]));
    sheets.push(sheet);
    if (sheets.length < SHEETS_A_MESSAGE && pending.length) continue;
    // Text crosses between threads faster than lists of names do.
    port.postMessage(JSON.stringify(sheets));
    sheets = [];
  }
}

parentPort?.on('message', carryOut);
