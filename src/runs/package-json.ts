// The files that package.json points to.
import { cleanPath } from '../core/syntax/rules';
import { words } from '../tools/simple/built-ins';
import type { Json } from '../core/formats/format';
import { objectOf, strings } from '../tools/manifests';
import { programsOf } from '../tools/npm/packers';
import { join } from '../core/text/paths';
import type { Need } from './run';

/** Any other condition, such as `source` or `development`, may be meant for the repository alone. */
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

/** `endings` are those that are tried on a path which names no file as it stands. */
export function entryPoint(folder: string, field: string, written: string, endings: readonly string[] = []): Need[] {
  const path = cleanPath(written.replaceAll('\\', '/')).replace(/^\//, '');
  if (path === '.' || path.startsWith('..')) return [];
  const common = { by: `"${field}"`, at: { file: join(folder, 'package.json') }, isSure: true };
  if (path.includes('*')) return [{ ...common, kind: 'glob', path: join(folder, path) }];
  const orElse = /\.(?:[cm]?[jt]sx?|json|node)$/.test(path) ? [] : endings.map((ending) => join(folder, path + ending));
  return [{ ...common, kind: 'file', path: join(folder, path), orElse }];
}

export function mainOf(folder: string, json: Json, field = 'main'): Need[] {
  const endings = ['.js', '/index.js', '.json', '.node', '/package.json'];
  return typeof json[field] === 'string' ? entryPoint(folder, field, json[field], endings) : [];
}

/** `mayBeRewritten` says that a release script may change package.json on the way out. */
export function packageNeeds(folder: string, written: Json, mayBeRewritten = false): Need[] {
  // pnpm and Yarn put these fields in the place of the others when they publish, and so do many release scripts.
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
