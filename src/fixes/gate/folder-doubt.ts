// Whether it is known which folder a rule file's patterns start from. A repair for the wrong folder can break a working rule.
import { GIT, isReadInEveryFolder } from '../../tools/registry';
import type { FolderDoubt } from '../../checks/problem';
import { isOwnReader } from '../../tools/find-runs';
import { dirname } from '../../core/text/paths';
import type { Subject } from '../../workspace/sources/subject';
import { runsAround } from '../../queries/runs-of';

export async function folderDoubtOf(subject: Subject): Promise<FolderDoubt | undefined> {
  const { workspace, request, file, format, isConfig } = subject;
  if (format === GIT) return undefined;
  const { runs, idle, unread, project } = await runsAround(workspace, request, file);
  if (unread.some((each) => each.file === file)) return 'elsewhere';
  const readers = [...runs, ...idle].filter((run) => isOwnReader(run, file));
  const known = new Set(readers.filter(({ guessed }) => !guessed).map(({ folder }) => folder));
  // A file in the top folder has no folder above it to be meant for.
  if (dirname(file) === project.root) known.add(project.root);
  if (readers.length) return readers.every(({ folder }) => known.has(folder)) ? undefined : 'guessed';
  return known.size || isConfig || isReadInEveryFolder(format) ? undefined : 'guessed';
}
