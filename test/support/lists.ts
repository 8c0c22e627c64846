// Seeded lists of patterns, for the comparisons of config files with their tools.
import { type Random, randomLine } from './random';

export const randomList = (random: Random, paths: readonly string[], globs: readonly string[]) =>
  random.times(1, 4, () => randomLine(random, paths, globs));

export const asToml = (lists: Record<string, unknown>) =>
  Object.entries(lists)
    .map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`)
    .join('');

/** The lists as far as the entry with this number, where they stand in the order in which they are counted. */
export function upToEntry(lists: Record<string, string[]>, count: number) {
  let left = count;
  return Object.fromEntries(
    Object.entries(lists).map(([key, entries]) => {
      const kept = entries.slice(0, Math.max(left, 0));
      left -= entries.length;
      return [key, kept];
    }),
  );
}
