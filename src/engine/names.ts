import { packEdge } from './name-hint';
import type { Pattern } from './pattern';
import { StringIds } from './string-ids';

const BUCKET_BITS = 14;
const MANY_MATCHES = 10_000;
const WALKS_REMEMBERED = 8;
const THREE_CHARS = 0xffffff;

function bucketOf(packed: number): number {
  return Math.imul(packed & THREE_CHARS, 0x9e3779b1) >>> (32 - BUCKET_BITS);
}

/** One edge of every name, with chains through the names that share its three outer characters. */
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

  forEachLike(packed: number, from: number, visit: (id: number) => void): void {
    for (let id = this.newest[bucketOf(packed)]; id >= from; id = this.previous[id]) visit(id);
  }
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(array.length * 2);
  larger.set(array);
  return larger;
}

interface Matches {
  readonly ids: readonly number[];
  /** How many names had been tested. */
  readonly seen: number;
}

/** Every distinct name, once. Ids are never reused, so what a pattern has matched stays true as the tree changes. */
export class Names {
  private readonly ids = new StringIds();
  readonly texts: readonly string[] = this.ids.texts;
  private readonly heads = new EdgeIndex();
  private readonly tailIndex = new EdgeIndex();
  private readonly matches = new WeakMap<Pattern, Matches>();
  /** When each pattern with many matches was last asked about. */
  private readonly bulky = new Map<Pattern, number>();
  private walks = 0;

  get tails(): Int32Array {
    return this.tailIndex.packed;
  }

  idOf(name: string): number | undefined {
    return this.ids.find(name);
  }

  intern(name: string): number {
    const known = this.texts.length;
    const id = this.ids.add(name);
    if (id === known) {
      this.heads.add(id, packEdge(name, false));
      this.tailIndex.add(id, packEdge(name, true));
    }
    return id;
  }

  /** Typing `*.js` passes through `*`, which matches every name. Such lists are dropped once walks stop asking for them. */
  beginWalk(): void {
    this.walks++;
    for (const [pattern, usedAt] of this.bulky) {
      if (usedAt > this.walks - WALKS_REMEMBERED) continue;
      this.bulky.delete(pattern);
      this.matches.delete(pattern);
    }
  }

  /** The names that a by-name pattern matches. Only names added since the last call are tested. */
  matching(pattern: Pattern): readonly number[] {
    const ids = this.update(pattern);
    if (ids.length > MANY_MATCHES) this.bulky.set(pattern, this.walks);
    return ids;
  }

  private update(pattern: Pattern): readonly number[] {
    const known = this.matches.get(pattern) ?? { ids: [], seen: 0 };
    const count = this.texts.length;
    if (known.seen === count) return known.ids;
    const { mask: headMask, value: head } = pattern.head;
    const { mask: tailMask, value: tail } = pattern.tail;
    const [heads, tails, found] = [this.heads.packed, this.tails, [] as number[]];
    const test = (id: number): void => {
      if ((heads[id] & headMask) !== head || (tails[id] & tailMask) !== tail) return;
      if (pattern.read(pattern.automaton.start, this.texts[id]).accepts) found.push(id);
    };
    if ((headMask & THREE_CHARS) === THREE_CHARS) this.heads.forEachLike(head, known.seen, test);
    else if ((tailMask & THREE_CHARS) === THREE_CHARS) this.tailIndex.forEachLike(tail, known.seen, test);
    else
      for (let id = known.seen; id < count; id++)
        if ((tails[id] & tailMask) === tail && (heads[id] & headMask) === head) test(id);
    const ids = found.length ? known.ids.concat(found) : known.ids;
    this.matches.set(pattern, { ids, seen: count });
    return ids;
  }
}
