// Reads the lists of a config file, and turns their entries into rules that know their line and column.
import { type Entry, newEntry, newRule, type Rule } from '../../core/engine/rule';
import {
  type Config,
  type Item,
  itemsOf,
  type Listing,
  type ParsedFile,
  refuseLongLists,
} from '../../core/formats/config';
import type { Extras, ListedLine } from '../../core/formats/extras';
import type { ReadLine } from '../../core/lines/reader';
import { BUILT_IN } from '../../core/syntax/dialect';
import { addTo } from '../../core/text/lists';
import { basename, join, resolve } from '../../core/text/paths';
import type { Workspace } from '../workspace';
import { type Place, workingFolder } from './place';

/**
 * Throws `Malformed` for a text that is not in the config's syntax, and a `Refusal` for a text that is over a limit.
 */
export async function parseConfig(
  { parsings }: Workspace,
  { syntax }: Config,
  file: string,
  text: string,
): Promise<ParsedFile> {
  return { file, text, root: await parsings.of(file, syntax, text) };
}

export function listingOf(config: Config, parsed: ParsedFile, lists = config.lists(parsed.root)): Listing {
  const items = itemsOf(config, parsed.text, lists);
  refuseLongLists(
    config,
    basename(parsed.file),
    items.map(({ text }) => text),
  );
  return { ...parsed, config, lists, items };
}

/** Reads no other file, so that a config without entries costs no scan. Throws as `parseConfig` does. */
export async function holdsEntries(workspace: Workspace, config: Config, file: string, text: string): Promise<boolean> {
  return (
    config.mayHoldEntries(text) && listingOf(config, await parseConfig(workspace, config, file, text)).items.length > 0
  );
}

interface ListedEntries {
  readonly entries: readonly Entry[];
  /** A line for each entry of the lists, numbered from 1 as the lines of an ignore file are. */
  readonly lines: readonly ReadLine[];
}

/** `listed` holds the lines that the entries stand for, where the tool does not take them as they are. */
export function entriesOfListing(place: Place, listing: Listing, listed?: Extras['listed']): ListedEntries {
  const { reader } = place.workspace;
  const { file, config, items } = listing;
  const folder = workingFolder(place);
  const isOwn = file === place.file;
  const rulesOf = (text: string, mode: string): readonly Rule[] => reader.line(place.format.dialect, text, { mode });
  const baseOf = ({ text, list }: Item): string =>
    config.baseOf?.(text, folder, place.home) ?? resolve(folder, list.folder ?? '.');
  const entryOf = (index: number, rule: Rule, base: string): Entry => {
    const { text, line, columns, list, idle } = items[index];
    const allowList = list.allows ? { name: list.name, file, line: list.field.line } : undefined;
    return newEntry({
      rule,
      text,
      file,
      line,
      columns,
      base,
      allowList,
      unread: !!idle,
      role: isOwn ? 'own' : 'inherited',
      ownLine: isOwn ? index + 1 : 0,
    });
  };
  const asWritten = (item: Item, index: number): [number, Entry][] =>
    item.list.readBy
      ? []
      : rulesOf(item.text, item.list.mode).map((rule) => [index, entryOf(index, rule, baseOf(item))]);
  const asExpanded = ({ index, folder: below, line }: ListedLine): [number, Entry][] =>
    items[index] ? rulesOf(line, BUILT_IN).map((rule) => [index, entryOf(index, rule, join(folder, below))]) : [];

  const all = listed ? listed.flatMap(asExpanded) : items.flatMap(asWritten);
  const rules = new Map<number, Rule[]>();
  for (const [index, { rule }] of all) addTo(rules, index, rule);
  for (const [index, { text, list }] of items.entries()) {
    if (rules.has(index) || list.readBy) continue;
    // An entry that gives no rule still gets an empty one, so that it has a label.
    const nothing = newRule({ negated: !!list.allows !== text.startsWith('!'), tests: [] });
    all.push([index, entryOf(index, nothing, folder)]);
    rules.set(index, [nothing]);
  }
  return {
    entries: all.map(([, entry]) => entry),
    lines: items.map((item, index) => ({
      line: index + 1,
      text: item.text,
      mode: item.list.mode,
      reading: rules.get(index) ?? [],
      item,
    })),
  };
}
