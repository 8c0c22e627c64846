// Translates globs into regular expressions, with options for the ways in which tools' globs differ.
import { namedClass, SLASH } from '../engine/char-set';
import { ANY_DEPTH } from '../engine/pattern';
import { BadPattern } from '../engine/regex-syntax';
import { literal, NOTHING } from './rules';

interface ClassSyntax {
  /** The characters that negate a class. */
  readonly negators: string;
  readonly posix?: boolean;
  readonly classEscapes?: boolean;
  readonly classCrossesSlash?: boolean;
  /** A `]` or `-` is never taken literally unless escaped. */
  readonly strictClass?: boolean;
  /** What `[z-a]` stands for, in a syntax where that is no error. */
  readonly backwardRange?: 'empty' | 'first';
  /** Git's case folding lowers the name but not a class member or an escaped letter, so a capital there never matches. */
  readonly lowersOnlyText?: boolean;
}

export interface GlobSyntax extends ClassSyntax {
  readonly star?: string;
  readonly question?: string;
  /**
   * - `segment`: `**` matches folders, where it stands alone between slashes
   * - `loose`: `**` matches anything, and folders before a slash
   * - `text`: `**` matches anything
   */
  readonly globstar?: 'segment' | 'loose' | 'text';
  /** Three stars and more count as two. */
  readonly longGlobstar?: boolean;
  readonly escapes?: boolean;
  readonly unclosedClass?: 'literal' | 'never';
  readonly braces?: 'flat' | 'nested' | 'withoutEmpty';
}

export const FNMATCH: GlobSyntax = { negators: '!', unclosedClass: 'literal', backwardRange: 'empty' };
export const GO_MATCH: GlobSyntax = {
  negators: '^',
  escapes: true,
  classEscapes: true,
  strictClass: true,
  backwardRange: 'empty',
};

/** Translates a glob into the source of a `Pattern`. */
export function globSource(glob: string, syntax: GlobSyntax): string {
  const groups: { before: string; options: string[] }[] = [];
  let source = '';
  for (let at = 0; at < glob.length;) {
    const char = glob[at];
    const group = groups.at(-1);
    if (char === '*' || char === '[' || (char === '\\' && syntax.escapes)) {
      const read = { '*': readStars, '[': readBracket, '\\': readEscape }[char];
      const piece = read(glob, at, syntax, !!group);
      // Folder wildcards in a row mean no more than one.
      if (piece.source !== ANY_DEPTH || !source.endsWith(ANY_DEPTH)) source += piece.source;
      at = piece.end;
      continue;
    }
    at++;
    if (char === '?') source += syntax.question ?? '[^/]';
    else if (char === '{' && syntax.braces) {
      if (group && syntax.braces === 'flat') throw new BadPattern('braces inside braces');
      groups.push({ before: source, options: [] });
      source = '';
    } else if (group && (char === ',' || char === '}')) {
      if (source || syntax.braces !== 'withoutEmpty') group.options.push(source);
      source = char === ',' ? '' : `${groups.pop()?.before}(?:${group.options.join('|')})`;
    } else if (char === '}' && syntax.braces === 'withoutEmpty') throw new BadPattern('an unmatched }');
    else source += literal(char);
  }
  if (groups.length) throw new BadPattern('an unclosed {');
  return source;
}

interface Piece {
  readonly source: string;
  readonly end: number;
}

function readStars(glob: string, at: number, syntax: GlobSyntax, inBraces: boolean): Piece {
  let end = at;
  while (glob[end] === '*') end++;
  const plain = { source: syntax.star ?? '[^/]*', end };
  if (end - at === 1 || !syntax.globstar) return plain;
  if (syntax.globstar === 'text') return { source: '.*', end };
  const beforeSlash = glob[end] === '/';
  if (syntax.globstar === 'segment') {
    const opens = at === 0 || glob[at - 1] === '/' || (inBraces && '{,'.includes(glob[at - 1]));
    const closes =
      beforeSlash || end === glob.length || glob.startsWith('\\/', end) || (inBraces && ',}'.includes(glob[end]));
    if (!opens || !closes || (end - at > 2 && !syntax.longGlobstar)) return plain;
  } else if (end - at > 2) return { source: '.*', end: at + 2 };
  return beforeSlash ? { source: ANY_DEPTH, end: end + 1 } : { source: '.*', end };
}

function readBracket(glob: string, at: number, syntax: GlobSyntax): Piece {
  const found = readClass(glob, at, syntax);
  if (found) return found;
  if (!syntax.unclosedClass) throw new BadPattern('an unclosed [');
  return { source: syntax.unclosedClass === 'literal' ? '\\[' : NOTHING, end: at + 1 };
}

function readEscape(glob: string, at: number, syntax: GlobSyntax): Piece {
  const char = glob[at + 1];
  if (char === undefined) throw new BadPattern('a \\ at the end');
  return { source: syntax.lowersOnlyText && /[A-Z]/.test(char) ? NOTHING : literal(char), end: at + 2 };
}

/** The ranges of `[:space:]`. Git's own table leaves the vertical tab and the form feed out. */
const SPACES = [9, 10, 13, 13, 32, 32];

/** Reads the class that opens at `start`. Undefined for a class that is not closed. */
function readClass(glob: string, start: number, syntax: ClassSyntax): { source: string; end: number } | undefined {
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

/**
 * The translation of a glob that Docker, Buildah and Terraform share. A character not in `escaped` keeps its meaning in
 * RE2.
 */
export function goRegexSource(pattern: string, escaped: string): string {
  return pattern.replace(/\*\*\/?|\\[^]?|[^]/g, (token, at: number) => {
    if (token.startsWith('**')) return at + token.length === pattern.length ? '.*' : ANY_DEPTH;
    if (token === '*') return '[^/]*';
    if (token === '?') return '[^/]';
    return escaped.includes(token) ? `\\${token}` : token;
  });
}

/**
 * The source for an expression that the tool searches for in a path, where a bare `|` can cut an alternative off from
 * its anchors.
 */
export function unanchoredSource(expression: string): string {
  return `.*(?:${expression}).*`;
}

export function hasBareBar(source: string): boolean {
  let depth = 0;
  for (const [token] of source.matchAll(/\\.|\[\^?\]?[^\]]*\]|[()|]/g)) {
    if (token === '|' && depth === 0) return true;
    if (token === '(') depth++;
    if (token === ')') depth--;
  }
  return false;
}
