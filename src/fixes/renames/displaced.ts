// What the move of an ignore file itself lets out, among the files that stayed where they were.
import { unlessRefused } from '../../core/engine/limits';
import { distinct } from '../../core/text/lists';
import { basename, isBelow } from '../../core/text/paths';
import { PATHS_KEPT, VerdictChanges } from '../../queries/changes';
import { trackedOf } from '../../queries/files';
import { topFor } from '../../queries/runs-of';
import { secretsAmong } from '../../queries/secret-content';
import { keyOfRules, type Run } from '../../runs/run';
import { readersOf } from '../../tools/readers';
import { isRuleFileName } from '../../tools/registry';
import { requestOf } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { associatedRuns } from './associated';
import type { Move, Rename } from './moves';
import type { ExposedFiles } from './plan-renames';
import { isIdleRun } from './readers';
import { canLeak, type Gesture, Scene } from './scene';

export interface Displacement {
  /** The moves of the ignore files, which are to be taken back. */
  readonly moves: readonly Rename[];
  /** Each holds only its first few paths: the secrets, and then the outermost. */
  readonly exposures: readonly ExposedFiles[];
  readonly secrets: readonly string[];
  /** Some of the files that are let out could not be checked, so `secrets` may be incomplete. */
  readonly hasUnreadFiles: boolean;
}

async function associatedAt(scene: Scene, { formats }: Gesture, { from }: Move): Promise<Run[]> {
  const project = scene.projectOf(from);
  const runs = await associatedRuns(
    scene.past,
    formats,
    { path: from, project },
    await topFor(scene.past, from, project),
  );
  return runs.filter(({ ruleFile }) => ruleFile === from);
}

/** A file that becomes an ignore file counts too, since a new .npmignore switches .gitignore off. */
async function movesOfRuleFiles(scene: Scene, gesture: Gesture): Promise<Move[]> {
  const moves: Move[] = [];
  for (const move of scene.moves.all.filter(({ isFolder }) => !isFolder)) {
    const hasRuleName = [move.from, move.to].some((path) => isRuleFileName(basename(path)));
    if (hasRuleName || (await associatedAt(scene, gesture, move)).length) moves.push(move);
  }
  return moves;
}

/** A first look, which scans nothing. */
export async function movesRuleFile(workspace: Workspace, gesture: Gesture, task: Task): Promise<boolean> {
  return (await movesOfRuleFiles(await Scene.of(workspace, gesture, task), gesture)).length > 0;
}

/** One run, on either side of the move. */
interface Reading {
  readonly former: Run;
  readonly today: Run;
  readonly project: string;
}

/** The run may read another file now, as a build does after `.dockerignore` became `Dockerfile.dockerignore`. */
function asOfToday(former: Run, runs: readonly Run[]): Run {
  const alike = runs.filter(({ format, folder }) => format === former.format && folder === former.folder);
  const today = alike.find(({ id }) => id === former.id) ?? alike.at(0);
  if (!today) return former;
  const isDoubtful = former.isDoubtful && today.isDoubtful;
  return { ...former, ruleFile: today.ruleFile, defaultRules: today.defaultRules, isDoubtful };
}

/** The runs are looked for on the disk as it was, since the moved file may have been the only sign of its tool. */
async function readingsOf(workspace: Workspace, scene: Scene, gesture: Gesture, move: Move): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const file of [move.from, move.to]) {
    const project = scene.projectOf(file);
    if (project === undefined) continue;
    const [past, present] = [
      await scene.past.runsAround({ project }, file),
      await workspace.runsAround({ project }, file),
    ];
    const { others } = readersOf(past, file);
    const mayRead = (run: Run): boolean => run.ruleFile === file || isBelow(run.folder, file) || others.includes(run);
    for (const former of [...past.runs.filter(mayRead), ...(await associatedAt(scene, gesture, move))]) {
      const today = asOfToday(former, present.runs);
      if (canLeak({ run: today, project, isIdle: await isIdleRun(workspace, today) }))
        readings.push({ former, today, project });
    }
  }
  return readings;
}

async function newlyKept(scene: Scene, before: Subject, now: Subject): Promise<string[]> {
  const { nowKept } = await new VerdictChanges(before, now, now).paths(scene.task);
  const index = await trackedOf(now);
  return nowKept.filter((path) => !index?.has(path) && scene.moves.former(path) === path);
}

function firstFew(paths: readonly string[], secrets: ReadonlySet<string>): string[] {
  const rankOf = (path: string): number => (secrets.has(path) ? 0 : path.split('/').length);
  const ranked = paths.map((path) => ({ path, rank: rankOf(path) }));
  return ranked
    .sort((a, b) => a.rank - b.rank || (a.path < b.path ? -1 : 1))
    .slice(0, PATHS_KEPT)
    .map(({ path }) => path);
}

/** Nothing if no ignore file was moved, or if all that was ignored still is. */
export async function displacementOf(
  workspace: Workspace,
  gesture: Gesture,
  task: Task,
): Promise<Displacement | undefined> {
  const scene = await Scene.of(workspace, gesture, task);
  const moves = await movesOfRuleFiles(scene, gesture);
  const [exposures, secrets]: [ExposedFiles[], Set<string>] = [[], new Set()];
  let hasUnreadFiles = false;
  const readings: Reading[] = [];
  for (const move of moves) readings.push(...(await readingsOf(workspace, scene, gesture, move)));
  for (const { former, today, project } of distinct(readings, ({ former }) => keyOfRules(former))) {
    const compare = async (): Promise<void> => {
      const before = await openSubject(scene.past, requestOf(former, { project }), 'final');
      const now = await openSubject(workspace, requestOf(today, { project }), 'final');
      const paths = await newlyKept(scene, before, now);
      const checked = await secretsAmong(now, paths, task);
      for (const path of checked.secrets) secrets.add(path);
      hasUnreadFiles ||= !checked.isComplete;
      if (paths.length)
        exposures.push({
          format: former.format,
          tool: former.tool,
          paths: firstFew(paths, secrets),
          files: paths.length,
        });
    };
    await unlessRefused(compare());
  }
  // To take a rename back leaves the files as they fared at first, which is news only for a secret.
  const mayExposeSecret = secrets.size > 0 || hasUnreadFiles;
  if (!exposures.length || (moves.every(({ isReturn }) => isReturn) && !mayExposeSecret)) return undefined;
  return {
    moves: moves.map(({ from, to }) => ({ from, to })),
    exposures: distinct(exposures),
    secrets: firstFew([...secrets], secrets),
    hasUnreadFiles,
  };
}
