// Names files in messages and dialogs: by their paths, since a name alone may stand for several.
import { number } from '../core/text/display';
import type { Uris } from './uris';

/** So many paths fit a dialog. */
export const MOST_LISTED = 20;
const MOST_IN_BRIEF = 3;

/** Unlike `quote`, it cuts nothing off, as a path ends in what matters most. */
export function quotedWhole(path: string): string {
  return `"${path}"`;
}

/** For a sentence. */
export function pathsInBrief(uris: Uris, paths: readonly string[]): string {
  const named = paths.slice(0, MOST_IN_BRIEF).map(uris.shown).map(quotedWhole).join(', ');
  return paths.length > MOST_IN_BRIEF ? `${named} and ${number(paths.length - MOST_IN_BRIEF)} more` : named;
}

/** For a dialog, a line each. `total` counts those that are not among the paths too. */
export function pathLines(uris: Uris, paths: readonly string[], total = paths.length): string[] {
  const lines = paths.slice(0, MOST_LISTED).map(uris.shown).map(quotedWhole);
  return total > lines.length ? [...lines, `and ${number(total - lines.length)} more`] : lines;
}
