// Finds the install commands and CI steps that fail without a lock file.
import { ancestors, contains, dirname, join } from '../core/text/paths';
import { ciCommands } from '../runs/commands';
import type { Project } from '../runs/project';
import type { Location, Need } from '../runs/run';
import { type Command, optionValues, pathFrom } from '../runs/shell';
import { isKnown } from '../runs/variables';
import { checkoutOf, isOtherCiFile, isWorkflow, type WorkflowStep, workflowSteps } from '../runs/workflows';

interface Installer {
  readonly command: RegExp;
  /** The usual lock file, and then the others that the command accepts. */
  readonly names: readonly string[];
  readonly manifest: string;
}

const forNode = (command: RegExp, ...names: string[]): Installer => ({ command, names, manifest: 'package.json' });

const NPM_LOCKS = ['package-lock.json', 'npm-shrinkwrap.json'];

const INSTALLERS: readonly Installer[] = [
  forNode(/^npm (?!(?:.* )?(?:run|run-script|exec) )(?:.* )?(?:ci|clean-install)(?: |$)/, ...NPM_LOCKS),
  forNode(/^yarn .*--(?:frozen-lockfile|immutable)(?: |$)/, 'yarn.lock'),
  forNode(/^pnpm .*--frozen-lockfile(?: |$)/, 'pnpm-lock.yaml'),
  forNode(/^bun (?:ci|.*--frozen-lockfile)(?: |$)/, 'bun.lock', 'bun.lockb'),
  { command: /^uv .*--(?:locked|frozen)(?: |$)/, names: ['uv.lock'], manifest: 'pyproject.toml' },
  { command: /^pipenv (?:sync|install .*--deploy)/, names: ['Pipfile.lock'], manifest: 'Pipfile' },
  { command: /^cargo (?!install|binstall).*--(?:locked|frozen)(?: |$)/, names: ['Cargo.lock'], manifest: 'Cargo.toml' },
  { command: /^bundle .*--(?:deployment|frozen)(?: |$)/, names: ['Gemfile.lock'], manifest: 'Gemfile' },
];

/** A script without one of these words needs no lock file. */
export const INSTALLS = /\b(?:ci|clean-install|pipenv)\b|--(?:frozen|immutable|locked|deployment)/;

/** Lock files that a Dockerfile may copy by name, though no command above asks for them. */
const OTHER_LOCK_FILES = ['poetry.lock', 'composer.lock', 'go.sum', 'mix.lock', 'packages.lock.json'];
export const LOCK_FILES: readonly string[] = [...INSTALLERS.flatMap(({ names }) => names), ...OTHER_LOCK_FILES];

/** Commands that write a lock file. An install that comes after one of them needs no lock file in the clone. */
const MAKES_LOCK = /^(?:npm (?:i|install)(?: -\S+)*|cargo (?:generate-lockfile|update).*|uv lock.*|pipenv lock.*)$/;
/**
 * For each `cache` setting of GitHub's setup-node, the lock files that it names its cache after. It fails without one.
 */
const CACHE_KEYS: ReadonlyMap<string, readonly string[]> = new Map([
  ['npm', [...NPM_LOCKS, 'yarn.lock']],
  ['yarn', ['yarn.lock']],
  ['pnpm', ['pnpm-lock.yaml']],
]);

/** Whether a fresh clone lacks the lock file, given the paths at which a tool looks for it in turn. */
type LossTest = (paths: readonly string[]) => boolean;

type LockNeed = Pick<Need, 'path' | 'orElse' | 'by' | 'at'>;

export interface Install extends Pick<Installer, 'names' | 'manifest'> {
  readonly folder: string;
  /** The command, shortened for a message. */
  readonly by: string;
}

export function lockFilesOf({ words, folder, mayFail }: Command): Install | undefined {
  const installer = mayFail ? undefined : INSTALLERS.find(({ command }) => command.test(words.join(' ')));
  if (!installer) return undefined;
  const [elsewhere = '.'] = optionValues(words, '--prefix', '--cwd', '--dir', '-C', '--directory', '--project');
  const [manifestPath] = optionValues(words, '--manifest-path');
  const by = words.filter((word, index) => index < 2 || INSTALLS.test(word)).join(' ');
  const { names, manifest } = installer;
  return { names, manifest, folder: pathFrom(folder, manifestPath ? `${manifestPath}/..` : elsewhere), by: `"${by}"` };
}

function lockFilesOfCache({ action, inputs, top }: WorkflowStep): string[] {
  const names = (action === 'actions/setup-node' && CACHE_KEYS.get(inputs.get('cache') ?? '')) || [];
  const named = inputs.get('cache-dependency-path')?.trim();
  if (!named) return names.map((name) => join(top, name));
  const isOneFile = !/[*\n]/.test(named) && names.some((name) => named.endsWith(name));
  return isOneFile ? [pathFrom(top, named)].filter(isKnown) : [];
}

/** Includes the folders above, as the lock file of a workspace lies at the workspace's root. */
function lockFilePaths({ root }: Project, folder: string, names: readonly string[]): string[] {
  return ancestors(folder, root).flatMap((above) => names.map((name) => join(above, name)));
}

/**
 * The words that make a CI script worth parsing. Nearly every workflow has the word "ci" or sets up Node, so "ci" is
 * looked for only if an npm lock file is lost.
 */
async function wordsOfInstalls(project: Project, isLost: LossTest): Promise<RegExp> {
  for (const manifest of project.filesNamed('package.json')) {
    // `project.has` yields to other work, which matters as there may be thousands of packages.
    if ((await project.has(manifest)) && isLost(lockFilePaths(project, dirname(manifest), NPM_LOCKS))) return INSTALLS;
  }
  return /\b(?:bun|pipenv)\b|--(?:frozen|immutable|locked|deployment)/;
}

async function mayLoseCache(project: Project, workflow: string, isLost: LossTest): Promise<boolean> {
  const [text, top] = [(await project.text(workflow)) ?? '', checkoutOf(workflow)];
  if (text.includes('cache-dependency-path')) return true;
  return [...CACHE_KEYS].some(([key, names]) => text.includes(key) && isLost(names.map((name) => join(top, name))));
}

/** The first line on which a program writes its lock file. The key is the program and the CI file. */
async function firstLockMakers(project: Project): Promise<Map<string, number>> {
  const lines = new Map<string, number>();
  for (const { words, at } of await ciCommands(project, /lock|npm i|cargo update/)) {
    const key = `${words[0]} ${at.file}`;
    if (MAKES_LOCK.test(words.join(' '))) lines.set(key, Math.min(lines.get(key) ?? Infinity, at.line ?? 0));
  }
  return lines;
}

/** The lock files that CI needs and that `isLost` says a clone lacks. */
export async function lostLocksOfCi(project: Project, isLost: LossTest): Promise<LockNeed[]> {
  if (!project.disk.files.some((file) => isWorkflow(file) || isOtherCiFile(file))) return [];
  const needs: LockNeed[] = [];
  const add = async (
    paths: readonly string[],
    by: string,
    at: Location,
    program: string | undefined,
  ): Promise<void> => {
    if (!isLost(paths)) return;
    const makers = await project.once('lock makers', () => firstLockMakers(project));
    const isMadeBefore = (makers.get(`${program} ${at.file}`) ?? Infinity) <= (at.line ?? 0);
    if (!isMadeBefore) needs.push({ path: paths[0], orElse: paths.slice(1), by, at });
  };
  for (const command of await ciCommands(project, await wordsOfInstalls(project, isLost))) {
    const install = lockFilesOf(command);
    if (!install || !isKnown(install.folder) || !contains(project.root, install.folder)) continue;
    if (await project.has(join(install.folder, install.manifest)))
      await add(lockFilePaths(project, install.folder, install.names), install.by, command.at, command.words[0]);
  }
  for (const step of await workflowSteps(project, /setup-node/, (file) => mayLoseCache(project, file, isLost))) {
    const paths = lockFilesOfCache(step);
    if (paths.length && (await project.has(join(dirname(paths[0]), 'package.json'))))
      await add(paths, "setup-node's cache", { file: step.file, line: step.line }, step.inputs.get('cache'));
  }
  return needs;
}
