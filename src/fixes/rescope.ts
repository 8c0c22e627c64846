// Says what a rule in git's syntax means inside one folder.
import type { Entry } from '../core/engine/rule';
import type { Probe } from '../core/lines/probe';
import { splitFolderMark, splitNegation, trimUnescapedSpaces } from '../core/syntax/rules';
import { contains, relative, segments } from '../core/text/paths';

const ANY_FOLDERS = '**';

/**
 * The patterns, relative to the folder, that match in it just what the rule does. There are none if the rule cannot
 * reach into it. For `docs/*.md` and the folder `docs`, that is `*.md`.
 */
export function patternsInside(probe: Probe, { text, base }: Entry, folder: string): string[] {
  if (!contains(base, folder)) return [];
  const { on, body } = splitFolderMark(splitNegation(trimUnescapedSpaces(text)).body);
  const parts = body.includes('/') ? segments(body) : [ANY_FOLDERS, body.replace(/^\*+$/, '*')];
  const isAnyFolders = (at: number): boolean => /^\*{2,}$/.test(parts[at]);

  // Each number is how many of the pattern's parts the folders so far may have used up.
  let positions = new Set([0]);
  for (const name of segments(relative(base, folder))) {
    const next = new Set<number>();
    for (const at of positions) {
      if (at === parts.length) continue;
      if (isAnyFolders(at)) {
        next.add(at);
        positions.add(at + 1);
      } else if (probe.covers(`/${parts[at]}`, name)) next.add(at + 1);
    }
    positions = next;
  }
  const rests = [...positions].filter((at) => at < parts.length).map((at) => parts.slice(at).join('/'));
  return rests.map((rest) => (on === 'folder' ? `${rest}/` : rest));
}
