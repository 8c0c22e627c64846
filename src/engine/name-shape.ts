// Most rules are a name, or a name with one star. Comparing its two ends decides those, and no automaton need be built.
import { lowerAscii, SLASH } from './char-set';
import { plainCode } from './literal-lead';
import type { Syntax } from './regex-syntax';

/** The ends are ASCII, and in lower case where case is folded. Without a star, `start` is the whole name. */
export interface NameShape {
  readonly start: string;
  readonly end: string;
  readonly hasStar: boolean;
  readonly shortest: number;
}

/** How many characters an item needs at least, if it takes any run of them within a name. */
function leastOfStar(item: Syntax): number | undefined {
  if (item.kind !== 'repeat' || item.max !== Infinity || item.min > 1 || item.item.kind !== 'char') return undefined;
  const { ranges, negated, properties } = item.item.set;
  return negated && !properties && ranges.every((code) => code === SLASH) ? item.min : undefined;
}

export function shapeOf(syntax: Syntax, foldCase: boolean): NameShape | undefined {
  if (syntax.kind !== 'sequence') return undefined;
  const [start, end]: number[][] = [[], []];
  let inStar: number | undefined;
  for (const item of syntax.items) {
    const code = plainCode(item, foldCase);
    if (code !== undefined && code < 0x80) (inStar === undefined ? start : end).push(code);
    else if (inStar !== undefined || (inStar = leastOfStar(item)) === undefined) return undefined;
  }
  return {
    start: String.fromCharCode(...start),
    end: String.fromCharCode(...end),
    hasStar: inStar !== undefined,
    shortest: start.length + end.length + (inStar ?? 0),
  };
}

export function standsAt(name: string, from: number, text: string, foldCase: boolean): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = name.charCodeAt(from + at);
    if ((foldCase ? lowerAscii(code) : code) !== text.charCodeAt(at)) return false;
  }
  return true;
}

export function hasShape(name: string, { start, end, hasStar, shortest }: NameShape, foldCase: boolean): boolean {
  if (hasStar ? name.length < shortest : name.length !== shortest) return false;
  return standsAt(name, 0, start, foldCase) && standsAt(name, name.length - end.length, end, foldCase);
}
