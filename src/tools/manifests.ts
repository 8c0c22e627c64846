import { contentsTwinOf } from './npm/keep-list';
import { cleanPath } from '../core/syntax/rules';
import type { Extras, Json, ListedLine, Manifest } from '../core/formats/format';

export function strings(value: unknown): string[] {
  return (Array.isArray(value) ? value : [value]).filter(
    (item): item is string => typeof item === 'string' && item !== '',
  );
}

/** Empty for a value of another type, on which `String` could throw. */
export function stringOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

export function objectOf(value: unknown): Json {
  return typeof value === 'object' && value !== null ? (value as Json) : {};
}

export function dependencyNames(json: Json): string[] {
  return Object.keys({ ...objectOf(json.dependencies), ...objectOf(json.optionalDependencies) });
}

export function bundlesOf(json: Json): Extras['bundles'] {
  const listed = json.bundleDependencies ?? json.bundledDependencies;
  const names = listed === true ? dependencyNames(json) : strings(listed);
  return names.length ? { names, unfiltered: true } : undefined;
}

function linesOfEntries({ files }: Json, linesOf: (entry: string) => string[]): ListedLine[] {
  const entries = Array.isArray(files) ? strings(files) : [];
  return entries.flatMap((entry, index) => linesOf(entry).map((line) => ({ index, folder: '', line })));
}

export const yarnManifest: Manifest = {
  file: 'package.json',
  read(json) {
    const kept = [
      '/package.json',
      '/readme*',
      '/+(license|licence)*',
      '/+(changes|changelog|history)*',
      ...strings(json.main).map((path) => `/${path}`),
    ];
    const hasFiles = Array.isArray(json.files);
    return {
      withoutDefaults: hasFiles,
      unlisted: hasFiles ? { name: 'files', line: 'nested: *' } : undefined,
      listed: linesOfEntries(json, (entry) => [entry, cleanPath(`${entry}/**`)].map((each) => `nested: !${each}`)),
      last: kept.map((entry) => `nested: !${entry}`),
      bundles: bundlesOf(json),
    };
  },
};

export const vsceManifest: Manifest = {
  file: 'package.json',
  read(json, _, hasRuleFile) {
    const files = strings(json.files);
    const isInForce = Array.isArray(json.files) && !hasRuleFile;
    return {
      bundles: { names: objectOf(json.vsce).dependencies === false ? [] : dependencyNames(json), unfiltered: false },
      unlisted: isInForce ? { name: 'files', line: '**' } : undefined,
      listed: isInForce
        ? linesOfEntries(json, (entry) => [entry, ...contentsTwinOf(entry)].map((each) => `!${each}`))
        : [],
      failure:
        files.length && hasRuleFile ? 'there is both a .vscodeignore and a "files" field in package.json' : undefined,
    };
  },
};

/** A list of patterns in the tool's settings, which the ignore file continues. */
export function patternsIn(file: string, key: string): Manifest {
  return { file, read: (json) => ({ defaults: strings(json[key]) }) };
}

export const vercelManifest: Manifest = {
  file: 'vercel.json',
  read: (_, kindAt) => ({ defaults: kindAt('Cargo.toml') ? ['/target'] : [] }),
};
