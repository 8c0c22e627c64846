// What the tests use of src/workspace: the disk, git and rule sources.
export { disk } from '../../src/workspace/disk/disk';
export { type FileSystem, folderMarkOf, type LocalDisk, type Stat } from '../../src/workspace/disk/file-system';
export { type DiskEvent, Freshness } from '../../src/workspace/disk/freshness';
export { withReadAhead } from '../../src/workspace/disk/read-ahead';
export { trueListing, trueStat } from '../../src/workspace/disk/reparse-points';
export { responsive } from '../../src/workspace/disk/responsive';
export { OpenFolders, ownSpelling } from '../../src/workspace/disk/spelling';
export { findGit, Git, type Machine } from '../../src/workspace/git/git';
export { requestOf } from '../../src/workspace/sources/place';
export { runsOfProject } from '../../src/workspace/sources/project';
export { openSubject, type Subject } from '../../src/workspace/sources/subject';
export { Task } from '../../src/workspace/task';
export { Workspace } from '../../src/workspace/workspace';
export { onceReleased } from '../../src/workspace/writing/write';
