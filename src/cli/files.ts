import { dirname } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { lazily } from '../core/text/lazily';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { withReadAhead } from '../workspace/disk/read-ahead';
import { responsive } from '../workspace/disk/responsive';
import { startLister } from '../workspace/disk/start-lister';
import type { Call } from './arguments';
import { tuneFor } from './launch/tuning';

/** A smaller project is read before a thread has started. */
const FOLDERS_ALONE = 300;
/** During a check's scan, git has the other core at first. */
const FOLDERS_ALONE_IN_CHECK = 5000;
/** A thread that runs already joins as soon as there are folders to share. */
const FOLDERS_BEFORE_SHARING = 20;

async function lateLister(): Promise<Worker | undefined> {
  // A thread takes twice as long to start under other flags, as Node's own modules then lose their code cache.
  tuneFor('usual');
  const worker = await startLister(dirname(__dirname));
  if (worker) worker.once('message', () => tuneFor('short'));
  else tuneFor('short');
  return worker;
}

/** The disk, as the command line reads it. `lister` is the thread that the launcher has started, if any. */
export function filesOfCommand({ command }: Call, lister: Worker | undefined): FileSystem {
  const fs = responsive(disk);
  if (lister) return withReadAhead(fs, FOLDERS_BEFORE_SHARING, () => Promise.resolve(lister));
  return withReadAhead(fs, command === 'check' ? FOLDERS_ALONE_IN_CHECK : FOLDERS_ALONE, lazily(lateLister));
}
