// Forty packages that each have a `dist` need one rule, not forty.
import type { Find } from '../../ecosystems/find';
import type { Tree } from '../../engine/tree';
import { addTo } from '../../text/lists';
import { basename, dirname, isBelow, join, relative } from '../../text/paths';
import { escapedForGit } from './goal';

const FEWEST_MERGED = 3;
/** The rule will hold for packages that come later too, and those may well keep source in a `lib` or an `out`. */
const MERGEABLE = /^(?:\..*|dist|target|build|bin|obj|coverage)$/;

function folderOf({ folder, pattern }: Find): string | undefined {
  return 'path' in pattern && pattern.path.endsWith('/') ? join(folder, pattern.path.slice(0, -1)) : undefined;
}

/** The pattern with a `*` for the package's name, for each find that one can stand for. */
export function siblingPatterns(tree: Tree, root: string, finds: readonly Find[]): Map<Find, string> {
  const families = new Map<string, [Find, string][]>();
  for (const find of finds) {
    const path = folderOf(find);
    if (path && MERGEABLE.test(basename(path)) && isBelow(root, dirname(path)))
      addTo(families, `${dirname(dirname(path))}\0${basename(path)}`, [find, dirname(path)]);
  }
  const patterns = new Map<Find, string>();
  for (const [key, members] of families) {
    const [parent, name] = key.split('\0');
    const owners = new Set(members.map(([, owner]) => owner));
    const others = tree
      .namesIn(parent)
      .map((each) => join(parent, each))
      .filter((path) => !owners.has(path) && tree.kindAt(path) === 'folder');
    // At the top, packages lie among folders such as `scripts`, whose `bin` or `build` would be source.
    const isFamily =
      parent === root ? others.every((path) => basename(path).startsWith('.')) : others.length <= owners.size;
    if (owners.size < FEWEST_MERGED || !isFamily || others.some((path) => tree.kindAt(join(path, name)))) continue;
    const start = parent === root ? '' : `/${escapedForGit(relative(root, parent))}`;
    for (const [find] of members) patterns.set(find, `${start}/*/${escapedForGit(name)}/`);
  }
  return patterns;
}
