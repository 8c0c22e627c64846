// Puts the fixes of the checks before the gate.
import { type Fix, textAfter } from '../../checks/fix';
import { fixesOf, type Problem } from '../../checks/problem';
import { unlessRefused } from '../../core/engine/limits';
import { linesOf, removedLines } from '../../core/text/line-edits';
import { readAs } from '../../queries/siblings';
import type { Request } from '../../workspace/sources/place';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { gate } from './gate';
import { gravity, type Ruling } from './ruling';
import type { SharedRuling } from './tally';

export type TextRequest = Request & { readonly text: string };

export interface Offer {
  readonly title: string;
  readonly text: string;
  /** It changes bytes that an editor does not show. */
  readonly isRewrite: boolean;
  readonly ruling: Ruling;
}

/** Repairs that may be made together. */
export interface Batch {
  readonly text: string;
  readonly mended: readonly Problem[];
}

function judge(
  workspace: Workspace,
  request: TextRequest,
  fixes: readonly Fix[],
  task: Task,
  isRepair = true,
): Promise<SharedRuling[]> {
  const old = fixes.length > 1 ? linesOf(request.text) : [];
  const intents = fixes.map((fix) => {
    const edits = 'edits' in fix ? fix.edits : [];
    const lines = edits.flatMap(({ line, remove, insert }) => [...old.slice(line - 1, line - 1 + remove), ...insert]);
    return { aim: fix.aim, isGuess: fix.isGuess, lines: [...lines, ...(fix.aim.frees ?? [])] };
  });
  const [first] = fixes;
  const meantFor = 'content' in first ? readAs(request, first.format) : request;
  return gate(
    workspace,
    { request: meantFor, texts: { [request.file]: textAfter(request.text, fixes) }, isRepair },
    intents,
    task,
  );
}

/** Letting files out weighs less than any harm. */
function weightOf(ruling: Ruling): number {
  return 2 * gravity(ruling) + Number(ruling.letOut.length > 0);
}

/**
 * The first fix that works, does no harm and lets out only what is named, or else the one that comes nearest. `isRepair` is
 * false for one that changes no rule, as a comment does.
 */
export async function bestOffer(
  workspace: Workspace,
  request: TextRequest,
  fixes: readonly Fix[],
  task: Task,
  isRepair = true,
): Promise<Offer | undefined> {
  let best: Offer | undefined;
  for (const fix of fixes) {
    const [ruling] = (await unlessRefused(judge(workspace, request, [fix], task, isRepair))) ?? [];
    if (!ruling || ruling.judgement === 'useless' || (best && weightOf(best.ruling) <= weightOf(ruling))) continue;
    const text = textAfter(request.text, [fix]);
    best = { title: fix.title, text, isRewrite: 'content' in fix && !fix.format, ruling };
    if (!weightOf(ruling)) break;
  }
  return best;
}

const linesRemovedBy = (fix: Fix): number[] => ('edits' in fix ? removedLines(fix.edits) : []);

const addsLines = (fix: Fix): boolean =>
  'content' in fix || fix.edits.some(({ remove, insert }) => insert.length > remove);

/** As many as can be applied to one text. */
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
 * The repairs on whose rulings `mayMake` agrees. Each batch is for the text as it is, and was judged as a whole, so that
 * thousands of repairs cost a few walks and not thousands.
 */
export async function* repairBatches(
  workspace: Workspace,
  request: TextRequest,
  problems: readonly Problem[],
  mayMake: (ruling: Ruling) => boolean,
  task: Task,
): AsyncGenerator<Batch> {
  const open = new Map(problems.map((problem) => [problem, fixesOf(problem).filter(({ isGuess }) => !isGuess)]));
  const rejected = new Set<Fix>();
  const nextFor = (problem: Problem): Fix | undefined => open.get(problem)?.find((each) => !rejected.has(each));
  const waiting = (): Fix[] => [...new Set([...open.keys()].flatMap((problem) => nextFor(problem) ?? []))];
  /** Parts of batches that have failed, to be judged again by themselves. */
  const parts: Fix[][] = [];
  for (;;) {
    const batch = parts.shift() ?? compatible(waiting());
    if (!batch.length) return;
    const rulings = await unlessRefused(judge(workspace, request, batch, task));
    if (!rulings) {
      // The new text is over a limit. Fewer repairs may fit, and if one does not, no other that adds lines will.
      if (batch.length > 1) parts.unshift(...halves(batch));
      else for (const each of [...batch, ...waiting().filter(addsLines)]) rejected.add(each);
      if (batch.length === 1) parts.length = 0;
      continue;
    }
    const passed = new Set<Fix | undefined>(batch.filter((_, at) => mayMake(rulings[at])));
    if (passed.size === batch.length) {
      const mended = [...open.keys()].filter((problem) => passed.has(nextFor(problem)));
      for (const problem of mended) open.delete(problem);
      yield { text: textAfter(request.text, batch), mended };
      continue;
    }
    const entangled = batch.filter((each, at) => !passed.has(each) && rulings[at].isEntangled);
    for (const [at, each] of batch.entries()) if (!passed.has(each) && !rulings[at].isEntangled) rejected.add(each);
    parts.unshift(...[batch.filter((each) => passed.has(each)), ...halves(entangled)].filter((part) => part.length));
  }
}
