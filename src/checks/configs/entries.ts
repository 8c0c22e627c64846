// What the checks of a config's entries share.
import { newFileIn } from '../../core/lines/synthetic-paths';
import { basename, join } from '../../core/text/paths';
import { looksLikeFile } from '../../paths/likely-names';
import type { Inspection, Line } from '../problem';

export function isOfAllowList({ item }: Line): boolean {
  return !!item?.list.allows;
}

/** The entries of allow-lists that ship files, or those that leave files out. */
export function entriesInForce({ lines }: Inspection, ships: boolean): Line[] {
  return lines.filter(
    (line) =>
      isOfAllowList(line) && !line.item?.idle && line.counts?.negated === ships && line.counts.state !== 'invalid',
  );
}

/** A file that the entry would match, if it were there. */
export function typicalFile({ root, kindAt }: Inspection, { rules, probe }: Line): string | undefined {
  const example = probe.exampleOf(rules);
  if (!example) return undefined;
  const path = join(root, example.path);
  const isFile =
    example.on === 'file' || (example.on === 'any' && kindAt(path) !== 'folder' && looksLikeFile(basename(path)));
  return isFile ? path : newFileIn(path);
}
