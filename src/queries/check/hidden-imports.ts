// Finds source that committed code imports, and that git hides.
import type { Hidden } from '../../checks/runs/missing';
import { hasWildcard, literalPath } from '../../core/lines/spelling';
import { decode } from '../../core/text/bytes';
import { ancestors, basename, dirname } from '../../core/text/paths';
import { MANIFEST } from '../../paths/folder-names';
import { isBuilt, saysItIsGenerated } from '../../runs/build-output';
import { IMPORTER, importsIn } from '../../runs/imports';
import type { Project } from '../../runs/project';
import { locationInWords } from '../../runs/run';
import { orNothing } from '../../workspace/disk/file-system';
import type { CloneView, HiddenFile } from './hidden-files';

/** The nearest so many files are read, each up to this size. */
const MOST_IMPORTERS = 5000;
const LARGEST_IMPORTER = 200_000;
const LOCAL_SETTINGS = /local|secret|credential|private|config|settings|\benv/i;

/** A rule for this very file, or for one machine's settings, is there on purpose. So is a folder's own `*`. */
export async function isHiddenByAccident(project: Project, { path, rule, hiddenAt }: HiddenFile): Promise<boolean> {
  const isForFile = hiddenAt === path;
  if (isForFile && (!hasWildcard(rule.text) || LOCAL_SETTINGS.test(basename(path)))) return false;
  if (/^\/?\*+$/.test(rule.text.trim()) && rule.base !== project.root) return false;
  return !(await isBuilt(project, path, wholeFolderOf({ path, rule, hiddenAt })));
}

/** `lib/*` hides a folder's files one by one. */
function wholeFolderOf({ path, rule, hiddenAt }: HiddenFile): string {
  return hiddenAt === path && /\/\*+$/.test(rule.text.trim()) ? dirname(path) : hiddenAt;
}

function packageOf({ root, disk: project }: Project, path: string): string {
  return (
    ancestors(dirname(path), root).find((folder) => project.namesIn(folder).some((name) => MANIFEST.test(name))) ?? root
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
export async function hiddenImports(
  view: CloneView,
  project: Project,
  suspects: readonly HiddenFile[],
): Promise<Hidden[]> {
  const { workspace, tree, root } = view.subject;
  const { fs } = workspace.options;
  const open = new Set(suspects.map(wholeFolderOf));
  const words = [...new Set([...open].map((path) => basename(path).replace(/\.\w+$/, '')))];
  const isWanted = (text: string): boolean => words.some((word) => text.includes(word));
  const found: Hidden[] = [];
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
