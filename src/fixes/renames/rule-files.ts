// Finds the rule files that may take a new rule for a path.
import { basename, contains, isBelow } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import { decidesCommits, isPersonal } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';

export interface EditableFile {
  readonly path: string;
  /** The folder that the file's rules start from. */
  readonly base: string;
}

function ruleFilesOver(subject: Subject, path: string): EditableFile[] {
  return subject.sources.filter((source) => isBelow(source.base, path) && mayEdit(subject, source.path));
}

/** The file in which the old rule stands. What a personal rule hid gets a rule in this clone's exclude file. */
export function fileOfOldRule(subject: Subject, path: string, oldFile: string | undefined): EditableFile | undefined {
  const { format, repository } = subject;
  if (format === GIT && repository && isPersonal(subject, oldFile))
    return { path: repository.excludeFile, base: repository.top };
  return ruleFilesOver(subject, path).find((ruleFile) => ruleFile.path === oldFile);
}

/**
 * The innermost rule file, which no other outranks. If there is none, the run's own file, which has yet to be created.
 */
export function nearestRuleFile(subject: Subject, path: string): EditableFile | undefined {
  const { file, root, listing } = subject;
  const inRun = ruleFilesOver(subject, path).filter(
    (ruleFile) => ruleFile.path === file || (contains(root, ruleFile.path) && !isPersonal(subject, ruleFile.path)),
  );
  return inRun.at(-1) ?? (listing ? undefined : { path: file, base: root });
}

export function isGitsFile(subject: Subject, file: string): boolean {
  return basename(file) === GIT.names[0] || isPersonal(subject, file);
}

/** The global file is shared with other projects, and git's other files are changed only for git's sake. */
export function mayEdit(subject: Subject, file: string): boolean {
  return decidesCommits(subject) ? file !== subject.settings.globalFile : !isGitsFile(subject, file);
}
