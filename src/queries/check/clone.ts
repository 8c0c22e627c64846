// Finds what a clone needs, and git hides.
import type { Hidden } from '../../checks/runs/missing';
import { basename, contains, dirname } from '../../core/text/paths';
import { isProgramSource } from '../../paths/file-types';
import { saysItIsGenerated } from '../../runs/build-output';
import { IMPORTABLE } from '../../runs/imports';
import { locationInWords } from '../../runs/run';
import { LOCK_FILES, lostLocksOfCi } from '../../tools/lock-files';
import { reachOf } from '../../tools/registry';
import { isPersonal } from '../../workspace/sources/place';
import type { ProjectRuns } from '../../workspace/sources/project';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { trackedOf } from '../files';
import { CloneView, type HiddenFile } from './hidden-files';
import { hiddenImports, isHiddenByAccident } from './hidden-imports';

const EXAMPLE_SETTINGS = /^\.env(?:\..+)?[.-](?:example|sample|template|dist)$/;
const WRAPPER =
  /\/(?:gradlew(?:\.bat)?|mvnw(?:\.cmd)?|gradle\/wrapper\/gradle-wrapper\.(?:jar|properties)|\.mvn\/wrapper\/maven-wrapper\.properties|\.yarn\/releases\/[^/]+)$/;
const MAY_BE_WRAPPER = /^(?:gradle|mvnw|maven-wrapper|yarn-)/;
/** A folder of data may hide a million files, and a few of each folder tell all that there is to tell. */
const MOST_IN_FOLDER = 20;
const MOST_LOOKED_AT = 2000;

/** Of the lock files that a tool would take, the one that is there or else the first, if a clone has none of them. */
function lostLock(view: CloneView, paths: readonly string[]): HiddenFile | undefined {
  const { root, tree } = view.subject;
  const first = paths.find((path) => tree.kindAt(path)) ?? paths[0];
  const lock = contains(root, first) ? view.hidden(first) : undefined;
  // In a hidden folder, the whole package is a build's output.
  if (!lock || lock.hiddenAt !== lock.path) return undefined;
  const isKeptBeside = (path: string): boolean =>
    dirname(path) === dirname(first) && !!tree.kindAt(path) && !view.hidden(path);
  return paths.some(isKeptBeside) ? undefined : lock;
}

async function hiddenLocks(
  view: CloneView,
  { project, runs }: ProjectRuns,
  hidden: readonly string[],
): Promise<Hidden[]> {
  const { workspace, entries, root } = view.subject;
  // Workflows are parsed only where a rule is about a lock file at all.
  const mayBeHidden = entries.some(({ text, rule }) => !rule.negated && /lock|go\.sum|shrinkwrap/i.test(text));
  if (!mayBeHidden && !hidden.some((path) => LOCK_FILES.includes(basename(path)))) return [];
  const ofBuilds = runs.flatMap((run) => (reachOf(run, workspace.reader) ? run.needs : []));
  const needs = [
    ...(await lostLocksOfCi(project, (paths) => !!lostLock(view, paths))),
    ...ofBuilds.filter(({ path, isSure }) => isSure && LOCK_FILES.includes(basename(path))),
  ];
  const found = new Map<string, Hidden>();
  for (const { path: first, orElse = [], by, at } of needs) {
    const lock = lostLock(view, [first, ...orElse]);
    if (!lock || found.has(lock.path)) continue;
    const use = `${by} at ${locationInWords(root, at)} needs it`;
    found.set(lock.path, { path: lock.path, rule: lock.rule, use, usedAt: at, isSure: true, toRestore: lock.path });
  }
  return [...found.values()];
}

function isBesideTrackedSource({ subject: { tree }, index }: CloneView, path: string): boolean {
  const [folder, ending] = [dirname(path), path.slice(path.lastIndexOf('.'))];
  const names = tree.folderAt(folder)?.files.map((id) => tree.names.texts[id]) ?? [];
  return names.some((name) => name.endsWith(ending) && index?.hasIn(folder, name));
}

function usuallyCommitted({ path, hiddenAt }: HiddenFile): string | undefined {
  if (EXAMPLE_SETTINGS.test(basename(path)) && hiddenAt === path) return 'it looks like the example that others copy';
  // With the whole project of the wrapper hidden, as a generated `android/` is, nothing is amiss.
  const project = path.replace(WRAPPER, '');
  return project !== path && !contains(hiddenAt, project) ? "it is part of a build tool's wrapper" : undefined;
}

/** The subject must be git's, with all that git reads. */
export async function hiddenNeeds(subject: Subject, found: ProjectRuns, task: Task): Promise<Hidden[]> {
  const { project } = found;
  // Any of them may be tracked.
  if (await subject.workspace.whyNotTracked(subject.repository)) return [];
  const view = new CloneView(subject, await trackedOf(subject), task);
  const mayBeNeeded = (name: string): boolean =>
    isProgramSource(name) ||
    IMPORTABLE.test(name) ||
    EXAMPLE_SETTINGS.test(name) ||
    MAY_BE_WRAPPER.test(name) ||
    LOCK_FILES.includes(name);
  const paths = (await view.files(false, mayBeNeeded, MOST_IN_FOLDER))
    .sort((a, b) => a.length - b.length)
    .slice(0, MOST_LOOKED_AT);

  const [suspects, likely]: [HiddenFile[], Hidden[]] = [[], []];
  for (const path of paths) {
    await task.yield();
    const file = view.hidden(path);
    if (!file) continue;
    const { rule, hiddenAt } = file;
    const isSource = !LOCK_FILES.includes(basename(path)) && (isProgramSource(path) || IMPORTABLE.test(path));
    const isAccident = isSource && (await isHiddenByAccident(project, file));
    if (isAccident && IMPORTABLE.test(path)) suspects.push(file);
    const isNew =
      isAccident &&
      hiddenAt !== path &&
      isProgramSource(path) &&
      isBesideTrackedSource(view, path) &&
      !(await saysItIsGenerated(project, path));
    const use = isNew ? 'git tracks other source beside it' : usuallyCommitted(file);
    if (use && !isPersonal(subject, rule.file))
      likely.push({ path, rule, use, isSure: false, toRestore: isNew ? hiddenAt : path });
  }
  const sure = [...(await hiddenLocks(view, found, paths)), ...(await hiddenImports(view, project, suspects))];
  return [...sure, ...likely.filter(({ path }) => !sure.some(({ toRestore }) => contains(toRestore, path)))];
}
