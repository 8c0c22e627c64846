import { isVirtual } from '../core/text/paths';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { startLister, withReadAhead } from '../workspace/disk/read-ahead';
import { responsive } from '../workspace/disk/responsive';

/** A smaller project is read before a thread has started. */
const FOLDERS_ALONE = 300;

/** The worker reads the disk itself, and a virtual workspace through the editor. */
export function filesOfWorker(ofEditor: FileSystem): FileSystem {
  const local = responsive(disk);
  const side = (path: string): FileSystem => (isVirtual(path) ? ofEditor : local);
  const files: FileSystem = {
    list: (path, inBackground) => side(path).list(path, inBackground),
    stat: (path, follow, inBackground) => side(path).stat(path, follow, inBackground),
    read: (path, most) => side(path).read(path, most),
    realPath: (path) => (isVirtual(path) ? undefined : local.realPath?.(path)),
    spelling: (path, projects) => (isVirtual(path) ? path : (local.spelling?.(path, projects) ?? path)),
  };
  return withReadAhead(
    files,
    FOLDERS_ALONE,
    () => startLister(__dirname),
    (lister) => void lister.terminate(),
  );
}
