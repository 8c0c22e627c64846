// Tells from what a folder holds whether a tool has made it. Where in doubt, it is taken to be source.
import type { Folder, Tree } from '../engine/tree';
import { join } from '../text/paths';
import type { Proof } from './ecosystem';

const SOURCE =
  /\.(?:[cm]?[jt]sx?|vue|svelte|py|rb|go|rs|java|kts?|gradle|scala|cs|fs|swift|php|dart|c|cc|cpp|cxx|h|hpp|tf|sh|ps1|bat|cmd|cmake|mk|props|targets)$|^(?:Dockerfile|Makefile|CMakeLists\.txt)$/;
const COMPILED = /\.(?:class|[jw]ar|apk|aab|dll|exe|pdb|nupkg|o|a|so|dylib|rlib|pyc|whl)$/;
const PLACEHOLDER = /^(?:\.(?:git)?keep|\.gitignore|README(?:\.\w+)?)$/i;
/** Each costs a call to the disk. */
const MOST_PROGRAMS_TRIED = 50;

/** A tool puts one of these at the top of a folder of its own, whatever that is called. */
const MARKERS: ReadonlyMap<string, string> = new Map([
  ['pyvenv.cfg', 'a virtual environment'],
  ['conda-meta', 'a virtual environment'],
  ['CMakeCache.txt', 'build output'],
  ['meson-private', 'build output'],
  ['CACHEDIR.TAG', 'marked as a cache'],
]);
/** A build or an environment may have been made in the midst of the source. */
const MANIFEST_BESIDE_MARKER = /^(?:CMakeLists\.txt|meson\.build|pyproject\.toml|setup\.py|requirements\.txt|.*\.py)$/;

/** All that is known of a project's disk. */
export interface Site {
  readonly tree: Tree;
  /** Nothing for a file that cannot be read. */
  text(path: string): Promise<string | undefined>;
  /** Whether the file starts as a compiled program does. */
  isProgram(path: string): Promise<boolean>;
}

/** It is there so that git keeps a folder that is otherwise empty. */
export function isPlaceholder(name: string): boolean {
  return PLACEHOLDER.test(name);
}

export function namesOf({ names }: Tree, { files, folders }: Folder): string[] {
  return [...files, ...folders.map(({ name }) => name)].map((id) => names.texts[id]);
}

/** What the folder is, if a tool has marked it as its own. */
export function markerIn(names: readonly string[]): string | undefined {
  const marker = names.find((name) => MARKERS.has(name));
  return marker && !names.some((name) => MANIFEST_BESIDE_MARKER.test(name)) ? MARKERS.get(marker) : undefined;
}

function holdsFile(tree: Tree, folder: Folder, name: RegExp): boolean {
  let isFound = false;
  tree.forEachFolder(folder, ({ files }) => !(isFound ||= files.some((id) => name.test(tree.names.texts[id]))));
  return isFound;
}

/** The programs directly in a folder. They have no extension, but for a test binary and the compiler's `a.out`. */
export async function programsIn(site: Site, folder: Folder): Promise<string[]> {
  const { tree } = site;
  const suspects = folder.files
    .map((id) => tree.names.texts[id])
    .filter((name) => /^[^.]+(?:\.test|\.out)?$/.test(name) && !/^[A-Z_-]+$|^[A-Z]\w*file$/.test(name));
  const programs: string[] = [];
  for (const name of suspects.slice(0, MOST_PROGRAMS_TRIED))
    if (await site.isProgram(join(tree.pathOf(folder), name))) programs.push(name);
  return programs;
}

/** What a tool has made of the folder: all of it, or the things in it with these names, which may be none. */
export async function madeParts(site: Site, folder: Folder, proof: Proof): Promise<'all' | string[]> {
  const { tree } = site;
  const { signs, vouchesForAll, source = SOURCE } = proof;
  const names = namesOf(tree, folder).filter((name) => !isPlaceholder(name) && name !== '.DS_Store');
  if (!names.length || markerIn(names)) return 'all';
  if (!signs) return holdsFile(tree, folder, source) ? [] : 'all';
  if (vouchesForAll && names.some((name) => signs.test(name))) return 'all';

  const folders = new Map(folder.folders.map((child) => [tree.names.texts[child.name], child]));
  const isOrHolds = (name: string, kind: RegExp): boolean => {
    const child = folders.get(name);
    return child ? holdsFile(tree, child, kind) : kind.test(name);
  };
  const programs = await programsIn(site, folder);
  const isMade = (name: string): boolean => {
    const child = folders.get(name);
    if (signs.test(name) || programs.includes(name) || (child && markerIn(namesOf(tree, child)))) return true;
    return isOrHolds(name, COMPILED) && !isOrHolds(name, source);
  };
  const made = new Set(names.filter(isMade));
  // A script often has no extension.
  const mayBeWritten = (name: string): boolean =>
    isOrHolds(name, source) || (!folders.has(name) && !name.includes('.'));
  return made.size && !names.some((name) => !made.has(name) && mayBeWritten(name)) ? 'all' : [...made];
}
