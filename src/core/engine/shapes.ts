// V8 optimises a function for the shapes of the objects that it has met, and throws the code away when it meets another.
// That would happen in the middle of a keystroke, so all that a count reads is made here, with every field in one order.
import type { Entry, Placed, Rule, Step, Verdict } from './rule';

/**
 * V8 optimises a function for the hidden classes of the objects that it has met, and throws the code away when it meets
 * another. That would happen in the middle of a keystroke, so every rule, entry and verdict that a count reads is made
 * by the three functions below, with all fields in one order.
 */
export function newRule({ negated, tests, sweeps, sort, meaning, invalid }: Rule): Rule {
  return { negated, tests, sweeps, sort, meaning, invalid };
}

export function newEntry({ rule, text, file, line, columns, base, role, ownLine, allowList, unread }: Entry): Entry {
  return { rule, text, file, line, columns, base, role, ownLine, allowList, unread };
}

export function newVerdict(ignored: boolean, by?: Placed, heldAt?: Step, overruled?: boolean): Verdict {
  return { ignored, by, heldAt, overruled };
}
