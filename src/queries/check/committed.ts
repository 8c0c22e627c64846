// Finds the secrets that git would commit or tracks.
import type { JudgedFile } from '../../checks/shared/inspection';
import type { Committed } from '../../checks/shared/run-context';
import { severityOfSecret } from '../../checks/shared/secret-severity';
import { distinct } from '../../core/text/lists';
import { FOREIGN_FOLDERS } from '../../paths/folder-names';
import type { Policy } from '../../policy/policy';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { readSuspects } from '../secret-content';
import { findByName, findTrackedButIgnored, Suspicion } from './exposure';

/** Those of the files that `secret-committed` is about, whether or not the project accepts them. */
export async function committedAmong(
  git: Subject,
  project: string,
  files: readonly JudgedFile[],
  task: Task,
): Promise<Committed> {
  const suspicion = new Suspicion(git, project);
  const wanted: JudgedFile[] = [];
  for (const found of files) {
    // Of a link, git stores only where it points.
    if (suspicion.readsFound(found) && git.tree.kindAt(found.path) === 'file') wanted.push(found);
    if (task.shouldYield) await task.yield();
  }
  const { suspects, unread } = await readSuspects(git.workspace, wanted, task);
  const secrets = suspects.flatMap((suspect) => {
    const severity = severityOfSecret(project, suspect, suspect.tracked ? 'tracked' : 'untracked');
    return severity ? [{ ...suspect, severity }] : [];
  });
  return { secrets, unread: unread.map(({ path }) => path) };
}

export async function findCommitted(git: Subject, policy: Policy, task: Task): Promise<Committed> {
  const named = (await findByName(git, task)).filter(({ verdict, tracked }) => tracked || !verdict.ignored);
  const covered = await findTrackedButIgnored(git, task, () => true, FOREIGN_FOLDERS);
  const files = distinct([...covered, ...named], ({ path }) => path);
  const included = files.filter(({ path }) => !policy.isExcluded(path));
  const { secrets, unread } = await committedAmong(git, policy.root, included, task);
  return { secrets: secrets.filter(({ path }) => !policy.accepts('secret-committed', path)), unread };
}
