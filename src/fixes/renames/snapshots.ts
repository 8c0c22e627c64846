// Two short-lived views of the disk: as it is, and as it was before the moves. Neither is watched.
import type { Reader } from '../../core/lines/reader';
import { basename, dirname, join } from '../../core/text/paths';
import type { DirectoryListing, FileSystem } from '../../workspace/disk/file-system';
import type { Repository } from '../../workspace/git/repository';
import type { GitSettings } from '../../workspace/git/settings';
import { Workspace } from '../../workspace/workspace';
import type { Moves } from './moves';

/** With one reader, the same line is the same rule in both, and can be compared by identity. */
class Snapshot extends Workspace {
  override readonly reader: Reader;

  constructor(shared: Workspace, fs: FileSystem) {
    super({ ...shared.options, fs });
    this.reader = shared.reader;
  }
}

/** Git has been asked for its settings already, and they hold for this view too. */
class Present extends Snapshot {
  constructor(private readonly shared: Workspace) {
    super(shared, shared.options.fs);
  }

  override gitSettings(folder: string, repository: Repository | undefined): Promise<GitSettings> {
    return this.shared.gitSettings(folder, repository);
  }
}

export function presentOf(shared: Workspace): Workspace {
  return new Present(shared);
}

/** A folder's listing without what has been moved in, and with what has been moved out. */
function formerListing(listing: DirectoryListing, oldPath: string, moves: Moves): DirectoryListing {
  const folder = moves.present(oldPath);
  const stayed = (names: readonly string[]): string[] => names.filter((name) => !moves.isTarget(join(folder, name)));
  const gone = moves.all.filter(({ from }) => dirname(from) === oldPath);
  const left = (isFolder: boolean): string[] =>
    gone.filter((move) => move.isFolder === isFolder).map(({ from }) => basename(from));
  return {
    ...listing,
    files: [...new Set([...stayed(listing.files), ...left(false)])],
    folders: [...new Set([...stayed(listing.folders), ...left(true)])],
    links: stayed(listing.links),
  };
}

export function pastOf(shared: Workspace, moves: Moves): Workspace {
  const { fs } = shared.options;
  const at = <T>(oldPath: string, ask: (path: string) => T): T | undefined => {
    const path = moves.present(oldPath);
    return moves.former(path) === oldPath ? ask(path) : undefined;
  };
  return new Snapshot(shared, {
    async list(oldPath) {
      const listing = await at(oldPath, (path) => fs.list(path));
      return listing && formerListing(listing, oldPath, moves);
    },
    stat: (oldPath, followLink) => at(oldPath, (path) => fs.stat(path, followLink)),
    read: (oldPath, most) => at(oldPath, (path) => fs.read(path, most)),
    spelling: fs.spelling,
  });
}
