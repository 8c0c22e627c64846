// Which places are searched for secrets, and how far.
import type { Folder } from '../../engine/tree';
import type { Categories } from '../../paths/category';

/** For one search. Past either, the check says that it is incomplete. */
export const MOST_SUSPECTS = { files: 10_000, bytes: 50_000_000 } as const;

/** What lies directly in `vendor` or `venv` has come with no package: someone has put it there. */
export function isInPackage(categories: Categories, folder: Folder): boolean {
  const found = categories.toolFolderAt(folder);
  return found?.category === 'dependency' && found.folder !== folder;
}
