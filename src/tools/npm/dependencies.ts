// The installed packages that a packer takes along, and the rules that say so.
import { Automaton } from '../../core/engine/automaton';
import type { Rule } from '../../core/engine/rule';
import { newRule } from '../../core/engine/shapes';
import type { Extras, Surroundings } from '../../core/formats/extras';
import { ALWAYS } from '../../core/syntax/deciders';
import { literal, test } from '../../core/syntax/rules';
import { ancestors, join, relative } from '../../core/text/paths';
import { dependencyNames, PACKAGE_JSON, packageIn } from '../../runs/package-json';

async function dependenciesIn(around: Surroundings, folder: string): Promise<string[]> {
  const text = await around.text(join(folder, PACKAGE_JSON));
  // Half of all packages have no dependencies, and parsing is slower than searching. A key could be spelt with escapes.
  if (!text || !/"(?:d|optionalD)ependencies"|\\u/.test(text)) return [];
  return dependencyNames((await packageIn(around, folder)) ?? {});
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
export async function dependencyExtras(
  around: Surroundings,
  names: readonly string[],
  isBundled: boolean,
): Promise<Extras> {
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
