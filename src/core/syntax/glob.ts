import { ANY_DEPTH } from '../engine/pattern';
import { BadPattern } from '../engine/regex-syntax';
import { type ClassSyntax, readClass } from './glob-class';
import { literal, NOTHING } from './rules';

export interface GlobSyntax extends ClassSyntax {
  readonly star?: string;
  readonly question?: string;
  /**
   * - `segment`: folders, where it stands alone between slashes
   * - `loose`: anything, and folders before a slash
   * - `text`: anything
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
