// Applies line edits to the lists in a config file, so that checks and commands can edit entries as they do lines.
import { type Item, type Listing, type Slot, wrapped } from '../formats/config';
import { type EntryEdit, withEntryEdits, withListEntries } from '../text/fields/list-edits';
import type { LineEdit } from '../text/line-edits';

/** New entries join a list of the same kind as `like`, next to the place that is asked for. */
function neighbourAt(items: readonly Item[], line: number, like: Item): [Item, 'before' | 'after'] {
  const isAlike = ({ list, idle }: Item): boolean =>
    list.mode === like.list.mode && list.folder === like.list.folder && idle === like.idle && !list.readBy;
  const above = items.slice(0, line - 1).findLast(isAlike);
  const below = items.slice(line - 1).find(isAlike);
  if (above && !(below?.list === like.list && above.list !== like.list)) return [above, 'after'];
  return [below ?? like, 'before'];
}

/** `edits` number the entries from 1. `like` is the entry that the edits are about. */
export function editedListing({ text, items }: Listing, edits: readonly LineEdit[], like: Item = items[0]): string {
  const changes = new Map<Item, EntryEdit>();
  const change = (item: Item, part: 'before' | 'instead' | 'after', patterns: readonly string[]): void => {
    const known = changes.get(item) ?? { span: item.span };
    changes.set(item, {
      ...known,
      [part]: [...(known[part] ?? []), ...patterns.map((each) => wrapped(each, item.wrapper))],
    });
  };
  for (const { line, remove, insert } of edits) {
    for (const [at, item] of items.slice(line - 1, line - 1 + remove).entries())
      change(item, 'instead', at ? [] : insert);
    if (!remove) change(...neighbourAt(items, line, like), insert);
  }
  return withEntryEdits(text, [...changes.values()]);
}

/** The config's text with patterns added to a list. Undefined where the list can be neither found nor made. */
export function withAddedEntries(
  { config, text, root }: Listing,
  { keys, within = root }: Slot,
  patterns: readonly string[],
): Promise<string | undefined> {
  return withListEntries(
    { syntax: config.syntax, text, root: within },
    keys,
    patterns.map((each) => wrapped(each, config.wrapper)),
  );
}
