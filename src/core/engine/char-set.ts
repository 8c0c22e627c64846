// Sets of characters, as a literal, a class or a wildcard in a pattern stands for.

export const SLASH = 47;
const LAST_CODE = 0x10ffff;

export interface CharSet {
  /** Pairs of first and last code. */
  readonly ranges: readonly number[];
  /** Unicode properties, as tests of one character. */
  readonly properties?: readonly RegExp[];
  readonly negated: boolean;
  readonly foldCase: boolean;
  /** Set if the set holds one ASCII character, in one letter case or both: that character in lower case. */
  readonly sole: number | undefined;
  /**
   * Set if the set was written as one character: that character. Where case is folded, only for ASCII and in lower
   * case.
   */
  readonly plain: number | undefined;
}

export function charSet(ranges: readonly number[], negated = false, foldCase = false, properties?: RegExp[]): CharSet {
  const isList = !negated && !properties && ranges.length > 0;
  const sole = isList ? soleCode(ranges) : undefined;
  const isSingle = isList && ranges.length === 2 && ranges[0] === ranges[1] && ranges[0] <= 0xffff;
  const code = foldCase ? sole : ranges[0];
  return { ranges, properties, negated, foldCase, sole, plain: isSingle ? code : undefined };
}

const NAMED_CLASSES: Readonly<Record<string, string>> = {
  alnum: '09AZaz',
  alpha: 'AZaz',
  blank: '\t\t  ',
  cntrl: '\x00\x1f\x7f\x7f',
  digit: '09',
  graph: '!~',
  lower: 'az',
  print: ' ~',
  punct: '!/:@[`{~',
  space: '\t\r  ',
  upper: 'AZ',
  word: '09AZ__az',
  xdigit: '09AFaf',
};

export function namedClass(name: string): number[] | undefined {
  return Object.hasOwn(NAMED_CLASSES, name) ? [...NAMED_CLASSES[name]].map((char) => char.charCodeAt(0)) : undefined;
}

/** The characters outside the ranges, which must be sorted and must not overlap. */
export function complement(ranges: readonly number[]): number[] {
  return [0, ...ranges.map((code, index) => code + (index % 2 ? 1 : -1)), LAST_CODE];
}

function inRanges(ranges: readonly number[], code: number): boolean {
  for (let at = 0; at < ranges.length; at += 2) if (code >= ranges[at] && code <= ranges[at + 1]) return true;
  return false;
}

export function lowerAscii(code: number): number {
  return code >= 65 && code <= 90 ? code + 32 : code;
}

function otherCase(code: number): number {
  if (code < 128) return code >= 97 && code <= 122 ? code - 32 : lowerAscii(code);
  const char = String.fromCodePoint(code);
  const other = char.toLowerCase() === char ? char.toUpperCase() : char.toLowerCase();
  return other.length === 1 && other > '\x7f' ? other.charCodeAt(0) : code;
}

function isListed({ ranges, properties }: CharSet, code: number): boolean {
  return inRanges(ranges, code) || (!!properties && properties.some((test) => test.test(String.fromCodePoint(code))));
}

export function hasCode(set: CharSet, code: number): boolean {
  return (isListed(set, code) || (set.foldCase && isListed(set, otherCase(code)))) !== set.negated;
}

export function isAsciiOnly(set: CharSet): boolean {
  return !set.negated && !set.properties && set.ranges.every((code) => code < 128);
}

function soleCode(ranges: readonly number[]): number | undefined {
  if (ranges[0] > 0x7f) return undefined;
  const first = lowerAscii(ranges[0]);
  for (let at = 0; at < ranges.length; at += 2)
    if (ranges[at] !== ranges[at + 1] || lowerAscii(ranges[at]) !== first) return undefined;
  return first;
}
