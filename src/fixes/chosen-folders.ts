import { addTo } from '../core/text/lists';
import { ancestors, contains, isBelow } from '../core/text/paths';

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
