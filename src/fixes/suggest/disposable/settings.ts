// Reads the output folders that a project's settings name. Nothing is run, so a value that needs a variable is cut or passed over.
import { lineFinder } from '../../../core/text/line-edits';
import { join, resolve } from '../../../core/text/paths';
import type { Setting } from '../../../paths/ecosystems/ecosystem';
import type { Location } from '../../../runs/run';
import type { Site } from './contents';

const OWN_FOLDER =
  /^(?:\$\{(?:configDir|sourceDir|(?:project\.)?basedir|projectDir|__dirname)\}|\$projectDir|\$\(MSBuild(?:ThisFile|Project)Directory\)|<rootDir>)\/?/;
const COMMENT = /^[ \t]*(?:\/\/|#|\/?\*).*$|<!--[^]*?-->/gm;

export interface NamedFolder {
  readonly path: string;
  readonly setting: Setting;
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

function foldersIn(written: string, file: string, folder: string, setting: Setting): NamedFolder[] {
  const text = written.replace(COMMENT, (comment) => comment.replace(/[^\n]/g, ''));
  if (setting.unless?.test(text)) return [];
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

/** `names` are those in the manifest's folder. */
export async function namedFolders(
  site: Site,
  folder: string,
  names: readonly string[],
  settings: readonly Setting[],
): Promise<NamedFolder[]> {
  const found: NamedFolder[] = [];
  for (const setting of settings) {
    const { file: wanted } = setting;
    for (const name of typeof wanted === 'string' ? [wanted] : names.filter((each) => wanted.test(each))) {
      const file = join(folder, name);
      found.push(...foldersIn((await site.text(file)) ?? '', file, folder, setting));
    }
  }
  return found;
}
