// Forty packages that each have a `dist` need one rule, not forty.
import type { Tree } from '../../core/engine/tree';
import { addTo } from '../../core/text/lists';
import { basename, dirname, isBelow, join, relative } from '../../core/text/paths';
import { isUsualOutput } from '../../paths/folder-names';
import type { Find } from './disposable/find';
import { escapedForGit } from './goal';

const FEWEST_MERGED = 3;

/** The rule will hold for packages that come later too, and those may well keep source in a `lib` or an `out`. */
function isMergeable(name: string): boolean {
  return name.startsWith('.') || (isUsualOutput(name) && name !== 'out');
}

function folderOf({ folder, pattern }: Find): string | undefined {
  return 'path' in pattern && pattern.path.endsWith('/') ? join(folder, pattern.path.slice(0, -1)) : undefined;
}

interface Member {
  readonly find: Find;
  /** The package's folder. */
  readonly owner: string;
}

/** Whether `start*` in the parent folder can stand for these packages. */
function isFamily(tree: Tree, root: string, members: readonly Member[], start: string, name: string): boolean {
  const parent = dirname(members[0].owner);
  const owners = new Set(members.map(({ owner }) => owner));
  const others = tree
    .namesIn(parent)
    .filter((each) => each.startsWith(start))
    .map((each) => join(parent, each))
    .filter((path) => !owners.has(path) && tree.kindAt(path) === 'folder');
  if (owners.size < FEWEST_MERGED || others.some((path) => tree.kindAt(join(path, name)))) return false;
  // At the top, packages lie among folders such as `scripts`, whose `bin` or `build` would be source.
  if (parent === root && !start) return others.every((path) => basename(path).startsWith('.'));
  return others.length <= owners.size;
}

/** The pattern with a `*` for the package's name, or for its end, for each find that one can stand for. */
export function siblingPatterns(tree: Tree, root: string, finds: readonly Find[]): Map<Find, string> {
  const families = new Map<string, Member[]>();
  for (const find of finds) {
    const path = folderOf(find);
    if (!path || !isMergeable(basename(path)) || !isBelow(root, dirname(path))) continue;
    const owner = dirname(path);
    const [firstWord = ''] = /^\w+[-.]/.exec(basename(owner)) ?? [];
    for (const start of new Set(['', firstWord]))
      addTo(families, [dirname(owner), start, basename(path)].join('\0'), { find, owner });
  }
  const patterns = new Map<Find, string>();
  for (const [key, members] of families) {
    const [parent, start, name] = key.split('\0');
    if (!isFamily(tree, root, members, start, name)) continue;
    const lead = parent === root ? '/' : `/${escapedForGit(relative(root, parent))}/`;
    for (const { find } of members)
      if (!patterns.has(find)) patterns.set(find, `${lead}${start}*/${escapedForGit(name)}/`);
  }
  return patterns;
}
