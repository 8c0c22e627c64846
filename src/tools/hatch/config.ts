// Hatch's choice of files for an sdist and for a wheel, in pyproject.toml or hatch.toml.
import { cancelledBy, type Config, keeping, type PatternList, type Slot } from '../../core/formats/config';
import type { Extras, Surroundings } from '../../core/formats/extras';
import { cleanPath, UNLISTED } from '../../core/syntax/rules';
import { entriesAt, type Field, fieldAt, textAt, textsAt } from '../../core/text/fields/field';
import { words } from '../../core/text/lists';
import { isBelow, join, relative, resolve } from '../../core/text/paths';
import { HATCH_MODES, OFF_THE_PATHS } from './dialect';

export type HatchTarget = 'sdist' | 'wheel';

export const HATCH_FORMATS: Readonly<Record<HatchTarget, string>> = { sdist: 'hatch', wheel: 'hatch-wheel' };
export const NEVER_BUILT = words(`
  __pycache__/ .venv/ .git .hg/ .hatch/ .tox/ .nox/ .ruff_cache/ .pytest_cache/ .mypy_cache/ .pixi/ .DS_Store`);

export const IN_PYPROJECT = ['tool', 'hatch', 'build'];
export const CHOOSING_LISTS = ['only-include', 'packages', 'include'];
/** In the order in which they are counted. */
const LISTS: readonly Pick<PatternList, 'name' | 'mode' | 'allows'>[] = [
  { name: 'only-include', mode: HATCH_MODES.paths, allows: true },
  { name: 'packages', mode: HATCH_MODES.paths, allows: true },
  { name: 'include', mode: HATCH_MODES.include, allows: true },
  { name: 'exclude', mode: HATCH_MODES.exclude },
  { name: 'artifacts', mode: HATCH_MODES.artifacts, allows: true },
];
const USUAL_LICENCES = ['LICEN[CS]E*', 'COPYING*', 'NOTICE*', 'AUTHORS*'];

export function isBuiltByHatch(root: Field | undefined): boolean {
  const backend = textAt(root, 'build-system', 'build-backend');
  return backend === undefined ? !!fieldAt(root, ...IN_PYPROJECT) : backend.startsWith('hatchling.');
}

/** A target's own setting takes the place of the one for all targets. */
export function optionOf(build: Field | undefined, target: HatchTarget, name: string): Field | undefined {
  return fieldAt(build, 'targets', target, name) ?? fieldAt(build, name);
}

/** Of the lists that choose files, Hatch takes the first that is not empty. */
function choosingList(build: Field | undefined, target: HatchTarget): string | undefined {
  return CHOOSING_LISTS.find((name) => optionOf(build, target, name)?.items?.length);
}

function listsInForce(build: Field | undefined, target: HatchTarget): PatternList[] {
  const chooser = choosingList(build, target);
  return LISTS.flatMap((list) => {
    const field = optionOf(build, target, list.name);
    const isInForce = list.name === chooser || list.name === 'exclude' || list.name === 'artifacts';
    return field?.items && isInForce ? [{ ...list, field }] : [];
  });
}

/** Both targets see the same lists in the same order, so that an entry has one number. */
function listsOf(build: Field | undefined, target: HatchTarget): PatternList[] {
  const other = target === 'sdist' ? 'wheel' : 'sdist';
  const [own, others] = [listsInForce(build, target), listsInForce(build, other)];
  const tables = [undefined, 'sdist', 'wheel'] as const;
  return LISTS.flatMap((list) =>
    tables.flatMap((table): PatternList[] => {
      const field = table ? fieldAt(build, 'targets', table, list.name) : fieldAt(build, list.name);
      if (!field?.items) return [];
      const isAmong = (lists: readonly PatternList[]): boolean => lists.some((each) => each.field === field);
      if (isAmong(own)) return [{ ...list, field }];
      if (isAmong(others)) return [{ ...list, field, readBy: HATCH_FORMATS[other] }];
      const isReplaced = optionOf(build, table ?? target, list.name) !== field;
      const why = isReplaced
        ? { idle: 'each target has its own' }
        : cancelledBy(choosingList(build, table ?? target) ?? '');
      return [{ ...list, field, ...why, readBy: table === other ? HATCH_FORMATS[other] : undefined }];
    }),
  );
}

/** With no list to choose by, a wheel takes the package that has the project's name. */
export async function defaultPackage(
  root: Field,
  kindAt: (path: string) => Promise<string | undefined>,
): Promise<string | undefined> {
  const written = (textAt(root, 'project', 'name') ?? '').replace(/[^\w.]+/g, '_');
  for (const name of written ? [written, written.toLowerCase().replace(/[_.]+/g, '_')] : []) {
    for (const folder of [name, `src/${name}`]) if (await kindAt(`${folder}/__init__.py`)) return folder;
    if (await kindAt(`${name}.py`)) return `${name}.py`;
  }
  return undefined;
}

function licenceLines(root: Field): string[] {
  const field = fieldAt(root, 'project', 'license-files');
  const globs = field ? [...textsAt(field), ...textsAt(field, 'globs'), ...textsAt(field, 'paths')] : USUAL_LICENCES;
  return [...globs, textAt(root, 'project', 'license', 'file') ?? []].flat().map((glob) => `!${cleanPath(`/${glob}`)}`);
}

/** The paths that go in whatever the lists say, as written. */
function forcedPaths(root: Field, build: Field | undefined, target: HatchTarget): string[] {
  const tables =
    target === 'wheel' ? words('force-include shared-data shared-scripts extra-metadata') : ['force-include'];
  const readme = textAt(root, 'project', 'readme') ?? textAt(root, 'project', 'readme', 'file');
  const ofSdist =
    target === 'sdist' ? ['pyproject.toml', 'hatch.toml', 'hatch_build.py', '.gitignore', '.hgignore', readme] : [];
  return [
    ...tables.flatMap((name) => entriesAt(optionOf(build, target, name)).map(([source]) => source)),
    ...hooksOf(build, target).map(([, hook]) => textAt(hook, 'version-file')),
    ...ofSdist,
  ].flatMap((path) => path ?? []);
}

function hooksOf(build: Field | undefined, target: HatchTarget): [string, Field][] {
  return [...entriesAt(build, 'hooks'), ...entriesAt(build, 'targets', target, 'hooks')];
}

function doubtsOf(build: Field | undefined, target: HatchTarget): string[] {
  const hook = hooksOf(build, target).find(([name]) => name !== 'vcs')?.[0];
  const switches = ['only-packages', 'skip-excluded-dirs'].filter(
    (name) => optionOf(build, target, name)?.text === 'true',
  );
  return [
    ...(hook ? ['A build hook may add files, and it is not run'] : []),
    ...switches.map((name) => `"${name}" is not followed`),
  ];
}

/** What leaves out the files that no list names, and for a wheel without lists, its package. */
async function choiceOf(
  root: Field,
  build: Field | undefined,
  target: HatchTarget,
  { folder, kindAt }: Surroundings,
): Promise<Extras> {
  const chooser = choosingList(build, target);
  if (chooser) return { unlisted: { name: chooser, line: chooser === 'include' ? UNLISTED : OFF_THE_PATHS } };
  if (target === 'sdist' || optionOf(build, target, 'packages')) return {};
  const path = await defaultPackage(root, (each) => kindAt(join(folder, each)));
  return {
    unlisted: { name: 'packages', line: OFF_THE_PATHS },
    implied: path ? [[HATCH_MODES.paths, path]] : [],
    doubts: path ? [] : ["No list chooses the wheel's files, and no package has the project's name"],
  };
}

async function extrasOf(root: Field, around: Surroundings, target: HatchTarget): Promise<Extras> {
  const { folder } = around;
  const beside = await around.config(join(folder, 'hatch.toml'));
  const ownBuild = fieldAt(beside?.root, 'build');
  const build = ownBuild ?? fieldAt(root, ...IN_PYPROJECT);
  const obeysGit = optionOf(build, target, 'ignore-vcs')?.text !== 'true';
  const gitignore = obeysGit ? await around.nearest('.gitignore') : undefined;
  const hgignore = obeysGit && (await around.kindAt(join(folder, '.hgignore')));
  const forced = forcedPaths(root, build, target).map((path) => resolve(folder, path));
  const choice = await choiceOf(root, build, target, around);
  return {
    ...choice,
    ignoreFiles: gitignore ? [gitignore] : [],
    always: forced.filter((path) => isBelow(folder, path)).map((path) => keeping(relative(folder, path))),
    alwaysForFiles: licenceLines(root),
    doubts: [...(choice.doubts ?? []), ...doubtsOf(build, target), ...(hgignore ? ['Hatch also reads .hgignore'] : [])],
    borrowed: beside && ownBuild && { from: beside, lists: listsInForce(ownBuild, target) },
    lists:
      ownBuild &&
      listsOf(fieldAt(root, ...IN_PYPROJECT), target).map((list) => ({
        ...list,
        idle: 'hatch.toml cancels it',
        cancelledBy: undefined,
      })),
  };
}

/** New entries go into the list for all targets if there is one, since a new list for one target would replace it. */
function slotsOf(root: Field, target: HatchTarget): Slot[] {
  const build = fieldAt(root, ...IN_PYPROJECT);
  const chooser = choosingList(build, target);
  return LISTS.filter(({ name }) => [chooser, 'exclude', 'artifacts'].includes(name)).map(({ name, mode, allows }) => {
    const isForAll = fieldAt(build, name) && !fieldAt(build, 'targets', target, name);
    return { keys: [...IN_PYPROJECT, ...(isForAll ? [] : ['targets', target]), name], mode, allows };
  });
}

export function hatchConfig(target: HatchTarget): Config {
  return {
    names: ['pyproject.toml'],
    syntax: 'TOML',
    mayHoldEntries: (text) => /hatch\W+build|\[tool\.hatch\]/.test(text),
    whyForeign: (root) => (isBuiltByHatch(root) ? undefined : 'its build backend is not hatchling'),
    lists: (root) => (isBuiltByHatch(root) ? listsOf(fieldAt(root, ...IN_PYPROJECT), target) : []),
    extras: (root, around) => extrasOf(root, around, target),
    slots: (root) => slotsOf(root, target),
  };
}
