// Files that list thousands of paths one by one would cost a test of every rule on every file. A pattern that spells
// its last name out is found by that name instead.
import { isAscii } from '../text/bytes';
import { addTo } from '../text/lists';
import { SLASH, soleCode } from './char-set';
import type { Syntax } from './regex-syntax';

/** Below this, trying each pattern is faster than working out a key. */
export const WORTH_INDEXING = 16;

const keyOfName = (name: string): string => name.replace(/[\u0080-\uffff]/g, '').toLowerCase();

/** The ASCII characters, in lower case, of a last name that has no wildcard. */
export function lastNameKey(syntax: Syntax): string | undefined {
  let key = '';
  for (const item of syntax.kind === 'sequence' ? [...syntax.items].reverse() : [syntax]) {
    if (item.kind !== 'char') return undefined;
    const { ranges, negated, properties } = item.set;
    const code = soleCode(item.set);
    if (code === SLASH) break;
    if (code !== undefined) key = String.fromCharCode(code) + key;
    else if (negated || properties || ranges.some((each) => each < 0x80)) return undefined;
  }
  return key;
}

/** The keys of all the names in the pattern that have no wildcard. */
export function requiredNameKeys(syntax: Syntax): string[] {
  const items = syntax.kind === 'sequence' ? syntax.items : [syntax];
  const keys: string[] = [];
  let start = 0;
  for (let end = 0; end <= items.length; end++) {
    const next = items.at(end);
    if (next && !(next.kind === 'char' && soleCode(next.set) === SLASH)) continue;
    const key = lastNameKey({ kind: 'sequence', items: items.slice(start, end) });
    if (key) keys.push(key);
    start = end + 1;
  }
  // A copy has no room to spare, which counts with 50,000 patterns.
  return [...keys];
}

/** A decomposed name may be matched in its composed form. */
export function keysOfName(name: string): string[] {
  return isAscii(name) ? [name.toLowerCase()] : [...new Set([name, name.normalize('NFC')].map(keyOfName))];
}

export class LastNameIndex<T> {
  /** The items that any name could match. */
  private readonly general: readonly T[];
  private readonly byKey = new Map<string, T[]>();

  constructor(items: readonly T[], keyOf: (item: T) => string | undefined) {
    this.general = items.filter((item) => {
      const key = items.length < WORTH_INDEXING ? undefined : keyOf(item);
      if (key !== undefined) addTo(this.byKey, key, item);
      return key === undefined;
    });
  }

  get isUsed(): boolean {
    return this.byKey.size > 0;
  }

  candidates(name: string): readonly T[] {
    return this.isUsed ? this.forKeys(keysOfName(name)) : this.general;
  }

  forKeys(keys: Iterable<string>): readonly T[] {
    let found = this.general;
    for (const key of keys) if (this.byKey.has(key)) found = found.concat(this.byKey.get(key) ?? []);
    return found;
  }
}
