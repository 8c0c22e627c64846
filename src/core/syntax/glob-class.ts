import { namedClass, SLASH } from '../engine/char-set';
import { BadPattern } from '../engine/regex-syntax';

export interface ClassSyntax {
  /** The characters that negate a class. */
  readonly negators: string;
  readonly posix?: boolean;
  readonly classEscapes?: boolean;
  readonly classCrossesSlash?: boolean;
  /** A `]` or `-` is never taken literally unless escaped. */
  readonly strictClass?: boolean;
  /** What `[z-a]` stands for, where it is no error. */
  readonly backwardRange?: 'empty' | 'first';
  /** Git's case folding lowers the name but not a class member or an escaped letter, so a capital there never matches. */
  readonly lowersOnlyText?: boolean;
}

/** Git's own table leaves the vertical tab and the form feed out. */
const SPACES = [9, 10, 13, 13, 32, 32];

/** Reads the class that opens at `start`. It gives nothing for one that is not closed. */
export function readClass(
  glob: string,
  start: number,
  syntax: ClassSyntax,
): { source: string; end: number } | undefined {
  let at = start + 1;
  const negated = at < glob.length && syntax.negators.includes(glob[at]);
  if (negated) at++;
  const first = at;
  const ranges: number[] = [];

  const member = (): number => {
    if (syntax.strictClass && '-]'.includes(glob[at])) throw new BadPattern('a malformed [ ] class');
    if (syntax.classEscapes && glob[at] === '\\') at++;
    const code = glob.codePointAt(at) ?? 0;
    at += code > 0xffff ? 2 : 1;
    return code;
  };

  let backwards = false;
  while (glob[at] !== ']' || at === first) {
    if (at >= glob.length) return undefined;
    const name = syntax.posix && glob[at] === '[' ? /^\[:([^\]]*):\]/.exec(glob.slice(at))?.[1] : undefined;
    if (name !== undefined) {
      const named = posixClass(name);
      if (!named) throw new BadPattern(`the unknown class [:${name}:]`);
      ranges.push(...named);
      at += name.length + 4;
      continue;
    }
    const low = member();
    const isRange = glob[at] === '-' && at + 1 < glob.length && (syntax.strictClass || glob[at + 1] !== ']');
    if (isRange) at++;
    const high = isRange ? member() : low;
    const unreachable = syntax.lowersOnlyText && low >= 65 && low <= 90;
    backwards ||= high < low;
    if (isRange && high >= low) ranges.push(low, high);
    else if (!unreachable && (!isRange || syntax.backwardRange === 'first')) ranges.push(low, low);
  }
  if (backwards && !syntax.backwardRange) throw new BadPattern('a range that runs backwards');
  return { source: classSource(ranges, negated, !!syntax.classCrossesSlash), end: at + 1 };
}

function classSource(ranges: readonly number[], negated: boolean, crossesSlash: boolean): string {
  const spell = (code: number): string =>
    code < 0x80 ? `\\x${code.toString(16).padStart(2, '0')}` : String.fromCodePoint(code);
  const range = (low: number, high: number): string => {
    if (low > high) return '';
    return low === high ? spell(low) : `${spell(low)}-${spell(high)}`;
  };
  let body = negated && !crossesSlash ? '/' : '';
  for (let at = 0; at < ranges.length; at += 2) {
    const low = ranges[at];
    const high = ranges[at + 1];
    body += crossesSlash
      ? range(low, high)
      : range(low, Math.min(high, SLASH - 1)) + range(Math.max(low, SLASH + 1), high);
  }
  return `[${negated ? '^' : ''}${body}]`;
}

function posixClass(name: string): readonly number[] | undefined {
  if (name === 'word') return undefined;
  return name === 'space' ? SPACES : namedClass(name);
}
