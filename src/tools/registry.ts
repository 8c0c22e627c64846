// Finds a format by its id, or by the name of its file.
import { literal } from '../core/syntax/rules';
import { dirname } from '../core/text/paths';
import { CONFIG_FORMATS } from './config-formats';
import type { Format } from '../core/formats/format';
import { GIT, IGNORE_FILES } from './simple/table';
import { PACKAGE_FORMATS } from './npm/formats';

export { GIT };

/** Those that have an ignore file of their own. */
export const FORMATS: readonly Format[] = [...IGNORE_FILES, ...PACKAGE_FORMATS];

export const ALL_FORMATS: readonly Format[] = [...FORMATS, ...CONFIG_FORMATS];

const BY_ID: ReadonlyMap<string, Format> = new Map(ALL_FORMATS.map((format) => [format.id, format]));

/** The name of every ignore file ends in one of these. */
export const NAME_ENDINGS: readonly string[] = [
  ...new Set(FORMATS.flatMap(({ names }) => names.map((name) => (name.endsWith('ignore') ? 'ignore' : name)))),
];

const HAS_SUCH_ENDING = new RegExp(`(?:${NAME_ENDINGS.map(literal).join('|')})$`);

/** By id, or by the name of its file with or without the dot. */
export function formatCalled(name: string): Format | undefined {
  const wanted = name.toLowerCase();
  return BY_ID.get(wanted) ?? formatOfName(name) ?? formatOfName(wanted) ?? formatOfName(`.${wanted}`);
}

/** For an id that the code itself names. */
export function formatWithId(id: string): Format {
  const format = BY_ID.get(id);
  if (!format) throw new Error(`There is no format ${id}.`);
  return format;
}

/** Whether one run reads this format's file in every folder, and not in its own alone. */
export function isReadInEveryFolder({ reads = [], names }: Format): boolean {
  return reads.some((tier) => tier.nested && tier.names.includes(names[0]));
}

/** Git reads no file such as `Node.gitignore`, though it can be counted. */
export function isRuleFileName(name: string): boolean {
  const format = formatOfName(name);
  return format === GIT ? name === GIT.names[0] : !!format;
}

export function formatOfName(name: string): Format | undefined {
  if (!HAS_SUCH_ENDING.test(name)) return undefined;
  return (
    FORMATS.find(({ names }) => names.includes(name)) ??
    FORMATS.find(({ names }) => names.some((each) => each.startsWith('*') && name.endsWith(each.slice(1))))
  );
}

export function formatOfPath(path: string): Format | undefined {
  return isPersonalPath(path) ? GIT : (formatOfName(path.slice(path.lastIndexOf('/') + 1)) ?? formatOfConfig(path));
}

function configNameOf({ config }: Format, path: string): string | undefined {
  return config?.names.find((name) => path.endsWith(`/${name}`));
}

/** The first of those that have lists in this file. */
export function formatOfConfig(path: string): Format | undefined {
  return ALL_FORMATS.find((format) => configNameOf(format, path));
}

/** Whether the format takes this file for its config, and not for an ignore file. */
export function readsAsConfig(format: Format, path: string): boolean {
  return !!format.config && (format.names === format.config.names || !!configNameOf(format, path));
}

/** The folder that the tool works in, if nothing says otherwise. */
export function folderOfFile(format: Format, path: string): string {
  const name = configNameOf(format, path) ?? '';
  return name.includes('/') ? dirname(dirname(path)) : dirname(path);
}

/** The places where git's personal files usually are. */
export function isPersonalPath(path: string): boolean {
  return /\.git\/(?:.+\/)?info\/exclude$|\/git\/ignore$|\/\.gitignore_global$/.test(path);
}
