// Tells the files that a build makes from those that someone wrote. In doubt, a file is taken to be built.
import { literal } from '../core/syntax/rules';
import { objectOf, strings } from '../core/text/json';
import { ancestors, basename, contains, dirname, join, relative } from '../core/text/paths';
import { BUILD_SETTINGS } from '../paths/file-types';
import { MAKEFILE } from './commands';
import { packageIn, packageNeeds } from './package-json';
import type { Project } from './project';

const GENERATED_NAME =
  /[._-](?:gen|generated|min|bundle|d|pb|pb2(?:_grpc)?)\.\w+$|^_*(?:version|generated)\b|^(?:ui|resources?)_\w+\.py$/i;
const GENERATED_START =
  /generated|do not (?:edit|modify)|^["']use strict["'];\s*(?:Object\.defineProperty\(exports|var __\w+ =)/i;
const BUILD_SCRIPT = /build|compile|gen|prepa|prepublish|install|bundle|dist|clean|copy/i;
/** A file with the same stem and one of these endings is a built file's source, or was built along with it. */
const SOURCE_ENDINGS = [
  '.d.ts',
  '.ts',
  '.tsx',
  '.mts',
  '.cts',
  '.coffee',
  '.res',
  '.scss',
  '.sass',
  '.less',
  '.pyx',
  '.proto',
];

async function hasSource(project: Project, file: string, hiddenFolder: string): Promise<boolean> {
  const stem = (path: string): string => path.replace(/\.\w+$/, '');
  const beside = SOURCE_ENDINGS.map((ending) => stem(file) + ending).filter((path) => path !== file);
  const mirrored = stem(join(dirname(hiddenFolder), `src/${relative(hiddenFolder, file)}`));
  const inSources = hiddenFolder === file ? [] : [...SOURCE_ENDINGS, '.js', '.jsx'].map((ending) => mirrored + ending);
  return !!(await project.firstFile([...beside, ...inSources, `${file}.map`]));
}

/** Whether the build settings in a folder name the path as something that they write, or clear away. */
async function isNamedAsOutput(project: Project, folder: string, path: string): Promise<boolean> {
  const named = `(?:\\./)?${literal(relative(folder, path))}(?![\\w.-])`;
  const json = (await packageIn(project, folder)) ?? {};
  const scripts = Object.entries(objectOf(json.scripts)).filter(([name]) => BUILD_SCRIPT.test(name));
  if (strings(scripts.map(([, text]) => text)).some((text) => new RegExp(`(?:^|[\\s="'])${named}`).test(text)))
    return true;
  const hasSources = scripts.length > 0 && (await project.has(join(folder, 'src')));
  const isEntryPoint = packageNeeds(folder, json).some((need) => contains(path, need.path));
  if (hasSources && isEntryPoint && !contains(join(folder, 'src'), path)) return true;

  const asSetting = new RegExp(
    `(?:out|dest|dir|target|generates|version.file|write.to)[\\w-]*\\W{1,12}(?:(?:path|file|__dirname|resolve|join)\\W{1,8}){0,4}${named}`,
    'i',
  );
  const inMakefile = new RegExp(`^${named}\\S*\\s*:|(?:\\brm .*|-o|>|out\\w*=)\\s*${named}`, 'm');
  for (const name of project.disk.namesIn(folder)) {
    const mention = MAKEFILE.test(name) ? inMakefile : BUILD_SETTINGS.test(name) && asSetting;
    if (!mention) continue;
    const file = join(folder, name);
    const text = (await project.text(file)) ?? '';
    if (await project.within(file, (budget) => budget.watch(text.length, () => mention.test(text)))) return true;
  }
  return false;
}

/** `hidden` is the ignored folder that holds the file or, if a rule matches the file directly, the file itself. */
export async function isBuilt(project: Project, file: string, hidden: string): Promise<boolean> {
  // An `__init__.py` comes with the modules beside it.
  const names = basename(file) === '__init__.py' ? project.disk.namesIn(dirname(file)) : [basename(file)];
  if (names.some((name) => GENERATED_NAME.test(name)) || (await hasSource(project, file, hidden))) return true;
  for (const folder of ancestors(dirname(hidden), project.root))
    if (await project.once(`output ${folder} ${hidden}`, () => isNamedAsOutput(project, folder, hidden))) return true;
  return false;
}

export async function saysItIsGenerated(project: Project, file: string): Promise<boolean> {
  return GENERATED_START.test(await project.disk.startOf(file));
}
