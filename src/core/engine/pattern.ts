import { byteString, isAscii } from '../text/bytes';
import { quote } from '../text/display';
import { Automaton, type State } from './automaton';
import { hasCode, SLASH } from './char-set';
import { keyOfName, nameKeysOf } from './last-name-index';
import { LeadMatcher, type Matcher, positionOf, skipInLead, splitLead } from './literal-lead';
import { edgeHint, type Hint, hintsAgree, NO_HINT } from './name-hint';
import { hasShape, type NameShape, shapeOf, standsAt } from './name-shape';
import { type Flavour, parseRegex, type RegexNode } from './regex-syntax';

/** A source that starts with this and reads no further slash depends on the last name alone, which is the fast kind. */
export const ANY_DEPTH = '(?:.*/)?';
const STEPS_A_CHARACTER = 200;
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
  readonly byName: boolean;
  readonly floats: boolean;
  /** What it fixes of the start and the end of a path's last name. */
  readonly head: Hint;
  readonly tail: Hint;
  readonly lastName: string | undefined;
  /** The keys of the names that it spells out. Every path that it matches holds them all. */
  readonly requiredNames: readonly string[];
  /** A key leaves out all that is not ASCII, so it spells a name only for a pattern without any of that. */
  readonly isSpeltOut: boolean;
  /** It has no wildcard, so it names one path, or one name if it floats. */
  readonly isPlain: boolean;
  /** What the user wrote, for messages. */
  label: string;
  /** Patterns that differ only in their plain start, as `a/*.md` and `b/*.md` do, keep one automaton for the rest here. */
  sharedRests: Map<string, Automaton> | undefined;
  private readonly precompose: boolean;
  private readonly foldCase: boolean;
  private readonly shape: NameShape | undefined;
  /** The plain text that every match starts with, and whether anything follows. A shape has no use for it. */
  private readonly lead: string;
  private readonly hasRest: boolean;
  /** The lead can be compared with a path as that stands. */
  private readonly hasAsciiLead: boolean;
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
    const parts = this.shape ? undefined : splitLead(this.byName ? rest : whole, this.foldCase);
    this.lead = parts?.lead ?? '';
    this.hasAsciiLead = !this.precompose && isAscii(this.lead);
    this.hasRest = !parts || !!parts.rest;
    this.isPlain = !this.hasRest || (rest.kind === 'sequence' && rest.items.every(isOneCharacter));
  }

  /** The syntax is not kept, as it takes fifty times the memory of the source. */
  parse(): RegexNode {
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
    return this.foldCase ? this : new Pattern(this.source, { ...this.options, foldCase: true });
  }

  /** Whether one path could match both. It errs towards yes. */
  mayShareAPath(other: Pattern): boolean {
    const namesDiffer = this.lastName !== undefined && other.lastName !== undefined && this.lastName !== other.lastName;
    // A path's pattern may lead through the other's folder, as `x*/a*` does through `xy*`, so its head proves nothing.
    const headsDiffer = this.byName && other.byName && !hintsAgree(this.head, other.head);
    return !namesDiffer && !headsDiffer && hintsAgree(this.tail, other.tail);
  }

  /** Reads one name, without a slash. */
  read(from: State, name: string): State {
    if (this.precompose && !isAscii(name)) return this.readUnits(from, name.normalize('NFC'));
    const skipped = from.id < 0 && this.hasAsciiLead ? skipInLead(this.lead, from, name) : undefined;
    if (skipped) return skipped;
    let state = from;
    for (let at = 0; at < name.length && !state.isSettled; at++) {
      const code = name.charCodeAt(at);
      if (code > 0x7f) return this.readUnits(from, name);
      state = state.next[code] ?? this.automaton.step(state, code);
    }
    return state;
  }

  /** The key of the one name that can follow in this state, if its plain start spells that out. */
  keyOfNextName(state: State): string | undefined {
    const at = positionOf(state);
    if (at < 0) return undefined;
    const slash = this.lead.indexOf('/', at);
    if (slash >= 0) return keyOfName(this.lead.slice(at, slash));
    return this.hasRest ? undefined : keyOfName(this.lead.slice(at));
  }

  /** Tests one name with a by-name pattern. */
  matchesName(name: string): boolean {
    if (this.shape && (!this.precompose || isAscii(name))) return hasShape(name, this.shape, this.foldCase);
    return this.read(this.automaton.start, name).accepts;
  }

  /** The one name or path that it spells out, if that is ASCII and its letter case counts. */
  get plainText(): string | undefined {
    if (this.foldCase) return undefined;
    if (this.shape) return this.shape.hasStar ? undefined : this.shape.start;
    return !this.hasRest && isAscii(this.lead) ? this.lead : undefined;
  }

  /** Of the plain texts between two stars. Every name that it matches holds this. */
  get longestMiddle(): string {
    return this.shape?.middles.reduce((a, b) => (b.length > a.length ? b : a), '') ?? '';
  }

  /** It is `*` or the like, and so matches every name at any depth. */
  get isLoneStar(): boolean {
    const { shape } = this;
    return !!shape?.hasStar && !shape.start && !shape.end && !shape.middles.some(Boolean);
  }

  /** Whether it could match a path that starts with this ASCII text, or a folder on the way there. */
  mayReach(start: string): boolean {
    if (this.byName) return true;
    const text = this.foldCase ? start.toLowerCase() : start;
    return text.startsWith(this.lead) || this.lead.startsWith(text);
  }

  /** Tests a path relative to the rule's folder. */
  matches(path: string): boolean {
    if (this.byName) return this.matchesName(path.slice(path.lastIndexOf('/') + 1));
    if (this.hasAsciiLead && !standsAt(path, 0, this.lead, this.foldCase)) return false;
    if (this.hasAsciiLead && !this.hasRest) return path.length === this.lead.length;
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

  /** The state after any name that starts with this ASCII text, if the rest of it cannot matter. */
  afterAnyNameFrom(from: State, start: string): State | undefined {
    const state = this.read(from, start);
    // A state is known to be settled once a character has led back to it.
    if (!state.isSettled) this.read(state, start);
    return state.isSettled ? state : undefined;
  }

  afterSlash(state: State): State {
    return state.dead ? state : (state.next[SLASH] ?? this.automaton.step(state, SLASH));
  }

  private build(): Matcher {
    if (!this.lead) return this.automatonOf(this.tried());
    return new LeadMatcher(this.lead, this.foldCase, this.hasRest ? this.restBuilder() : undefined);
  }

  /** The syntax is read again when the time comes, since most leads never match. */
  private restBuilder(): () => Automaton {
    return () => {
      const rest = splitLead(this.tried(), this.foldCase).rest ?? NOTHING_MORE;
      const key = JSON.stringify(rest, (_, value: unknown) => (value instanceof RegExp ? value.source : value));
      const automaton = this.sharedRests?.get(key) ?? this.automatonOf(rest);
      if (this.sharedRests && this.sharedRests.size < MOST_SHARED_RESTS) this.sharedRests.set(key, automaton);
      return automaton;
    };
  }

  /** The part of the syntax that is tried on a name or a path. */
  private tried(): RegexNode {
    const whole = this.parse();
    return this.byName ? withoutFirst(whole) : whole;
  }

  private automatonOf(syntax: RegexNode): Automaton {
    return new Automaton(syntax, quote(this.label), this.source.length * STEPS_A_CHARACTER);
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

/** There is one only where a slash certainly comes right before the last name. */
function hintOfLastName(syntax: RegexNode): Hint {
  if (syntax.kind !== 'sequence') return NO_HINT;
  const { items } = syntax;
  let start = items.length;
  while (start > 0 && staysInName(items[start - 1])) start--;
  const isAtName = start === 0 || endsAtName(items, start);
  return isAtName ? edgeHint({ kind: 'sequence', items: items.slice(start) }, false) : NO_HINT;
}

/** Whether the first so many items match only texts that are empty or end in a slash. It errs towards no. */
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

/** Such a test sees the folders before the name, even from inside a look-ahead. */
function looksBack(syntax: RegexNode): boolean {
  if (syntax.kind === 'start' || syntax.kind === 'behind') return true;
  return 'items' in syntax ? syntax.items.some(looksBack) : 'item' in syntax && looksBack(syntax.item);
}
