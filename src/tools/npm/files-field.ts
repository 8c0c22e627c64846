// What a packer takes from package.json: the `files` field, and the installed dependencies that go into the package.
import { LIMITS } from '../../core/engine/limits';
import type { Rule } from '../../core/engine/rule';
import type { Config } from '../../core/formats/config';
import { type Extras, faultOfFile, type Surroundings } from '../../core/formats/extras';
import type { Format } from '../../core/formats/format';
import { BUILT_IN, type Dialect } from '../../core/syntax/dialect';
import { fieldAt } from '../../core/text/fields/field';
import { type Json, strings } from '../../core/text/json';
import { join, resolve } from '../../core/text/paths';
import { dependencyNames, PACKAGE_JSON, packageIn } from '../../runs/package-json';
import { dependencyExtras } from './dependencies';

const FILES = 'files';

export const packageFiles: Config = {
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
export interface ManifestRules {
  read(json: Json, kindAt: KindAt, hasRuleFile: boolean): Extras;
  /** For a packer that takes production dependencies along, in place of bundled ones. */
  dependencies?(json: Json): string[];
}

/** Extends a dialect to read an entry of `files`, as the packer would before anything is built. */
function withEntries(dialect: Dialect, rules: ManifestRules): Dialect {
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

async function installedExtras(around: Surroundings, rules: ManifestRules, json: Json): Promise<Extras> {
  if (rules.dependencies) return dependencyExtras(around, rules.dependencies(json), false);
  const listed = json.bundleDependencies ?? json.bundledDependencies;
  const names = listed === true ? dependencyNames(json) : strings(listed);
  return names.length ? dependencyExtras(around, names, true) : {};
}

async function extrasOf(around: Surroundings, rules: ManifestRules): Promise<Extras> {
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
export function readingPackage(dialect: Dialect, rules: ManifestRules): Pick<Format, 'dialect' | 'config' | 'extras'> {
  return { dialect: withEntries(dialect, rules), config: packageFiles, extras: (around) => extrasOf(around, rules) };
}
