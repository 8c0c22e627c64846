// Interns the names in a tree, and finds the names that a pattern matches without testing each of them.
import { keysOfName } from './last-name-index';
import { type Hint, packEdge } from './name-hint';
import type { Pattern } from './pattern';
import { StringIds } from './string-ids';

const BUCKET_BITS = 14;
const MANY_MATCHES = 10_000;
const WALKS_REMEMBERED = 8;
const SEARCHES_REMEMBERED = 10_000;
/** A literal text shorter than this may occur in most names, so searching for it gains nothing. */
const RARE_TEXT_LENGTH = 4;
const FOUND = -1;
const THREE_CHARS = 0xffffff;
const KEY_BITS = 24;

function bucketOf(packed: number): number {
  return Math.imul(packed & THREE_CHARS, 0x9e3779b1) >>> (32 - BUCKET_BITS);
}

function slotOfKey(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x9e3779b1) ^ (hash >>> 15);
  return hash >>> (32 - KEY_BITS);
}

interface Chain {
  readonly newest: number;
  readonly previous: Int32Array;
}

/** The packed start, or the packed end, of every name. Names that share their three outer characters form a chain. */
class EdgeIndex {
  packed = new Int32Array(256);
  private previous = new Int32Array(256);
  private readonly newest = new Int32Array(1 << BUCKET_BITS).fill(-1);

  add(id: number, packed: number): void {
    if (id === this.packed.length) [this.packed, this.previous] = [doubled(this.packed), doubled(this.previous)];
    const bucket = bucketOf(packed);
    this.packed[id] = packed;
    this.previous[id] = this.newest[bucket];
    this.newest[bucket] = id;
  }

  /** The chain of the names that may fit a hint. Undefined unless the hint fixes all three outer characters. */
  chainFor({ mask, value }: Hint): Chain | undefined {
    if ((mask & THREE_CHARS) !== THREE_CHARS) return undefined;
    return { newest: this.newest[bucketOf(value)], previous: this.previous };
  }
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(array.length * 2);
  larger.set(array);
  return larger;
}

type Edges = Pick<Pattern, 'head' | 'tail'>;

function edgesOf(key: string): Edges {
  return { head: { mask: -1, value: packEdge(key, false) }, tail: { mask: -1, value: packEdge(key, true) } };
}

interface Matches {
  readonly ids: Int32Array;
  /** How many names the tree had when `ids` was last brought up to date. */
  readonly seen: number;
}

const NO_MATCHES: Matches = { ids: new Int32Array(), seen: 0 };

/** Every distinct name, once. Ids are never reused, so what a pattern has matched stays true as the tree changes. */
export class Names {
  private readonly ids = new StringIds();
  readonly texts: readonly string[] = this.ids.texts;
  private readonly headIndex = new EdgeIndex();
  private readonly tailIndex = new EdgeIndex();
  private readonly matches = new WeakMap<Pattern, Matches>();
  /** For each pattern with many matches, the walk that last asked about it. */
  private readonly withManyMatches = new Map<Pattern, number>();
  /** For each key, how many names were searched for it in vain, or `FOUND`. */
  private readonly searchedFor = new Map<string, number>();
  private joined: WeakRef<{ readonly count: number; readonly text: string }> | undefined;
  private walks = 0;
  private scratch = new Int32Array();
  /** A bit set of the hashed keys of all names whose id is below `keyed`. */
  private keyBits: Uint8Array | undefined;
  private keyed = 0;

  get heads(): Int32Array {
    return this.headIndex.packed;
  }

  get tails(): Int32Array {
    return this.tailIndex.packed;
  }

  idOf(name: string): number | undefined {
    return this.ids.find(name);
  }

  idsWhere(isWanted: (name: string) => boolean): number[] {
    const ids: number[] = [];
    for (let id = 0; id < this.texts.length; id++) if (isWanted(this.texts[id])) ids.push(id);
    return ids;
  }

  /** The known names that consist of `before`, one of the letters, and `after`. */
  filledIn(before: string, letters: string, after: string): string[] {
    return this.ids.filledIn(before, letters, after);
  }

  /** Whether some name has this key. True in doubt. */
  mayHaveKey(key: string): boolean {
    const bits = (this.keyBits ??= new Uint8Array(2 ** KEY_BITS / 8));
    for (; this.keyed < this.texts.length; this.keyed++) {
      for (const slot of keysOfName(this.texts[this.keyed]).map(slotOfKey)) bits[slot >>> 3] |= 1 << (slot & 7);
    }
    const slot = slotOfKey(key);
    return (bits[slot >>> 3] & (1 << (slot & 7))) !== 0;
  }

  /** Whether some name could be matched by the pattern in any letter case. True in doubt. */
  mayMatchInAnyCase(pattern: Pattern): boolean {
    return this.mayHoldNamesOf(pattern) && this.candidates(pattern, 0, 1).length > 0;
  }

  /** Whether each name that the pattern spells out is known, in any letter case. True in doubt. */
  mayHoldNamesOf(pattern: Pattern): boolean {
    const keys = pattern.requiredNames;
    // The last name is usually the rarest, so it is looked for first.
    for (let at = pattern.isSpeltOut ? keys.length - 1 : -1; at >= 0; at--) if (!this.mayHold(keys[at])) return false;
    return true;
  }

  private mayHold(key: string): boolean {
    const searched = this.searchedFor.get(key) ?? 0;
    if (searched === FOUND || searched === this.texts.length) return searched === FOUND;
    const isFound = this.candidates(edgesOf(key), searched, 1).length > 0;
    if (this.searchedFor.size === SEARCHES_REMEMBERED) this.searchedFor.clear();
    this.searchedFor.set(key, isFound ? FOUND : this.texts.length);
    return isFound;
  }

  /**
   * Names of which at least one is on every path that the pattern matches. Undefined if the pattern is too general for
   * that. The next call overwrites the list.
   */
  onPathsOf(pattern: Pattern): Int32Array | undefined {
    if (pattern.byName) return pattern.isLoneStar ? undefined : this.matching(pattern);
    const last = pattern.isSpeltOut ? pattern.requiredNames.at(-1) : undefined;
    const edges = last === undefined ? pattern : edgesOf(last);
    return edges.tail.mask ? this.candidates(edges, 0, Infinity) : undefined;
  }

  intern(name: string): number {
    const known = this.texts.length;
    const id = this.ids.add(name);
    if (id === known) {
      this.headIndex.add(id, packEdge(name, false));
      this.tailIndex.add(id, packEdge(name, true));
    }
    return id;
  }

  /**
   * Typing `*.json` passes through `*.js`, which may match most names. Such long lists of matches are dropped once
   * walks stop asking for them.
   */
  beginWalk(): void {
    this.walks++;
    for (const [pattern, usedAt] of this.withManyMatches) {
      if (usedAt > this.walks - WALKS_REMEMBERED) continue;
      this.withManyMatches.delete(pattern);
      this.matches.delete(pattern);
    }
  }

  /** The names that a by-name pattern matches. Only names added since the last call are tested. */
  matching(pattern: Pattern): Int32Array {
    const ids = this.update(pattern);
    if (ids.length > MANY_MATCHES) this.withManyMatches.set(pattern, this.walks);
    return ids;
  }

  private update(pattern: Pattern): Int32Array {
    const known = this.matches.get(pattern) ?? NO_MATCHES;
    const count = this.texts.length;
    if (known.seen === count) return known.ids;
    const found = this.keepMatching(pattern, this.worthTesting(pattern, known.seen));
    pattern.release();
    let { ids } = known;
    if (found.length) {
      ids = new Int32Array(known.ids.length + found.length);
      ids.set(known.ids);
      ids.set(found, known.ids.length);
    }
    this.matches.set(pattern, { ids, seen: count });
    return ids;
  }

  private worthTesting(pattern: Pattern, from: number): Int32Array {
    const { head, tail, longestMiddle } = pattern;
    const isFoundByMiddle = !from && !head.mask && !tail.mask && longestMiddle.length >= RARE_TEXT_LENGTH;
    return isFoundByMiddle ? this.containing(longestMiddle) : this.candidates(pattern, from, Infinity);
  }

  /**
   * The names that contain a text, in any letter case. One search of all names joined is five times as fast as a search
   * of each.
   */
  private containing(text: string): Int32Array {
    const known = this.joined?.deref();
    const joined =
      known?.count === this.texts.length ? known : { count: this.texts.length, text: `${this.texts.join('/')}/` };
    this.joined = new WeakRef(joined);
    const ids: number[] = [];
    for (const { 0: found, index } of joined.text.matchAll(new RegExp(`${text.replace(/\W/g, '\\$&')}[^/]*`, 'gi'))) {
      const id = this.idOf(joined.text.slice(joined.text.lastIndexOf('/', index) + 1, index + found.length));
      if (id !== undefined) ids.push(id);
    }
    return Int32Array.from(ids);
  }

  /** The names from id `from` on whose start and end fit the hints. The next call overwrites the list. */
  private candidates({ head, tail }: Edges, from: number, most: number): Int32Array {
    const count = this.texts.length;
    if (this.scratch.length < count - from) this.scratch = new Int32Array(this.tails.length);
    const heads = this.heads;
    const tails = this.tails;
    const ids = this.scratch;
    const headMask = head.mask;
    const headValue = head.value;
    const tailMask = tail.mask;
    const tailValue = tail.value;
    let length = 0;
    const chain = this.headIndex.chainFor(head) ?? this.tailIndex.chainFor(tail);
    for (
      let id = chain ? chain.newest : count - 1;
      id >= from && length < most;
      id = chain ? chain.previous[id] : id - 1
    ) {
      if ((tails[id] & tailMask) === tailValue && (heads[id] & headMask) === headValue) ids[length++] = id;
    }
    return ids.subarray(0, length);
  }

  private keepMatching(pattern: Pattern, ids: Int32Array): Int32Array {
    let length = 0;
    for (let at = 0; at < ids.length; at++) if (pattern.matchesName(this.texts[ids[at]])) ids[length++] = ids[at];
    return ids.subarray(0, length);
  }
}
