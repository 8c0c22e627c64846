// Hatch, which builds a Python project's sdist and its wheel.
import type { Format } from '../../core/formats/format';
import { entriesAt, type Field, fieldAt, textsAt } from '../../core/text/fields/field';
import { basename, contains, dirname, join } from '../../core/text/paths';
import { Project } from '../../runs/project';
import { type FoundRuns, type Need, needNamedIn, plainRun, runsOfEach } from '../../runs/run';
import { GIT } from '../git/index';
import { configRow } from '../rows';
import type { Tool } from '../tool';
import { hatchChecks } from './checks';
import {
  CHOOSING_LISTS,
  defaultPackage,
  HATCH_FORMATS,
  hatchConfig,
  type HatchTarget,
  IN_PYPROJECT,
  isBuiltByHatch,
  NEVER_BUILT,
  optionOf,
} from './config';
import { hatch } from './dialect';

function hatchFormat(target: HatchTarget): Format {
  return configRow(HATCH_FORMATS[target], `Hatch ${target}`, hatchConfig(target), hatch, 'checked', {
    defaults: ['*.py[cdo]', '/dist'],
    always: NEVER_BUILT,
    ships: 'publishes',
    release: '1.12.2',
  });
}

const SDIST = hatchFormat('sdist');
const WHEEL = hatchFormat('wheel');

/** The modules that a wheel's commands start in. A module that is not on disk may be a dependency's, and is skipped. */
async function scriptNeeds(project: Project, file: string, root: Field): Promise<Need[]> {
  const needs: Need[] = [];
  for (const [, { text = '', line }] of ['scripts', 'gui-scripts'].flatMap((key) => entriesAt(root, 'project', key))) {
    const module = text.split(':')[0].trim().replaceAll('.', '/');
    const paths = ['', 'src/'].flatMap((start) =>
      ['.py', '/__init__.py'].map((end) => join(dirname(file), start + module + end)),
    );
    needs.push(...needNamedIn(file, 'a script', await project.firstFile(paths), line));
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
    needNamedIn(file, 'the wheel', text, line, 'fileOrFolder'),
  );
  const ofWheel = [
    ...(await scriptNeeds(project, file, root)),
    ...needNamedIn(file, 'the wheel', implied, undefined, 'fileOrFolder'),
  ];
  const version = fieldAt(root, 'tool', 'hatch', 'version', 'path');
  const ofSdist = [...ofWheel, ...packages, ...needNamedIn(file, 'the version', version?.text, version?.line)];
  const evidence = { file, line: fieldAt(root, 'build-system', 'build-backend')?.line };
  const runs = [
    plainRun(SDIST, project.root, folder, evidence, { needs: ofSdist }),
    plainRun(WHEEL, project.root, folder, evidence, { needs: ofWheel }),
  ];
  const isPrivate = textsAt(root, 'project', 'classifiers').some((each) => each.startsWith('Private ::'));
  return isPrivate ? { runs: [], idle: runs } : { runs };
}

export const hatchTool: Tool = {
  formats: [SDIST, WHEEL],
  checks: hatchChecks,
  findRuns: (project) => runsOfEach(project.filesNamed(SDIST.names[0]), (file) => hatchRuns(project, file)),
  // Hatch reads the nearest .gitignore, in its folder or above.
  mayRead: (run, file) => basename(file) === GIT.names[0] && contains(dirname(file), run.folder),
  whyShipsIgnored: (keptBy) =>
    keptBy?.allowList?.name === 'artifacts'
      ? undefined
      : 'Hatch reads one .gitignore alone, and none of your personal git rules.',
};
