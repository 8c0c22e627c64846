// An automaton takes about a kilobyte for each character that it has read, and long rule files are mostly plain paths.
// So the plain text at the start of a pattern is compared directly, and an automaton is built only for what follows it.
import { type Automaton, bareState, type Reach, type State } from './automaton';
import { lowerAscii } from './char-set';
import type { Syntax } from './regex-syntax';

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
export function plainCode(item: Syntax, foldCase: boolean): number | undefined {
  if (item.kind !== 'char') return undefined;
  const { ranges, negated, properties } = item.set;
  const isSingle = ranges.length === 2 && ranges[0] === ranges[1] && !negated && !properties;
  if (!isSingle || item.set.foldCase !== foldCase || ranges[0] > (foldCase ? 0x7f : 0xffff)) return undefined;
  return foldCase ? lowerAscii(ranges[0]) : ranges[0];
}

function needsPast(syntax: Syntax): boolean {
  if (syntax.kind === 'start' || syntax.kind === 'behind' || syntax.kind === 'boundary') return true;
  return 'items' in syntax ? syntax.items.some(needsPast) : 'item' in syntax && needsPast(syntax.item);
}

/** Parts a pattern into its plain start and the rest. There is no rest if all of it is plain. */
export function splitLead(syntax: Syntax, foldCase: boolean): { lead: string; rest: Syntax | undefined } {
  if (syntax.kind !== 'sequence') return { lead: '', rest: syntax };
  const codes: number[] = [];
  for (const item of syntax.items) {
    const code = plainCode(item, foldCase);
    if (code === undefined || codes.length === LONGEST_LEAD) break;
    codes.push(code);
  }
  const rest = syntax.items.slice(codes.length);
  if (!codes.length || rest.some(needsPast)) return { lead: '', rest: syntax };
  return { lead: String.fromCharCode(...codes), rest: rest.length ? { kind: 'sequence', items: rest } : undefined };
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
    const at = FIRST_POSITION_ID - from.id;
    if (at < 0 || this.lead.charCodeAt(at) !== (this.foldCase ? lowerAscii(code) : code)) return FAILED;
    if (at + 1 < this.lead.length) return POSITIONS[at + 1];
    return this.buildRest ? (this.rest ??= this.buildRest()).start : MATCHED;
  }

  reach(state: State): Reach {
    if (state.id >= 0 && this.rest) return this.rest.reach(state);
    const at = FIRST_POSITION_ID - state.id;
    return at < 0 || this.lead.includes('/', at) ? 'none' : 'some';
  }
}
