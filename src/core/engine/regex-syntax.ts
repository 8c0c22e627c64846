// Parses a regular expression of JavaScript, Go or Python into a syntax tree.
import { charSet, type CharSet, complement, namedClass, SLASH } from './char-set';
import { Refusal } from './limits';

export type RegexNode =
  | { readonly kind: 'char'; readonly set: CharSet }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly RegexNode[] }
  | { readonly kind: 'repeat'; readonly item: RegexNode; readonly min: number; readonly max: number }
  | { readonly kind: 'ahead' | 'behind'; readonly item: RegexNode; readonly negated: boolean }
  | { readonly kind: 'boundary'; readonly negated: boolean }
  | { readonly kind: 'start' | 'end' };

/** The flavours differ in what they reject, which decides whether a tool skips or dies on a line. */
export type Flavour = 'js' | 'go' | 'python';

export class BadPattern extends Error {}

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, v: 11, f: 12, r: 13 };
const SHORTHANDS: Readonly<Record<string, string>> = { d: 'digit', s: 'space', w: 'word' };
const MAX_NESTING = 100;
const SPECIAL = '\\^$.*+?()[]{}|';
const QUANTIFIERS = '*+?{';

function asciiChars(foldCase: boolean): RegexNode[] {
  return Array.from({ length: 0x80 }, (_, code) => ({
    kind: 'char',
    set: charSet([code, code], false, foldCase),
  }));
}

function starsWith(slash: RegexNode, foldCase: boolean): { text: string; syntax: RegexNode }[] {
  const runWithout = (ranges: number[]): RegexNode => ({
    kind: 'repeat',
    item: { kind: 'char', set: charSet(ranges, true, foldCase) },
    min: 0,
    max: Infinity,
  });
  const folders: RegexNode = { kind: 'sequence', items: [runWithout([]), slash] };
  return [
    { text: '(?:.*/)?', syntax: { kind: 'repeat', item: folders, min: 0, max: 1 } },
    { text: '[^/]*', syntax: runWithout([SLASH, SLASH]) },
  ];
}

/** Patterns are mostly literal text and stars, so all patterns share these nodes. */
const [EXACT_CHARS, FOLDED_CHARS] = [asciiChars(false), asciiChars(true)];
const [EXACT_STARS, FOLDED_STARS] = [starsWith(EXACT_CHARS[SLASH], false), starsWith(FOLDED_CHARS[SLASH], true)];
const IS_PLAIN = Array.from({ length: 0x80 }, (_, code) => !SPECIAL.includes(String.fromCharCode(code)));

export function parseRegex(source: string, flavour: Flavour, foldCase: boolean, codePoints: boolean): RegexNode {
  return new RegexParser(source, flavour, foldCase, codePoints).parse();
}

class RegexParser {
  private at = 0;
  private nesting = 0;

  constructor(
    private readonly source: string,
    private readonly flavour: Flavour,
    private foldCase: boolean,
    private readonly codePoints: boolean,
  ) {}

  parse(): RegexNode {
    const syntax = this.choice();
    if (this.at < this.source.length) throw new BadPattern('an unmatched )');
    return syntax;
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.source);
    if (found) this.at += found[0].length;
    return found;
  }

  private skip(text: string): boolean {
    const found = this.source.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  private nextCode(): number {
    const code = this.codePoints ? (this.source.codePointAt(this.at) ?? 0) : this.source.charCodeAt(this.at);
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  private choice(): RegexNode {
    const items = [this.sequence()];
    while (this.skip('|')) items.push(this.sequence());
    return items.length === 1 ? items[0] : { kind: 'choice', items };
  }

  private sequence(): RegexNode {
    const items: RegexNode[] = [];
    while (this.takePlainText(items) && !'|)'.includes(this.source[this.at])) {
      if (this.takeEscapedSign(items) || this.takeStar(items)) continue;
      if (this.quantifier()) throw new BadPattern('a repeat with nothing to repeat');
      const item = this.atom();
      const bounds = this.quantifier();
      if (bounds && item.kind === 'start' && this.flavour !== 'go')
        throw new BadPattern('a repeat with nothing to repeat');
      items.push(bounds ? { kind: 'repeat', item, min: bounds[0], max: bounds[1] } : item);
    }
    return { kind: 'sequence', items };
  }

  /** A shortcut for a run of literal characters without a quantifier. Returns whether any of the source is left. */
  private takePlainText(items: RegexNode[]): boolean {
    const { source } = this;
    const chars = this.foldCase ? FOLDED_CHARS : EXACT_CHARS;
    let end = this.at;
    while (end < source.length && IS_PLAIN[source.charCodeAt(end)]) end++;
    if (end < source.length && QUANTIFIERS.includes(source[end])) end--;
    while (this.at < end) items.push(chars[source.charCodeAt(this.at++)]);
    return this.at < source.length;
  }

  /** A shortcut for the likes of `\.`, which most file names need. */
  private takeEscapedSign(items: RegexNode[]): boolean {
    const { source, at } = this;
    const code = source.charCodeAt(at + 1);
    if (source[at] !== '\\' || IS_PLAIN[code] !== false || this.isRepeatedAt(at + 2)) return false;
    items.push((this.foldCase ? FOLDED_CHARS : EXACT_CHARS)[code]);
    this.at += 2;
    return true;
  }

  /** A shortcut for what a glob's stars become. */
  private takeStar(items: RegexNode[]): boolean {
    const star = (this.foldCase ? FOLDED_STARS : EXACT_STARS).find(({ text }) => this.source.startsWith(text, this.at));
    if (!star || this.nesting || this.isRepeatedAt(this.at + star.text.length)) return false;
    items.push(star.syntax);
    this.at += star.text.length;
    return true;
  }

  private isRepeatedAt(at: number): boolean {
    return at < this.source.length && QUANTIFIERS.includes(this.source[at]);
  }

  private quantifier(): readonly [number, number] | undefined {
    if (!QUANTIFIERS.includes(this.source[this.at])) return undefined;
    const found = this.take(
      this.flavour === 'python' ? /([*+?])|\{(?!\})(\d*)(,(\d*))?\}/y : /([*+?])|\{(\d+)(,(\d*))?\}/y,
    );
    if (!found) return undefined;
    if (!this.skip('?') && this.flavour === 'python') this.skip('+');
    if (found[1]) return [found[1] === '+' ? 1 : 0, found[1] === '?' ? 1 : Infinity];
    const min = Number(found[2]);
    const max = found[3] ? Number(found[4] || Infinity) : min;
    if (min > max) throw new BadPattern('a repeat whose minimum is above its maximum');
    return [min, max];
  }

  private atom(): RegexNode {
    if (this.skip('(')) return this.group();
    if (this.skip('[')) return this.bracket();
    if (this.skip('.')) return this.char([], true);
    if (this.skip('^')) return { kind: 'start' };
    if (this.skip('$')) return { kind: 'end' };
    if (this.source[this.at] === '\\') {
      if (this.take(/\\[bB]/y)) return { kind: 'boundary', negated: this.source[this.at - 1] === 'B' };
      if (this.flavour !== 'js' && this.skip('\\A')) return { kind: 'start' };
      if (this.flavour !== 'js' && this.skip(this.flavour === 'go' ? '\\z' : '\\Z')) return { kind: 'end' };
      if (this.flavour === 'python' && this.take(/\\[1-9]/y)) throw new Refusal('back-references cannot be counted.');
    }
    const member = this.member();
    return member instanceof RegExp ? this.char([], false, [member]) : this.char(asRanges(member));
  }

  private char(ranges: number[], negated = false, properties?: RegExp[]): RegexNode {
    return { kind: 'char', set: charSet(ranges, negated, this.foldCase, properties) };
  }

  private group(): RegexNode {
    if (++this.nesting > MAX_NESTING) throw new Refusal(`its groups are over the limit of ${MAX_NESTING} levels.`);
    const outerFold = this.foldCase;
    const look = this.flavour === 'go' ? null : this.take(/\?(<?)([=!])/y);
    const flags = look ? null : this.take(/\?([aimsuLU]*)(?:-([imsU]+))?([:)])|\?P<\w+>/y);
    if (this.flavour === 'python' && !look && !flags && this.take(/\?(?:P=|\(|>|[a-z]*x)/y)) {
      throw new Refusal('back-references, conditions, atomic groups and verbose mode cannot be counted.');
    }
    if (flags?.[1]?.includes('i')) this.foldCase = true;
    if (flags?.[2]?.includes('i')) this.foldCase = false;
    let item: RegexNode = { kind: 'sequence', items: [] };
    if (flags?.[3] !== ')') {
      item = this.choice();
      if (!this.skip(')')) throw new BadPattern('an unclosed (');
      this.foldCase = outerFold;
    }
    this.nesting--;
    return look ? { kind: look[1] ? 'behind' : 'ahead', item, negated: look[2] === '!' } : item;
  }

  private bracket(): RegexNode {
    const negated = this.skip('^');
    const ranges: number[] = [];
    const properties: RegExp[] = [];
    const start = this.at;
    while ((this.at === start && this.flavour !== 'js') || !this.skip(']')) {
      const named = this.flavour === 'go' ? this.take(/\[:(\^?)(\w+):\]/y) : null;
      const first = named ? this.named(named[2], !!named[1]) : this.member();
      if (first instanceof RegExp) properties.push(first);
      else if (typeof first === 'number' && this.take(/-(?!\])/y)) {
        const last = this.member();
        if (typeof last !== 'number' || last < first) throw new BadPattern('a range that runs backwards');
        ranges.push(first, last);
      } else ranges.push(...asRanges(first));
    }
    return this.char(ranges, negated, properties.length ? properties : undefined);
  }

  private named(name: string, negated: boolean): number[] {
    const ranges = namedClass(name);
    if (!ranges) throw new BadPattern(`the unknown class [:${name}:]`);
    return negated ? complement(ranges) : ranges;
  }

  /** One character, a shorthand such as `\d`, or a Unicode property. */
  private member(): number | number[] | RegExp {
    if (this.at >= this.source.length) throw new BadPattern('an unclosed [');
    if (!this.skip('\\')) return this.nextCode();
    if (this.at >= this.source.length) throw new BadPattern('a \\ at the end');
    const letter = this.source[this.at];
    if (!/[a-z\d]/i.test(letter)) return this.nextCode();
    const hex = this.take(/x([\da-f]{2})/iy);
    if (hex) return parseInt(hex[1], 16);
    const property = this.flavour === 'python' ? null : this.take(/[pP]\{(?:[LNPSZCM][a-z]?)\}/y);
    if (property) return propertyTest(property[0]);
    this.at++;
    const shorthand = SHORTHANDS[letter.toLowerCase()];
    if (shorthand) return this.named(shorthand, letter < 'a');
    if (letter in CONTROLS) return CONTROLS[letter];
    if (this.flavour === 'js') return letter.charCodeAt(0);
    if (letter === 'a') return 7;
    throw new BadPattern(`the unknown escape \\${letter}`);
  }
}

function asRanges(member: number | number[]): number[] {
  return typeof member === 'number' ? [member, member] : member;
}

function propertyTest(property: string): RegExp {
  try {
    return new RegExp(`\\${property}`, 'u');
  } catch {
    throw new BadPattern(`the unknown class \\${property}`);
  }
}
