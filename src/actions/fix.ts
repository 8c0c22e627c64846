// What `check --fix` does to one file.
import type { Severities } from '../problems/codes';
import { type FileProblem, type Problem, repairsOf } from '../problems/problem';
import { checkLines } from '../queries/check';
import { automaticBatches, bestOffer, type TextRequest } from '../queries/gate/choose';
import type { Ruling } from '../queries/gate/ruling';
import { linesOf } from '../text/line-edits';
import type { Pace } from '../workspace/pace';
import { placeOf, type Request } from '../workspace/sources/place';
import type { Workspace } from '../workspace/workspace';
import { leadsOutOfProject } from '../workspace/writing/boundary';

/** Each round mends at least one fault, and no line has this many. It guards against repairs that undo each other. */
const ROUNDS_A_LINE = 10;

/** The request with the file's text, if it is one that may be repaired. */
export async function repairable(workspace: Workspace, request: Request): Promise<TextRequest | undefined> {
  const text = await workspace.inputs.text(request.file).catch(() => undefined);
  const place = text === undefined ? undefined : await placeOf(workspace, request, true).catch(() => undefined);
  if (text === undefined || !place) return undefined;
  return (await leadsOutOfProject({ ...place, workspace, request }, request.file)) ? undefined : { ...request, text };
}

/** Makes every repair that the gate lets through unasked, again and again until none is left. */
export async function repaired(
  workspace: Workspace,
  request: TextRequest,
  severities: Severities,
  pace: Pace,
): Promise<{ text: string; fixed: Pick<Problem, 'code'>[] }> {
  let { text } = request;
  const fixed: Pick<Problem, 'code'>[] = [];
  for (let rounds = ROUNDS_A_LINE * (linesOf(text).length + 1); rounds > 0; rounds--) {
    const current = { ...request, text };
    const problems = await checkLines(workspace, current, severities, pace);
    const first = await automaticBatches(workspace, current, problems, pace).next();
    if (first.done || first.value.text === text) break;
    text = first.value.text;
    for (const { code } of first.value.mended) fixed.push({ code });
  }
  return { text, fixed };
}

/** Those of one file's problems that `repaired` would mend. */
export async function fixableAmong(
  workspace: Workspace,
  request: TextRequest,
  problems: readonly FileProblem[],
  pace: Pace,
): Promise<Problem[]> {
  const batches: (readonly Problem[])[] = [];
  for await (const { mended } of automaticBatches(workspace, request, problems, pace)) batches.push(mended);
  return batches.flat();
}

/** What the gate has against a repair that has only one reading. */
export async function objectionTo(
  workspace: Workspace,
  request: TextRequest,
  problem: Problem,
  pace: Pace,
): Promise<Ruling | undefined> {
  const clear = repairsOf(problem).filter(({ isGuess }) => !isGuess);
  const ruling = (await bestOffer(workspace, request, clear, pace))?.ruling;
  return ruling?.judgement === 'automatic' ? undefined : ruling;
}
