// Reads the output folders that a project's settings name. Nothing is run, so a value that needs a variable is cut or passed over.
import type { FileParser } from '../../../core/formats/extras';
import type { Field } from '../../../core/text/fields/field';
import { type Json, objectOf } from '../../../core/text/json';
import { lineFinder } from '../../../core/text/line-edits';
import { basename, dirname, join, resolve } from '../../../core/text/paths';
import type { JsonValue, OutputSetting, SettingInJson, SettingInText } from '../../../paths/ecosystems/ecosystem';
import { lineInPackage, PACKAGE_JSON, packageIn } from '../../../runs/package-json';
import type { Location } from '../../../runs/run';
import type { SearchedProject } from './contents';

const OWN_FOLDER =
  /^(?:\$\{(?:configDir|sourceDir|(?:project\.)?basedir|projectDir|__dirname)\}|\$projectDir|\$\(MSBuild(?:ThisFile|Project)Directory\)|<rootDir>)\/?/;
const COMMENT = /^[ \t]*(?:\/\/|#|\/?\*).*$|<!--[^]*?-->/gm;

/** No setting lies deeper in a JSON file. */
const MOST_LEVELS = 12;

export interface NamedFolder {
  readonly path: string;
  readonly setting: OutputSetting;
  readonly at: Location;
}

/** The part of a value that is known: `out/${preset}` gives `out`. */
function plainPath(value: string): string | undefined {
  const written = value.replace(/['"]\s*,\s*['"]/g, '/').replace(/\\+/g, '/');
  if (/^[~/]|^\w:/.test(written)) return undefined;
  const names = written.replace(OWN_FOLDER, '').split('/');
  const unknown = names.findIndex((name) => /[$%*{<[]/.test(name));
  return names.slice(0, unknown < 0 ? undefined : unknown).join('/') || undefined;
}

function foldersInText(
  written: string,
  file: string,
  folder: string,
  setting: OutputSetting & SettingInText,
): NamedFolder[] {
  const text = written.replace(COMMENT, (comment) => comment.replace(/[^\n]/g, ''));

  const [baseMatch] = setting.relativeTo ? text.matchAll(setting.relativeTo) : [];
  const base = resolve(folder, (baseMatch && plainPath(baseMatch[1])) ?? '.');
  const lineAt = lineFinder(text);
  return [...text.matchAll(setting.names)].flatMap(({ 0: whole, 1: value, index }) => {
    const isFromOwnFolder = /dirname|cwd\(/.test(whole);
    const path = plainPath(isFromOwnFolder ? value.replace(/^\//, '') : value);
    if (path === undefined) return [];
    const at = { file, line: lineAt(index + whole.length - 1) };
    return [{ path: resolve(isFromOwnFolder ? folder : base, path), setting, at }];
  });
}

type ValueWithLine = JsonValue & { readonly line?: number };

function* valuesInField({ entries, items = [] }: Field, above: readonly string[], level = 0): Generator<ValueWithLine> {
  if (level === MOST_LEVELS) return;
  for (const item of items) yield* valuesInField(item, above, level + 1);
  for (const [key, field] of entries ?? []) {
    const [keys, { text, isBare, line }] = [[...above, key], field];
    yield isBare ? { keys, isTrue: text === 'true', line } : { keys, text, line };
    yield* valuesInField(field, keys, level + 1);
  }
}

function* valuesInPackage(json: Json, above: readonly string[]): Generator<JsonValue> {
  if (above.length === MOST_LEVELS) return;
  for (const [key, value] of Object.entries(json)) {
    const keys = [...above, key];
    yield typeof value === 'string' ? { keys, text: value } : { keys, isTrue: value === true };
    yield* valuesInPackage(objectOf(value), keys);
  }
}

/** The values of a JSON file, or none if the file is malformed. Those of package.json come without their lines. */
export async function jsonValuesOf(files: FileParser, file: string): Promise<ValueWithLine[]> {
  if (basename(file) === PACKAGE_JSON) return [...valuesInPackage((await packageIn(files, dirname(file))) ?? {}, [])];
  const root = await files.parsed(file, 'JSON');
  return root ? [...valuesInField(root, [])] : [];
}

async function foldersInJson(
  files: FileParser,
  file: string,
  folder: string,
  setting: OutputSetting & SettingInJson,
): Promise<NamedFolder[]> {
  const values = await jsonValuesOf(files, file);
  const valuesAt = (key: RegExp | undefined): ValueWithLine[] =>
    key ? values.filter(({ keys }) => key.test(keys.join('.'))) : [];
  if (valuesAt(setting.unlessKey).some(({ isTrue }) => isTrue)) return [];
  const base = resolve(folder, plainPath(valuesAt(setting.relativeToKey).at(0)?.text ?? '') ?? '.');
  const found: NamedFolder[] = [];
  for (const { keys, text = '', line } of valuesAt(setting.key)) {
    const written = setting.inCommand ? Array.from(text.matchAll(setting.inCommand), (match) => match[1]) : [text];
    for (const path of written.flatMap((each) => plainPath(each) ?? [])) {
      const at = { file, line: line ?? (await lineInPackage(files, folder, ...keys)) };
      found.push({ path: resolve(base, path), setting, at });
    }
  }
  return found;
}

/** `names` are those in the manifest's folder. */
export async function namedFolders(
  disk: SearchedProject,
  folder: string,
  names: readonly string[],
  settings: readonly OutputSetting[],
): Promise<NamedFolder[]> {
  const found: NamedFolder[] = [];
  for (const setting of settings) {
    const { file: wanted } = setting;
    for (const name of typeof wanted === 'string' ? [wanted] : names.filter((each) => wanted.test(each))) {
      const file = join(folder, name);
      if ('key' in setting) found.push(...(await foldersInJson(disk, file, folder, setting)));
      else found.push(...foldersInText((await disk.text(file)) ?? '', file, folder, setting));
    }
  }
  return found;
}
