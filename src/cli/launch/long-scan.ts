// The second thread of a scan takes as long to start as the program takes to load, so the launcher does the two side by side.
import { statSync } from 'node:fs';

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
