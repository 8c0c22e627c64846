// How a tool keeps its rules inside a config file.
import { LIMITS, overLimit } from '../engine/limits';
import { expansionCount } from '../syntax/minimatch-syntax';
import { BOM } from '../text/bytes';
import { lazily } from '../text/calls';
import type { Columns, Field, Span, Syntax } from '../text/fields/field';
import type { Json } from '../text/json';
import type { Extras, Surroundings } from './extras';

export interface PatternList {
  /** The list's key, as messages name it. */
  readonly name: string;
  readonly field: Field;
  /** The mode in which the dialect reads the list's entries. */
  readonly mode: string;
  /** The list names the files that go in, and a `!` entry names files that do not. */
  readonly allows?: boolean;
  /** The folder that the list's patterns start from, relative to the tool's. */
  readonly folder?: string;
  /** Why the tool skips the list, short enough for a label. */
  readonly idle?: string;
  /** The name of the list that takes this list's place, if that is why the tool skips it. */
  readonly cancelledBy?: string;
  /** The id of the format that reads the list, if that is another format than the one being counted. */
  readonly readBy?: string;
  /** The object that holds the list, where a repair needs that. */
  readonly owner?: Field;
}

/** One pattern, with its place in the text. */
export interface Item {
  readonly text: string;
  readonly list: PatternList;
  readonly line: number;
  readonly columns: Columns;
  readonly span: Span;
  readonly idle?: string;
  /** The name that the pattern is wrapped in: the `Read` of `Read(.env)`. */
  readonly wrapper?: string;
}

/** A list that a repair may add to. It need not be there yet. */
export interface Slot extends Pick<PatternList, 'mode' | 'allows'> {
  readonly keys: readonly string[];
  /** What the keys start from, if not from the top. */
  readonly within?: Field;
}

export interface ParsedFile {
  readonly file: string;
  readonly text: string;
  readonly root: Field;
}

export interface Config {
  /** Relative to the folder that the tool works in. The first is the usual one. */
  readonly names: readonly string[];
  /** The tool reads all of them, and not just the first that is there. */
  readonly readsEveryName?: boolean;
  readonly syntax: Syntax;
  /** In place of the usual limit. */
  readonly mostEntries?: number;
  /** The config's entries match from the tool's folder alone, even those that seem to match at any depth. */
  readonly isAnchored?: boolean;
  /** For a JSON file: its entries without their places, which are far cheaper to read. */
  entriesIn?(json: Json): string[];
  /** The entry for a rule in the dialect's syntax, where people write it otherwise. */
  spell?(rule: string, isNegated: boolean): string;
  /** The patterns that do the job of an ignore file in git's syntax. */
  patternsFrom?(ignoreFile: string): string[];
  /** A cheap test, so that most files need not be parsed. In doubt it must say yes. */
  mayHoldEntries(text: string): boolean;
  /** Why a file of this name is not one of the tool's. */
  whyForeign?(root: Field): string | undefined;
  /** In the order in which they are counted. */
  lists(root: Field): PatternList[];
  /** What else the tool takes from the file, and from around it. */
  extras?(root: Field, around: Surroundings): Promise<Extras>;
  slots(root: Field): Slot[];
  /** Takes the pattern out of an entry such as `Read(.env)`. Gives nothing for an entry without a pattern. */
  unwrap?(entry: string): Pick<Item, 'text' | 'wrapper' | 'idle'> | undefined;
  /** What a new pattern is wrapped in. */
  readonly wrapper?: string;
  /** For a pattern that starts from elsewhere than the tool's folder. */
  baseOf?(pattern: string, folder: string, home: string | undefined): string | undefined;
}

/** A config file with its entries, in the order in which they are counted. */
export interface Listing extends ParsedFile {
  readonly config: Config;
  readonly lists: readonly PatternList[];
  readonly items: readonly Item[];
}

/** As an editor counts them, which shows no BOM. A string that runs over several lines is cut off at the first. */
function columnsOf(source: string, lineStarts: readonly number[], line: number, { start, end }: Span): Columns {
  const lineStart = lineStarts[line - 1] || Number(source.startsWith(BOM));
  return [start - lineStart, start - lineStart + source.slice(start, end).search(/\r?\n|$/)];
}

export function itemsOf(config: Config, source: string, lists: readonly PatternList[]): Item[] {
  const seen = new Set<Field>();
  const lineStarts = lazily(() => [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)]);
  return lists.flatMap((list) =>
    (list.field.items ?? []).flatMap((field): Item[] => {
      const { text, line, span, isBare } = field;
      // A script may use one list twice. An entry has one label, and so counts once.
      if (!text || isBare || !span || seen.size === seen.add(field).size) return [];
      const pattern = config.unwrap ? config.unwrap(text) : { text };
      return pattern
        ? [{ list, line, span, columns: columnsOf(source, lineStarts(), line, span), idle: list.idle, ...pattern }]
        : [];
    }),
  );
}

/** How many patterns an entry stands for. An entry over the limits counts once, since reading it refuses it anyway. */
export function patternCount(entry: string): number {
  const count = entry.length <= LIMITS.lineLength && entry.includes('{') ? expansionCount(entry) : 1;
  return count > LIMITS.braceExpansion ? 1 : count;
}

export function refuseLongLists(
  { mostEntries = LIMITS.listEntries }: Config,
  name: string,
  entries: readonly string[],
): void {
  if (entries.reduce((sum, entry) => sum + patternCount(entry), 0) > mostEntries)
    throw overLimit(name, mostEntries, 'entries');
}

/** Marks a list as idle, because the list of this name takes its place. */
export function cancelledBy(name: string): Pick<PatternList, 'idle' | 'cancelledBy'> {
  return { idle: `"${name}" cancels it`, cancelledBy: name };
}

export function wrapped(pattern: string, wrapper: string | undefined): string {
  return wrapper ? `${wrapper}(${pattern})` : pattern;
}

/** The line in git's syntax that keeps one path, and all that is in it. */
export function keeping(path: string): string {
  return `!/${path.replace(/[\\*?[\]]| $/g, '\\$&')}`;
}
