// Lists and browses the files that a tool ignores or keeps, or that one line acts on.
import { coveringEntry, type Effect, Prefixes } from '../core/engine/counts';
import type { FileVisitor, Group } from '../core/engine/grouping';
import { type Folder, isLinkIn } from '../core/engine/tree';
import { GIT } from '../tools/git/index';
import { orNothing } from '../workspace/disk/file-system';
import type { TrackedFiles } from '../workspace/git/tracked';
import type { Request } from '../workspace/sources/place';
import { openSubject, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { subjectOfLine } from './siblings';
import { PathCache, perGroup, surveyOf, verdicts, walk } from './walks';

/**
 * Which files are wanted: those that the tool finally ignores or keeps, those that a line covers, or those on which a
 * line has one effect.
 */
export type Selection = 'ignored' | 'kept' | { readonly line: number; readonly effect?: Effect };

export interface FolderItem {
  readonly name: string;
  readonly path: string;
  readonly isFolder: boolean;
  files: number;
  bytes?: number;
}

export async function subjectFor(workspace: Workspace, request: Request, selection: Selection): Promise<Subject> {
  if (typeof selection === 'string') return openSubject(workspace, request, 'final');
  return subjectOfLine(await openSubject(workspace, request), selection.line, 'counts');
}

export function trackedOf({ workspace, format, repository }: Subject): Promise<TrackedFiles | undefined> {
  return workspace.tracked(format === GIT ? repository : undefined);
}

/**
 * Whether the line matches a group's files. An entry of an allow-list covers only the files that its counts include.
 */
export function coverageTest({ entries, decider }: Subject, line: number): (group: Group) => boolean {
  const prefixes = new Prefixes(entries, decider);
  return perGroup(({ steps }) => {
    const cover = coveringEntry(steps, line);
    return cover?.allowList ? !!prefixes.effect(steps, line).effect : !!cover;
  });
}

export async function forEachSelected(
  subject: Subject,
  selection: Selection,
  root: Folder,
  task: Task,
  visit: FileVisitor,
): Promise<void> {
  const survey = { ...surveyOf(subject), root };
  if (typeof selection !== 'string') {
    const { line, effect } = selection;
    const prefixes = new Prefixes(subject.entries, subject.decider);
    const isSelected = effect
      ? perGroup(({ steps }) => prefixes.effect(steps, line).effect === effect)
      : coverageTest(subject, line);
    await walk(survey, task, (group, ...file) => isSelected(group) && visit(group, ...file));
    return;
  }
  const [verdictOf, tracked, paths] = [verdicts(subject), await trackedOf(subject), new PathCache(subject.tree)];
  await walk(survey, task, (group, folder, name, node) => {
    const ignored = verdictOf(group).ignored && !tracked?.hasIn(paths.ofFolder(folder), subject.tree.names.texts[name]);
    if (ignored === (selection === 'ignored')) visit(group, folder, name, node);
  });
}

/** Absolute paths. A nested repository ends in a slash, as git lists it. */
export async function listFiles(subject: Subject, selection: Selection, task: Task): Promise<string[]> {
  const paths = new PathCache(subject.tree);
  const found: string[] = [];
  await forEachSelected(subject, selection, subject.folder, task, (_, folder, name, node) => {
    found.push(paths.ofFile(folder, name) + (node && !isLinkIn(subject.format.dialect.view, node) ? '/' : ''));
  });
  return found;
}

/**
 * One level of the selected files, folders first. Sizes are optional, as they cost a call to the disk for each file.
 */
export async function browse(
  subject: Subject,
  selection: Selection,
  path: string | undefined,
  withSizes: boolean,
  task: Task,
): Promise<FolderItem[]> {
  const { tree, workspace } = subject;
  const root = path === undefined ? subject.folder : tree.folderAt(path);
  if (!root) return [];
  const paths = new PathCache(tree);
  const items = new Map<number, FolderItem>();
  const toMeasure: [FolderItem, Folder, number][] = [];
  await forEachSelected(subject, selection, root, task, (_, folder, name) => {
    let child = folder;
    while (child !== root && child.parent && child.parent !== root) child = child.parent;
    const id = folder === root ? name : child.name;
    const item = items.get(id) ?? {
      name: tree.names.texts[id],
      path: new PathCache(tree).ofFile(root, id),
      isFolder: folder !== root,
      files: 0,
    };
    items.set(id, item);
    item.files++;
    if (withSizes) toMeasure.push([item, folder, name]);
  });
  for (const [item, folder, name] of toMeasure) {
    const stat = await orNothing(() => workspace.options.fs.stat(paths.ofFile(folder, name), false));
    item.bytes = (item.bytes ?? 0) + (stat?.size ?? 0);
    await task.yield();
  }
  return [...items.values()].sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || (a.name < b.name ? -1 : 1));
}
