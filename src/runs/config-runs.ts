// The runs of the tools whose rules stand in a config file: ESLint, Hatch and Cargo.
import { CARGO_MANIFEST, cargoConfig, isInherited, workspaceOf } from '../formats/configs/cargo';
import {
  CHOOSING_LISTS,
  defaultPackage,
  HATCH_FORMATS,
  IN_PYPROJECT,
  isBuiltByHatch,
  optionOf,
} from '../formats/configs/hatch';
import { formatWithId } from '../formats/formats';
import { entriesAt, type Field, fieldAt, textAt, textsAt } from '../text/fields/field';
import { contains, dirname, join, resolve } from '../text/paths';
import { affordsEntries } from './affordable';
import type { Clues } from './clues/clues';
import { plainRun } from './plain-run';
import { type Finds, type Need, type Run, together } from './run';

const ESLINT = formatWithId('eslint-config');
const PYPROJECT = 'pyproject.toml';

export const CONFIG_NAMES: readonly string[] = [...ESLINT.names, PYPROJECT, CARGO_MANIFEST];

async function eslintRuns(clues: Clues): Promise<Finds> {
  const runs: Run[] = [];
  for (const folder of new Set(ESLINT.names.flatMap((name) => clues.foldersWith(name)))) {
    const file = await clues.firstFile(ESLINT.names.map((name) => join(folder, name)));
    if (file && (await clues.parsed(file, 'JavaScript')))
      runs.push(plainRun(ESLINT, clues.root, folder, { file }, { ruleFile: file }));
  }
  return { runs };
}

function need(
  file: string,
  by: string,
  written: string | undefined,
  line?: number,
  kind: Need['kind'] = 'file',
): Need[] {
  return written === undefined
    ? []
    : [{ path: resolve(dirname(file), written), kind, by, at: { file, line }, isSure: true }];
}

/** The modules that a wheel's commands start in. Only one that is there can be told from a dependency's. */
async function scriptNeeds(clues: Clues, file: string, root: Field): Promise<Need[]> {
  const needs: Need[] = [];
  for (const [, { text = '', line }] of ['scripts', 'gui-scripts'].flatMap((key) => entriesAt(root, 'project', key))) {
    const module = text.split(':')[0].trim().replaceAll('.', '/');
    const paths = ['', 'src/'].flatMap((start) =>
      ['.py', '/__init__.py'].map((end) => join(dirname(file), start + module + end)),
    );
    needs.push(...need(file, 'a script', await clues.firstFile(paths), line));
  }
  return needs;
}

/** A wheel is built from the sdist, so the sdist needs all that the wheel does. */
async function hatchRuns(clues: Clues, file: string): Promise<Finds> {
  const root = (await clues.text(file))?.includes('hatch') ? await clues.parsed(file, 'TOML') : undefined;
  if (!root || !isBuiltByHatch(root) || !fieldAt(root, 'project')) return { runs: [] };
  const folder = dirname(file);
  const hasOwnFile = await clues.has(join(folder, 'hatch.toml'));
  const build = hasOwnFile ? undefined : fieldAt(root, ...IN_PYPROJECT);
  const isChosen = CHOOSING_LISTS.some((name) => optionOf(build, 'wheel', name));
  const implied =
    isChosen || hasOwnFile ? undefined : await defaultPackage(root, (path) => clues.project.kindAt(join(folder, path)));
  const packages = (optionOf(build, 'wheel', 'packages')?.items ?? []).flatMap(({ text, line }) =>
    need(file, 'the wheel', text, line, 'fileOrFolder'),
  );
  const ofWheel = [
    ...(await scriptNeeds(clues, file, root)),
    ...need(file, 'the wheel', implied, undefined, 'fileOrFolder'),
  ];
  const version = fieldAt(root, 'tool', 'hatch', 'version', 'path');
  const ofSdist = [...ofWheel, ...packages, ...need(file, 'the version', version?.text, version?.line)];
  const evidence = { file, line: fieldAt(root, 'build-system', 'build-backend')?.line };
  const runs = [
    plainRun(formatWithId(HATCH_FORMATS.sdist), clues.root, folder, evidence, { needs: ofSdist }),
    plainRun(formatWithId(HATCH_FORMATS.wheel), clues.root, folder, evidence, { needs: ofWheel }),
  ];
  const isPrivate = textsAt(root, 'project', 'classifiers').some((each) => each.startsWith('Private ::'));
  return isPrivate ? { runs: [], idle: runs } : { runs };
}

async function crateNeeds(clues: Clues, file: string, root: Field): Promise<Need[]> {
  const found = async (by: string, path: string): Promise<Need[]> =>
    need(file, by, await clues.firstFile([join(dirname(file), path)]));
  const named = (by: string, field: Field | undefined): Need[] => need(file, by, field?.text, field?.line);
  const [library, script] = [fieldAt(root, 'lib', 'path'), fieldAt(root, 'package', 'build')];
  const programs = (fieldAt(root, 'bin')?.items ?? []).flatMap((each) => named('[[bin]]', fieldAt(each, 'path')));
  const ofLibrary = library ? named('[lib]', library) : await found('the library', 'src/lib.rs');
  // Beside a library, a program is often one for its developers, and Cargo publishes the crate without it.
  const needs = ofLibrary.length ? ofLibrary : [...programs, ...(await found('the program', 'src/main.rs'))];
  if (script?.text?.endsWith('.rs')) needs.push(...named('"build"', script));
  return needs;
}

async function cargoRuns(clues: Clues, file: string): Promise<Finds> {
  const root = await clues.parsed(file, 'TOML');
  const own = fieldAt(root, 'package');
  if (!root || !own) return { runs: [] };
  const manifestAt = async (path: string): Promise<{ root: Field } | undefined> => {
    const found = contains(clues.root, path) ? await clues.parsed(path, 'TOML') : undefined;
    return found && { root: found };
  };
  const inherited = ['publish', 'include', 'exclude'].filter((key) => isInherited(root, key));
  const workspace = inherited.length ? await workspaceOf(root, dirname(file), manifestAt) : undefined;
  const shared = fieldAt(workspace?.root, 'workspace', 'package');
  const borrowed = inherited.flatMap((key) => textsAt(shared, key));
  if (!(await affordsEntries(clues, cargoConfig, file, borrowed))) return { runs: [] };
  const publish = fieldAt(inherited.includes('publish') ? shared : own, 'publish');
  const run = plainRun(
    formatWithId('cargo'),
    clues.root,
    dirname(file),
    { file, line: own.line },
    {
      needs: await crateNeeds(clues, file, root),
      // crates.io takes no crate without a description.
      isDoubtful: !['description', 'publish', 'include', 'exclude'].some((key) => fieldAt(own, key)),
    },
  );
  const isPrivate = textAt(publish) === 'false' || publish?.items?.length === 0 || !fieldAt(own, 'version');
  return isPrivate ? { runs: [], idle: [run] } : { runs: [run] };
}

export async function configRuns(clues: Clues): Promise<Finds> {
  const found = [await eslintRuns(clues)];
  for (const file of clues.filesNamed(PYPROJECT)) found.push(await hatchRuns(clues, file));
  for (const file of clues.filesNamed(CARGO_MANIFEST)) found.push(await cargoRuns(clues, file));
  return together(found);
}
