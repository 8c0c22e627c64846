// Puts the fixes of the checks before the gate: the best fix for one problem, or all that `check --fix` makes in a
// file.
import type { Severities } from '../checks/shared/codes';
import { type Fix, textAfter } from '../checks/shared/fix';
import { type FileProblem, fixesOf, type Problem } from '../checks/shared/problem';
import { unlessRefused } from '../core/engine/limits';
import { linesOf, removedLines } from '../core/text/line-edits';
import { checkLines } from '../queries/check/check';
import { readAs } from '../queries/siblings';
import { placeOf, type Request } from '../workspace/sources/place';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { leadsOutOfProject } from '../workspace/writing/boundary';
import { gate } from './gate/gate';
import { type GateResult, gravity } from './gate/result';

/** Stops repairs that undo each other. Each round mends at least one fault, and no line has this many faults. */
const ROUNDS_A_LINE = 10;

/** Which repairs are made: those of plain `--fix`, or the unsafe ones too. */
export type FixLevel = 'safe' | 'unsafe';

function allows(level: FixLevel, { status }: GateResult): boolean {
  return status === 'automatic' || (status === 'unsafe' && level === 'unsafe');
}

export type TextRequest = Request & { readonly text: string };

/** Repairs that may be made together. */
interface RepairBatch {
  readonly text: string;
  readonly mended: readonly Problem[];
}

function judge(
  workspace: Workspace,
  request: TextRequest,
  fixes: readonly Fix[],
  task: Task,
  isRepair = true,
): Promise<GateResult[]> {
  const old = fixes.length > 1 ? linesOf(request.text) : [];
  const parts = fixes.map((fix) => {
    const edits = 'edits' in fix ? fix.edits : [];
    const lines = edits.flatMap(({ line, remove, insert }) => [...old.slice(line - 1, line - 1 + remove), ...insert]);
    return { aim: fix.aim, isGuess: fix.isGuess, lines: [...lines, ...(fix.aim.frees ?? [])] };
  });
  const [first] = fixes;
  const meantFor = 'content' in first ? readAs(request, first.format) : request;
  return gate(
    workspace,
    { request: meantFor, texts: { [request.file]: textAfter(request.text, fixes) }, isRepair },
    parts,
    task,
  );
}

/** Letting files out weighs less than any harm. */
function weightOf(result: GateResult): number {
  return 2 * gravity(result) + Number(result.letOut.length > 0);
}

/**
 * The first fix that works, does no harm and lets out only files that are named, or else the fix that comes nearest to
 * that. `isRepair` is false for a fix that changes no rule, such as a comment.
 */
export async function bestFix(
  workspace: Workspace,
  request: TextRequest,
  fixes: readonly Fix[],
  task: Task,
  isRepair = true,
): Promise<{ fix: Fix; result: GateResult } | undefined> {
  let best: { fix: Fix; result: GateResult } | undefined;
  for (const fix of fixes) {
    const [result] = (await unlessRefused(judge(workspace, request, [fix], task, isRepair))) ?? [];
    if (!result || result.status === 'useless' || (best && weightOf(best.result) <= weightOf(result))) continue;
    best = { fix, result };
    if (!weightOf(result)) break;
  }
  return best;
}

const linesRemovedBy = (fix: Fix): number[] => ('edits' in fix ? removedLines(fix.edits) : []);

const addsLines = (fix: Fix): boolean =>
  'content' in fix || fix.edits.some(({ remove, insert }) => insert.length > remove);

/** As many of the fixes as can be applied to one text together. */
function compatible(fixes: readonly Fix[]): Fix[] {
  const whole = fixes.find((fix) => 'content' in fix);
  if (whole) return [whole];
  const taken = new Set<number>();
  return fixes.filter((fix) => {
    const lines = linesRemovedBy(fix);
    if (lines.some((line) => taken.has(line))) return false;
    for (const line of lines) taken.add(line);
    return true;
  });
}

function halves<T>(items: readonly T[]): T[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)].filter((half) => half.length);
}

/**
 * Yields the repairs whose gate results `mayMake` accepts. Each batch applies to the original text and was judged as a
 * whole, so that thousands of repairs cost a few walks and not thousands.
 */
async function* repairBatches(
  workspace: Workspace,
  request: TextRequest,
  problems: readonly Problem[],
  mayMake: (result: GateResult) => boolean,
  task: Task,
): AsyncGenerator<RepairBatch> {
  const open = new Map(problems.map((problem) => [problem, fixesOf(problem).filter(({ isGuess }) => !isGuess)]));
  const rejected = new Set<Fix>();
  const nextFor = (problem: Problem): Fix | undefined => open.get(problem)?.find((each) => !rejected.has(each));
  const waiting = (): Fix[] => [...new Set([...open.keys()].flatMap((problem) => nextFor(problem) ?? []))];
  /** Parts of batches that have failed, to be judged again by themselves. */
  const parts: Fix[][] = [];
  for (;;) {
    const batch = parts.shift() ?? compatible(waiting());
    if (!batch.length) return;
    const results = await unlessRefused(judge(workspace, request, batch, task));
    if (!results) {
      // The new text is over a limit. Fewer repairs may fit. If a single repair does not, no other that adds lines
      // will.
      if (batch.length > 1) parts.unshift(...halves(batch));
      else for (const each of [...batch, ...waiting().filter(addsLines)]) rejected.add(each);
      if (batch.length === 1) parts.length = 0;
      continue;
    }
    const passed = new Set<Fix | undefined>(batch.filter((_, at) => mayMake(results[at])));
    if (passed.size === batch.length) {
      const mended = [...open.keys()].filter((problem) => passed.has(nextFor(problem)));
      for (const problem of mended) open.delete(problem);
      yield { text: textAfter(request.text, batch), mended };
      continue;
    }
    const entangled = batch.filter((each, at) => !passed.has(each) && results[at].involvesOtherFix);
    for (const [at, each] of batch.entries())
      if (!passed.has(each) && !results[at].involvesOtherFix) rejected.add(each);
    parts.unshift(...[batch.filter((each) => passed.has(each)), ...halves(entangled)].filter((part) => part.length));
  }
}

/** The request with the file's text. Nothing if the file cannot be read, or leads out of the project. */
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
    const first = await repairBatches(workspace, current, problems, (result) => allows(level, result), task).next();
    if (first.done || first.value.text === text) break;
    text = first.value.text;
    for (const { code } of first.value.mended) fixed.push({ code });
  }
  return { text, fixed };
}

/** The problems of one file that `repaired` would mend, each with the lowest level at which it would. */
export async function fixableAmong(
  workspace: Workspace,
  request: TextRequest,
  problems: readonly FileProblem[],
  task: Task,
): Promise<Map<Problem, FixLevel>> {
  const levels = new Map<Problem, FixLevel>();
  const met = new Set<GateResult['status']>();
  for (const level of ['safe', 'unsafe'] as const) {
    const mayMake = (result: GateResult): boolean => {
      met.add(result.status);
      return allows(level, result);
    };
    const open = problems.filter((problem) => !levels.has(problem));
    for await (const { mended } of repairBatches(workspace, request, open, mayMake, task))
      for (const problem of mended) levels.set(problem, level);
    if (!met.has('unsafe')) break;
  }
  return levels;
}

/** The gate's result for a problem whose repair is no guess, if the gate does not let that repair through. */
export async function objectionTo(
  workspace: Workspace,
  request: TextRequest,
  problem: Problem,
  task: Task,
): Promise<GateResult | undefined> {
  const clear = fixesOf(problem).filter(({ isGuess }) => !isGuess);
  const result = (await bestFix(workspace, request, clear, task))?.result;
  return result?.status === 'automatic' ? undefined : result;
}
