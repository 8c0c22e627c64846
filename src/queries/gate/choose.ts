// Puts the proposals of the checks before the gate.
import { unlessRefused } from '../../engine/limits';
import { type Problem, repairsOf } from '../../problems/problem';
import { type Proposal, textAfter } from '../../problems/repair';
import { linesOf, removedLines } from '../../text/line-edits';
import type { Pace } from '../../workspace/pace';
import type { Request } from '../../workspace/sources/place';
import type { Workspace } from '../../workspace/workspace';
import { readAs } from '../siblings';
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
  proposals: readonly Proposal[],
  pace: Pace,
  isRepair = true,
): Promise<SharedRuling[]> {
  const old = proposals.length > 1 ? linesOf(request.text) : [];
  const intents = proposals.map((proposal) => {
    const edits = 'edits' in proposal ? proposal.edits : [];
    const lines = edits.flatMap(({ line, remove, insert }) => [...old.slice(line - 1, line - 1 + remove), ...insert]);
    return { aim: proposal.aim, isGuess: proposal.isGuess, lines: [...lines, ...(proposal.aim.frees ?? [])] };
  });
  const [first] = proposals;
  const meantFor = 'content' in first ? readAs(request, first.format) : request;
  return gate(
    workspace,
    { request: meantFor, texts: { [request.file]: textAfter(request.text, proposals) }, isRepair },
    intents,
    pace,
  );
}

/** Letting files out weighs less than any harm. */
function weightOf(ruling: Ruling): number {
  return 2 * gravity(ruling) + Number(ruling.letOut.length > 0);
}

/**
 * The first proposal that works, does no harm and lets out only what is named, or else the one that comes nearest. `isRepair` is
 * false for one that changes no rule, as a comment does.
 */
export async function bestOffer(
  workspace: Workspace,
  request: TextRequest,
  proposals: readonly Proposal[],
  pace: Pace,
  isRepair = true,
): Promise<Offer | undefined> {
  let best: Offer | undefined;
  for (const proposal of proposals) {
    const [ruling] = (await unlessRefused(judge(workspace, request, [proposal], pace, isRepair))) ?? [];
    if (!ruling || ruling.judgement === 'useless' || (best && weightOf(best.ruling) <= weightOf(ruling))) continue;
    const text = textAfter(request.text, [proposal]);
    best = { title: proposal.title, text, isRewrite: 'content' in proposal && !proposal.format, ruling };
    if (!weightOf(ruling)) break;
  }
  return best;
}

const linesRemovedBy = (proposal: Proposal): number[] => ('edits' in proposal ? removedLines(proposal.edits) : []);

const addsLines = (proposal: Proposal): boolean =>
  'content' in proposal || proposal.edits.some(({ remove, insert }) => insert.length > remove);

/** As many as can be applied to one text. */
function compatible(proposals: readonly Proposal[]): Proposal[] {
  const whole = proposals.find((proposal) => 'content' in proposal);
  if (whole) return [whole];
  const taken = new Set<number>();
  return proposals.filter((proposal) => {
    const lines = linesRemovedBy(proposal);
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
  pace: Pace,
): AsyncGenerator<Batch> {
  const open = new Map(problems.map((problem) => [problem, repairsOf(problem).filter(({ isGuess }) => !isGuess)]));
  const rejected = new Set<Proposal>();
  const nextFor = (problem: Problem): Proposal | undefined => open.get(problem)?.find((each) => !rejected.has(each));
  const waiting = (): Proposal[] => [...new Set([...open.keys()].flatMap((problem) => nextFor(problem) ?? []))];
  /** Parts of batches that have failed, to be judged again by themselves. */
  const parts: Proposal[][] = [];
  for (;;) {
    const batch = parts.shift() ?? compatible(waiting());
    if (!batch.length) return;
    const rulings = await unlessRefused(judge(workspace, request, batch, pace));
    if (!rulings) {
      // The new text is over a limit. Fewer repairs may fit, and if one does not, no other that adds lines will.
      if (batch.length > 1) parts.unshift(...halves(batch));
      else for (const each of [...batch, ...waiting().filter(addsLines)]) rejected.add(each);
      if (batch.length === 1) parts.length = 0;
      continue;
    }
    const passed = new Set<Proposal | undefined>(batch.filter((_, at) => mayMake(rulings[at])));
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
