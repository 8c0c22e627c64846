import { BUILT_IN, type Dialect } from '../../core/syntax/dialect';
import { git } from '../../tools/git/dialect';
import { ALWAYS } from '../../core/syntax/deciders';
import { literal, test } from '../../core/syntax/rules';
import type { Automaton } from '../../core/engine/automaton';
import { Malformed, type Refusal } from '../../core/engine/limits';
import type { Entry, Role, Rule } from '../../core/engine/rule';
import { newEntry, newRule } from '../../core/engine/shapes';
import type { ConfigExtras, Listing } from '../../core/formats/config';
import type { Extras } from '../../core/formats/format';
import type { ReadLine } from '../../core/lines/reader';
import { join, resolve } from '../../core/text/paths';
import type { Workspace } from '../workspace';
import { entriesOfListing } from './listed-entries';
import { type ConfigReading, listingOf, parseConfig, readConfig } from './listing';
import { installedClosure, readManifest } from './manifest-files';
import { type Place, type Texts, workingFolder } from './place';
import type { Purpose } from './precedence';

export interface BuiltIns {
  readonly before: readonly Entry[];
  /** From the lists of its config file. */
  readonly listed: readonly Entry[];
  readonly after: readonly Entry[];
  readonly extras: ConfigExtras;
  readonly listing?: Listing;
  /** The entries of that file, as lines. */
  readonly lines: readonly ReadLine[];
  /** The config files whose lists are in force. */
  readonly configFiles: readonly string[];
  /** The installed folders of `extras.bundles`, relative to the working folder. */
  readonly dependencies: readonly string[];
}

interface Given {
  readonly hasRuleFile: boolean;
  /** With the config's own text, if that is the file which is counted. */
  readonly texts: Texts;
  readonly purpose: Purpose;
}

async function settingsOf(workspace: Workspace, place: Place, given: Given): Promise<ConfigReading> {
  const { config, manifest } = place.format;
  if (config && !manifest) return readConfig(workspace, place, config, given.purpose, given.texts);
  const extras = await extrasOf(workspace, place, given);
  if (!config || !(extras.unlisted || place.isConfig)) return { extras };
  const file = join(workingFolder(place), config.names[0]);
  const text = given.texts[file] ?? (await workspace.inputs.text(file)) ?? '';
  let { unknown } = extras;
  const parsed = await parseConfig(workspace, config, file, text).catch((error: Refusal) => {
    if (!(error instanceof Malformed) && !extras.failure) unknown = error.message;
    return undefined;
  });
  const lists =
    parsed && config.lists(parsed.root).map((list) => (extras.unlisted ? list : { ...list, idle: 'not read' }));
  return { extras: { ...extras, unknown }, listing: parsed && listingOf(config, parsed, lists) };
}

/** The list that a file is missing from. One that is only implied stands nowhere, and then the file's start does for it. */
function allowListOf(name: string, { listing, borrowed }: ConfigReading, file: string): Entry['allowList'] {
  for (const each of [listing, borrowed]) {
    const list = each?.lists.find((candidate) => candidate.name === name && !candidate.idle && !candidate.readBy);
    if (each && list) return { name, file: each.file, line: list.field.line };
  }
  return { name, file: listing?.file ?? file, line: 0 };
}

function installedOnce(workspace: Workspace, base: string, names: readonly string[]): Promise<string[]> {
  const { inputs } = workspace;
  const version = [inputs.revision, ...names].join('\0');
  return workspace.memo(`installed ${base}`, version, () => installedClosure(inputs, base, names));
}

/** The rules that the tool brings with it, or takes from its manifest or config file. */
export async function builtInsOf(workspace: Workspace, place: Place, given: Given): Promise<BuiltIns> {
  const { format } = place;
  const base = workingFolder(place);
  const settings = await settingsOf(workspace, place, given);
  const { extras, listing, borrowed } = settings;
  const { bundles, unlisted } = extras;
  const dependencies = bundles ? await installedOnce(workspace, base, bundles.names) : [];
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
  const own = listing && entriesOfListing(workspace, place, listing, extras.listed);
  const listed = [...(borrowed ? entriesOfListing(workspace, place, borrowed).entries : []), ...(own?.entries ?? [])];
  return {
    extras,
    dependencies,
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
      ...(bundles ? [dependencyEntry(workspace, base, dependencies, bundles.unfiltered)] : []),
    ],
  };
}

async function extrasOf(workspace: Workspace, place: Place, { hasRuleFile, texts }: Given): Promise<Extras> {
  const { manifest } = place.format;
  if (!manifest) return {};
  const folder = workingFolder(place);
  const file = join(folder, manifest.file);
  const reading = await readManifest(workspace, file, texts[file]);
  const json = 'json' in reading ? reading.json : {};
  const kinds = new Map<string, string | undefined>();
  // The first reading only tells which paths the manifest asks about.
  manifest.read(json, (path) => void kinds.set(path, undefined), hasRuleFile);
  for (const path of kinds.keys()) {
    const full = resolve(folder, `./${path}`);
    kinds.set(
      path,
      (await workspace.inputs.isLinkOrJunction(full)) ? 'link' : (await workspace.inputs.stat(full))?.kind,
    );
  }
  const extras = manifest.read(json, (path) => kinds.get(path), hasRuleFile);
  if ('unknown' in reading) return { ...extras, unknown: reading.unknown };
  // Other tools' settings may have comments, which JSON has not.
  return 'fault' in reading && manifest.file === 'package.json' ? { ...extras, failure: reading.fault } : extras;
}

/** A pattern for each package is far cheaper than one for all, as it starts with plain text. */
function bundledRule(folders: readonly string[]): Rule {
  const sharedRests = new Map<string, Automaton>();
  const tests = folders.map((folder) => test(`${literal(folder)}/(?!node_modules/).*`, 'file'));
  for (const { pattern } of tests) pattern.sharedRests = sharedRests;
  return newRule({ negated: true, sort: ALWAYS, tests });
}

function unbundledRule(folders: readonly string[]): Rule {
  const unlessBundled = folders.length ? `(?!(?:${folders.map(literal).join('|')})/(?!node_modules/))` : '';
  return newRule({ negated: false, sort: ALWAYS, tests: [test(`${unlessBundled}node_modules/.*`, 'file')] });
}

/** Either keeps the bundled packages whatever the rules say, or leaves out every package but them. */
function dependencyEntry(workspace: Workspace, base: string, folders: readonly string[], unfiltered: boolean): Entry {
  return workspace.memo(`dependencies ${unfiltered} ${base}`, folders.join('\0'), (): Entry => {
    const text = unfiltered ? 'bundled dependencies' : 'node_modules, apart from production dependencies';
    const rule = unfiltered ? bundledRule(folders) : unbundledRule(folders);
    return newEntry({ rule, text, file: undefined, line: 0, base, role: 'forced', ownLine: 0 });
  });
}
