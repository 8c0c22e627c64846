// What is known of one gesture: its moves, and the rules on either side of them.
import { basename, contains, dirname, isBelow, segments } from '../../core/text/paths';
import { topFor } from '../../queries/runs-of';
import { keyOfRules, type Run } from '../../runs/run';
import { GIT, gitRun } from '../../tools/git/index';
import { formatWithId } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import { decidesCommits, isPersonal, requestOf, type Texts } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { letsFilesOut } from '../gate/exact-names';
import type { Resource } from '../resources';
import type { GivenFormats } from './associated';
import { type Move, Moves, netOf, type Rename } from './moves';
import { isGitsRun, type RuleReader } from './readers';
import { RunRules } from './run-rules';
import { pastOf, presentOf } from './snapshots';

/** The renames of one gesture, once they are made. It holds plain data only, as it crosses into the worker. */
export interface Gesture {
  readonly renames: readonly Rename[];
  /** The workspace folders. */
  readonly projects: readonly string[];
  readonly unsaved: Texts;
  readonly formats?: GivenFormats;
}

export class Scene {
  readonly present: Workspace;
  readonly past: Workspace;
  private readonly oldRules = new Map<string, RunRules>();

  private constructor(
    private readonly shared: Workspace,
    private readonly gesture: Gesture,
    readonly moves: Moves,
    readonly task: Task,
  ) {
    this.present = presentOf(shared);
    this.past = pastOf(shared, moves);
  }

  /** What is no longer at its new place is left out. */
  static async of(shared: Workspace, gesture: Gesture, task: Task): Promise<Scene> {
    const moves: Move[] = [];
    for (const rename of netOf(gesture.renames)) {
      const stat = await orNothing(() => shared.options.fs.stat(rename.to, false));
      const isGitsOwn = [rename.from, rename.to].some((path) => segments(path).includes('.git'));
      if (stat && !isGitsOwn) moves.push({ ...rename, isFolder: stat.kind === 'folder' });
    }
    return new Scene(shared, gesture, new Moves(moves), task);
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

  /** A repository within another is not part of it. */
  async sees(run: Run, path: string): Promise<boolean> {
    if (!isGitsRun(run)) return isBelow(run.folder, path);
    return (await topFor(this.present, path, this.projectOf(path))) === run.folder;
  }

  rulesOf({ run, project }: RuleReader, texts: Texts): RunRules {
    return new RunRules(this.present, requestOf(run, { project, texts }));
  }

  /** The run's rules as they stood before the moves, with which its own folder and files may have gone. */
  oldRulesOf(run: Run): RunRules {
    const former = (path: string): string => this.moves.former(path);
    const open = (): RunRules => {
      const texts = Object.entries(this.gesture.unsaved).map(([file, text]) => [former(file), text]);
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

  /** A rename in the editor leaves git's index alone, so that knows a file by its old path. */
  async isTracked(path: string): Promise<boolean> {
    return !!(await this.shared.tracked(await this.present.repositoryOf(dirname(path))))?.has(path);
  }

  /** The present paths of the files in a move that git tracked at their old ones. */
  async trackedIn({ from }: Move): Promise<string[]> {
    const index = await this.shared.tracked(await this.present.repositoryOf(dirname(from)));
    return [...(index?.within([from]) ?? [])].map((path) => this.moves.present(path));
  }

  projectOf(path: string): string | undefined {
    const around = this.gesture.projects.filter((project) => contains(project, path));
    return around.sort((a, b) => b.length - a.length).at(0);
  }
}

export function isGitsFile(subject: Subject, file: string): boolean {
  return basename(file) === GIT.names[0] || isPersonal(subject, file);
}

/** Other projects share the global file, and git's other files are changed for git's sake alone. */
export function mayEdit(subject: Subject, file: string): boolean {
  return decidesCommits(subject) ? file !== subject.settings.globalFile : !isGitsFile(subject, file);
}

/** Whether a file that the run keeps is committed, shipped or shown to an AI. */
export function canLeak({ run, isIdle }: RuleReader): boolean {
  return !isIdle && (run.format === GIT.id ? isGitsRun(run) : letsFilesOut(formatWithId(run.format)));
}
