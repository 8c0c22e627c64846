import { dirname } from 'node:path';
import { lazily } from '../core/text/calls';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { startLister, withReadAhead } from '../workspace/disk/read-ahead';
import { responsive } from '../workspace/disk/responsive';
import type { Call } from './arguments';

/** A smaller project is read before a thread has started. */
const FOLDERS_ALONE = 300;
/** During a check's scan, git has the other core at first. */
const FOLDERS_ALONE_IN_CHECK = 5000;

/** The disk, as the command line reads it. All its scans share one second thread. */
export function filesOfCommand({ command }: Call): FileSystem {
  const lister = lazily(() => startLister(dirname(__dirname)));
  return withReadAhead(responsive(disk), command === 'check' ? FOLDERS_ALONE_IN_CHECK : FOLDERS_ALONE, lister);
}
