import { byteString, isAscii } from '../text/bytes';
import { quote } from '../text/display';
import { Automaton, type State } from './automaton';
import { hasCode, SLASH } from './char-set';
import { lastNameKey, requiredNameKeys } from './last-name-index';
import { LeadMatcher, type Matcher, splitLead } from './literal-lead';
import { edgeHint, type Hint, hintsAgree, NO_HINT } from './name-hint';
import { type Flavour, parseRegex, type Syntax } from './regex-syntax';

/** A source that starts with this and reads no further slash depends on the last name alone, which is the fast kind. */
export const ANY_DEPTH = '(?:.*/)?';
const STEPS_A_CHARACTER = 200;
const MOST_SHARED_RESTS = 200;
const NOTHING_MORE: Syntax = { kind: 'sequence', items: [] };

export interface PatternOptions {
  /** What `.` consumes. For `byte`, the source holds one character for each byte. */
  readonly unit?: 'byte' | 'utf16' | 'codePoint';
  readonly flavour?: Flavour;
  readonly foldCase?: boolean;
  /** Names are brought to NFC first. */
  readonly precompose?: boolean;
}

/** A regular expression for a whole path, relative to the folder of its rule. `.` matches any character. */
export class Pattern {
  readonly byName: boolean;
  readonly floats: boolean;
  readonly head: Hint;
  readonly tail: Hint;
  readonly lastName: string | undefined;
  /** The keys of the names that it spells out. Every path that it matches holds them all. */
  readonly requiredNames: readonly string[];
  /** It has no wildcard, so it names one path, or one name if it floats. */
  readonly isPlain: boolean;
  /** What the user wrote, for messages. */
  label: string;
  /** Patterns that differ only in their plain start, as `a/*.md` and `b/*.md` do, keep one automaton for the rest here. */
  sharedRests: Map<string, Automaton> | undefined;
  private readonly precompose: boolean;
  private built: Matcher | undefined;
  private isWalked = false;

  constructor(
    readonly source: string,
    readonly options: PatternOptions = {},
  ) {
    const whole = this.parse();
    const floating = source.startsWith(ANY_DEPTH) && whole.kind === 'sequence';
    const rest = floating ? withoutFirst(whole) : whole;
    this.label = source;
    this.precompose = !!options.precompose;
    this.floats = floating || source.startsWith('.*');
    this.byName = floating && staysInName(rest);
    this.head = this.byName ? edgeHint(rest, false) : NO_HINT;
    this.tail = edgeHint(this.byName ? rest : whole, true);
    this.lastName = lastNameKey(this.byName ? rest : whole);
    this.requiredNames = requiredNameKeys(rest);
    this.isPlain = rest.kind === 'sequence' && rest.items.every(isOneCharacter);
  }

  /** The syntax is not kept, as it takes fifty times the memory of the source. */
  parse(): Syntax {
    const { flavour = 'js', foldCase = false, unit = 'codePoint' } = this.options;
    return parseRegex(this.source, flavour, foldCase, unit === 'codePoint');
  }

  get automaton(): Matcher {
    return (this.built ??= this.build());
  }

  /** The state in which a walk begins. The walk holds on to states, so the automaton stays from now on. */
  beginWalk(): State {
    this.isWalked = true;
    return this.automaton.start;
  }

  /** Frees the automaton's memory. It is built again if it is needed. */
  release(): void {
    if (!this.isWalked) this.built = undefined;
  }

  inAnyCase(): Pattern {
    return this.options.foldCase ? this : new Pattern(this.source, { ...this.options, foldCase: true });
  }

  /** Whether one path could match both. It errs towards yes. */
  mayShareAPath(other: Pattern): boolean {
    const namesDiffer = this.lastName !== undefined && other.lastName !== undefined && this.lastName !== other.lastName;
    return !namesDiffer && hintsAgree(this.head, other.head) && hintsAgree(this.tail, other.tail);
  }

  read(from: State, name: string): State {
    if (this.precompose && !isAscii(name)) return this.readUnits(from, name.normalize('NFC'));
    let state = from;
    for (let at = 0; at < name.length && !state.dead; at++) {
      const code = name.charCodeAt(at);
      if (code > 0x7f) return this.readUnits(from, name);
      state = state.next[code] ?? this.automaton.step(state, code);
    }
    return state;
  }

  /** Tests one name with a by-name pattern, and stops reading once nothing that follows can matter. */
  matchesName(name: string): boolean {
    const { automaton } = this;
    if (this.precompose && !isAscii(name)) return this.read(automaton.start, name).accepts;
    let state = automaton.start;
    for (let at = 0; at < name.length && !state.dead; at++) {
      if (state.accepts && automaton.reach(state) === 'all') return true;
      const code = name.charCodeAt(at);
      if (code > 0x7f) return this.readUnits(automaton.start, name).accepts;
      state = state.next[code] ?? automaton.step(state, code);
    }
    return state.accepts;
  }

  /** Tests a path relative to the rule's folder. */
  matches(path: string): boolean {
    if (this.byName) return this.matchesName(path.slice(path.lastIndexOf('/') + 1));
    return this.read(this.automaton.start, path).accepts;
  }

  private build(): Matcher {
    const foldCase = !!this.options.foldCase;
    const { lead, rest } = this.parts();
    if (rest && !lead) return this.automatonOf(rest);
    return new LeadMatcher(lead, foldCase, rest && this.restBuilder());
  }

  /** The syntax is read again when the time comes, since most leads never match. */
  private restBuilder(): () => Automaton {
    return () => {
      const rest = this.parts().rest ?? NOTHING_MORE;
      const key = JSON.stringify(rest, (_, value: unknown) => (value instanceof RegExp ? value.source : value));
      const automaton = this.sharedRests?.get(key) ?? this.automatonOf(rest);
      if (this.sharedRests && this.sharedRests.size < MOST_SHARED_RESTS) this.sharedRests.set(key, automaton);
      return automaton;
    };
  }

  private parts(): ReturnType<typeof splitLead> {
    const whole = this.parse();
    return splitLead(this.byName ? withoutFirst(whole) : whole, !!this.options.foldCase);
  }

  private automatonOf(syntax: Syntax): Automaton {
    return new Automaton(syntax, quote(this.label), this.source.length * STEPS_A_CHARACTER);
  }

  private readUnits(from: State, text: string): State {
    const { unit = 'codePoint' } = this.options;
    const units = unit === 'codePoint' ? [...text] : (unit === 'byte' ? byteString(text) : text).split('');
    return units.reduce((state, char) => this.automaton.step(state, char.codePointAt(0) ?? 0), from);
  }
}

function withoutFirst(syntax: Syntax): Syntax {
  return syntax.kind === 'sequence' ? { kind: 'sequence', items: syntax.items.slice(1) } : syntax;
}

function isOneCharacter(item: Syntax): boolean {
  if (item.kind !== 'char' || item.set.negated || item.set.properties) return false;
  const { ranges } = item.set;
  return ranges.length > 0 && ranges.every((code) => code === ranges[0]);
}

function staysInName(syntax: Syntax): boolean {
  switch (syntax.kind) {
    case 'char':
      return !hasCode(syntax.set, SLASH);
    case 'sequence':
    case 'choice':
      return syntax.items.every(staysInName);
    case 'repeat':
      return staysInName(syntax.item);
    default:
      return !looksBack(syntax);
  }
}

/** Such a test sees the folders before the name, even from inside a look-ahead. */
function looksBack(syntax: Syntax): boolean {
  if (syntax.kind === 'start' || syntax.kind === 'behind') return true;
  return 'items' in syntax ? syntax.items.some(looksBack) : 'item' in syntax && looksBack(syntax.item);
}
