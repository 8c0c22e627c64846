// The runs of the tools whose rules stand in a config file: ESLint, Hatch and Cargo.
import { CARGO_MANIFEST, cargoConfig, isInherited, workspaceOf } from './cargo/config';
import { CHOOSING_LISTS, defaultPackage, HATCH_FORMATS, IN_PYPROJECT, isBuiltByHatch, optionOf } from './hatch/config';
import { formatWithId } from './registry';
import { entriesAt, type Field, fieldAt, textAt, textsAt } from '../core/text/fields/field';
import { contains, dirname, join, resolve } from '../core/text/paths';
import { affordsEntries } from './affordable';
import type { Project } from '../runs/project';
import { plainRun } from '../runs/plain-run';
import { type FoundRuns, type Need, type Run, mergeRuns } from '../runs/run';

const ESLINT = formatWithId('eslint-config');
const PYPROJECT = 'pyproject.toml';

export const CONFIG_NAMES: readonly string[] = [...ESLINT.names, PYPROJECT, CARGO_MANIFEST];

async function eslintRuns(project: Project): Promise<FoundRuns> {
  const runs: Run[] = [];
  for (const folder of new Set(ESLINT.names.flatMap((name) => project.foldersWith(name)))) {
    const file = await project.firstFile(ESLINT.names.map((name) => join(folder, name)));
    if (file && (await project.parsed(file, 'JavaScript')))
      runs.push(plainRun(ESLINT, project.root, folder, { file }, { ruleFile: file }));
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
async function scriptNeeds(project: Project, file: string, root: Field): Promise<Need[]> {
  const needs: Need[] = [];
  for (const [, { text = '', line }] of ['scripts', 'gui-scripts'].flatMap((key) => entriesAt(root, 'project', key))) {
    const module = text.split(':')[0].trim().replaceAll('.', '/');
    const paths = ['', 'src/'].flatMap((start) =>
      ['.py', '/__init__.py'].map((end) => join(dirname(file), start + module + end)),
    );
    needs.push(...need(file, 'a script', await project.firstFile(paths), line));
  }
  return needs;
}

/** A wheel is built from the sdist, so the sdist needs all that the wheel does. */
async function hatchRuns(project: Project, file: string): Promise<FoundRuns> {
  const root = (await project.text(file))?.includes('hatch') ? await project.parsed(file, 'TOML') : undefined;
  if (!root || !isBuiltByHatch(root) || !fieldAt(root, 'project')) return { runs: [] };
  const folder = dirname(file);
  const hasOwnFile = await project.has(join(folder, 'hatch.toml'));
  const build = hasOwnFile ? undefined : fieldAt(root, ...IN_PYPROJECT);
  const isChosen = CHOOSING_LISTS.some((name) => optionOf(build, 'wheel', name));
  const implied =
    isChosen || hasOwnFile ? undefined : await defaultPackage(root, (path) => project.disk.kindAt(join(folder, path)));
  const packages = (optionOf(build, 'wheel', 'packages')?.items ?? []).flatMap(({ text, line }) =>
    need(file, 'the wheel', text, line, 'fileOrFolder'),
  );
  const ofWheel = [
    ...(await scriptNeeds(project, file, root)),
    ...need(file, 'the wheel', implied, undefined, 'fileOrFolder'),
  ];
  const version = fieldAt(root, 'tool', 'hatch', 'version', 'path');
  const ofSdist = [...ofWheel, ...packages, ...need(file, 'the version', version?.text, version?.line)];
  const evidence = { file, line: fieldAt(root, 'build-system', 'build-backend')?.line };
  const runs = [
    plainRun(formatWithId(HATCH_FORMATS.sdist), project.root, folder, evidence, { needs: ofSdist }),
    plainRun(formatWithId(HATCH_FORMATS.wheel), project.root, folder, evidence, { needs: ofWheel }),
  ];
  const isPrivate = textsAt(root, 'project', 'classifiers').some((each) => each.startsWith('Private ::'));
  return isPrivate ? { runs: [], idle: runs } : { runs };
}

async function crateNeeds(project: Project, file: string, root: Field): Promise<Need[]> {
  const found = async (by: string, path: string): Promise<Need[]> =>
    need(file, by, await project.firstFile([join(dirname(file), path)]));
  const named = (by: string, field: Field | undefined): Need[] => need(file, by, field?.text, field?.line);
  const [library, script] = [fieldAt(root, 'lib', 'path'), fieldAt(root, 'package', 'build')];
  const programs = (fieldAt(root, 'bin')?.items ?? []).flatMap((each) => named('[[bin]]', fieldAt(each, 'path')));
  const ofLibrary = library ? named('[lib]', library) : await found('the library', 'src/lib.rs');
  // Beside a library, a program is often one for its developers, and Cargo publishes the crate without it.
  const needs = ofLibrary.length ? ofLibrary : [...programs, ...(await found('the program', 'src/main.rs'))];
  if (script?.text?.endsWith('.rs')) needs.push(...named('"build"', script));
  return needs;
}

async function cargoRuns(project: Project, file: string): Promise<FoundRuns> {
  const root = await project.parsed(file, 'TOML');
  const own = fieldAt(root, 'package');
  if (!root || !own) return { runs: [] };
  const manifestAt = async (path: string): Promise<{ root: Field } | undefined> => {
    const found = contains(project.root, path) ? await project.parsed(path, 'TOML') : undefined;
    return found && { root: found };
  };
  const inherited = ['publish', 'include', 'exclude'].filter((key) => isInherited(root, key));
  const workspace = inherited.length ? await workspaceOf(root, dirname(file), manifestAt) : undefined;
  const shared = fieldAt(workspace?.root, 'workspace', 'package');
  const borrowed = inherited.flatMap((key) => textsAt(shared, key));
  if (!(await affordsEntries(project, cargoConfig, file, borrowed))) return { runs: [] };
  const publish = fieldAt(inherited.includes('publish') ? shared : own, 'publish');
  const run = plainRun(
    formatWithId('cargo'),
    project.root,
    dirname(file),
    { file, line: own.line },
    {
      needs: await crateNeeds(project, file, root),
      // crates.io takes no crate without a description.
      isDoubtful: !['description', 'publish', 'include', 'exclude'].some((key) => fieldAt(own, key)),
    },
  );
  const isPrivate = textAt(publish) === 'false' || publish?.items?.length === 0 || !fieldAt(own, 'version');
  return isPrivate ? { runs: [], idle: [run] } : { runs: [run] };
}

export async function configRuns(project: Project): Promise<FoundRuns> {
  const found = [await eslintRuns(project)];
  for (const file of project.filesNamed(PYPROJECT)) found.push(await hatchRuns(project, file));
  for (const file of project.filesNamed(CARGO_MANIFEST)) found.push(await cargoRuns(project, file));
  return mergeRuns(found);
}
