// Says which runs read a rule file.
import { isConfigOnly, isReadInEveryFolder } from '../core/formats/format';
import { basename, contains, join } from '../core/text/paths';
import type { FoundRuns, Run, UnreadFile } from '../runs/run';
import { formatOfName, formatWithId, toolOf } from './registry';

/**
 * The config files in which a run's tool may have lists of patterns. Where a config has several possible names, most
 * tools read only the run's own file.
 */
export function configFilesOf({ format: id, folder, ruleFile }: Run): string[] {
  const format = formatWithId(id);
  if (!format.config) return [];
  const { names, readsEveryName } = format.config;
  return isConfigOnly(format) && !readsEveryName ? [ruleFile] : names.map((name) => join(folder, name));
}

/** Whether the run reads the file, and the file belongs to the run's own tool. */
export function isOwnReader(run: Run, file: string): boolean {
  if (run.ruleFile === file || configFilesOf(run).includes(file)) return true;
  const format = formatWithId(run.format);
  return isReadInEveryFolder(format) && contains(run.folder, file) && formatOfName(basename(file)) === format;
}

/** Whether a run that ships files may read this file of another tool, as npm reads a .gitignore. */
function mayBorrow(run: Run, file: string): boolean {
  const { reads = [], ships } = formatWithId(run.format);
  if (!ships) return false;
  if (run.inherits?.files.includes(file) || toolOf(run.format).mayRead?.(run, file)) return true;
  return contains(run.folder, file) && reads.some(({ names }) => names.some((name) => file.endsWith(`/${name}`)));
}

export interface Readers {
  /** The runs of the file's own tool. */
  readonly own: readonly Run[];
  /** The runs of the file's own tool that never happen, such as that of a private package. */
  readonly idle: readonly Run[];
  /** The runs of other tools that ship files, and that may read the file too. */
  readonly others: readonly Run[];
  /** Why no run reads the file, where that is known. */
  readonly unread: UnreadFile | undefined;
}

export function readersOf({ runs, idle, unread }: Required<FoundRuns>, file: string): Readers {
  const [own, others]: Run[][] = [[], []];
  for (const run of runs) {
    if (isOwnReader(run, file)) own.push(run);
    else if (mayBorrow(run, file)) others.push(run);
  }
  return {
    own,
    others,
    idle: idle.filter((run) => isOwnReader(run, file)),
    unread: unread.find((each) => each.file === file),
  };
}
