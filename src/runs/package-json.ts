// The one reader of package.json, which many tools go by: its value, its scripts and the files that it points to.
import type { FileParser } from '../core/formats/extras';
import { cleanPath } from '../core/syntax/rules';
import { fieldAt } from '../core/text/fields/field';
import { type Json, objectOf, strings } from '../core/text/json';
import { words } from '../core/text/lists';
import { dirname, join } from '../core/text/paths';
import type { Need } from './run';

export const PACKAGE_JSON = 'package.json';

/** Undefined where the folder has no package.json, or none that can be read. */
export async function packageIn(files: FileParser, folder: string): Promise<Json | undefined> {
  const value = await files.parsed(join(folder, PACKAGE_JSON), 'plain JSON');
  return value === undefined ? undefined : objectOf(value);
}

/** Line numbers need the slower parser, so a line is looked up only when it is to be shown. */
export async function lineInPackage(files: FileParser, folder: string, ...keys: string[]): Promise<number | undefined> {
  return fieldAt(await files.parsed(join(folder, PACKAGE_JSON), 'strict JSON'), ...keys)?.line;
}

/** Adds to an entry point the line of its field. A field in `publishConfig` takes the place of the top-level field. */
export async function withLineOfField(files: FileParser, need: Need): Promise<Need> {
  const { entryField, at } = need;
  if (!entryField) return need;
  const lineOf = (...keys: string[]): Promise<number | undefined> => lineInPackage(files, dirname(at.file), ...keys);
  return { ...need, at: { ...at, line: (await lineOf('publishConfig', entryField)) ?? (await lineOf(entryField)) } };
}

export function dependencyNames(json: Json): string[] {
  return Object.keys({ ...objectOf(json.dependencies), ...objectOf(json.optionalDependencies) });
}

export function programsOf(json: Json): string[] {
  return strings(typeof json.bin === 'string' ? json.bin : Object.values(objectOf(json.bin)));
}

/**
 * The conditions in `exports` that users of a package meet. Others, such as `source` or `development`, may be for the
 * repository alone.
 */
const COMMON_CONDITIONS = words(`
  import require default module module-sync production types node node-addons browser worker workerd edge-light electron
  deno bun react-native react-server svelte style sass`);
const DEEPEST_EXPORT = 10;
const UNCOMPILED = /(?<!\.d)\.[cm]?tsx?$/;

function exportedPaths(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return value.startsWith('./') ? [value] : [];
  if (depth > DEEPEST_EXPORT) return [];
  if (Array.isArray(value)) return exportedPaths(value[0], depth + 1);
  return Object.entries(objectOf(value)).flatMap(([key, inner]) =>
    key.startsWith('.') || COMMON_CONDITIONS.includes(key.split('@')[0]) ? exportedPaths(inner, depth + 1) : [],
  );
}

/** `endings` are tried on a path that names no file as it stands. */
export function entryPoint(folder: string, field: string, written: string, endings: readonly string[] = []): Need[] {
  const path = cleanPath(written.replaceAll('\\', '/')).replace(/^\//, '');
  if (path === '.' || path.startsWith('..')) return [];
  const common = { by: `"${field}"`, at: { file: join(folder, PACKAGE_JSON) }, entryField: field, isSure: true };
  if (path.includes('*')) return [{ ...common, kind: 'glob', path: join(folder, path) }];
  const orElse = /\.(?:[cm]?[jt]sx?|json|node)$/.test(path) ? [] : endings.map((ending) => join(folder, path + ending));
  return [{ ...common, kind: 'file', path: join(folder, path), orElse }];
}

export function mainOf(folder: string, json: Json, field = 'main'): Need[] {
  const endings = ['.js', '/index.js', '.json', '.node', '/package.json'];
  return typeof json[field] === 'string' ? entryPoint(folder, field, json[field], endings) : [];
}

/**
 * The entry points of a package. `mayBeRewritten` says that a release script may change package.json before it is
 * published.
 */
export function packageNeeds(folder: string, written: Json, mayBeRewritten = false): Need[] {
  // pnpm, Yarn and many release scripts put the fields of `publishConfig` in the place of the top-level ones.
  const json = { ...written, ...objectOf(written.publishConfig) };
  const typeFields = ['types', 'typings'].filter((field) => typeof json[field] === 'string');
  // The `*` of an export stands for any text, slashes too.
  const exported = exportedPaths(json.exports).map((path) =>
    path.replace(/([^/]?)\*/, (_, before) => (before ? `${before}**` : '**/*')),
  );
  const needs = [
    ...mainOf(folder, json),
    ...exported.flatMap((path) => entryPoint(folder, 'exports', path.replace(/\/$/, '/**/*'))),
    ...typeFields.flatMap((field) =>
      entryPoint(folder, field, strings(json[field])[0] ?? '.', ['.d.ts', '/index.d.ts']),
    ),
    ...programsOf(json).flatMap((path) => entryPoint(folder, 'bin', path)),
  ];
  return needs.map((need) => ({ ...need, isSure: !(mayBeRewritten && UNCOMPILED.test(need.path)) }));
}
