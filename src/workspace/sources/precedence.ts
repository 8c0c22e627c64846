// The one place that says which rules outrank which. From the lowest precedence to the highest:
//
// | Rules                                                                   | Role                              |
// | ----------------------------------------------------------------------- | --------------------------------- |
// | the tool's defaults, and then those of its `extras`                     | `default`                         |
// | the files that the run inherits from above its folder                   | `inherited`                       |
// | git's global file, and then `info/exclude`                              | `final`, as teammates lack them   |
// | each tier of the format; in it outer folders first, and then each name  | `inherited`, `own`, then `final`  |
// | the lists in the tool's config file                                     | `inherited` or `own`              |
// | what the tool forces                                                    | `forced`                          |
//
// The counted file is `own`, wherever it stands. The counts leave the `final` rules out, and the final verdict has all.
// When a config file is counted no ignore file is `final`, so that an entry is never said to ship an ignored file.
import type { Entry } from '../../core/engine/rule';
import type { Folder, Tree } from '../../core/engine/tree';
import { ancestors, contains, dirname, join } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import type { Workspace } from '../workspace';
import type { BuiltIns } from './built-in-entries';
import { nearestFolderWith, type Place, workingFolder } from './place';

export interface RuleFile {
  readonly path: string;
  readonly base: string;
  readonly role: 'inherited' | 'own' | 'final';
}

/**
 * - `counts`: the rules that the counts rest on
 * - `final`: all that the tool reads
 * - `paths`: all that the tool reads for these paths, found without a scan
 */
export type Purpose = 'counts' | 'final' | { readonly paths: readonly string[] };

export function ranked({ before, listed, after }: BuiltIns, written: readonly Entry[]): Entry[] {
  return [...before, ...written, ...listed, ...after];
}

/**
 * The rule files that the tool reads, the place's own file among them even if it is missing. The paths in `given` and
 * `offDisk` count as existing.
 */
export async function ruleFilesOf(
  place: Place,
  purpose: Purpose,
  given: readonly string[],
  offDisk: readonly string[],
): Promise<RuleFile[]> {
  const { workspace, file, format, root, personal } = place;
  const isThere = async (path: string): Promise<boolean> =>
    given.includes(path) || offDisk.includes(path) || (await workspace.inputs.stat(path))?.kind === 'file';
  const files = [...inheritedFiles(place, await isThere(file)), ...personalFiles(place)];
  let isPastOwn = !!personal;
  const ownName = format.names[0];
  for (const tier of format.reads ?? [{ names: [ownName] }]) {
    const holdsOwn = tier.names.includes(ownName) && !personal && !place.isConfig;
    if (purpose === 'counts' && isPastOwn) break;
    // Tools other than git take any `.git` for a repository.
    if (tier.onlyInRepository && (await nearestFolderWith(workspace, '.git', root)) === undefined) continue;
    const above = tier.nested ? ancestors(root, place.top).reverse() : [root];
    const below = tier.nested && !(holdsOwn && purpose === 'counts') ? foldersHolding(place, tier.names, purpose) : [];
    for (const folder of new Set([...above, ...outermostFirst([...below, ...offDisk.map(dirname)])])) {
      const paths = tier.names.map((name) =>
        holdsOwn && folder === root && name === ownName ? file : join(folder, name),
      );
      const present: string[] = [];
      for (const path of paths) if (await isThere(path)) present.push(path);
      const read = tier.firstIsFallback && present.length > 1 ? present.filter((path) => path !== paths[0]) : present;
      for (const path of paths) {
        const isOwn = holdsOwn && path === file;
        if (isOwn) files.push({ path, base: root, role: 'own' });
        else if (read.includes(path)) files.push({ path, base: folder, role: isPastOwn ? 'final' : 'inherited' });
        isPastOwn ||= isOwn;
      }
    }
  }
  return purpose === 'counts' ? files.filter(({ role }) => role !== 'final') : files;
}

function inheritedFiles({ run, top, file }: Place, exists: boolean): RuleFile[] {
  const { files = [], onlyWithoutRuleFile = false } = run?.inherits ?? {};
  if (onlyWithoutRuleFile && file === run?.ruleFile && exists) return [];
  return files.map((path) => ({ path, base: top, role: 'inherited' }));
}

function personalFiles({ file, format, root, top, repository, settings, personal }: Place): RuleFile[] {
  const global = format.readsPersonal === 'exclude' ? undefined : settings.globalFile;
  const paths = format.readsPersonal ? { global, exclude: repository?.excludeFile } : {};
  return Object.entries(paths).flatMap(([kind, path]): RuleFile[] => {
    if (kind === personal) return [{ path: file, base: root, role: 'own' }];
    return path && (repository || format === GIT) ? [{ path, base: repository?.top ?? top, role: 'final' }] : [];
  });
}

/**
 * The folders that may hold a file of one of these names. For single paths there is no scan, so it gives every folder
 * on the way to them.
 */
export function foldersHolding(place: Place, names: readonly string[], purpose: Purpose): readonly string[] {
  const { workspace, format } = place;
  const below = purpose === 'counts' ? place.root : workingFolder(place);
  if (typeof purpose !== 'string') {
    const inside = purpose.paths.filter((path) => path !== below && contains(below, path));
    return outermostFirst([...new Set(inside.map(dirname))].flatMap((folder) => ancestors(folder, below)));
  }
  const { tree } = workspace.scannerFor(below);
  const { unseen, repositoriesAreEntries } = format.dialect.view;
  const start = tree.folderAt(below);
  if (!start) return [];
  const enters = (folder: Folder): boolean =>
    folder.kind === 'folder' &&
    !unseen.includes(tree.names.texts[folder.name]) &&
    !(folder.isRepository && repositoriesAreEntries);
  return workspace.memo(`${format.id} ${names.join()} ${below}`, String(tree.revision), () => {
    return outermostFirst(tree.locate(start, idsInAnyCase(workspace, tree, names), enters).map(dirname));
  });
}

/**
 * The ids of these names in any letter case, as the disks of Windows and macOS ignore case. Reading the file later
 * shows whether this disk does.
 */
export function idsInAnyCase(workspace: Workspace, tree: Tree, names: readonly string[]): readonly number[] {
  return workspace.memo(`ids ${tree.path} ${names.join()}`, tree.namesVersion, () => {
    const { texts } = tree.names;
    const ids: number[] = [];
    for (const name of names.map((each) => each.toLowerCase())) {
      for (let id = 0; id < texts.length; id++)
        if (texts[id].length === name.length && texts[id].toLowerCase() === name) ids.push(id);
    }
    return ids;
  });
}

function outermostFirst(folders: readonly string[]): string[] {
  return [...new Set(folders)].sort((a, b) => a.length - b.length);
}
