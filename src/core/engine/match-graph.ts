// Turns a parsed regular expression into the graph (an NFA) that the automaton follows.
import { charSet, type CharSet, SLASH } from './char-set';
import type { RegexNode } from './regex-syntax';

/** A pattern as a graph of "what comes next". `end` asks for the end of the text, and `done` takes any rest. */
export type Node =
  | { readonly kind: 'char'; readonly set: CharSet; readonly next: Node }
  | { readonly kind: 'fork'; readonly options: Node[] }
  | { readonly kind: 'ahead'; readonly body: Node; readonly negated: boolean; readonly next: Node }
  | { readonly kind: 'behind'; readonly index: number; readonly negated: boolean; readonly next: Node }
  | { readonly kind: 'boundary'; readonly negated: boolean; readonly next: Node }
  | { readonly kind: 'start' | 'end'; readonly next: Node }
  | { readonly kind: 'done' };

export interface MatchGraph {
  readonly start: Node;
  /** Each look-behind runs beside the pattern, as a graph that accepts where the look-behind holds. */
  readonly behinds: readonly Node[];
  readonly sets: ReadonlySet<CharSet>;
  readonly usesWords: boolean;
}

const DONE: Node = { kind: 'done' };
const END: Node = { kind: 'end', next: DONE };
const ANY_CHAR: RegexNode = { kind: 'char', set: charSet([], true) };

/** `spend` is called for each piece of syntax, and throws once the graph is too large. */
export function buildGraph(syntax: RegexNode, spend: () => void): MatchGraph {
  const behinds: Node[] = [];
  const sets = new Set<CharSet>();
  let usesWords = false;

  function loop(item: RegexNode, next: Node): Node {
    const fork: Node = { kind: 'fork', options: [next] };
    fork.options.push(link(item, fork));
    return fork;
  }

  function link(item: RegexNode, next: Node): Node {
    spend();
    switch (item.kind) {
      case 'char':
        sets.add(item.set);
        return { kind: 'char', set: item.set, next };
      case 'sequence':
        return item.items.reduceRight((rest: Node, part) => link(part, rest), next);
      case 'choice':
        return { kind: 'fork', options: item.items.map((option) => link(option, next)) };
      case 'repeat': {
        let node = item.max === Infinity ? loop(item.item, next) : next;
        for (let count = item.min; item.max !== Infinity && count < item.max; count++) {
          node = { kind: 'fork', options: [next, link(item.item, node)] };
        }
        for (let count = 0; count < item.min; count++) node = link(item.item, node);
        return node;
      }
      case 'ahead':
        return { kind: 'ahead', body: link(item.item, DONE), negated: item.negated, next };
      case 'behind':
        return {
          kind: 'behind',
          index: behinds.push(loop(ANY_CHAR, link(item.item, END))) - 1,
          negated: item.negated,
          next,
        };
      case 'boundary':
        usesWords = true;
        return { kind: 'boundary', negated: item.negated, next };
      default:
        return { kind: item.kind, next };
    }
  }

  const start = link(syntax, END);
  return { start, behinds, sets, usesWords };
}

/** Whether the pattern may be finished from here without another slash. True in doubt. */
export function mayEndInName(from: Node): boolean {
  const reached = new Set<Node>([from]);
  for (const node of reached) {
    if (node.kind === 'done') return true;
    if (node.kind === 'fork') node.options.forEach((option) => reached.add(option));
    else if (node.kind !== 'char' || node.set.sole !== SLASH) reached.add(node.next);
  }
  return false;
}
