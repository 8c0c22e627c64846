// The ways to make a run leave paths out, or keep them, by the lists in its config file.
import type { Aim } from '../../checks/fix';
import type { Entry } from '../../core/engine/rule';
import type { Listing, Slot } from '../../core/formats/config';
import { editedListing, withAddedEntries } from '../../core/lines/listing-edits';
import { bodyOf, ruleForPath } from '../../core/lines/spelling';
import { quote } from '../../core/text/display';
import { replaceLine } from '../../core/text/line-edits';
import { relative } from '../../core/text/paths';
import { probeOf } from '../../queries/count';
import { listingOf, parseConfig } from '../../workspace/sources/listing';
import type { Subject } from '../../workspace/sources/subject';
import { type Attempt, nameFor, type Target } from './attempt';

function entriesFor(subject: Subject, slot: Slot, targets: readonly Target[], toIgnore: boolean): string[] {
  // Only a list of exclusions can be tried on a path. An allow-list has the same syntax.
  const probe = probeOf(subject, slot.allows ? '' : slot.mode);
  const rules = targets.flatMap(({ path, isFolder, sample }) =>
    sample ? relative(subject.root, path) : (ruleForPath(probe, relative(subject.root, path), isFolder)?.line ?? []),
  );
  const isNegated = !!slot.allows === toIgnore;
  return [...new Set(rules)].map(
    (rule) => subject.format.config?.spell?.(rule, isNegated) ?? (isNegated ? '!' : '') + rule,
  );
}

/** `blamed` is the rule that decides the first target as it should not. */
export async function* byLists(
  subject: Subject,
  listing: Listing,
  { targets, toIgnore, blamed, aim }: { targets: readonly Target[]; toIgnore: boolean; blamed?: Entry; aim: Aim },
): AsyncGenerator<Attempt> {
  const { file, config, items, root } = listing;
  const name = nameFor(subject, file);
  const attempt = (title: string, text: string): Attempt => ({ title, aim, texts: { [file]: text } });
  const index = items.findIndex(
    ({ line, columns }) => blamed?.file === file && line === blamed.line && columns[0] === blamed.columns?.[0],
  );
  const removal = index < 0 ? undefined : editedListing(listing, [replaceLine(index + 1)]);
  const old = index < 0 ? '' : `${quote(items[index].text)} from ${quote(items[index].list.name)} in ${name}`;
  const isForTarget =
    index >= 0 && bodyOf(items[index].text.replace(/\/\*\*$/, '')) === relative(subject.root, targets[0].path);
  if (removal && isForTarget) yield attempt(`Remove ${old}`, removal);

  // A plain entry reads better than a `!`.
  const isPlain = (slot: Slot): number => Number(!!slot.allows !== toIgnore);
  for (const slot of config.slots(root).sort((a, b) => isPlain(b) - isPlain(a))) {
    const entries = entriesFor(subject, slot, targets, toIgnore);
    const added = `${entries.map(quote).join(', ')} to ${quote(slot.keys[slot.keys.length - 1])}`;
    const text = entries.length ? await withAddedEntries(listing, slot, entries) : undefined;
    if (text) yield attempt(`Add ${added} in ${name}`, text);
    if (!text || !removal || !isForTarget) continue;
    const without = listingOf(config, await parseConfig(subject.workspace, config, file, removal));
    const replaced = await withAddedEntries(without, slot, entries);
    if (replaced) yield attempt(`Remove ${old}, and add ${added}`, replaced);
  }
}
