// A hash table that gives each distinct string a number.

/** Below this size a table grows fourfold and not twofold, as time then matters more than memory. */
const LARGE_TABLE = 100_000;

function finalisedHash(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Numbers strings in the order of their first appearance. With a `Map`, a large scan takes a fifth longer. */
export class StringIds {
  readonly texts: string[] = [];
  /**
   * Open addressing. Each slot is a hash and an id plus one, side by side, so that a look-up touches one cache line.
   */
  private slots = new Int32Array(1024);
  /** Differs from run to run, so that no set of file names can be made to collide. */
  private readonly factor = (Math.random() * 2 ** 32) | 0x10001;

  find(text: string): number | undefined {
    const id = this.slots[this.slotOf(text, this.hashOf(text)) + 1];
    return id ? id - 1 : undefined;
  }

  add(text: string): number {
    const hash = this.hashOf(text);
    const slot = this.slotOf(text, hash);
    if (this.slots[slot + 1]) return this.slots[slot + 1] - 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.texts.push(text);
    if (this.texts.length * 3 > this.slots.length) this.grow();
    return this.texts.length - 1;
  }

  /**
   * The known strings that consist of `before`, one of the letters, and `after`. A string is built only if its hash is
   * in the table.
   */
  filledIn(before: string, letters: string, after: string): string[] {
    const found: string[] = [];
    // The hash is a polynomial, in which the letter is one term.
    const withoutLetter = this.sumOf(after, Math.imul(this.sumOf(before, 1), this.factor));
    let weight = 1;
    for (let at = 0; at < after.length; at++) weight = Math.imul(weight, this.factor);
    for (let at = 0; at < letters.length; at++) {
      if (!this.hasHash(finalisedHash((withoutLetter + Math.imul(letters.charCodeAt(at), weight)) | 0))) continue;
      const text = before + letters[at] + after;
      if (this.find(text) !== undefined) found.push(text);
    }
    return found;
  }

  private hashOf(text: string): number {
    return finalisedHash(this.sumOf(text, 1));
  }

  private sumOf(text: string, start: number): number {
    const { factor } = this;
    let sum = start;
    for (let at = 0; at < text.length; at++) sum = (Math.imul(sum, factor) + text.charCodeAt(at)) | 0;
    return sum;
  }

  private hasHash(hash: number): boolean {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] && slots[slot] !== hash) slot = (slot + 2) & mask;
    return slots[slot + 1] !== 0;
  }

  /** The slot that holds the text, or the empty one where it belongs. */
  private slotOf(text: string | undefined, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] && (slots[slot] !== hash || this.texts[slots[slot + 1] - 1] !== text))
      slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * (old.length < LARGE_TABLE ? 4 : 2));
    for (let from = 0; from < old.length; from += 2) {
      if (!old[from + 1]) continue;
      const slot = this.slotOf(undefined, old[from]);
      this.slots[slot] = old[from];
      this.slots[slot + 1] = old[from + 1];
    }
  }
}
