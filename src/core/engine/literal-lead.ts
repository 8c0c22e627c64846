// An automaton takes about a kilobyte for each character that it has read, and long rule files are mostly plain paths.
// So the plain text at the start of a pattern is compared directly, and an automaton is built only for what follows it.
import { type Automaton, bareState, type NamesThatMatch, type State } from './automaton';
import { lowerAscii } from './char-set';
import type { RegexNode } from './regex-syntax';

export type Matcher = Pick<Automaton, 'start' | 'step' | 'reach'>;

const LONGEST_LEAD = 300;
const FAILED = bareState(-1, 'fails');
const MATCHED = bareState(-2, 'accepts');
const FIRST_POSITION_ID = -3;
/** All patterns share these. They stand for "so many characters of the lead have been read". */
const POSITIONS: readonly State[] = Array.from({ length: LONGEST_LEAD }, (_, at) =>
  bareState(FIRST_POSITION_ID - at, 'waits'),
);

/** The one character that an item stands for. Where case is folded it must be ASCII, and is given in lower case. */
export function plainCode(item: RegexNode, foldCase: boolean): number | undefined {
  return item.kind === 'char' && item.set.foldCase === foldCase ? item.set.plain : undefined;
}

function needsPast(syntax: RegexNode): boolean {
  if (syntax.kind === 'start' || syntax.kind === 'behind' || syntax.kind === 'boundary') return true;
  return 'items' in syntax ? syntax.items.some(needsPast) : 'item' in syntax && needsPast(syntax.item);
}

/** Parts a pattern into its plain start and the rest. There is no rest if all of it is plain. */
export function splitLead(syntax: RegexNode, foldCase: boolean): { lead: string; rest: RegexNode | undefined } {
  if (syntax.kind !== 'sequence') return { lead: '', rest: syntax };
  const codes: number[] = [];
  const { items } = syntax;
  for (let at = 0; at < items.length && at < LONGEST_LEAD; at++) {
    const code = plainCode(items[at], foldCase);
    if (code === undefined) break;
    codes.push(code);
  }
  const rest = items.slice(codes.length);
  if (!codes.length || rest.some(needsPast)) return { lead: '', rest: syntax };
  return { lead: String.fromCharCode(...codes), rest: rest.length ? { kind: 'sequence', items: rest } : undefined };
}

/** How many characters of the lead have been read. It is negative for a state that is not within a lead. */
export function positionOf(state: State): number {
  return FIRST_POSITION_ID - state.id;
}

/** The state after a name that the lead goes on with, and does not end with. Nothing for any other name. */
export function skipInLead(lead: string, from: State, name: string): State | undefined {
  const at = positionOf(from);
  return at >= 0 && at + name.length < lead.length && lead.startsWith(name, at)
    ? POSITIONS[at + name.length]
    : undefined;
}

export class LeadMatcher implements Matcher {
  readonly start = POSITIONS[0];
  private rest: Automaton | undefined;

  constructor(
    private readonly lead: string,
    private readonly foldCase: boolean,
    private readonly buildRest: (() => Automaton) | undefined,
  ) {}

  step(from: State, code: number): State {
    if (from.id >= 0 && this.rest) return this.rest.step(from, code);
    const at = positionOf(from);
    if (at < 0 || this.lead.charCodeAt(at) !== (this.foldCase ? lowerAscii(code) : code)) return FAILED;
    if (at + 1 < this.lead.length) return POSITIONS[at + 1];
    return this.buildRest ? (this.rest ??= this.buildRest()).start : MATCHED;
  }

  reach(state: State): NamesThatMatch {
    if (state.id >= 0 && this.rest) return this.rest.reach(state);
    const at = positionOf(state);
    return at < 0 || this.lead.includes('/', at) ? 'none' : 'some';
  }
}
