// What the checks of a config's entries share.
import { coveringEntry } from '../../core/engine/counts';
import type { Item, Listing, PatternList } from '../../core/formats/config';
import type { Format } from '../../core/formats/format';
import { newFileIn } from '../../core/lines/synthetic-paths';
import { plural, quote } from '../../core/text/display';
import { basename, join } from '../../core/text/paths';
import { looksLikeFile } from '../../paths/likely-names';
import { type Check, defineCheck } from './check';
import { IDLE_ENTRY } from './codes';
import type { Inspection, Line } from './inspection';
import type { Problem } from './problem';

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

export const atAnyDepth = ({ text }: Line): string => `!**/${text.slice(1)}`;

export const isBareExclusion = ({ text }: Line): boolean => /^![^/]+\/?$/.test(text);

/** The files that the entry would decide otherwise, if it were in force. */
export function filesAtStake({ groups, prefixes }: Inspection, { line, counts }: Line): number {
  const atStake = groups.filter(
    ({ steps }) => coveringEntry(steps, line) && prefixes.verdict(steps, Infinity).ignored === counts?.negated,
  );
  return atStake.reduce((sum, { files }) => sum + files, 0);
}

export function isIgnoredAnyway(inspection: Inspection, line: Line): boolean {
  const typical = typicalFile(inspection, line);
  return !filesAtStake(inspection, line) && (!typical || inspection.judge.verdict(typical).ignored);
}

/** What is wrong with an idle entry. */
export type IdleFinding = Pick<Problem, 'severity' | 'message' | 'fixes'>;

/** Makes a check of the entries that the tool skips, or applies to less than they seem to. */
export function idleEntryCheck(
  find: (inspection: Inspection, listing: Listing, line: Line, item: Item) => IdleFinding | undefined,
): Check {
  return defineCheck({
    on: 'line',
    phase: 'idle',
    only: 'configs',
    codes: [IDLE_ENTRY],
    run(inspection) {
      const { listing, lines } = inspection;
      return lines.flatMap((line): Problem<'idle-entry'>[] => {
        const finding = listing && line.item?.idle && line.counts && find(inspection, listing, line, line.item);
        return finding ? [{ ...finding, line: line.line, code: 'idle-entry' }] : [];
      });
    },
  });
}

/** Starts a message about a list that another list cancels. */
export function whyCancelled({ title }: Format, { name, cancelledBy = '' }: PatternList): string {
  return `${title} does not read ${quote(name)} where there is ${quote(cancelledBy)}`;
}

/** The finding about an entry of a cancelled list, if the entry would change what ships. */
export function cancelledEntry(inspection: Inspection, line: Line, { list, text }: Item): IdleFinding | undefined {
  const files = list.cancelledBy ? filesAtStake(inspection, line) : 0;
  if (!files) return undefined;
  const outcome = `${line.counts?.negated ? 'leaves out' : 'ships'} ${plural(files, 'file')} that ${quote(text)} matches`;
  return { severity: 'warning', message: `${whyCancelled(inspection.format, list)}, and so ${outcome}.`, fixes: [] };
}
