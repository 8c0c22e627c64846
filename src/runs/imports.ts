// Finds the files that a source file's imports could mean. Only imports that are written as plain text are seen.
import { STEPS } from '../core/engine/limits';
import { entriesAt, textAt } from '../core/text/fields/field';
import { lineFinder } from '../core/text/line-edits';
import { ancestors, dirname, join, resolve } from '../core/text/paths';
import type { Project } from './project';

export const IMPORTER = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|py)$/;
export const IMPORTABLE = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|py|json|s?css)$/;

const SCRIPT_ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.vue', '.svelte', '.json'];
const SCRIPT_IMPORT = /(?:\bfrom|\bimport|\b(?:require|import)\s*\()\s*["']([^"'\n]+)["']/g;
const PYTHON_IMPORT =
  /^[ \t]*(?:from[ \t]+(?![ \t])(\.*)(?!\.)([\w.]*)[ \t]+import[ \t]+(\([^()]*\)|.*)|import[ \t]+([\w., \t]+))/gm;
/** The prefixes that frameworks use as aliases of the source folder. */
const USUAL_ALIAS = /^(?:[@~#]\/|src\/|\$(?=lib\b))/;

interface Import {
  readonly line: number;
  /** The first of these that exists is the file that is meant. */
  readonly candidates: readonly string[];
}

/** From tsconfig.json: the folders that non-relative imports start from, and the paths that prefixes stand for. */
interface Aliases {
  readonly roots: readonly string[];
  readonly mapped: readonly (readonly [start: string, path: string])[];
}

/** Comments, and the `try` blocks in which code asks for a file that only some machines have. */
const NO_SCRIPT_IMPORTS = /^[ \t]*\/\*[^]*?(?:\*\/|$(?![^]))|(?:^|\s)\/\/.*|\btry\s*\{[^{}]*\}/gm;
const NO_PYTHON_IMPORTS = /"""[^]*?"""|'''[^]*?'''|#.*|^([ \t]*)try:.*\r?\n(?:\1[ \t].*\r?\n|\r?\n)*/gm;

/** Replaces the unwanted parts with spaces, so that every line keeps its number. */
function blanked(text: string, unwanted: RegExp): string {
  return text.replace(unwanted, (found) => found.replace(/[^\n]/g, ' '));
}

async function aliasesIn(project: Project, config: string): Promise<Aliases> {
  const json = await project.jsonWithComments(config);
  const baseUrl = textAt(json, 'compilerOptions', 'baseUrl');
  const base = resolve(dirname(config), baseUrl ?? '.');
  const written = entriesAt(json, 'compilerOptions', 'paths').flatMap(([alias, { items = [] }]) =>
    items.map(({ text = '' }) => [alias.replace(/\*$/, ''), text.replace(/\*$/, '')]),
  );
  const isPaid = !written.length || (await project.affords(config, written.length * (STEPS.pattern + base.length)));
  const mapped = isPaid ? written.map(([start, path]) => [start, resolve(base, path)] as const) : [];
  return { roots: baseUrl ? [base] : [], mapped };
}

async function aliasesFor(project: Project, file: string): Promise<Aliases> {
  const names = ['tsconfig.json', 'tsconfig.app.json', 'jsconfig.json'];
  const all: Aliases[] = [];
  for (const config of ancestors(dirname(file), project.root).flatMap((each) => names.map((name) => join(each, name))))
    all.push(await project.once(`aliases ${config}`, () => aliasesIn(project, config)));
  return { roots: all.flatMap(({ roots }) => roots), mapped: all.flatMap(({ mapped }) => mapped) };
}

function scriptCandidates(project: Project, file: string, name: string, { roots, mapped }: Aliases): string[] {
  const folders = ancestors(dirname(file), project.root);
  const usual = USUAL_ALIAS.test(name) ? folders.flatMap((each) => [join(each, 'src'), each]) : [];
  const paths = name.startsWith('.')
    ? [resolve(dirname(file), name)]
    : [
        ...mapped
          .filter(([start]) => name.startsWith(start))
          .map(([start, to]) => resolve(to, `./${name.slice(start.length)}`)),
        ...usual.map((root) => resolve(root, name.replace(USUAL_ALIAS, './'))),
        ...roots.map((root) => resolve(root, `./${name}`)),
      ];
  // TypeScript's sources are imported by the names that they are compiled to.
  return paths.flatMap((path) => [
    path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
    path.replace(/\.js$/, '.tsx'),
    path,
    ...['', '/index'].flatMap((index) => SCRIPT_ENDINGS.map((ending) => path + index + ending)),
  ]);
}

function pythonCandidates(project: Project, file: string, dots: string, module: string): string[] {
  const folders = ancestors(dirname(file), project.root);
  const roots = dots
    ? folders.slice(dots.length - 1, dots.length)
    : folders.flatMap((each) => [each, join(each, 'src')]);
  const path = module.split('.').filter(Boolean).join('/');
  return roots.flatMap((root) => [`${join(root, path)}.py`, join(join(root, path), '__init__.py')]);
}

function pythonImports(project: Project, file: string, written: string, isWanted: (name: string) => boolean): Import[] {
  const text = blanked(written, NO_PYTHON_IMPORTS);
  const lineAt = lineFinder(text);
  const namesIn = (list: string): string[] => list.split(',').flatMap((each) => /[\w.]+/.exec(each) ?? []);
  return [...text.matchAll(PYTHON_IMPORT)].flatMap(
    ({ index, 0: whole, 1: dots = '', 2: from, 3: members, 4: plain }) => {
      if (!isWanted(whole)) return [];
      const modules = plain ? namesIn(plain) : [from, ...namesIn(members).map((member) => `${from}.${member}`)];
      return modules.map((module) => ({
        line: lineAt(index),
        candidates: pythonCandidates(project, file, dots, module),
      }));
    },
  );
}

/** `isWanted` is given an import as it is written, and spares the work for the many imports that cannot matter. */
export async function importsIn(
  project: Project,
  file: string,
  written: string,
  isWanted: (name: string) => boolean,
): Promise<Import[]> {
  if (!isWanted(written)) return [];
  if (file.endsWith('.py')) return pythonImports(project, file, written, isWanted);
  const text = blanked(written, NO_SCRIPT_IMPORTS);
  const lineAt = lineFinder(text);
  const found = [...text.matchAll(SCRIPT_IMPORT)].filter(({ 1: name }) => isWanted(name));
  const aliases = found.every(({ 1: name }) => name.startsWith('.'))
    ? { roots: [], mapped: [] }
    : await aliasesFor(project, file);
  return found.map(({ index, 1: name }) => ({
    line: lineAt(index),
    candidates: scriptCandidates(project, file, name.split('?')[0], aliases),
  }));
}
