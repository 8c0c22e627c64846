import { byteString, isAscii } from '../text/bytes';
import { quote } from '../text/display';
import { Automaton, type State } from './automaton';
import { hasCode, SLASH } from './char-set';
import { lastNameKey } from './last-name-index';
import { edgeHint, type Hint, NO_HINT } from './name-hint';
import { type Flavour, parseRegex, type Syntax } from './regex-syntax';

/** A source that starts with this and reads no further slash depends on the last name alone, which is the fast kind. */
export const ANY_DEPTH = '(?:.*/)?';
const STEPS_A_CHARACTER = 200;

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
  /** What the user wrote, for messages. */
  label: string;
  private readonly syntax: Syntax;
  private readonly precompose: boolean;
  private built: Automaton | undefined;
  private folded: Pattern | undefined;

  constructor(
    readonly source: string,
    private readonly options: PatternOptions = {},
  ) {
    const { flavour = 'js', foldCase = false, unit = 'codePoint' } = options;
    const whole = parseRegex(source, flavour, foldCase, unit === 'codePoint');
    const floating = source.startsWith(ANY_DEPTH) && whole.kind === 'sequence';
    const rest: Syntax = floating ? { kind: 'sequence', items: whole.items.slice(1) } : whole;
    this.label = source;
    this.precompose = !!options.precompose;
    this.floats = floating || source.startsWith('.*');
    this.byName = floating && staysInName(rest);
    this.syntax = this.byName ? rest : whole;
    this.head = this.byName ? edgeHint(rest, false) : NO_HINT;
    this.tail = edgeHint(this.syntax, true);
    this.lastName = lastNameKey(this.syntax);
  }

  get automaton(): Automaton {
    return (this.built ??= new Automaton(this.syntax, quote(this.label), this.source.length * STEPS_A_CHARACTER));
  }

  get inAnyCase(): Pattern {
    return (this.folded ??= this.options.foldCase
      ? this
      : new Pattern(this.source, { ...this.options, foldCase: true }));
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

  private readUnits(from: State, text: string): State {
    const { unit = 'codePoint' } = this.options;
    const units = unit === 'codePoint' ? [...text] : (unit === 'byte' ? byteString(text) : text).split('');
    return units.reduce((state, char) => this.automaton.step(state, char.codePointAt(0) ?? 0), from);
  }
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
