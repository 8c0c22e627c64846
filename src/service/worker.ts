// The entry point of the worker thread: sets up the workspace, and serves `Service` to the extension host.
import { parentPort, workerData } from 'node:worker_threads';
import { isVirtual } from '../core/text/paths';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { FOLDERS_ALONE, startLister, withReadAhead } from '../workspace/disk/read-ahead';
import { responsive } from '../workspace/disk/responsive';
import { Git } from '../workspace/git/git';
import { Workspace } from '../workspace/workspace';
import { Channel, type Remote } from './channel';
import type { Host, ServiceOptions } from './protocol';
import { Service } from './service';

const PROGRESS_EVERY_MS = 200;

/** The worker reads the disk itself, and a virtual workspace through the editor. */
function fileSystemOfWorker(ofEditor: FileSystem): FileSystem {
  const local = responsive(disk);
  const ownerOf = (path: string): FileSystem => (isVirtual(path) ? ofEditor : local);
  const files: FileSystem = {
    list: (path, inBackground) => ownerOf(path).list(path, inBackground),
    stat: (path, follow, inBackground) => ownerOf(path).stat(path, follow, inBackground),
    read: (path, most) => ownerOf(path).read(path, most),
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

function workspaceOfWorker(host: Remote<Host>, { maxFiles, mayRunGit }: ServiceOptions): Workspace {
  let lastProgress = 0;
  const onProgress = (files: number): void => {
    if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
    lastProgress = performance.now();
    // `files` may come from the rescan of a folder on one disk, while the user waits for the scan of another disk.
    const awaited = [...workspace.scanners.values()].find(({ isScanning }) => isScanning);
    void host.progress(awaited?.fileCount ?? files);
  };
  const { env } = process;
  const git = mayRunGit ? new Git({ programs: () => host.gitPrograms(), env }) : undefined;
  const workspace = new Workspace({ fs: fileSystemOfWorker(host), env, maxFiles, tracked: true, onProgress, git });
  return workspace;
}

if (parentPort) {
  const channel: Channel<Host> = new Channel<Host>(parentPort, () => service);
  const service: Service = new Service(channel.remote, workspaceOfWorker(channel.remote, workerData as ServiceOptions));
}
