// Suggests the known word that a mistyped word may have meant.
import { closest, distance } from 'fastest-levenshtein';
import { quote } from './display';

/** The known word that is nearest to `word`, or undefined if none is near. */
export function nearestWord(word: string, known: readonly string[]): string | undefined {
  if (!known.length) return undefined;
  const typed = word.toLowerCase().slice(0, 100);
  const nearest = closest(typed, [...known]);
  const isNear = distance(typed, nearest) <= Math.max(2, Math.floor(nearest.length / 3)) && typed.length > 1;
  return isNear ? nearest : known.find((each) => typed.length > 2 && each.startsWith(typed));
}

/** A sentence to add after a word that is not known, or nothing if none of the known ones is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  const meant = nearestWord(word, known);
  return meant === undefined ? '' : ` Did you mean ${quote(meant)}?`;
}

/** Says that a word is none of the known ones, such as a command, and which of them may be meant. */
export function noSuch(kind: string, word: string, known: readonly string[]): string {
  return `There is no ${kind} ${quote(word)}.${didYouMean(word, known)}`;
}
