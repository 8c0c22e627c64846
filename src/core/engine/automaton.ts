// A lazily built DFA, which matches a pattern without backtracking. What may still follow is held as a formula over the
// match graph's nodes, and each formula becomes a state the first time that a character leads to it. After that, a
// character costs one table look-up.
import { charSet, type CharSet, hasCode, namedClass, SLASH } from './char-set';
import { LIMITS, overLimit } from './limits';
import { buildGraph, type MatchGraph, mayEndInName, type Node } from './match-graph';
import type { RegexNode } from './regex-syntax';

type CharNode = Extract<Node, { kind: 'char' }>;
type Formula = { readonly id: number; readonly acceptsEnd: boolean } & (
  | { readonly kind: 'char'; readonly node: CharNode }
  | { readonly kind: 'or' | 'and' | 'not'; readonly parts: readonly Formula[] }
  | { readonly kind: 'end' }
);

/** How many names complete the match, when read from a state at the start of a name. */
export type NameCoverage = 'none' | 'some' | 'all';

export interface State {
  readonly id: number;
  readonly accepts: boolean;
  readonly dead: boolean;
  readonly formula: Formula;
  readonly behinds: readonly Formula[];
  /** Where each ASCII character leads; `wide` holds the others. */
  readonly next: (State | undefined)[];
  wide?: Map<number, State>;
  coverage?: NameCoverage;
  /**
   * No further character of a name can change this state, so the rest of the name need not be read. May be false in
   * doubt.
   */
  isSettled: boolean;
  /**
   * The character sets that the next character is tested against. Characters in the same sets lead to the same state.
   */
  sets?: readonly CharSet[];
  bySets?: Map<string, State>;
}

const NEVER: Formula = { id: 0, kind: 'or', parts: [], acceptsEnd: false };
const ALWAYS: Formula = { id: 1, kind: 'and', parts: [], acceptsEnd: true };
const AT_END: Formula = { id: 2, kind: 'end', acceptsEnd: true };
const WORD: CharNode = {
  kind: 'char',
  set: charSet(namedClass('word') ?? []),
  next: { kind: 'done' },
};

/**
 * A state that belongs to no automaton. The id must be negative, since the states of an automaton are numbered from 0.
 */
export function bareState(id: number, outcome: 'accepts' | 'fails' | 'waits'): State {
  const accepts = outcome === 'accepts';
  const dead = outcome === 'fails';
  return newState(id, NEVER, [], accepts, dead);
}

function newState(id: number, formula: Formula, behinds: readonly Formula[], accepts: boolean, dead: boolean): State {
  // All fields are there from the start, so that V8 gives all states one hidden class.
  return {
    id,
    accepts,
    dead,
    formula,
    behinds,
    next: [],
    isSettled: dead,
    wide: undefined,
    coverage: undefined,
    sets: undefined,
    bySets: undefined,
  };
}

function setsReadBy({ formula, behinds }: State): CharSet[] {
  const sets = new Set<CharSet>();
  const formulas = new Set([formula, ...behinds]);
  for (const each of formulas) {
    if (each.kind === 'char') sets.add(each.node.set);
    else if (each.kind !== 'end') for (const part of each.parts) formulas.add(part);
  }
  return [...sets];
}

/** Whether the set treats all characters other than the slash alike. */
function treatsNamesAlike({ ranges, properties }: CharSet): boolean {
  return !properties && ranges.every((code) => code === SLASH);
}

/** What assertions need to know of the text so far. */
interface TextSoFar {
  readonly atStart: boolean;
  readonly afterWord: boolean;
  readonly behinds: readonly Formula[];
}

/**
 * One character for each range of characters that the graph's sets treat alike. Empty if the pattern uses Unicode
 * properties or word boundaries, as the sets' ranges then do not tell.
 */
function representativeCodesOf({ sets, usesWords }: MatchGraph): number[] {
  const edges = new Set([1, SLASH + 1]);
  for (const { ranges, properties } of sets) {
    if (properties) return [];
    for (const code of ranges) edges.add(code).add(code + 1);
  }
  return usesWords ? [] : [...edges].filter((code) => code !== SLASH && code > 0 && code <= 0x10ffff);
}

export class Automaton {
  readonly start: State;
  private readonly graph: MatchGraph;
  private readonly formulas = new Map<string | Node, Formula>();
  private readonly states = new Map<string, State>();
  private stepsLeft: number;
  private representativeCodes: readonly number[] | undefined;

  /** `allowance` adds to the limit on work, so that a pattern is not refused for its length alone. */
  constructor(
    syntax: RegexNode,
    private readonly label: string,
    allowance: number,
  ) {
    this.stepsLeft = LIMITS.matchingSteps + allowance;
    this.graph = buildGraph(syntax, () => this.spend(4));
    const past = { atStart: true, afterWord: false, behinds: [] };
    const behinds = this.graph.behinds.map((node) => this.expand(node, past, new Set()));
    this.start = this.state(this.expand(this.graph.start, { ...past, behinds }, new Set()), behinds);
  }

  step(from: State, code: number): State {
    if (code < 0x80) return (from.next[code] ??= this.follow(from, code));
    const next = from.wide?.get(code) ?? this.follow(from, code);
    (from.wide ??= new Map()).set(code, next);
    return next;
  }

  coverage(state: State): NameCoverage {
    return (state.coverage ??= this.findCoverage(state));
  }

  private findCoverage(state: State): NameCoverage {
    if (!this.mayEnd(state.formula)) return 'none';
    return this.acceptsEveryName(state) ? 'all' : 'some';
  }

  private spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) throw overLimit(`The pattern ${this.label}`, LIMITS.matchingSteps, 'matching steps');
  }

  private follow(from: State, code: number): State {
    const sets = (from.sets ??= [...setsReadBy(from), ...(this.graph.usesWords ? [WORD.set] : [])]);
    let key = '';
    for (let at = 0; at < sets.length; at++) key += hasCode(sets[at], code) ? '1' : '0';
    const next = from.bySets?.get(key) ?? this.derive(from, code);
    (from.bySets ??= new Map()).set(key, next);
    if (next === from && code !== SLASH && sets.every(treatsNamesAlike)) from.isSettled = true;
    return next;
  }

  private derive(from: State, code: number): State {
    const past = { atStart: false, afterWord: hasCode(WORD.set, code), behinds: [] };
    const behinds = from.behinds.map((formula) => this.after(formula, code, past, new Map()));
    return this.state(this.after(from.formula, code, { ...past, behinds }, new Map()), behinds);
  }

  private state(formula: Formula, behinds: readonly Formula[]): State {
    const key = [formula, ...behinds].map(({ id }) => id).join();
    let state = this.states.get(key);
    if (!state) {
      this.spend(16);
      state = newState(this.states.size, formula, behinds, formula.acceptsEnd, formula === NEVER);
      this.states.set(key, state);
    }
    return state;
  }

  /** The formula that is left once the character has been read. */
  private after(formula: Formula, code: number, past: TextSoFar, done: Map<Formula, Formula>): Formula {
    this.spend(1);
    if (formula.kind === 'end') return NEVER;
    if (formula.kind === 'char') {
      return hasCode(formula.node.set, code) ? this.expand(formula.node.next, past, new Set()) : NEVER;
    }
    const result =
      done.get(formula) ??
      this.combine(
        formula.kind,
        formula.parts.map((part) => this.after(part, code, past, done)),
      );
    done.set(formula, result);
    return result;
  }

  /** Follows the graph up to the nodes that read a character. `open` guards against loops that read nothing. */
  private expand(from: Node, past: TextSoFar, open: ReadonlySet<Node>): Formula {
    const options: Formula[] = [];
    const reached = new Set<Node>([from]);
    for (const node of reached) {
      this.spend(1);
      if (node.kind === 'done') return ALWAYS;
      if (node.kind === 'char') options.push(this.atom(node));
      else if (node.kind === 'fork') node.options.forEach((option) => reached.add(option));
      else if (node.kind === 'start' || node.kind === 'behind') {
        const holds = node.kind === 'behind' ? !!past.behinds[node.index]?.acceptsEnd !== node.negated : past.atStart;
        if (holds) reached.add(node.next);
      } else if (!open.has(node)) {
        this.spend(open.size);
        const inner = new Set(open).add(node);
        options.push(this.combine('and', [this.condition(node, past, inner), this.expand(node.next, past, inner)]));
      }
    }
    return this.combine('or', options);
  }

  private condition(node: Node, past: TextSoFar, open: ReadonlySet<Node>): Formula {
    if (node.kind !== 'ahead' && node.kind !== 'boundary') return AT_END;
    const body = node.kind === 'ahead' ? this.expand(node.body, past, open) : this.atom(WORD);
    const inverted = node.negated !== (node.kind === 'boundary' && past.afterWord);
    return inverted ? this.combine('not', [body]) : body;
  }

  private atom(node: CharNode): Formula {
    return this.intern(node, (id) => ({ id, kind: 'char', node, acceptsEnd: false }));
  }

  private combine(kind: 'or' | 'and' | 'not', given: readonly Formula[]): Formula {
    if (kind === 'not') {
      const [part] = given;
      if (part === NEVER || part === ALWAYS) return part === NEVER ? ALWAYS : NEVER;
      return this.intern(`not${part.id}`, (id) => ({ id, kind, parts: given, acceptsEnd: !part.acceptsEnd }));
    }
    const [neutral, absorbing] = kind === 'or' ? [NEVER, ALWAYS] : [ALWAYS, NEVER];
    const distinct = new Set<Formula>();
    for (const part of given) {
      if (part === absorbing) return absorbing;
      if (part.kind === kind) part.parts.forEach((inner) => distinct.add(inner));
      else distinct.add(part);
    }
    const parts = [...distinct].sort((a, b) => a.id - b.id);
    if (parts.length < 2) return parts[0] ?? neutral;
    this.spend(parts.length);
    const acceptsEnd = kind === 'or' ? parts.some((part) => part.acceptsEnd) : parts.every((part) => part.acceptsEnd);
    return this.intern(kind + parts.map(({ id }) => id).join(), (id) => ({ id, kind, parts, acceptsEnd }));
  }

  private intern(key: string | Node, make: (id: number) => Formula): Formula {
    const formula = this.formulas.get(key) ?? make(AT_END.id + 1 + this.formulas.size);
    this.formulas.set(key, formula);
    return formula;
  }

  private mayEnd(formula: Formula): boolean {
    if (formula.kind === 'char') return mayEndInName(formula.node);
    if (formula.kind === 'or') return formula.parts.some((part) => this.mayEnd(part));
    return formula.kind === 'and' ? formula.parts.every((part) => this.mayEnd(part)) : formula.kind === 'not';
  }

  private acceptsEveryName(from: State): boolean {
    const codes = (this.representativeCodes ??= representativeCodesOf(this.graph));
    if (!codes.length) return false;
    const reached = new Set([from]);
    for (const state of reached) {
      for (const code of codes) {
        const next = this.step(state, code);
        if (!next.accepts || reached.add(next).size > 6) return false;
      }
    }
    return true;
  }
}
