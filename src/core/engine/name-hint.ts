// A quick test that rejects most names unread. A name's first and last four characters are packed into two integers, a
// byte each, in lower case and padded with slashes. A pattern's hint says which of those bytes the pattern fixes.
import { hasCode, isAsciiOnly, lowerAscii, SLASH } from './char-set';
import type { RegexNode } from './regex-syntax';

const PACKED_CHARS = 4;
const NOT_ASCII = 0x80;

export interface Hint {
  readonly mask: number;
  readonly value: number;
}

export const NO_HINT: Hint = { mask: 0, value: 0 };

export function fits(packed: number, { mask, value }: Hint): boolean {
  return (packed & mask) === value;
}

/** Whether one name could fit both hints. */
export function hintsAgree(a: Hint, b: Hint): boolean {
  return (a.value & b.mask) === (b.value & a.mask);
}

export function packEdge(name: string, fromEnd: boolean): number {
  let packed = 0;
  for (let at = 0; at < PACKED_CHARS; at++) {
    const code = at < name.length ? name.charCodeAt(fromEnd ? name.length - 1 - at : at) : SLASH;
    packed |= (code < NOT_ASCII ? lowerAscii(code) : NOT_ASCII) << (8 * at);
  }
  return packed;
}

export function edgeHint(syntax: RegexNode, fromEnd: boolean): Hint {
  let mask = 0;
  let value = 0;
  let position = 0;

  /** Returns whether the position of the next character is still certain after this item. */
  function read(item: RegexNode): boolean {
    if (item.kind === 'sequence') {
      const { items } = item;
      for (let at = 0; at < items.length; at++) if (!read(items[fromEnd ? items.length - 1 - at : at])) return false;
      return true;
    }
    if (item.kind !== 'char') return item.kind !== 'choice' && item.kind !== 'repeat';
    const code = item.set.sole;
    if (code !== undefined) {
      mask |= 0xff << (8 * position);
      value |= code << (8 * position);
    }
    const isInName = code === undefined ? isAsciiOnly(item.set) && !hasCode(item.set, SLASH) : code !== SLASH;
    return ++position < PACKED_CHARS && isInName;
  }

  read(syntax);
  return { mask, value };
}
