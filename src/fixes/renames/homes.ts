// The rule files that can take a new rule for a path.
import { contains, isBelow } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import { isPersonal } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';
import { mayEdit } from './scene';

export interface Home {
  readonly path: string;
  /** The folder that its rules start from. */
  readonly base: string;
}

function homesOver(subject: Subject, path: string): Home[] {
  return subject.sources.filter((source) => isBelow(source.base, path) && mayEdit(subject, source.path));
}

/** The file in which the old rule stands. What a personal rule hid stays this clone's own business. */
export function homeBeside(subject: Subject, path: string, oldFile: string | undefined): Home | undefined {
  const { format, repository } = subject;
  if (format === GIT && repository && isPersonal(subject, oldFile))
    return { path: repository.excludeFile, base: repository.top };
  return homesOver(subject, path).find((home) => home.path === oldFile);
}

/** The innermost file, which no other outranks. Without any, it is the run's own, which has yet to be created. */
export function nearestHome(subject: Subject, path: string): Home | undefined {
  const { file, root, listing } = subject;
  const inRun = homesOver(subject, path).filter(
    (home) => home.path === file || (contains(root, home.path) && !isPersonal(subject, home.path)),
  );
  return inRun.at(-1) ?? (listing ? undefined : { path: file, base: root });
}
