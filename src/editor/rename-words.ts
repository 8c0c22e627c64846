// Says what a rename has done to the rules.
import type { Exposure, RenamePlan } from '../actions/renames/plan-renames';
import { formatWithId, GIT } from '../formats/formats';
import { capitalised, number, quote } from '../text/display';
import { addTo, distinct } from '../text/lists';
import type { Uris } from './uris';

const MOST_NAMED = 3;

function listOf(items: readonly string[]): string {
  const more = items.length - MOST_NAMED;
  const named = more > 1 ? [...items.slice(0, MOST_NAMED), `${number(more)} more`] : items;
  return named.length > 1 ? `${named.slice(0, -1).join(', ')} and ${named.at(-1)}` : named[0];
}

function fateOf({ format: id, tool }: Exposure, pronoun: string): string {
  const format = formatWithId(id);
  if (format === GIT) return `git can commit ${pronoun}`;
  if (format.isOtherVersionControl) return `${tool} can commit ${pronoun}`;
  return `${tool} ${format.ships ?? 'can read'} ${pronoun}`;
}

/** Tools that let the same paths through share a sentence. */
function leaksInWords(uris: Uris, exposures: readonly Exposure[]): string[] {
  const byPaths = new Map<string, Exposure[]>();
  for (const exposure of exposures) addTo(byPaths, exposure.paths.join('\0'), exposure);
  return [...byPaths.values()].map((group) => {
    const [{ paths }] = group;
    const [verb, pronoun] = paths.length > 1 ? ['are', 'them'] : ['is', 'it'];
    const fates = distinct(group.map((exposure) => fateOf(exposure, pronoun)));
    return `${listOf(paths.map(uris.shown).map(quote))} ${verb} no longer ignored: ${listOf(fates)}.`;
  });
}

/** What is wrong for as long as the rules stay as they are. */
export function findingsInWords(uris: Uris, { exposures, leftBehind }: RenamePlan): string {
  if (exposures.length) return leaksInWords(uris, exposures).join(' ');
  const [noun, verb] = leftBehind.length > 1 ? ['rules', 'name'] : ['rule', 'names'];
  return capitalised(`the ${noun} ${listOf(leftBehind.map(quote))} still ${verb} the old path.`);
}

export function filesInWords(uris: Uris, { changes }: RenamePlan): string {
  return listOf(changes.map(({ file }) => uris.shown(file)));
}
