// What a packer takes from package.json: the `files` field, and the installed dependencies that go into the package.
import { Automaton } from '../../core/engine/automaton';
import { LIMITS } from '../../core/engine/limits';
import { newRule, type Rule } from '../../core/engine/rule';
import type { Config } from '../../core/formats/config';
import { type Extras, faultOfFile, type Surroundings } from '../../core/formats/extras';
import type { Format } from '../../core/formats/format';
import { ALWAYS } from '../../core/syntax/deciders';
import { BUILT_IN, type Dialect } from '../../core/syntax/dialect';
import { literal, test } from '../../core/syntax/rules';
import { fieldAt } from '../../core/text/fields/field';
import { type Json, objectOf, strings } from '../../core/text/json';
import { ancestors, join, relative, resolve } from '../../core/text/paths';
import { dependencyNames, PACKAGE_JSON, packageIn } from '../../runs/package-json';

const FILES = 'files';

const FILES_CONFIG: Config = {
  names: [PACKAGE_JSON],
  syntax: 'strict JSON',
  mostEntries: LIMITS.filesEntries,
  isAnchored: true,
  entriesIn: (json) => strings(json[FILES]),
  spell(rule, isNegated) {
    const bare = rule.replace(/\/(?:\*\*)?$/, '');
    if (!isNegated) return bare.replace(/^\//, '');
    return `!${bare.includes('/', 1) ? bare.replace(/^\//, '') : bare}`;
  },
  mayHoldEntries(text) {
    // The editor's own process calls this too, and must not parse megabytes.
    if (text.length > LIMITS.buildFileBytes) return text.includes('"files"');
    try {
      // Many tools have a `files` key of their own deeper in package.json.
      return text.includes('"files"') && FILES in JSON.parse(text);
    } catch {
      return true;
    }
  },
  lists(root) {
    const field = fieldAt(root, FILES);
    return field?.items ? [{ name: FILES, field, mode: FILES, allows: true }] : [];
  },
  slots: (root) => (fieldAt(root, FILES)?.items ? [{ keys: [FILES], mode: FILES, allows: true }] : []),
};

/** Gives the kind of what is at a path, relative to the package. */
export type KindAt = (path: string) => string | undefined;

/** How one packer reads package.json. */
export interface PackageRules {
  read(json: Json, kindAt: KindAt, hasRuleFile: boolean): Extras;
  /** For a packer that takes production dependencies along, in place of bundled ones. */
  dependencies?(json: Json): string[];
}

/** Extends a dialect to read an entry of `files`, as the packer would before anything is built. */
function withEntries(dialect: Dialect, rules: PackageRules): Dialect {
  return {
    ...dialect,
    leavesTo: (mode) => (mode === FILES ? undefined : dialect),
    read(text, context) {
      if (context.mode !== FILES) return dialect.read(text, context);
      const { listed = [] } = rules.read({ files: [text] }, () => undefined, false);
      return listed.flatMap(({ line }) => dialect.read(line, { mode: BUILT_IN }) as Rule[]);
    },
  };
}

/** A package.json of this length is quickly parsed, whatever it holds. A longer one is parsed within a budget. */
const SHORT_PACKAGE_JSON = 100_000;

/** `packageIn` remembers what it has parsed, which is not worth the memory for thousands of installed packages. */
function parsedIfShort(text: string): Json | undefined {
  try {
    return text.length <= SHORT_PACKAGE_JSON ? objectOf(JSON.parse(text)) : undefined;
  } catch {
    return undefined;
  }
}

async function dependenciesIn(around: Surroundings, folder: string): Promise<string[]> {
  const text = await around.text(join(folder, PACKAGE_JSON));
  // Half of all packages have no dependencies, and parsing is slower than searching. A key could be spelt with escapes.
  if (!text || !/"(?:d|optionalD)ependencies"|\\u/.test(text)) return [];
  return dependencyNames(parsedIfShort(text) ?? (await packageIn(around, folder)) ?? {});
}

/** The installed folders of these packages and of all their dependencies, relative to the packer's folder. */
async function installedClosure(around: Surroundings, names: readonly string[]): Promise<string[]> {
  const { folder: top, kindAt } = around;
  const needs = new Map([[top, names]]);
  for (const [user, wanted] of needs) {
    const stores: string[] = [];
    for (const above of wanted.length ? ancestors(user, top) : []) {
      const store = join(above, 'node_modules');
      if (await kindAt(store)) stores.push(store);
    }
    for (const name of wanted) {
      for (const folder of stores.map((store) => join(store, name))) {
        if (!(await kindAt(join(folder, PACKAGE_JSON)))) continue;
        if (!needs.has(folder)) needs.set(folder, await dependenciesIn(around, folder));
        break;
      }
    }
  }
  return [...needs.keys()].slice(1).map((folder) => relative(top, folder));
}

/** A pattern for each package is far cheaper than one pattern for all, as each starts with plain text. */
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

async function doubtsAbout(around: Surroundings, folders: readonly string[], isBundled: boolean): Promise<string[]> {
  for (const folder of folders) {
    const path = join(around.folder, folder);
    if (await around.isLink(path)) return [`The dependency ${folder} is a link, which is not followed`];
    if (isBundled && (await packageIn(around, path))?.files)
      return [`The bundled ${folder} is counted whole, whatever its "files" field says`];
  }
  return [];
}

/** If `isBundled`, the named packages are kept whatever the rules say. Otherwise all other packages are left out. */
async function dependencyExtras(around: Surroundings, names: readonly string[], isBundled: boolean): Promise<Extras> {
  const { folder, revision, memo } = around;
  const folders = await memo(`installed ${folder}`, [revision, ...names].join('\0'), () =>
    installedClosure(around, names),
  );
  const rule = memo(`dependencies ${isBundled} ${folder}`, folders.join('\0'), () =>
    isBundled ? bundledRule(folders) : unbundledRule(folders),
  );
  const text = isBundled ? 'bundled dependencies' : 'node_modules, apart from production dependencies';
  return { overriding: { rule, text }, doubts: await doubtsAbout(around, folders, isBundled) };
}

async function installedExtras(around: Surroundings, rules: PackageRules, json: Json): Promise<Extras> {
  if (rules.dependencies) return dependencyExtras(around, rules.dependencies(json), false);
  const listed = json.bundleDependencies ?? json.bundledDependencies;
  const names = listed === true ? dependencyNames(json) : strings(listed);
  return names.length ? dependencyExtras(around, names, true) : {};
}

async function extrasOf(around: Surroundings, rules: PackageRules): Promise<Extras> {
  const { folder, hasRuleFile } = around;
  const json = (await packageIn(around, folder)) ?? {};
  const kinds = new Map<string, string | undefined>();
  // The first reading only collects the paths that the packer asks about.
  rules.read(json, (path) => void kinds.set(path, undefined), hasRuleFile);
  for (const path of kinds.keys()) {
    const full = resolve(folder, `./${path}`);
    kinds.set(path, (await around.isLink(full)) ? 'link' : await around.kindAt(full));
  }
  return {
    ...rules.read(json, (path) => kinds.get(path), hasRuleFile),
    ...(await installedExtras(around, rules, json)),
    ...(await faultOfFile(around, join(folder, PACKAGE_JSON))),
  };
}

/**
 * The parts of a packer's format that come from package.json. Call this once for each packer, as rules are cached by
 * dialect.
 */
export function readingPackage(dialect: Dialect, rules: PackageRules): Pick<Format, 'dialect' | 'config' | 'extras'> {
  return { dialect: withEntries(dialect, rules), config: FILES_CONFIG, extras: (around) => extrasOf(around, rules) };
}
