// The rule files that can take a new rule for a path.
import { basename, contains, isBelow } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import { decidesCommits, isPersonal } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';

export interface RuleFile {
  readonly path: string;
  /** The folder that its rules start from. */
  readonly base: string;
}

function ruleFilesOver(subject: Subject, path: string): RuleFile[] {
  return subject.sources.filter((source) => isBelow(source.base, path) && mayEdit(subject, source.path));
}

/** The file in which the old rule stands. What a personal rule hid stays this clone's own business. */
export function fileOfOldRule(subject: Subject, path: string, oldFile: string | undefined): RuleFile | undefined {
  const { format, repository } = subject;
  if (format === GIT && repository && isPersonal(subject, oldFile))
    return { path: repository.excludeFile, base: repository.top };
  return ruleFilesOver(subject, path).find((ruleFile) => ruleFile.path === oldFile);
}

/** The innermost file, which no other outranks. Without any, it is the run's own, which has yet to be created. */
export function nearestRuleFile(subject: Subject, path: string): RuleFile | undefined {
  const { file, root, listing } = subject;
  const inRun = ruleFilesOver(subject, path).filter(
    (ruleFile) => ruleFile.path === file || (contains(root, ruleFile.path) && !isPersonal(subject, ruleFile.path)),
  );
  return inRun.at(-1) ?? (listing ? undefined : { path: file, base: root });
}

export function isGitsFile(subject: Subject, file: string): boolean {
  return basename(file) === GIT.names[0] || isPersonal(subject, file);
}

/** Other projects share the global file, and git's other files are changed for git's sake alone. */
export function mayEdit(subject: Subject, file: string): boolean {
  return decidesCommits(subject) ? file !== subject.settings.globalFile : !isGitsFile(subject, file);
}
