// A compiled pattern, which takes the cheapest way to match that fits it: a name shape, a literal prefix or an
// automaton.
import { byteString, isAscii } from '../text/bytes';
import { quote } from '../text/display';
import { Automaton, type State } from './automaton';
import { hasCode, SLASH } from './char-set';
import { keyOfName, nameKeysOf } from './last-name-index';
import { positionOf, PrefixMachine, skipInPrefix, splitPrefix, type StateMachine } from './literal-prefix';
import { edgeHint, type Hint, hintsAgree, NO_HINT } from './name-hint';
import { hasShape, type NameShape, shapeOf, standsAt } from './name-shape';
import { type Flavour, parseRegex, type RegexNode } from './regex-syntax';

/**
 * A source that starts with this prefix and matches no further slash depends on a path's last name alone. Such a
 * "by-name" pattern is the fast kind.
 */
export const ANY_DEPTH = '(?:.*/)?';
const STEPS_PER_CHARACTER = 200;
const MOST_SHARED_RESTS = 200;
const NOTHING_MORE: RegexNode = { kind: 'sequence', items: [] };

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
  /** The pattern depends on a path's last name alone. */
  readonly byName: boolean;
  /** The pattern matches at any depth. */
  readonly floats: boolean;
  /** What the pattern fixes of the start and the end of a path's last name. */
  readonly head: Hint;
  readonly tail: Hint;
  readonly lastName: string | undefined;
  /** The keys of the names that the pattern spells out. Every matching path holds all of those names. */
  readonly requiredNames: readonly string[];
  /**
   * Whether `requiredNames` are whole names. A key leaves out all that is not ASCII, so the pattern must be all ASCII.
   */
  readonly isSpeltOut: boolean;
  /** The pattern has no wildcard, so it names one path, or one name if it floats. */
  readonly isPlain: boolean;
  /** What the user wrote, for messages. */
  label: string;
  /**
   * A cache through which patterns that differ only in their literal prefix, as `a/*.md` and `b/*.md` do, share an
   * automaton.
   */
  sharedRests: Map<string, Automaton> | undefined;
  private readonly precompose: boolean;
  private readonly foldCase: boolean;
  private readonly shape: NameShape | undefined;
  /** The literal text that every match starts with, and whether anything follows. Not used if there is a `shape`. */
  private readonly prefix: string;
  private readonly hasRest: boolean;
  /** The prefix can be compared with a path directly, without normalising or encoding the path. */
  private readonly hasAsciiPrefix: boolean;
  private built: StateMachine | undefined;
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
    this.foldCase = !!options.foldCase;
    this.floats = floating || source.startsWith('.*');
    this.byName = floating && staysInName(rest);
    this.head = this.byName ? edgeHint(rest, false) : hintOfLastName(whole);
    this.tail = edgeHint(this.byName ? rest : whole, true);
    const keys = nameKeysOf(rest);
    this.lastName = keys.last;
    this.requiredNames = keys.required;
    this.isSpeltOut = isAscii(source) && !source.includes('\\x');
    this.shape = this.byName ? shapeOf(rest, this.foldCase) : undefined;
    const parts = this.shape ? undefined : splitPrefix(this.byName ? rest : whole, this.foldCase);
    this.prefix = parts?.prefix ?? '';
    this.hasAsciiPrefix = !this.precompose && isAscii(this.prefix);
    this.hasRest = !parts || !!parts.rest;
    this.isPlain = !this.hasRest || (rest.kind === 'sequence' && rest.items.every(isOneCharacter));
  }

  /** Parses the source again at each call, as the syntax tree takes fifty times the memory of the source. */
  parse(): RegexNode {
    const { flavour = 'js', foldCase = false, unit = 'codePoint' } = this.options;
    return parseRegex(this.source, flavour, foldCase, unit === 'codePoint');
  }

  get automaton(): StateMachine {
    return (this.built ??= this.build());
  }

  /**
   * The state in which a walk begins. The walk holds on to states, so the automaton is never released after this call.
   */
  beginWalk(): State {
    this.isWalked = true;
    return this.automaton.start;
  }

  /** Frees the automaton's memory. The automaton is built again when needed. */
  release(): void {
    if (!this.isWalked) this.built = undefined;
  }

  inAnyCase(): Pattern {
    return this.foldCase ? this : new Pattern(this.source, { ...this.options, foldCase: true });
  }

  /** Whether one path could match both patterns. True in doubt. */
  mayShareAPath(other: Pattern): boolean {
    const namesDiffer = this.lastName !== undefined && other.lastName !== undefined && this.lastName !== other.lastName;
    // A path pattern may lead through a folder that the other pattern matches, as `x*/a*` does through `xy*`, so heads
    // are compared only between by-name patterns.
    const headsDiffer = this.byName && other.byName && !hintsAgree(this.head, other.head);
    return !namesDiffer && !headsDiffer && hintsAgree(this.tail, other.tail);
  }

  /** Reads one name, without a slash. */
  read(from: State, name: string): State {
    if (this.precompose && !isAscii(name)) return this.readUnits(from, name.normalize('NFC'));
    const skipped = from.id < 0 && this.hasAsciiPrefix ? skipInPrefix(this.prefix, from, name) : undefined;
    if (skipped) return skipped;
    let state = from;
    for (let at = 0; at < name.length && !state.isSettled; at++) {
      const code = name.charCodeAt(at);
      if (code > 0x7f) return this.readUnits(from, name);
      state = state.next[code] ?? this.automaton.step(state, code);
    }
    return state;
  }

  /** The key of the one name that can follow in this state, if the literal prefix spells that name out. */
  keyOfNextName(state: State): string | undefined {
    const at = positionOf(state);
    if (at < 0) return undefined;
    const slash = this.prefix.indexOf('/', at);
    if (slash >= 0) return keyOfName(this.prefix.slice(at, slash));
    return this.hasRest ? undefined : keyOfName(this.prefix.slice(at));
  }

  /** Tests one name with a by-name pattern. */
  matchesName(name: string): boolean {
    if (this.shape && (!this.precompose || isAscii(name))) return hasShape(name, this.shape, this.foldCase);
    return this.read(this.automaton.start, name).accepts;
  }

  /** The one name or path that the pattern spells out, if the text is ASCII and its letter case counts. */
  get plainText(): string | undefined {
    if (this.foldCase) return undefined;
    if (this.shape) return this.shape.hasStar ? undefined : this.shape.start;
    return !this.hasRest && isAscii(this.prefix) ? this.prefix : undefined;
  }

  /** The longest literal text between two stars. Every matching name contains it. */
  get longestMiddle(): string {
    return this.shape?.middles.reduce((a, b) => (b.length > a.length ? b : a), '') ?? '';
  }

  /** Whether the pattern is `*` or the like, and so matches every name at any depth. */
  get isLoneStar(): boolean {
    const { shape } = this;
    return !!shape?.hasStar && !shape.start && !shape.end && !shape.middles.some(Boolean);
  }

  /** Whether the pattern could match a path that starts with this ASCII text, or a folder on the way there. */
  mayReach(start: string): boolean {
    if (this.byName) return true;
    const text = this.foldCase ? start.toLowerCase() : start;
    return text.startsWith(this.prefix) || this.prefix.startsWith(text);
  }

  /** Tests a path relative to the rule's folder. */
  matches(path: string): boolean {
    if (this.byName) return this.matchesName(path.slice(path.lastIndexOf('/') + 1));
    if (this.hasAsciiPrefix && !standsAt(path, 0, this.prefix, this.foldCase)) return false;
    if (this.hasAsciiPrefix && !this.hasRest) return path.length === this.prefix.length;
    return this.readPath(path).accepts;
  }

  /** The state after a relative path, or after the start of one. */
  readPath(path: string): State {
    let state = this.automaton.start;
    let from = 0;
    for (let slash = path.indexOf('/'); slash >= 0 && !state.dead; slash = path.indexOf('/', from)) {
      state = this.afterSlash(this.read(state, path.slice(from, slash)));
      from = slash + 1;
    }
    return this.read(state, path.slice(from));
  }

  /** The state after any name that starts with this ASCII text, if the rest of the name cannot matter. */
  afterAnyNameFrom(from: State, start: string): State | undefined {
    const state = this.read(from, start);
    // A state is known to be settled once a character has led back to it.
    if (!state.isSettled) this.read(state, start);
    return state.isSettled ? state : undefined;
  }

  afterSlash(state: State): State {
    return state.dead ? state : (state.next[SLASH] ?? this.automaton.step(state, SLASH));
  }

  private build(): StateMachine {
    if (!this.prefix) return this.automatonOf(this.matchedSyntax());
    return new PrefixMachine(this.prefix, this.foldCase, this.hasRest ? this.restBuilder() : undefined);
  }

  /** The source is parsed again only once the prefix has matched, since most prefixes never do. */
  private restBuilder(): () => Automaton {
    return () => {
      const rest = splitPrefix(this.matchedSyntax(), this.foldCase).rest ?? NOTHING_MORE;
      const key = JSON.stringify(rest, (_, value: unknown) => (value instanceof RegExp ? value.source : value));
      const automaton = this.sharedRests?.get(key) ?? this.automatonOf(rest);
      if (this.sharedRests && this.sharedRests.size < MOST_SHARED_RESTS) this.sharedRests.set(key, automaton);
      return automaton;
    };
  }

  /** The part of the syntax that is tried on a name or a path. */
  private matchedSyntax(): RegexNode {
    const whole = this.parse();
    return this.byName ? withoutFirst(whole) : whole;
  }

  private automatonOf(syntax: RegexNode): Automaton {
    return new Automaton(syntax, quote(this.label), this.source.length * STEPS_PER_CHARACTER);
  }

  private readUnits(from: State, text: string): State {
    const { unit = 'codePoint' } = this.options;
    const units = unit === 'codePoint' ? [...text] : (unit === 'byte' ? byteString(text) : text).split('');
    return units.reduce((state, char) => this.automaton.step(state, char.codePointAt(0) ?? 0), from);
  }
}

function withoutFirst(syntax: RegexNode): RegexNode {
  return syntax.kind === 'sequence' ? { kind: 'sequence', items: syntax.items.slice(1) } : syntax;
}

/** The hint for the start of the last name. It fixes nothing unless a slash certainly comes right before that name. */
function hintOfLastName(syntax: RegexNode): Hint {
  if (syntax.kind !== 'sequence') return NO_HINT;
  const { items } = syntax;
  let start = items.length;
  while (start > 0 && staysInName(items[start - 1])) start--;
  const isAtName = start === 0 || endsAtName(items, start);
  return isAtName ? edgeHint({ kind: 'sequence', items: items.slice(start) }, false) : NO_HINT;
}

/** Whether the first `count` items match only texts that are empty or end in a slash. False in doubt. */
function endsAtName(items: readonly RegexNode[], count: number): boolean {
  if (count === 0) return true;
  const last = items[count - 1];
  if (last.kind === 'char') return last.set.sole === SLASH;
  const folders = last.kind === 'repeat' && last.item.kind === 'sequence' ? last.item.items.at(-1) : undefined;
  return folders?.kind === 'char' && folders.set.sole === SLASH && endsAtName(items, count - 1);
}

function isOneCharacter(item: RegexNode): boolean {
  if (item.kind !== 'char' || item.set.negated || item.set.properties) return false;
  const { ranges, plain } = item.set;
  if (plain !== undefined) return true;
  return ranges.length > 0 && ranges.every((code) => code === ranges[0]);
}

function staysInName(syntax: RegexNode): boolean {
  switch (syntax.kind) {
    case 'char':
      return syntax.set.sole === undefined ? !hasCode(syntax.set, SLASH) : syntax.set.sole !== SLASH;
    case 'sequence':
    case 'choice':
      return syntax.items.every(staysInName);
    case 'repeat':
      return staysInName(syntax.item);
    default:
      return !looksBack(syntax);
  }
}

/**
 * Whether the syntax has a `^` or a look-behind. Either sees the folders before the name, even from inside a
 * look-ahead.
 */
function looksBack(syntax: RegexNode): boolean {
  if (syntax.kind === 'start' || syntax.kind === 'behind') return true;
  return 'items' in syntax ? syntax.items.some(looksBack) : 'item' in syntax && looksBack(syntax.item);
}
