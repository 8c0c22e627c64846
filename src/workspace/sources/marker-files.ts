// Finds a project's marker files, which show the tools that it uses.
import type { Folder, Tree } from '../../core/engine/tree';
import { join, relative } from '../../core/text/paths';
import { Categories } from '../../paths/category';
import { holdsTestInputs } from '../../paths/fixtures';
import { isMarkerIn, isMarkerName, MARKER_FOLDERS } from '../../tools/markers';
import { PACKAGE_FILES } from '../../tools/registry';
import { Task } from '../task';

interface Stop {
  readonly folder: Folder;
  readonly path: string;
  /** A folder above it holds the inputs of tests. A package there is read by a test, and never published. */
  readonly isTestInput: boolean;
}

export async function markerFilesIn(tree: Tree, root: Folder): Promise<string[]> {
  const { texts } = tree.names;
  const task = new Task();
  const top = tree.pathOf(root);
  const categories = new Categories(tree, top);
  const packageFiles = new Set(PACKAGE_FILES.map((name) => tree.names.idOf(name)));
  const pending: Stop[] = [{ folder: root, path: top, isTestInput: false }];
  const found: string[] = [];
  // Names such as package.json recur by the thousand.
  const answers = new Array<boolean | undefined>(texts.length);
  const hasMarkerName = (id: number): boolean => (answers[id] ??= isMarkerName(texts[id]));
  for (let stop = pending.pop(); stop; stop = pending.pop()) {
    const { folder, path, isTestInput } = stop;
    const folderName = texts[folder.name];
    const isMarkerFolder = MARKER_FOLDERS.has(folderName);
    for (const id of folder.files) {
      if (isTestInput && packageFiles.has(id)) continue;
      if (hasMarkerName(id) || (isMarkerFolder && isMarkerIn(folderName, texts[id]))) found.push(join(path, texts[id]));
    }
    const holdsInputs = isTestInput || (folder.folders.length > 0 && holdsTestInputs(relative(top, path)));
    for (const child of folder.folders) {
      const name = texts[child.name];
      if (child.kind !== 'folder' && hasMarkerName(child.name)) found.push(join(path, name));
      if (child.kind === 'folder' && !child.isRepository && name !== '.git' && !categories.isDependency(child))
        pending.push({ folder: child, path: join(path, name), isTestInput: holdsInputs });
    }
    if (task.shouldYield) await task.yield();
  }
  return found;
}
