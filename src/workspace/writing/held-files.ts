import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../disk/file-system';

const WHILE_HELD = ['EPERM', 'EACCES', 'EBUSY'];
/** Five seconds in all. */
const PAUSES_MS = [10, 20, 40, 80, 150, 300, 600, 1200, 2600];

/** On Windows a file cannot be replaced or removed while a virus scanner or an indexer has it open, which is as a rule briefly. */
export async function onceReleased<T>(
  attempt: () => Promise<T>,
  pauses: readonly number[] = process.platform === 'win32' ? PAUSES_MS : [],
): Promise<T> {
  for (const pause of pauses) {
    try {
      return await attempt();
    } catch (error) {
      if (!WHILE_HELD.includes(errorCode(error) ?? '')) throw error;
      await sleep(pause);
    }
  }
  return attempt();
}
