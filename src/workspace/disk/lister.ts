// The entry point of the second thread that `read-ahead.ts` starts. It lists folders and all below them, depth first.
import { parentPort } from 'node:worker_threads';
import { orNothingNow } from '../../core/text/calls';
import { join } from '../../core/text/paths';
import { localDisk } from './disk';
import { folderMarkOf, type ReadAheadListing } from './file-system';
import type { ReadAheadRequest } from './read-ahead';

const LISTINGS_PER_MESSAGE = 64;

/** JSON would turn a part that is undefined into null, so such parts are left out. */
function listingOf(path: string, withMark: boolean): ReadAheadListing {
  const mark = withMark ? folderMarkOf(orNothingNow(() => localDisk.stat(path, true))) : undefined;
  const listing = orNothingNow(() => localDisk.list(path));
  if (!listing) return [path];
  return mark ? [path, listing, mark] : [path, listing];
}

function serve({ folders, skipped, withMarks, port, isOver }: ReadAheadRequest): void {
  const pending = [...folders].reverse();
  let listings: ReadAheadListing[] = [];
  while (pending.length && !Atomics.load(isOver, 0)) {
    const path = pending.pop() ?? '';
    const ahead = listingOf(path, withMarks);
    const listing = ahead[1];
    const inner =
      listing?.folders.filter((name) => !skipped.includes(name) && !listing.junctions?.includes(name)) ?? [];
    for (let at = inner.length - 1; at >= 0; at--) pending.push(join(path, inner[at]));
    listings.push(ahead);
    if (listings.length < LISTINGS_PER_MESSAGE && pending.length) continue;
    // Text crosses between threads faster than lists of names do.
    port.postMessage(JSON.stringify(listings));
    listings = [];
  }
}

parentPort?.on('message', serve);
