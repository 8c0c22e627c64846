// Tells from a folder's contents whether a tool has made it. A folder in doubt is taken to be source.
import type { Folder, Tree } from '../../../core/engine/tree';
import type { FileParser } from '../../../core/formats/extras';
import { join } from '../../../core/text/paths';
import { markerIn, namesOf } from '../../../paths/category';
import type { ContentTest } from '../../../paths/ecosystems/ecosystem';
import { isCodeFile, isCompiled } from '../../../paths/file-types';
import { isPlaceholder } from '../../../paths/likely-names';

/** Each try costs a call to the disk. */
const MOST_PROGRAMS_TRIED = 50;

/** All that the search may read of a project. */
export interface SearchedProject extends FileParser {
  readonly tree: Tree;
  /** Nothing for a file that cannot be read. */
  text(path: string): Promise<string | undefined>;
  /** Whether the file starts as a compiled program does. */
  isProgram(path: string): Promise<boolean>;
}

function holdsFile(tree: Tree, folder: Folder, fits: (name: string) => boolean): boolean {
  let isFound = false;
  tree.forEachFolder(folder, ({ files }) => !(isFound ||= files.some((id) => fits(tree.names.texts[id]))));
  return isFound;
}

/** The programs directly in a folder. They have no extension, but for a test binary and the compiler's `a.out`. */
export async function programsIn(disk: SearchedProject, folder: Folder): Promise<string[]> {
  const { tree } = disk;
  const suspects = folder.files
    .map((id) => tree.names.texts[id])
    .filter((name) => /^[^.]+(?:\.test|\.out)?$/.test(name) && !/^[A-Z_-]+$|^[A-Z]\w*file$/.test(name));
  const programs: string[] = [];
  for (const name of suspects.slice(0, MOST_PROGRAMS_TRIED))
    if (await disk.isProgram(join(tree.pathOf(folder), name))) programs.push(name);
  return programs;
}

/** What a tool has made of the folder: all of it, or the things in it with these names, which may be none. */
export async function madeParts(
  disk: SearchedProject,
  folder: Folder,
  contentTest: ContentTest,
): Promise<'all' | string[]> {
  const { tree } = disk;
  const { signs, vouchesForAll, isSource = isCodeFile } = contentTest;
  const names = namesOf(tree, folder).filter((name) => !isPlaceholder(name) && name !== '.DS_Store');
  if (!names.length || markerIn(names)) return 'all';
  if (!signs) return holdsFile(tree, folder, isSource) ? [] : 'all';
  if (vouchesForAll && names.some((name) => signs.test(name))) return 'all';

  const folders = new Map(folder.folders.map((child) => [tree.names.texts[child.name], child]));
  const isOrHolds = (name: string, fits: (name: string) => boolean): boolean => {
    const child = folders.get(name);
    return child ? holdsFile(tree, child, fits) : fits(name);
  };
  const programs = await programsIn(disk, folder);
  const isMade = (name: string): boolean => {
    const child = folders.get(name);
    if (signs.test(name) || programs.includes(name) || (child && markerIn(namesOf(tree, child)))) return true;
    return isOrHolds(name, isCompiled) && !isOrHolds(name, isSource);
  };
  const made = new Set(names.filter(isMade));
  // A script often has no extension.
  const mayBeWritten = (name: string): boolean =>
    isOrHolds(name, isSource) || (!folders.has(name) && !name.includes('.'));
  return made.size && !names.some((name) => !made.has(name) && mayBeWritten(name)) ? 'all' : [...made];
}
