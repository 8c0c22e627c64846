// Cargo, which packs a crate.
import { type Field, fieldAt, textAt, textsAt } from '../../core/text/fields/field';
import { contains, dirname, join } from '../../core/text/paths';
import { affordsEntries, Project } from '../../runs/project';
import { type FoundRuns, type Need, needNamedIn, plainRun, runsOfEach, unlessPublished } from '../../runs/run';
import { configRow, nested } from '../rows';
import type { Tool } from '../tool';
import { cargoChecks } from './checks';
import { CARGO_MANIFEST, cargoConfig, isInherited, workspaceOf } from './config';
import { cargo } from './dialect';

const CARGO = configRow('cargo', 'Cargo', cargoConfig, cargo, 'checked', {
  reads: [{ ...nested('.gitignore'), stopsAtRepositories: true }],
  readsPersonal: true,
  obeysGitSettings: true,
  ships: 'publishes',
  release: '1.95',
});

async function crateNeeds(project: Project, file: string, root: Field): Promise<Need[]> {
  const found = async (by: string, path: string): Promise<Need[]> =>
    needNamedIn(file, by, await project.firstFile([join(dirname(file), path)]));
  const named = (by: string, field: Field | undefined): Need[] => needNamedIn(file, by, field?.text, field?.line);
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
    CARGO,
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

export const cargoTool: Tool = {
  formats: [CARGO],
  checks: cargoChecks,
  findRuns: (project) => runsOfEach(project.filesNamed(CARGO_MANIFEST), (file) => cargoRuns(project, file)),
  reservation: (run) => unlessPublished(run, 'set "publish" to false'),
};
