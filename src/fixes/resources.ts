// The files and folders that the user has selected for a command.
import { addTo } from '../core/text/lists';
import { ancestors, contains, dirname, isBelow } from '../core/text/paths';

/** A selected file or folder, with the workspace folder that it is in. */
export interface Resource {
  readonly path: string;
  readonly project: string | undefined;
}

/** Drops what lies inside another selected folder. */
export function outermost(resources: readonly Resource[]): Resource[] {
  const byPath = new Map(resources.map((resource) => [resource.path, resource]));
  const isInside = (path: string): boolean =>
    dirname(path) !== path && (byPath.has(dirname(path)) || isInside(dirname(path)));
  return [...byPath.values()].filter(({ path }) => !isInside(path));
}

export async function groupBy<T>(
  items: readonly T[],
  keyOf: (item: T) => Promise<string> | string,
): Promise<Map<string, T[]>> {
  const groups = new Map<string, T[]>();
  for (const item of items) addTo(groups, await keyOf(item), item);
  return groups;
}

/**
 * Works back from the files that a tree of changes hands over to the rows that were chosen in it. A folder was chosen if all
 * the `listed` files in it were. Of a chain of such folders the innermost is taken, as the tree shows the chain as one row.
 */
export function chosenRows(top: string, listed: readonly string[], chosen: readonly string[]): string[] {
  const isChosen = new Set(chosen);
  const holdsOthers = new Set(listed.filter((path) => !isChosen.has(path)).flatMap((path) => ancestors(path, top)));
  const byRow = new Map<string, string[]>();
  for (const path of isChosen) {
    const outermost = ancestors(path, top).findLast((each) => isBelow(top, each) && !holdsOthers.has(each));
    addTo(byRow, outermost ?? path, path);
  }
  return [...byRow].map(([row, files]) => {
    const holders = ancestors(files[0], row).slice(1);
    return holders.find((folder) => files.every((file) => contains(folder, file))) ?? row;
  });
}
