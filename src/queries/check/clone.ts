// Finds the files that a fresh clone would need, and that git ignores and does not track.
import type { HiddenNeed } from '../../checks/shared/run-context';
import { PathJudge, prefixAt } from '../../core/engine/path-steps';
import type { Entry } from '../../core/engine/rule';
import type { Folder } from '../../core/engine/tree';
import { hasWildcard, literalPath } from '../../core/lines/spelling';
import { decode } from '../../core/text/bytes';
import { ancestors, basename, contains, dirname } from '../../core/text/paths';
import { Categories } from '../../paths/category';
import { isProgramSource } from '../../paths/file-types';
import { FOREIGN_FOLDERS, MANIFEST, mayBeBuiltInto } from '../../paths/folder-names';
import { isBuilt, saysItIsGenerated } from '../../runs/build-output';
import { IMPORTABLE, IMPORTER, importsIn } from '../../runs/imports';
import type { Project } from '../../runs/project';
import { locationInWords } from '../../runs/run';
import { LOCK_FILES, lostLocksOfCi } from '../../tools/lock-files';
import { reachOf } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import type { TrackedFiles } from '../../workspace/git/tracked';
import { isPersonal } from '../../workspace/sources/place';
import type { ProjectRuns } from '../../workspace/sources/project';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { trackedOf } from '../files';
import { PathCache, surveyAbout, surveyOf, verdicts, walk } from '../walks';
import { isInDoubt } from './exposure';

/** The folders of build tools' wrappers, which are committed despite their dot. */
const COMMITTED_DOT_FOLDERS = ['.mvn', '.yarn'];

interface HiddenFile {
  readonly path: string;
  readonly rule: Entry;
  /** The folder that the rule hides it with, or else the file itself. */
  readonly hiddenAt: string;
}

/** Git's final verdicts, with its index. */
class CloneView {
  private readonly judge: PathJudge;

  constructor(
    readonly subject: Subject,
    readonly index: TrackedFiles | undefined,
    readonly task: Task,
  ) {
    this.judge = new PathJudge(subject.entries, subject.decider);
  }

  /** Nothing for a path that a clone has, or would have once the path is committed. The path need not exist. */
  hidden(path: string): HiddenFile | undefined {
    const { ignored, by, heldAt } = this.judge.verdict(path);
    if (!ignored || !by || this.index?.has(path) || isInDoubt(this.subject, path)) return undefined;
    return { path, rule: by.entry, hiddenAt: heldAt ? prefixAt(path, heldAt) : path };
  }

  /** The files with such a name that a clone has, or that it lacks. Dependencies and output folders are left out. */
  async files(inClone: boolean, isWanted: (name: string) => boolean, mostInFolder = Infinity): Promise<string[]> {
    const { subject, index } = this;
    const { tree } = subject;
    const [verdictOf, paths, isSource] = [verdicts(subject), new PathCache(tree), this.sourceFolderTest()];
    const found: string[] = [];
    let [current, room]: [Folder | undefined, number] = [undefined, 0];
    const exclusions = subject.entries.filter(({ rule }) => !rule.negated);
    const survey = inClone ? surveyOf(subject) : surveyAbout(subject, exclusions);
    const view = { ...survey.view, unseen: [...survey.view.unseen, ...FOREIGN_FOLDERS] };
    await walk({ ...survey, view }, this.task, (group, folder, id, node) => {
      const { ignored } = verdictOf(group);
      if (node || !(ignored || inClone)) return;
      if (folder !== current) [current, room] = [folder, isSource(folder) ? mostInFolder : 0];
      if (!room || !isWanted(tree.names.texts[id])) return;
      if (inClone !== (!ignored || !!index?.hasIn(paths.ofFolder(folder), tree.names.texts[id]))) return;
      found.push(paths.ofFile(folder, id));
      room--;
    });
    return found;
  }

  private sourceFolderTest(): (folder: Folder) => boolean {
    const { tree, folder: root } = this.subject;
    const { texts } = tree.names;
    const known = new Map<Folder, boolean>([[root, true]]);
    // That a rule hides a folder is no evidence here, as the rule is what may be wrong.
    const categories = new Categories(tree, tree.pathOf(root));
    const holdsSource = (folder: Folder): boolean => {
      const [name, parent] = [texts[folder.name], folder.parent ?? root];
      if (!isSource(parent)) return false;
      if (name.startsWith('.')) return COMMITTED_DOT_FOLDERS.includes(name);
      if (categories.toolFolderAt(folder)) return false;
      // Where in doubt, a folder at the top of a package is taken to be built.
      return !mayBeBuiltInto(name) || !(parent === root || parent.files.some((file) => MANIFEST.test(texts[file])));
    };
    const isSource = (folder: Folder): boolean => {
      const answer = known.get(folder) ?? holdsSource(folder);
      if (folder.folders.length) known.set(folder, answer);
      return answer;
    };
    return isSource;
  }
}

/** How many of the nearest source files are read for imports, and up to which size. */
const MOST_IMPORTERS = 5000;
const LARGEST_IMPORTER = 200_000;
const LOCAL_SETTINGS = /local|secret|credential|private|config|settings|\benv/i;

/** A rule for this very file, or for one machine's settings, is there on purpose. So is a folder's own `*`. */
async function isHiddenByAccident(project: Project, { path, rule, hiddenAt }: HiddenFile): Promise<boolean> {
  const isForFile = hiddenAt === path;
  if (isForFile && (!hasWildcard(rule.text) || LOCAL_SETTINGS.test(basename(path)))) return false;
  if (/^\/?\*+$/.test(rule.text.trim()) && rule.base !== project.root) return false;
  return !(await isBuilt(project, path, wholeFolderOf({ path, rule, hiddenAt })));
}

/** `lib/*` hides a folder's files one by one. */
function wholeFolderOf({ path, rule, hiddenAt }: HiddenFile): string {
  return hiddenAt === path && /\/\*+$/.test(rule.text.trim()) ? dirname(path) : hiddenAt;
}

function packageOf({ root, disk }: Project, path: string): string {
  return (
    ancestors(dirname(path), root).find((folder) => disk.namesIn(folder).some((name) => MANIFEST.test(name))) ?? root
  );
}

async function importersNear(view: CloneView, project: Project, hidden: readonly string[]): Promise<string[]> {
  const packages = new Set(hidden.map((path) => packageOf(project, path)));
  const onTheWay = new Set(hidden.flatMap((path) => ancestors(dirname(path))));
  const importers: { file: string; distance: number }[] = [];
  for (const file of await view.files(true, (name) => IMPORTER.test(name))) {
    const folders = ancestors(dirname(file));
    if (folders.some((folder) => packages.has(folder)))
      importers.push({ file, distance: folders.findIndex((folder) => onTheWay.has(folder)) });
    if (view.task.shouldYield) await view.task.yield();
  }
  return importers
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_IMPORTERS)
    .map(({ file }) => file);
}

/** No source is read unless there are `suspects`: files that are hidden by accident, as far as can be told. */
async function hiddenImports(
  view: CloneView,
  project: Project,
  suspects: readonly HiddenFile[],
): Promise<HiddenNeed[]> {
  const { workspace, tree, root } = view.subject;
  const { fs } = workspace.options;
  const open = new Set(suspects.map(wholeFolderOf));
  const words = [...new Set([...open].map((path) => basename(path).replace(/\.\w+$/, '')))];
  const isWanted = (text: string): boolean => words.some((word) => text.includes(word));
  const found: HiddenNeed[] = [];
  for (const file of open.size ? await importersNear(view, project, [...open]) : []) {
    const size = (await orNothing(() => fs.stat(file, false)))?.size ?? Infinity;
    const bytes = size <= LARGEST_IMPORTER ? await orNothing(() => fs.read(file)) : undefined;
    for (const { line, candidates } of await importsIn(project, file, bytes ? decode(bytes) : '', isWanted)) {
      const path = candidates.find((each) => tree.kindAt(each) === 'file');
      const hidden = path && view.hidden(path);
      if (!hidden || !open.has(wholeFolderOf(hidden))) continue;
      if (!(await isHiddenByAccident(project, hidden)) || (await saysItIsGenerated(project, path))) continue;
      const usedAt = { file, line };
      // A rule that spells out a path of several names was written with this very folder in mind.
      const isAimed = !!literalPath(hidden.rule.text.replace(/\/\*+$/, ''))?.includes('/');
      const use = `${locationInWords(root, usedAt)} imports it, and no build was found that makes it`;
      found.push({ path, rule: hidden.rule, use, usedAt, isSure: !isAimed, toRestore: wholeFolderOf(hidden) });
      open.delete(wholeFolderOf(hidden));
    }
    if (!open.size) break;
    await view.task.yield();
  }
  return found;
}

const EXAMPLE_SETTINGS = /^\.env(?:\..+)?[.-](?:example|sample|template|dist)$/;
const WRAPPER =
  /\/(?:gradlew(?:\.bat)?|mvnw(?:\.cmd)?|gradle\/wrapper\/gradle-wrapper\.(?:jar|properties)|\.mvn\/wrapper\/maven-wrapper\.properties|\.yarn\/releases\/[^/]+)$/;
const MAY_BE_WRAPPER = /^(?:gradle|mvnw|maven-wrapper|yarn-)/;
/** A folder of data may hide a million files, and a few of each folder tell all that there is to tell. */
const MOST_IN_FOLDER = 20;
const MOST_LOOKED_AT = 2000;

/** If a clone has none of the lock files that a tool would take: the lock file that is on disk, or else the first. */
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
): Promise<HiddenNeed[]> {
  const { workspace, entries, root } = view.subject;
  // Workflows are parsed only where a rule is about a lock file at all.
  const mayBeHidden = entries.some(({ text, rule }) => !rule.negated && /lock|go\.sum|shrinkwrap/i.test(text));
  if (!mayBeHidden && !hidden.some((path) => LOCK_FILES.includes(basename(path)))) return [];
  const ofBuilds = runs.flatMap((run) => (reachOf(run, workspace.reader) ? run.needs : []));
  const needs = [
    ...(await lostLocksOfCi(project, (paths) => !!lostLock(view, paths))),
    ...ofBuilds.filter(({ path, isSure }) => isSure && LOCK_FILES.includes(basename(path))),
  ];
  const found = new Map<string, HiddenNeed>();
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
export async function hiddenNeeds(subject: Subject, found: ProjectRuns, task: Task): Promise<HiddenNeed[]> {
  const { project } = found;
  // Without git's index, any ignored file may be tracked.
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

  const [suspects, likely]: [HiddenFile[], HiddenNeed[]] = [[], []];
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
