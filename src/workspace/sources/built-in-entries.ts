// Compiles the rules that stand in no ignore file: a tool's defaults, the lists in its config, and what it forces.
import { type Entry, newEntry, newRule, type Role } from '../../core/engine/rule';
import type { Listing } from '../../core/formats/config';
import type { Extras } from '../../core/formats/extras';
import type { ReadLine } from '../../core/lines/reader';
import { ALWAYS } from '../../core/syntax/deciders';
import { BUILT_IN, type Dialect } from '../../core/syntax/dialect';
import { git } from '../../tools/git/dialect';
import { type ExtrasRequest, type ToolSettings, toolSettingsOf } from './extras';
import { entriesOfListing } from './listing';
import { type Place, workingFolder } from './place';

export interface BuiltIns {
  readonly before: readonly Entry[];
  /** The rules from the lists of the tool's config file. */
  readonly listed: readonly Entry[];
  readonly after: readonly Entry[];
  readonly extras: Extras;
  readonly listing?: Listing;
  /** The entries of the config file, as lines. */
  readonly lines: readonly ReadLine[];
  /** The config files whose lists are in force. */
  readonly configFiles: readonly string[];
}

/**
 * The allow-list that leaves out the files it does not name. A list that is only implied has no line, and gets line 0
 * of the config.
 */
function allowListOf(name: string, { listing, borrowed }: ToolSettings, file: string): Entry['allowList'] {
  for (const each of [listing, borrowed]) {
    const list = each?.lists.find((candidate) => candidate.name === name && !candidate.idle && !candidate.readBy);
    if (each && list) return { name, file: each.file, line: list.field.line };
  }
  return { name, file: listing?.file ?? file, line: 0 };
}

/** The rules that the tool brings with it, or takes from its config file or the other files nearby. */
export async function builtInsOf(place: Place, asked: ExtrasRequest): Promise<BuiltIns> {
  const { workspace, format } = place;
  const base = workingFolder(place);
  const settings = await toolSettingsOf(place, asked);
  const { extras, listing, borrowed } = settings;
  const { overriding, unlisted } = extras;
  const compile = (role: Role, line: string, mode = BUILT_IN, dialect: Dialect = format.dialect): Entry[] => {
    const text = line.includes(': ') ? line.replace(/^\w+: /, '') : line;
    const rules = workspace.reader.line(dialect, line, { mode });
    return rules.map((rule) => newEntry({ rule, text, file: undefined, line: 0, base, role, ownLine: 0 }));
  };
  const fixed = (texts: readonly string[] = [], on?: 'file'): Entry[] =>
    texts
      .flatMap((text) => compile('forced', text, BUILT_IN, git))
      .map((entry) => {
        const tests = on ? entry.rule.tests.map((each) => ({ ...each, on })) : entry.rule.tests;
        return newEntry({ ...entry, rule: newRule({ ...entry.rule, tests, sort: ALWAYS }) });
      });
  const defaults = [...(extras.withoutDefaults ? [] : (format.defaults ?? [])), ...(extras.defaults ?? [])];
  const allowList = unlisted && allowListOf(unlisted.name, settings, place.file);
  const own = listing && entriesOfListing(place, listing, extras.listed);
  const listed = [...(borrowed ? entriesOfListing(place, borrowed).entries : []), ...(own?.entries ?? [])];
  return {
    extras,
    listing,
    listed,
    lines: own?.lines ?? [],
    configFiles: [
      ...new Set(
        [...(allowList?.line ? [allowList] : []), ...listed.filter(({ unread }) => !unread)].flatMap(
          ({ file }) => file ?? [],
        ),
      ),
    ],
    before: [
      ...defaults.flatMap((text) => compile('default', text)),
      ...(unlisted ? compile('default', unlisted.line) : []).map((entry) => newEntry({ ...entry, allowList })),
      ...(extras.implied ?? []).flatMap(([mode, text]) => compile('default', text, mode)),
    ],
    after: [
      ...[...(format.last ?? []), ...(extras.last ?? [])].flatMap((text) => compile('forced', text)),
      ...fixed(extras.alwaysForFiles, 'file'),
      ...fixed(extras.always),
      ...fixed(format.always),
      ...(overriding ? [newEntry({ ...overriding, file: undefined, line: 0, base, role: 'forced', ownLine: 0 })] : []),
    ],
  };
}
