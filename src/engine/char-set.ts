export const SLASH = 47;
const LAST_CODE = 0x10ffff;

export interface CharSet {
  /** Pairs of first and last code. */
  readonly ranges: readonly number[];
  /** Unicode properties, as tests of one character. */
  readonly properties?: readonly RegExp[];
  readonly negated: boolean;
  readonly foldCase: boolean;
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

/** The ranges must be sorted and apart. */
export function complement(ranges: readonly number[]): number[] {
  return [0, ...ranges.map((code, index) => code + (index % 2 ? 1 : -1)), LAST_CODE];
}

export function inRanges(ranges: readonly number[], code: number): boolean {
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

export function hasCode(set: CharSet, code: number): boolean {
  const listed = (candidate: number): boolean =>
    inRanges(set.ranges, candidate) || !!set.properties?.some((test) => test.test(String.fromCodePoint(candidate)));
  return (listed(code) || (set.foldCase && listed(otherCase(code)))) !== set.negated;
}

export function isAsciiOnly(set: CharSet): boolean {
  return !set.negated && !set.properties && set.ranges.every((code) => code < 128);
}

/** The one character, in lower case, that an ASCII set stands for. */
export function soleCode(set: CharSet): number | undefined {
  if (!isAsciiOnly(set) || !set.ranges.length) return undefined;
  const first = lowerAscii(set.ranges[0]);
  const same = set.ranges.every((code, at) => lowerAscii(code) === first && code === set.ranges[at ^ 1]);
  return same ? first : undefined;
}
