// Says what a rename has done to the rules.
import { capitalised, number, quote } from '../core/text/display';
import { addTo, distinct } from '../core/text/lists';
import type { Displacement } from '../fixes/renames/displaced';
import type { ExposedFiles, RenamePlan } from '../fixes/renames/plan-renames';
import { GIT } from '../tools/git/index';
import { formatWithId } from '../tools/registry';
import { MOST_LISTED, quotedWhole } from './path-words';
import type { Uris } from './uris';

const MOST_NAMED = 3;

/** `total` counts those that are not among the items too. */
function listOf(items: readonly string[], total = items.length, most = MOST_NAMED): string {
  const more = total - most;
  const named = more > 1 ? [...items.slice(0, most), `${number(more)} more`] : items;
  return named.length > 1 ? `${named.slice(0, -1).join(', ')} and ${named.at(-1)}` : named[0];
}

function fateOf({ format: id, tool }: ExposedFiles, pronoun: string): string {
  const format = formatWithId(id);
  if (format === GIT) return `git can commit ${pronoun}`;
  if (format.isOtherVersionControl) return `${tool} can commit ${pronoun}`;
  return `${tool} ${format.ships ?? 'can read'} ${pronoun}`;
}

/** Tools that let the same paths through share a sentence. */
function leaksInWords(uris: Uris, exposures: readonly ExposedFiles[]): string[] {
  const byPaths = new Map<string, ExposedFiles[]>();
  for (const exposure of exposures) addTo(byPaths, [exposure.files, ...exposure.paths].join('\0'), exposure);
  return [...byPaths.values()].map((group) => {
    const [{ paths, files }] = group;
    const [verb, pronoun] = paths.length > 1 ? ['are', 'them'] : ['is', 'it'];
    const fates = distinct(group.map((exposure) => fateOf(exposure, pronoun)));
    return `${listOf(paths.map(uris.shown).map(quotedWhole), files)} ${verb} no longer ignored: ${listOf(fates)}.`;
  });
}

/** What is wrong for as long as the rules stay as they are. */
export function findingsInWords(uris: Uris, { exposures, leftBehind }: RenamePlan): string {
  if (exposures.length) return leaksInWords(uris, exposures).join(' ');
  const [noun, verb] = leftBehind.length > 1 ? ['rules', 'name'] : ['rule', 'names'];
  return capitalised(`the ${noun} ${listOf(leftBehind.map(quote))} still ${verb} the old path.`);
}

export function filesInWords(uris: Uris, { changes }: RenamePlan): string {
  const files = changes.map(({ file }) => uris.shown(file));
  return listOf(files, files.length, MOST_LISTED);
}

export function displacementInWords(uris: Uris, { moves, exposures, secrets, hasUnreadFiles }: Displacement): string {
  const shown = (path: string): string => quotedWhole(uris.shown(path));
  const moved = moves.map(({ from, to }) => `${shown(from)} is now ${shown(to)}`);
  const exposed = secrets.length ? ` That exposes ${secrets.length > 1 ? 'secrets' : 'a secret'}.` : '';
  const unread = hasUnreadFiles && !secrets.length ? ' Not every file could be checked for secrets.' : '';
  return `${listOf(moved, moved.length, MOST_LISTED)}, so ${leaksInWords(uris, exposures).join(' ')}${exposed}${unread}`;
}
