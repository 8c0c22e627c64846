// Finds patterns by a name that they spell out. Without this index, a file that lists thousands of paths one by one
// would cost a test of every rule on every file.
import { isAscii } from '../text/bytes';
import { addTo } from '../text/lists';
import { type CharSet, SLASH } from './char-set';
import type { RegexNode } from './regex-syntax';

/** With fewer patterns than this, trying each is faster than working out a key. */
export const WORTH_INDEXING = 16;

/** A name's key is its ASCII characters, in lower case. */
export function keyOfName(name: string): string {
  return name.replace(/[\u0080-\uffff]/g, '').toLowerCase();
}

interface NameKeys {
  /** The keys of all the names in the pattern that have no wildcard. */
  readonly required: readonly string[];
  /** The key of the pattern's last name, if that name has no wildcard. */
  readonly last: string | undefined;
}

function isBeyondAscii({ ranges, negated, properties }: CharSet): boolean {
  return !negated && !properties && ranges.every((code) => code > 0x7f);
}

/** The keys of the names that a pattern spells out. */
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
  // `concat` makes an array without spare capacity, which saves real memory with 50,000 patterns.
  return { required: required.concat(last || []), last };
}

/** The keys of a name as it is and in its composed form, in which a decomposed name may be matched. */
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
