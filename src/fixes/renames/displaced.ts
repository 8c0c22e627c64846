// Finds what the move of an ignore file itself lets out, among the files that stayed where they were.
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
import { RenameContext, type RenameRequest } from './context';
import type { Move, Rename } from './moves';
import type { ExposedFiles } from './plan-renames';
import { associatedRuns, canLeak, isIdleRun } from './readers';

export interface Displacement {
  /** The moves of the ignore files, which are to be taken back. */
  readonly moves: readonly Rename[];
  /** Each exposure holds only its first few paths: the secrets, and then the outermost. */
  readonly exposures: readonly ExposedFiles[];
  readonly secrets: readonly string[];
  /** Some of the files that are let out could not be checked, so `secrets` may be incomplete. */
  readonly hasUnreadFiles: boolean;
}

async function associatedAt(context: RenameContext, { formats }: RenameRequest, { from }: Move): Promise<Run[]> {
  const project = context.projectOf(from);
  const runs = await associatedRuns(
    context.past,
    formats,
    { path: from, project },
    await topFor(context.past, from, project),
  );
  return runs.filter(({ ruleFile }) => ruleFile === from);
}

/** A file that becomes an ignore file counts too, since a new .npmignore switches .gitignore off. */
async function movesOfRuleFiles(context: RenameContext, renameRequest: RenameRequest): Promise<Move[]> {
  const moves: Move[] = [];
  for (const move of context.moves.all.filter(({ isFolder }) => !isFolder)) {
    const hasRuleName = [move.from, move.to].some((path) => isRuleFileName(basename(path)));
    if (hasRuleName || (await associatedAt(context, renameRequest, move)).length) moves.push(move);
  }
  return moves;
}

/** A first look, which scans nothing. */
export async function movesRuleFile(workspace: Workspace, renameRequest: RenameRequest, task: Task): Promise<boolean> {
  return (await movesOfRuleFiles(await RenameContext.of(workspace, renameRequest, task), renameRequest)).length > 0;
}

/** One run, on either side of the move. */
interface RunPair {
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
async function runPairsOf(
  workspace: Workspace,
  context: RenameContext,
  renameRequest: RenameRequest,
  move: Move,
): Promise<RunPair[]> {
  const pairs: RunPair[] = [];
  for (const file of [move.from, move.to]) {
    const project = context.projectOf(file);
    if (project === undefined) continue;
    const [past, present] = [
      await context.past.runsAround({ project }, file),
      await workspace.runsAround({ project }, file),
    ];
    const { others } = readersOf(past, file);
    const mayRead = (run: Run): boolean => run.ruleFile === file || isBelow(run.folder, file) || others.includes(run);
    for (const former of [...past.runs.filter(mayRead), ...(await associatedAt(context, renameRequest, move))]) {
      const today = asOfToday(former, present.runs);
      if (canLeak({ run: today, project, isIdle: await isIdleRun(workspace, today) }))
        pairs.push({ former, today, project });
    }
  }
  return pairs;
}

async function newlyKept(context: RenameContext, before: Subject, now: Subject): Promise<string[]> {
  const { nowKept } = await new VerdictChanges(before, now, now).paths(context.task);
  const index = await trackedOf(now);
  return nowKept.filter((path) => !index?.has(path) && context.moves.former(path) === path);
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
  renameRequest: RenameRequest,
  task: Task,
): Promise<Displacement | undefined> {
  const context = await RenameContext.of(workspace, renameRequest, task);
  const moves = await movesOfRuleFiles(context, renameRequest);
  const [exposures, secrets]: [ExposedFiles[], Set<string>] = [[], new Set()];
  let hasUnreadFiles = false;
  const pairs: RunPair[] = [];
  for (const move of moves) pairs.push(...(await runPairsOf(workspace, context, renameRequest, move)));
  for (const { former, today, project } of distinct(pairs, ({ former }) => keyOfRules(former))) {
    const compare = async (): Promise<void> => {
      const before = await openSubject(context.past, requestOf(former, { project }), 'final');
      const now = await openSubject(workspace, requestOf(today, { project }), 'final');
      const paths = await newlyKept(context, before, now);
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
  // Taking a rename back restores the first verdicts, which is worth a warning only if a secret may be exposed.
  const mayExposeSecret = secrets.size > 0 || hasUnreadFiles;
  if (!exposures.length || (moves.every(({ isReturn }) => isReturn) && !mayExposeSecret)) return undefined;
  return {
    moves: moves.map(({ from, to }) => ({ from, to })),
    exposures: distinct(exposures),
    secrets: firstFew([...secrets], secrets),
    hasUnreadFiles,
  };
}
