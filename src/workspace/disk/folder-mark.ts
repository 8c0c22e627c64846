// What a poll compares a folder with. It must be taken before the folder is listed, so that no change falls between the two.
import { stampOf, type Stat } from './file-system';

/** A change within this time of the last one may leave a folder's time as it was. */
const COARSEST_CLOCK_MS = 2000;

export interface FolderMark {
  readonly stamp: number;
  /** It was changing while it was read. */
  readonly isUnsettled: boolean;
}

/** `stat` must have been read just now. */
export function folderMarkOf(stat: Stat | undefined): FolderMark {
  return { stamp: stampOf(stat), isUnsettled: !!stat && Math.abs(Date.now() - stat.changedAt) < COARSEST_CLOCK_MS };
}
