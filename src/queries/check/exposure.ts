// Finds the files that are to be read for secrets: those with a suspect name, and those that a rule of git's covers.
import type { JudgedFile } from '../../checks/shared/inspection';
import type { FileVisitor } from '../../core/engine/grouping';
import { PathJudge } from '../../core/engine/path-steps';
import { ANY_DEPTH, Pattern } from '../../core/engine/pattern';
import type { Entry } from '../../core/engine/rule';
import type { Folder, Tree } from '../../core/engine/tree';
import { newFileIn } from '../../core/lines/synthetic-paths';
import { lazily } from '../../core/text/calls';
import { addTo } from '../../core/text/lists';
import { ancestors, basename, contains, dirname } from '../../core/text/paths';
import { Categories, type ToolFolder } from '../../paths/category';
import { FOREIGN_FOLDERS } from '../../paths/folder-names';
import {
  isSuspectIn,
  isSuspectName,
  isWorthReading,
  sourceOfName,
  SUSPECT_FOLDERS,
  SUSPECT_NAMES,
} from '../../paths/secrets/names';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { trackedOf } from '../files';
import { PathCache, surveyAbout, surveyOf, verdicts, walk } from '../walks';

function suspectPatterns(workspace: Workspace): Pattern[] {
  return workspace.memo('suspect names', '', () =>
    [...SUSPECT_NAMES, ...SUSPECT_FOLDERS.keys()].map(
      (glob) => new Pattern(ANY_DEPTH + sourceOfName(glob), { foldCase: true }),
    ),
  );
}

/** Whether the file's folder, or the one above that, makes it suspect. */
function liesAmongSecrets({ names: { texts } }: Tree, { name: own, parent }: Folder, name: string): boolean {
  return isSuspectIn(texts[own], name) || (!!parent && isSuspectIn(texts[parent.name], `${texts[own]}/${name}`));
}

/** Each file that is suspect whatever the rules say has one of these names. */
export function suspectNameIds({ workspace, tree }: Pick<Subject, 'workspace' | 'tree'>): ReadonlySet<number> {
  const { names } = tree;
  return workspace.memo(`suspect ids ${tree.path}`, `${tree.namesVersion} ${tree.revision}`, () => {
    const matches = suspectPatterns(workspace).flatMap((pattern) => [...names.matching(pattern)]);
    const ids = new Set(matches.filter((id) => isSuspectName(names.texts[id])));
    const folderIds = new Set([...SUSPECT_FOLDERS.keys()].map((name) => names.idOf(name)));
    folderIds.delete(undefined);
    tree.forEachFolder(tree.root, (folder) => {
      if (folderIds.has(folder.name) || folderIds.has(folder.parent?.name))
        for (const id of folder.files) if (liesAmongSecrets(tree, folder, names.texts[id])) ids.add(id);
      return folderIds.size > 0;
    });
    return ids;
  });
}

/** Below a rule file that could not be read, no verdict is known. */
export function isInDoubt({ unreadable }: Subject, path: string): boolean {
  return unreadable.some(({ base }) => contains(base, path));
}

/** `dist/*` leaves the folder itself alone, so a new file in it is asked about. */
function wholeFolderTest({ entries, decider }: Subject): (folder: string) => boolean {
  const judge = lazily(() => new PathJudge(entries, decider));
  return (folder) => judge().verdict(newFileIn(folder)).ignored;
}

/** The categories of paths, with the subject's rules as evidence of what is output. */
export function categoriesUnder(subject: Subject, root: string): Categories {
  return new Categories(subject.tree, root, wholeFolderTest(subject));
}

/** Which files are read for secrets. */
export class Suspicion {
  readonly categories: Categories;
  /** A rule for `vendor` says nothing of a file that git tracks in spite of it. */
  private readonly withoutRules: Categories;
  private readonly hidesAllIn: (folder: string) => boolean;
  private readonly hiddenWhole = new Map<Folder, boolean>();
  private readonly suspectIds = lazily(() => suspectNameIds(this.git));

  constructor(
    private readonly git: Subject,
    private readonly root: string,
  ) {
    this.hidesAllIn = wholeFolderTest(git);
    this.categories = new Categories(git.tree, root, this.hidesAllIn);
    this.withoutRules = new Categories(git.tree, root);
  }

  /** `isCovered` says that a rule of git's covers the file. */
  reads(folder: Folder, name: string, isCovered: boolean, isTracked: boolean): boolean {
    const categories = isTracked ? this.withoutRules : this.categories;
    const made = categories.toolFolderAt(folder);
    // Where a rule picks single files out of `build` or of a committed `vendor`, someone has put them there.
    const isPickedOut = !!made && isCovered && !isTracked && !this.isHiddenWhole(made);
    if (categories.isInPackage(folder) && !(isPickedOut && made.isOftenCommitted)) return false;
    const isBuilt = (made?.category === 'output' || made?.category === 'cache') && this.isHiddenWhole(made);
    if (isCovered && !isBuilt && isWorthReading(name)) return true;
    const { tree } = this.git;
    const mayBeSuspect = this.suspectIds().has(tree.names.idOf(name) ?? -1);
    return mayBeSuspect && (isSuspectName(name) || liesAmongSecrets(tree, folder, name));
  }

  readsFound({ path, verdict, tracked }: JudgedFile): boolean {
    return this.reads(this.git.tree.nearest(dirname(path)).folder, basename(path), verdict.ignored, tracked);
  }

  /** The outermost folder around `folder` that git hides whole, or else `folder` itself. */
  hiddenWith(folder: string): string {
    return ancestors(folder, this.root).findLast((each) => each !== this.root && this.hidesAllIn(each)) ?? folder;
  }

  private isHiddenWhole({ folder, path }: ToolFolder): boolean {
    const isHidden = this.hiddenWhole.get(folder) ?? this.hidesAllIn(path);
    this.hiddenWhole.set(folder, isHidden);
    return isHidden;
  }
}

export async function findByName(subject: Subject, task: Task): Promise<JudgedFile[]> {
  // The names remember their matches, so the slow part of the search can be done in slices first.
  for (const pattern of suspectPatterns(subject.workspace)) {
    subject.tree.names.matching(pattern);
    if (task.shouldYield) await task.yield();
  }
  const suspect = suspectNameIds(subject);
  if (!suspect.size) return [];
  const [verdictOf, paths, index] = [verdicts(subject), new PathCache(subject.tree), await trackedOf(subject)];
  const found: JudgedFile[] = [];
  await walk({ ...surveyOf(subject), focus: suspectPatterns(subject.workspace) }, task, (group, folder, name, node) => {
    if (node || !suspect.has(name)) return;
    const path = paths.ofFile(folder, name);
    found.push({ path, verdict: verdictOf(group), tracked: !!index?.has(path) });
  });
  return found.filter(({ path, tracked }) => tracked || !isInDoubt(subject, path));
}

/** The tracked files that one of the wanted rules ignores. `unseen` names folders that are not to be entered. */
export async function findTrackedButIgnored(
  subject: Subject,
  task: Task,
  isWanted: (rule: Entry) => boolean,
  unseen: readonly string[] = [],
): Promise<JudgedFile[]> {
  const index = await trackedOf(subject);
  if (!index) return [];
  const [verdictOf, paths] = [verdicts(subject), new PathCache(subject.tree)];
  const found: JudgedFile[] = [];
  await walkCovered(subject, task, isWanted, unseen, (group, folder, name) => {
    const verdict = verdictOf(group);
    if (!verdict.ignored || !verdict.by || !isWanted(verdict.by.entry)) return;
    if (index.hasIn(paths.ofFolder(folder), subject.tree.names.texts[name]))
      found.push({ path: paths.ofFile(folder, name), verdict, tracked: true });
  });
  return found.filter(({ path }) => !isInDoubt(subject, path));
}

async function walkCovered(
  subject: Subject,
  task: Task,
  isWanted: (rule: Entry) => boolean,
  unseen: readonly string[],
  visit: FileVisitor,
): Promise<void> {
  const exclusions = subject.entries.filter((entry) => !entry.rule.negated && isWanted(entry));
  const survey = surveyAbout(subject, exclusions);
  await walk({ ...survey, view: { ...survey.view, unseen: [...survey.view.unseen, ...unseen] } }, task, visit);
}

/** For each folder, the files at any depth in it that would be read if they shipped. A list stops at `most`. */
export async function suspectsByFolder(
  git: Subject,
  project: string,
  most: number,
  task: Task,
): Promise<ReadonlyMap<Folder, readonly string[]>> {
  const { tree } = git;
  const [suspicion, verdictOf, paths] = [new Suspicion(git, project), verdicts(git), new PathCache(tree)];
  const found = new Map<Folder, string[]>();
  const hasRoom = (folder: Folder): boolean => (found.get(folder)?.length ?? 0) < most;
  const note = (folder: Folder, path: string): void => {
    for (let at: Folder | undefined = folder; at && hasRoom(at); at = at.parent) addTo(found, at, path);
  };
  const isEntered = ({ name }: Folder): boolean => !FOREIGN_FOLDERS.includes(tree.names.texts[name]);
  for (const path of tree.locate(git.folder, [...suspectNameIds(git)], isEntered))
    note(tree.nearest(dirname(path)).folder, path);
  const visit: FileVisitor = (group, folder, name) => {
    if (verdictOf(group).ignored && hasRoom(folder) && suspicion.reads(folder, tree.names.texts[name], true, false))
      note(folder, paths.ofFile(folder, name));
  };
  await walkCovered(git, task, () => true, FOREIGN_FOLDERS, visit);
  return found;
}
