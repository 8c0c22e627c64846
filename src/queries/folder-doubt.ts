// Tells whether it is known which folder a rule file's patterns start from. A repair for the wrong folder can break a
// working rule.
import type { FolderDoubt } from '../checks/shared/inspection';
import { isReadInEveryFolder } from '../core/formats/format';
import { dirname } from '../core/text/paths';
import { GIT } from '../tools/git/index';
import type { Subject } from '../workspace/sources/subject';

export async function folderDoubtOf(subject: Subject): Promise<FolderDoubt | undefined> {
  const { file, format, isConfig } = subject;
  if (format === GIT) return undefined;
  const { project } = await subject.projectRuns();
  const { own, idle, unread } = await subject.readers();
  if (unread) return 'elsewhere';
  const readers = [...own, ...idle];
  const known = new Set(readers.filter(({ guessed }) => !guessed).map(({ folder }) => folder));
  // A file in the top folder has no folder above it to be meant for.
  if (dirname(file) === project.root) known.add(project.root);
  if (readers.length) return readers.every(({ folder }) => known.has(folder)) ? undefined : 'guessed';
  return known.size || isConfig || isReadInEveryFolder(format) ? undefined : 'guessed';
}
