// Matches the literal text at the start of a pattern directly, and builds an automaton only for what follows. An
// automaton takes about a kilobyte for each character that it has read, and long rule files are mostly plain paths.
import { type Automaton, bareState, type NameCoverage, type State } from './automaton';
import { lowerAscii } from './char-set';
import type { RegexNode } from './regex-syntax';

export type StateMachine = Pick<Automaton, 'start' | 'step' | 'coverage'>;

const LONGEST_PREFIX = 300;
const FAILED = bareState(-1, 'fails');
const MATCHED = bareState(-2, 'accepts');
const FIRST_POSITION_ID = -3;
/**
 * The states within a prefix, which all patterns share: the state at index n means that n characters have been read.
 */
const POSITIONS: readonly State[] = Array.from({ length: LONGEST_PREFIX }, (_, at) =>
  bareState(FIRST_POSITION_ID - at, 'waits'),
);

/** The one character that an item stands for, if any. Where case is folded, only for ASCII and in lower case. */
export function plainCode(item: RegexNode, foldCase: boolean): number | undefined {
  return item.kind === 'char' && item.set.foldCase === foldCase ? item.set.plain : undefined;
}

function needsTextSoFar(syntax: RegexNode): boolean {
  if (syntax.kind === 'start' || syntax.kind === 'behind' || syntax.kind === 'boundary') return true;
  return 'items' in syntax ? syntax.items.some(needsTextSoFar) : 'item' in syntax && needsTextSoFar(syntax.item);
}

/** Splits a pattern into its literal prefix and the rest. There is no rest if the whole pattern is literal. */
export function splitPrefix(syntax: RegexNode, foldCase: boolean): { prefix: string; rest: RegexNode | undefined } {
  if (syntax.kind !== 'sequence') return { prefix: '', rest: syntax };
  const codes: number[] = [];
  const { items } = syntax;
  for (let at = 0; at < items.length && at < LONGEST_PREFIX; at++) {
    const code = plainCode(items[at], foldCase);
    if (code === undefined) break;
    codes.push(code);
  }
  const rest = items.slice(codes.length);
  if (!codes.length || rest.some(needsTextSoFar)) return { prefix: '', rest: syntax };
  return { prefix: String.fromCharCode(...codes), rest: rest.length ? { kind: 'sequence', items: rest } : undefined };
}

/** How many characters of the prefix have been read. Negative for a state that is not within a prefix. */
export function positionOf(state: State): number {
  return FIRST_POSITION_ID - state.id;
}

/** Skips a name that comes next in the prefix and is not its end. Undefined for any other name. */
export function skipInPrefix(prefix: string, from: State, name: string): State | undefined {
  const at = positionOf(from);
  return at >= 0 && at + name.length < prefix.length && prefix.startsWith(name, at)
    ? POSITIONS[at + name.length]
    : undefined;
}

export class PrefixMachine implements StateMachine {
  readonly start = POSITIONS[0];
  private rest: Automaton | undefined;

  constructor(
    private readonly prefix: string,
    private readonly foldCase: boolean,
    private readonly buildRest: (() => Automaton) | undefined,
  ) {}

  step(from: State, code: number): State {
    if (from.id >= 0 && this.rest) return this.rest.step(from, code);
    const at = positionOf(from);
    if (at < 0 || this.prefix.charCodeAt(at) !== (this.foldCase ? lowerAscii(code) : code)) return FAILED;
    if (at + 1 < this.prefix.length) return POSITIONS[at + 1];
    return this.buildRest ? (this.rest ??= this.buildRest()).start : MATCHED;
  }

  coverage(state: State): NameCoverage {
    if (state.id >= 0 && this.rest) return this.rest.coverage(state);
    const at = positionOf(state);
    return at < 0 || this.prefix.includes('/', at) ? 'none' : 'some';
  }
}
