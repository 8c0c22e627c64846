// Finds the files of a project whose names may tell of a run.
import type { Folder, Tree } from '../../core/engine/tree';
import { Categories } from '../../paths/category';
import { holdsTestInputs } from '../../paths/fixtures';
import { isClaudeSettings } from '../../tools/simple/assistant-runs';
import { isOtherCiFile, isWorkflow } from '../../runs/workflows';
import { isMarkerName } from '../../tools/find-runs';
import { join, relative } from '../../core/text/paths';
import { Task } from '../task';

/** These folders hold files that tell by their place, whatever their names. */
const TELLS_BY_PLACE: ReadonlyMap<string, (path: string) => boolean> = new Map([
  ['workflows', isCiFile],
  ['.circleci', isCiFile],
  ['.claude', isClaudeSettings],
]);

function isCiFile(path: string): boolean {
  return isWorkflow(path) || isOtherCiFile(path);
}

interface Stop {
  readonly folder: Folder;
  readonly path: string;
  /** A folder above it holds the inputs of tests. A package.json there is read by a test, and never published. */
  readonly isTestInput: boolean;
}

export async function markerFilesIn(tree: Tree, root: Folder): Promise<string[]> {
  const { texts } = tree.names;
  const task = new Task();
  const top = tree.pathOf(root);
  const categories = new Categories(tree, top);
  const manifest = tree.names.idOf('package.json');
  const pending: Stop[] = [{ folder: root, path: top, isTestInput: false }];
  const found: string[] = [];
  // Names such as package.json recur by the thousand.
  const answers = new Array<boolean | undefined>(texts.length);
  const tells = (id: number): boolean => (answers[id] ??= isMarkerName(texts[id]));
  for (let stop = pending.pop(); stop; stop = pending.pop()) {
    const { folder, path, isTestInput } = stop;
    const tellsByPlace = TELLS_BY_PLACE.get(texts[folder.name]);
    for (const id of folder.files) {
      if (id === manifest && isTestInput) continue;
      if (tells(id) || tellsByPlace?.(join(path, texts[id]))) found.push(join(path, texts[id]));
    }
    const holdsInputs = isTestInput || (folder.folders.length > 0 && holdsTestInputs(relative(top, path)));
    for (const child of folder.folders) {
      const name = texts[child.name];
      if (child.kind !== 'folder' && tells(child.name)) found.push(join(path, name));
      if (child.kind === 'folder' && !child.isRepository && name !== '.git' && !categories.isDependency(child))
        pending.push({ folder: child, path: join(path, name), isTestInput: holdsInputs });
    }
    if (task.shouldYield) await task.yield();
  }
  return found;
}
