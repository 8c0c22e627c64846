// The checks of Cargo's lists.
import type { Check } from '../../checks/shared/check';
import {
  cancelledEntry,
  filesAtStake,
  idleEntryCheck,
  type IdleFinding,
  whyCancelled,
} from '../../checks/shared/entries';
import type { Fix } from '../../checks/shared/fix';
import type { Inspection, Line } from '../../checks/shared/inspection';
import { namesBinFolder, unmatchedEntries } from '../../checks/unmatched-entries';
import type { Item, Listing } from '../../core/formats/config';
import { quote } from '../../core/text/display';
import { fieldAt } from '../../core/text/fields/field';
import { withEntryEdits } from '../../core/text/fields/list-edits';

function movedToInclude(listing: Listing, { text, span }: Item): Fix[] {
  const [last, entry] = [listing.items.findLast(({ list }) => list.allows), `!${text}`];
  if (!last || text.startsWith('!')) return [];
  const content = withEntryEdits(listing.text, [
    { span: last.span, after: [entry] },
    { span, instead: [] },
  ]);
  return [{ title: `Move it to "include", as ${quote(entry)}`, aim: { ignores: [entry] }, isGuess: true, content }];
}

/** `include` cancels `exclude`. If that changes nothing today, the list's first entry says so for all of them. */
function cancelledExclusion(inspection: Inspection, listing: Listing, line: Line, item: Item): IdleFinding | undefined {
  const finding = cancelledEntry(inspection, line, item);
  if (finding) return { ...finding, fixes: movedToInclude(listing, item) };
  const siblings = inspection.lines.filter((each) => each.item?.list === item.list);
  if (siblings[0].item !== item || siblings.some((each) => filesAtStake(inspection, each))) return undefined;
  return { severity: 'info', message: `${whyCancelled(inspection.format, item.list)}.` };
}

export const cargoChecks: readonly Check[] = [
  idleEntryCheck(cancelledExclusion),
  unmatchedEntries((line, manifest) => namesBinFolder(line) && !fieldAt(manifest, 'bin')),
];
