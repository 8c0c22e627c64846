// Matches the commonest rules, a name with or without stars, by looking for their literal parts. They need no
// automaton.
import { isAscii } from '../text/bytes';
import { lowerAscii, SLASH } from './char-set';
import { plainCode } from './literal-prefix';
import type { RegexNode } from './regex-syntax';

/**
 * The literal parts of a pattern, in ASCII, and in lower case where case is folded. Without a star, `start` is the
 * whole name.
 */
export interface NameShape {
  readonly start: string;
  /** The parts between two stars. */
  readonly middles: readonly string[];
  readonly end: string;
  readonly hasStar: boolean;
  readonly shortest: number;
}

const NO_MIDDLES: readonly string[] = [];

/**
 * The fewest characters that a star takes. Undefined if the item is no star, which takes any run of characters in a
 * name.
 */
function leastOfStar(item: RegexNode): number | undefined {
  if (item.kind !== 'repeat' || item.max !== Infinity || item.min > 1 || item.item.kind !== 'char') return undefined;
  const { ranges, negated, properties } = item.item.set;
  return negated && !properties && ranges.every((code) => code === SLASH) ? item.min : undefined;
}

export function shapeOf(syntax: RegexNode, foldCase: boolean): NameShape | undefined {
  if (syntax.kind !== 'sequence') return undefined;
  const codes: number[][] = [[]];
  let inStars = 0;
  for (const item of syntax.items) {
    const code = plainCode(item, foldCase);
    const least = leastOfStar(item);
    if (code !== undefined && code < 0x80) codes[codes.length - 1].push(code);
    else if (least === undefined) return undefined;
    else {
      inStars += least;
      codes.push([]);
    }
  }
  const [start, ...others] = codes.map((part) => String.fromCharCode(...part));
  // With several stars, a name's length does not show whether a star that needs a character has got one.
  if (others.length > 1 && inStars) return undefined;
  return {
    start,
    middles: others.length > 1 ? others.slice(0, -1) : NO_MIDDLES,
    end: others.at(-1) ?? '',
    hasStar: others.length > 0,
    shortest: syntax.items.length - others.length + inStars,
  };
}

export function standsAt(name: string, from: number, text: string, foldCase: boolean): boolean {
  if (!foldCase) return name.startsWith(text, from);
  for (let at = 0; at < text.length; at++)
    if (lowerAscii(name.charCodeAt(from + at)) !== text.charCodeAt(at)) return false;
  return true;
}

function inLowerAscii(name: string): string {
  return isAscii(name) ? name.toLowerCase() : name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

export function hasShape(name: string, shape: NameShape, foldCase: boolean): boolean {
  const { start, middles, end, hasStar, shortest } = shape;
  if (hasStar ? name.length < shortest : name.length !== shortest) return false;
  let from = start.length;
  for (let at = 0; at < middles.length; at++) {
    const found = (foldCase ? inLowerAscii(name) : name).indexOf(middles[at], from);
    if (found < 0) return false;
    from = found + middles[at].length;
  }
  const endsAt = name.length - end.length;
  return from <= endsAt && standsAt(name, 0, start, foldCase) && standsAt(name, endsAt, end, foldCase);
}
