// Works out which program packs a package, and which rule files of its workspace that program reads.
import type { Budget } from '../../core/engine/budget';
import { Malformed, Refusal, STEPS } from '../../core/engine/limits';
import { Pattern } from '../../core/engine/pattern';
import { alternatives, pathSource } from '../../core/syntax/minimatch-syntax';
import { cleanPath } from '../../core/syntax/rules';
import { lazily } from '../../core/text/calls';
import { fieldAt } from '../../core/text/fields/field';
import { type Json, objectOf, stringOf, strings } from '../../core/text/json';
import { ancestors, basename, dirname, join, relative } from '../../core/text/paths';
import { allCommands } from '../../runs/commands';
import { packageIn } from '../../runs/package-json';
import type { Project } from '../../runs/project';
import type { Run } from '../../runs/run';
import type { PackerId } from './packers';

interface Manager {
  readonly name: string;
  /** Undefined where several major releases would fit. */
  readonly major?: number;
}

/** The last major releases of npm and pnpm that read a package in the older way. */
const [OLD_NPM, OLD_PNPM] = [11, 10];
/** The length limit that semver sets for a version. */
const LONGEST_RANGE = 256;

/**
 * The major release that a range pins. `>=9` leaves it open. `>=12` does not, as no later release is known to differ.
 */
function majorOf(name: string, written: unknown): number | undefined {
  const range = stringOf(written);
  if (!range || range.length > LONGEST_RANGE) return undefined;
  const majors = Array.from(range.matchAll(/(?<![\d.]|<=?\s*)\d+/g), ([digits]) => Number(digits));
  const lastOld = name === 'npm' ? OLD_NPM : OLD_PNPM;
  if (majors.length && majors.every((major) => major > lastOld)) return majors[0];
  const bound = /<(=?)\s*(\d+)/.exec(range);
  if (bound) return Number(bound[2]) - (bound[1] ? 0 : 1) <= lastOld ? (majors[0] ?? lastOld) : undefined;
  return range.includes('>') || majors.some((major) => major > lastOld) ? undefined : majors[0];
}

function declaredIn(json: Json): Manager | undefined {
  if (!json.packageManager && !json.devEngines) return undefined;
  const [, name, major] = /^(npm|pnpm|yarn|bun)@\^?(\d+)?/.exec(stringOf(json.packageManager)) ?? [];
  if (name) return { name, major: major ? Number(major) : undefined };
  const engine = objectOf([objectOf(json.devEngines).packageManager].flat()[0]);
  return typeof engine.name === 'string'
    ? { name: engine.name, major: majorOf(engine.name, engine.version) }
    : undefined;
}

async function lockedIn(project: Project, folder: string): Promise<string | undefined> {
  const has = (name: string): Promise<boolean> => project.has(join(folder, name));
  if (await has('pnpm-lock.yaml')) return 'pnpm';
  if ((await has('bun.lock')) || (await has('bun.lockb'))) return 'bun';
  if ((await has('package-lock.json')) || (await has('npm-shrinkwrap.json'))) return 'npm';
  if (await has('yarn.lock')) return 'yarn';
  return (await has('pnpm-workspace.yaml')) ? 'pnpm' : undefined;
}

async function yarnMajor(project: Project, folder: string): Promise<number | undefined> {
  if (await project.has(join(folder, '.yarnrc.yml'))) return 4;
  const start = await project.disk.startOf(join(folder, 'yarn.lock'));
  if (start.includes('__metadata:')) return 4;
  return start.includes('yarn lockfile v1') ? 1 : undefined;
}

/** The nearest declaration counts, and failing any, the nearest lock file. */
export async function managerOf(project: Project, folder: string, workspace: string | undefined): Promise<Manager> {
  const folders = ancestors(folder, workspace ?? project.root);
  const manifests: Json[] = [];
  for (const each of folders) manifests.push((await packageIn(project, each)) ?? {});
  const pinned = (name: string): number | undefined => {
    const ranges = manifests.flatMap(({ volta, engines }) => [objectOf(volta)[name], objectOf(engines)[name]]);
    return ranges.map((range) => majorOf(name, range)).find(Boolean);
  };
  const declared = manifests.map(declaredIn).find(Boolean);
  if (declared) return { name: declared.name, major: declared.major ?? pinned(declared.name) };
  for (const each of folders) {
    const name = await project.once(`lock ${each}`, () => lockedIn(project, each));
    if (!name) continue;
    const major = name === 'yarn' ? await yarnMajor(project, each) : pinned(name);
    if (name !== 'yarn' || major) return { name, major };
  }
  return { name: 'npm', major: pinned('npm') };
}

/** Release tools that call `npm publish`, or npm's own packer, even in a project that installs with Yarn 1. */
const RELEASERS_WITH_NPM = ['lerna', 'semantic-release', '@changesets/cli', 'release-it'];

/** Whether the project says that it publishes with npm, and nowhere that it does with Yarn. */
export function publishesWithNpm(project: Project): Promise<boolean> {
  return project.once('publishes with npm', async () => {
    const commands = await allCommands(project, /\bpublish\b/);
    const publishes = (program: string): boolean =>
      commands.some(
        ({ words }) => words[0] === program && words.find((word, at) => at && !word.startsWith('-')) === 'publish',
      );
    const tools = objectOf((await packageIn(project, project.root))?.devDependencies);
    return !publishes('yarn') && (publishes('npm') || RELEASERS_WITH_NPM.some((name) => name in tools));
  });
}

/**
 * Where the release is not known, the older one is assumed: it is more common, and the older pnpm lets more files
 * through.
 */
export function packerOf({ name, major }: Manager): PackerId {
  if (name === 'bun') return 'Bun';
  if (name === 'yarn' && major !== 1) return 'Yarn 4';
  if (name === 'pnpm') return (major ?? OLD_PNPM) > OLD_PNPM ? 'pnpm 11' : 'pnpm 10';
  return name === 'npm' && (major ?? OLD_NPM) > OLD_NPM ? 'npm 12' : 'npm 11';
}

function compiled(glob: string, budget: Budget): { pattern: Pattern; isNegated: boolean }[] {
  budget.spendOnText(glob);
  return alternatives(cleanPath(glob.replace(/^!/, '')), false).map(({ names }) => {
    budget.spend(STEPS.path + glob.length * STEPS.value);
    return { pattern: new Pattern(pathSource(names)), isNegated: glob.startsWith('!') };
  });
}

/**
 * Tests whether a folder, relative to a workspace's root, is one of its packages. If the globs are refused, no folder
 * is.
 */
function memberTest(project: Project, file: string, globs: readonly string[]): WorkspaceRoot['isMember'] {
  const compile = (budget: Budget): ReturnType<typeof compiled> => {
    try {
      return budget.watch(
        globs.reduce((sum, glob) => sum + glob.length, 0),
        () => globs.flatMap((glob) => compiled(glob, budget)),
      );
    } catch (error) {
      throw error instanceof Refusal
        ? error
        : new Malformed(`${basename(file)} has a workspace that is no valid glob.`);
    }
  };
  const patterns = lazily(() => project.within(file, compile));
  return async (path) => {
    const all = (await patterns()) ?? [];
    const isMember = await project.within(file, (budget) => {
      budget.spend(all.length * STEPS.character);
      return all.findLast(({ pattern }) => pattern.matches(path))?.isNegated === false;
    });
    return !!isMember;
  };
}

interface WorkspaceRoot {
  readonly root: string;
  readonly tool: keyof Workspaces;
  readonly isMember: (path: string) => Promise<boolean>;
}

/** The workspaces that start in a folder or above it, nearest first. */
function workspacesFrom(project: Project, root: string): Promise<WorkspaceRoot[]> {
  return project.once(`workspaces ${root}`, async () => {
    const listed = (await packageIn(project, root))?.workspaces;
    const files = { npm: join(root, 'package.json'), pnpm: join(root, 'pnpm-workspace.yaml') };
    const ofPnpm = fieldAt(await project.yaml(files.pnpm), 'packages')?.items ?? [];
    const globs = {
      npm: strings(Array.isArray(listed) ? listed : objectOf(listed).packages),
      pnpm: strings(ofPnpm.map(({ text }) => text)),
    };
    const tools = (['npm', 'pnpm'] as const).filter((tool) => globs[tool].length);
    const outer = dirname(root) === root ? [] : await workspacesFrom(project, dirname(root));
    return [
      ...tools.map((tool) => ({ root, tool, isMember: memberTest(project, files[tool], globs[tool]) })),
      ...outer,
    ];
  });
}

interface Workspaces {
  /** The root of the workspace that a package.json above lists the package in. */
  readonly npm?: string;
  readonly pnpm?: string;
}

export async function workspacesOf(project: Project, folder: string): Promise<Workspaces> {
  const above = dirname(folder) === folder ? [] : await workspacesFrom(project, dirname(folder));
  const holding: WorkspaceRoot[] = [];
  for (const each of above) if (await each.isMember(relative(each.root, folder))) holding.push(each);
  const rootFor = (wanted: keyof Workspaces): string | undefined => holding.find(({ tool }) => tool === wanted)?.root;
  return { npm: rootFor('npm'), pnpm: rootFor('pnpm') };
}

/**
 * The ignore files above the package that its packer reads. npm reads one in each folder from the workspace's root
 * down, pnpm does so from release 11 on, and the other packers read none.
 */
export async function inheritedBy(
  project: Project,
  packer: PackerId,
  folder: string,
  workspaces: Workspaces,
): Promise<Run['inherits']> {
  const roots: Partial<Record<PackerId, string>> = {
    'npm 11': workspaces.npm,
    'npm 12': workspaces.npm,
    'pnpm 11': workspaces.pnpm,
  };
  const root = roots[packer];
  if (!root) return undefined;
  const files: string[] = [];
  for (const above of ancestors(dirname(folder), root).reverse())
    files.push((await project.firstFile([join(above, '.npmignore')])) ?? join(above, '.gitignore'));
  return { files, onlyWithoutRuleFile: packer === 'pnpm 11' };
}
