import { contains, dirname, relative } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import { decidesCommits, type Place, type Texts } from './place';
import type { Purpose } from './precedence';

export interface OffDisk {
  readonly texts: Texts;
  readonly doubts: readonly string[];
}

const NOTHING: OffDisk = { texts: {}, doubts: [] };

/** The .gitignore files that git reads for this purpose although a sparse checkout has left them off the disk. */
export async function offDiskRules(place: Place, purpose: Purpose): Promise<OffDisk> {
  const { workspace, repository, settings, root } = place;
  if (!repository || !settings.isSparse || !decidesCommits(place)) return NOTHING;
  const files = await workspace.skippedRuleFiles(repository);
  if (!files) return { texts: {}, doubts: [`A sparse checkout may have left a ${GIT.names[0]} off the disk`] };
  const { tree } = workspace.scannerFor(root);
  const hasSay = (folder: string): boolean => {
    if (contains(folder, root)) return true;
    if (typeof purpose !== 'string') return purpose.paths.some((path) => contains(folder, path));
    return purpose === 'final' && contains(root, folder) && !!tree.folderAt(folder);
  };
  const texts = new Map<string, string>();
  const doubts: string[] = [];
  for (const [file, read] of files) {
    if (!hasSay(dirname(file)) || (await workspace.inputs.stat(file))) continue;
    const text = await read();
    if (text === undefined)
      doubts.push(`${relative(repository.top, file)} is neither on disk nor in this partial clone`);
    else texts.set(file, text);
  }
  return { texts: Object.fromEntries(texts), doubts };
}
