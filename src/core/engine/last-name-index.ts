// Files that list thousands of paths one by one would cost a test of every rule on every file. A pattern that spells
// its last name out is found by that name instead.
import { isAscii } from '../text/bytes';
import { addTo } from '../text/lists';
import { type CharSet, SLASH } from './char-set';
import type { RegexNode } from './regex-syntax';

/** Below this, trying each pattern is faster than working out a key. */
export const WORTH_INDEXING = 16;

export function keyOfName(name: string): string {
  return name.replace(/[\u0080-\uffff]/g, '').toLowerCase();
}

export interface NameKeys {
  /** The keys of all the names in the pattern that have no wildcard. */
  readonly required: readonly string[];
  /** That of the last name, if it has none. */
  readonly last: string | undefined;
}

function isBeyondAscii({ ranges, negated, properties }: CharSet): boolean {
  return !negated && !properties && ranges.every((code) => code > 0x7f);
}

/** A name's key is its ASCII characters, in lower case. */
export function nameKeysOf(syntax: RegexNode): NameKeys {
  const items = syntax.kind === 'sequence' ? syntax.items : [syntax];
  const required: string[] = [];
  let codes: number[] | undefined = [];
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    const code = item.kind === 'char' ? item.set.sole : undefined;
    if (code === SLASH) {
      if (codes?.length) required.push(String.fromCharCode(...codes));
      codes = [];
    } else if (code !== undefined) codes?.push(code);
    else if (item.kind !== 'char' || !isBeyondAscii(item.set)) codes = undefined;
  }
  const last = codes && String.fromCharCode(...codes);
  // A new array has no room to spare, which counts with 50,000 patterns.
  return { required: required.concat(last || []), last };
}

/** A decomposed name may be matched in its composed form. */
export function keysOfName(name: string): string[] {
  return isAscii(name) ? [name.toLowerCase()] : [...new Set([name, name.normalize('NFC')].map(keyOfName))];
}

export class LastNameIndex<T> {
  /** The items that any name could match. */
  readonly general: readonly T[];
  private readonly byKey: Map<string, T[]> | undefined;

  constructor(items: readonly T[], keyOf: (item: T) => string | undefined) {
    this.general = items;
    if (items.length < WORTH_INDEXING) return;
    const byKey = new Map<string, T[]>();
    this.general = items.filter((item) => {
      const key = keyOf(item);
      if (key !== undefined) addTo(byKey, key, item);
      return key === undefined;
    });
    if (byKey.size) this.byKey = byKey;
  }

  candidates(name: string): readonly T[] {
    return this.byKey ? this.forKeys(keysOfName(name)) : this.general;
  }

  forKeys(keys: readonly string[]): readonly T[] {
    let found = this.general;
    for (let at = 0; this.byKey && at < keys.length; at++) {
      const items = this.byKey.get(keys[at]);
      if (items) found = found.concat(items);
    }
    return found;
  }
}
