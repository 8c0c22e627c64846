// What `check --fix` does to one file.
import type { Severities } from '../checks/codes';
import { type FileProblem, fixesOf, type Problem } from '../checks/problem';
import { linesOf } from '../core/text/line-edits';
import { checkLines } from '../queries/check/check';
import { placeOf, type Request } from '../workspace/sources/place';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { leadsOutOfProject } from '../workspace/writing/boundary';
import { bestOffer, repairBatches, type TextRequest } from './gate/choose';
import type { Judgement, Ruling } from './gate/ruling';

/** Each round mends at least one fault, and no line has this many. It guards against repairs that undo each other. */
const ROUNDS_A_LINE = 10;

/** Which repairs are made: those of plain `--fix`, or the unsafe ones too. */
export type FixLevel = 'safe' | 'unsafe';

function allows(level: FixLevel, { judgement }: Ruling): boolean {
  return judgement === 'automatic' || (judgement === 'unsafe' && level === 'unsafe');
}

/** The request with the file's text, if it is one that may be repaired. */
export async function repairable(workspace: Workspace, request: Request): Promise<TextRequest | undefined> {
  const text = await workspace.inputs.text(request.file).catch(() => undefined);
  const place = text === undefined ? undefined : await placeOf(workspace, request, true).catch(() => undefined);
  if (text === undefined || !place) return undefined;
  return (await leadsOutOfProject(place, request.file)) ? undefined : { ...request, text };
}

/** Makes every repair that the gate lets through at this level, again and again until none is left. */
export async function repaired(
  workspace: Workspace,
  request: TextRequest,
  severities: Severities,
  level: FixLevel,
  task: Task,
): Promise<{ text: string; fixed: Pick<Problem, 'code'>[] }> {
  let { text } = request;
  const fixed: Pick<Problem, 'code'>[] = [];
  for (let rounds = ROUNDS_A_LINE * (linesOf(text).length + 1); rounds > 0; rounds--) {
    const current = { ...request, text };
    const problems = await checkLines(workspace, current, severities, task);
    const first = await repairBatches(workspace, current, problems, (ruling) => allows(level, ruling), task).next();
    if (first.done || first.value.text === text) break;
    text = first.value.text;
    for (const { code } of first.value.mended) fixed.push({ code });
  }
  return { text, fixed };
}

/** Those of one file's problems that `repaired` would mend, each with the lowest level at which it would. */
export async function fixableAmong(
  workspace: Workspace,
  request: TextRequest,
  problems: readonly FileProblem[],
  task: Task,
): Promise<Map<Problem, FixLevel>> {
  const levels = new Map<Problem, FixLevel>();
  const met = new Set<Judgement>();
  for (const level of ['safe', 'unsafe'] as const) {
    const mayMake = (ruling: Ruling): boolean => {
      met.add(ruling.judgement);
      return allows(level, ruling);
    };
    const open = problems.filter((problem) => !levels.has(problem));
    for await (const { mended } of repairBatches(workspace, request, open, mayMake, task))
      for (const problem of mended) levels.set(problem, level);
    if (!met.has('unsafe')) break;
  }
  return levels;
}

/** What the gate has against a repair that has only one reading. */
export async function objectionTo(
  workspace: Workspace,
  request: TextRequest,
  problem: Problem,
  task: Task,
): Promise<Ruling | undefined> {
  const clear = fixesOf(problem).filter(({ isGuess }) => !isGuess);
  const ruling = (await bestOffer(workspace, request, clear, task))?.ruling;
  return ruling?.judgement === 'automatic' ? undefined : ruling;
}
