// What is known of renames that were made together: their moves, and the disk and the rules before and after them.
import type { Reader } from '../../core/lines/reader';
import { basename, contains, dirname, isBelow, join, segments } from '../../core/text/paths';
import { topFor } from '../../queries/runs-of';
import { keyOfRules, type Run } from '../../runs/run';
import { gitRun } from '../../tools/git/index';
import { type DirectoryListing, type FileSystem, orNothing } from '../../workspace/disk/file-system';
import type { Repository } from '../../workspace/git/repository';
import type { GitSettings } from '../../workspace/git/settings';
import { requestOf, type Texts } from '../../workspace/sources/place';
import type { Task } from '../../workspace/task';
import { Workspace } from '../../workspace/workspace';
import type { Resource } from '../resources';
import { type Move, Moves, netOf, type Rename } from './moves';
import { type GivenFormats, isGitsRun, type RuleReader } from './readers';
import { RunRules } from './run-rules';

/** The renames of one action in the editor, once they are made. Plain data only, as it crosses into the worker. */
export interface RenameRequest {
  readonly renames: readonly Rename[];
  /** The workspace folders. */
  readonly projects: readonly string[];
  readonly unsaved: Texts;
  readonly formats?: GivenFormats;
}

export class RenameContext {
  readonly present: Workspace;
  readonly past: Workspace;
  private readonly oldRules = new Map<string, RunRules>();

  private constructor(
    private readonly shared: Workspace,
    private readonly renameRequest: RenameRequest,
    readonly moves: Moves,
    readonly task: Task,
  ) {
    this.present = new Present(shared);
    this.past = pastOf(shared, moves);
  }

  /** A rename whose file is no longer at the new path is left out. */
  static async of(shared: Workspace, renameRequest: RenameRequest, task: Task): Promise<RenameContext> {
    const moves: Move[] = [];
    for (const rename of netOf(renameRequest.renames)) {
      const stat = await orNothing(() => shared.options.fs.stat(rename.to, false));
      const isGitsOwn = [rename.from, rename.to].some((path) => segments(path).includes('.git'));
      if (stat && !isGitsOwn) moves.push({ ...rename, isFolder: stat.kind === 'folder' });
    }
    return new RenameContext(shared, renameRequest, new Moves(moves), task);
  }

  /** Both ends of each move, as they would be named today. */
  get places(): Resource[] {
    const ends = this.moves.all.flatMap((move) => [this.vacated(move), move.to]);
    return ends.map((path) => ({ path, project: this.projectOf(path) }));
  }

  /** The place that a move has left, in a folder that may have moved too. */
  vacated({ from }: Move): string {
    return this.moves.present(dirname(from)) + from.slice(dirname(from).length);
  }

  /** Whether something new stands at the old path. On some disks a name in other letter case finds the moved file itself. */
  async isRefilled(move: Move): Promise<boolean> {
    const place = this.vacated(move);
    if (this.moves.isTarget(place) || place.toLowerCase() === move.to.toLowerCase()) return false;
    return !!(await this.present.inputs.stat(place));
  }

  /** Whether the path is within the run. For git, a nested repository is not part of the outer one. */
  async sees(run: Run, path: string): Promise<boolean> {
    if (!isGitsRun(run)) return isBelow(run.folder, path);
    return (await topFor(this.present, path, this.projectOf(path))) === run.folder;
  }

  rulesOf({ run, project }: RuleReader, texts: Texts): RunRules {
    return new RunRules(this.present, requestOf(run, { project, texts }));
  }

  /** The run's rules as they stood before the moves. The run's own folder and rule files may have been moved too. */
  oldRulesOf(run: Run): RunRules {
    const former = (path: string): string => this.moves.former(path);
    const open = (): RunRules => {
      const texts = Object.entries(this.renameRequest.unsaved).map(([file, text]) => [former(file), text]);
      const oldRun = { ...run, folder: former(run.folder), ruleFile: former(run.ruleFile) };
      const scope = { project: this.projectOf(run.folder), texts: Object.fromEntries(texts) };
      return new RunRules(this.past, requestOf(oldRun, scope));
    };
    const rules = this.oldRules.get(keyOfRules(run)) ?? open();
    this.oldRules.set(keyOfRules(run), rules);
    return rules;
  }

  async oldGitRules(move: Move): Promise<RunRules> {
    const path = this.vacated(move);
    return this.oldRulesOf(gitRun(await topFor(this.present, path, this.projectOf(path))));
  }

  /** A rename in the editor leaves git's index alone, so the index knows a file by its old path. */
  async isTracked(path: string): Promise<boolean> {
    return !!(await this.shared.tracked(await this.present.repositoryOf(dirname(path))))?.has(path);
  }

  /** The present paths of the files in a move that git tracked at their old ones. */
  async trackedIn({ from }: Move): Promise<string[]> {
    const index = await this.shared.tracked(await this.present.repositoryOf(dirname(from)));
    return [...(index?.within([from]) ?? [])].map((path) => this.moves.present(path));
  }

  projectOf(path: string): string | undefined {
    const around = this.renameRequest.projects.filter((project) => contains(project, path));
    return around.sort((a, b) => b.length - a.length).at(0);
  }
}

/**
 * A short-lived, unwatched view of the disk, before or after the moves. The views share one reader, so the same line is
 * the same rule in both, and rules can be compared by identity.
 */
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

function pastOf(shared: Workspace, moves: Moves): Workspace {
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
