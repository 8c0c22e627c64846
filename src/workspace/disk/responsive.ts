// Keeps a slow disk from blocking the thread, by timing calls and moving them to the background while they are slow.
import { now } from '../task';
import type { Eventually, FileSystem } from './file-system';

/**
 * A call that takes longer than this is slow. A folder in the system's cache takes a tenth as long, and one that must
 * be fetched from a disk or a share takes longer.
 */
const SLOW_CALL_MS = 0.15;
/** How much the latest call counts in the average. */
const LATEST_WEIGHT = 0.2;
/**
 * One call may be held up by the garbage collector, or by a huge folder. With this limit, it takes two such calls to
 * tip the average.
 */
const LONGEST_COUNTED_MS = 4 * SLOW_CALL_MS;
/** Reading the clock adds a twentieth to a quick call, so only one call in this many is timed. */
const QUICK_CALLS_PER_TIMING = 4;
/**
 * After this many calls in the background, one call is timed again. The number doubles while the disk stays slow, as a
 * few large folders in a row look like a slow disk too.
 */
const CALLS_IN_BACKGROUND = { first: 8, most: 256 } as const;

type Timer = <T>(call: (inBackground: boolean) => Eventually<T>) => Eventually<T>;

/** Makes calls of one kind, and sends them to the background while the latest calls were slow. */
function timerBy(clock: () => number): Timer {
  let averageMs = 0;
  let quickCalls = 0;
  let backgroundLeft = 0;
  let nextStretch: number = CALLS_IN_BACKGROUND.first;

  const isQuick = (): boolean => averageMs < SLOW_CALL_MS / 2;

  function note(callMs: number): void {
    averageMs += (Math.min(callMs, LONGEST_COUNTED_MS) - averageMs) * LATEST_WEIGHT;
    if (averageMs > SLOW_CALL_MS) {
      backgroundLeft = nextStretch;
      nextStretch = Math.min(2 * nextStretch, CALLS_IN_BACKGROUND.most);
      // One quick call is then enough to show that the disk is fast again.
      averageMs = SLOW_CALL_MS;
    } else if (isQuick()) nextStretch = CALLS_IN_BACKGROUND.first;
  }

  return (call) => {
    if (backgroundLeft > 0) {
      backgroundLeft--;
      return call(true);
    }
    if (isQuick() && ++quickCalls % QUICK_CALLS_PER_TIMING) return call(false);
    const start = clock();
    try {
      return call(false);
    } finally {
      note(clock() - start);
    }
  };
}

/**
 * A call that is answered at once is the cheapest, but holds up the thread for as long as the disk takes. So while the disk is
 * slow, the calls that come by the thousand are made in the background.
 */
export function responsive(fs: FileSystem, clock: () => number = now): FileSystem {
  // A disk fetches the details of many folders at once, so those calls may be quick while each listing is slow.
  const [listing, details] = [timerBy(clock), timerBy(clock)];
  return {
    ...fs,
    list: (path, inBackground) => (inBackground ? fs.list(path, true) : listing((slow) => fs.list(path, slow))),
    stat: (path, followLink, inBackground) =>
      inBackground ? fs.stat(path, followLink, true) : details((slow) => fs.stat(path, followLink, slow)),
  };
}
