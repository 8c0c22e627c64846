// Finds the secrets that git would commit or tracks.
import { FOREIGN_FOLDERS } from '../../paths/folder-names';
import type { Policy } from '../../problems/policy/policy';
import type { Found } from '../../problems/problem';
import type { CommittedSecret } from '../../problems/runs/committed';
import { severityOfSecret } from '../../problems/secrets/severity';
import { distinct } from '../../text/lists';
import type { Pace } from '../../workspace/pace';
import type { Subject } from '../../workspace/sources/subject';
import { readSuspects } from '../secret-content';
import { findByName, findTrackedButIgnored, Suspicion } from './exposure';

export interface Committed {
  readonly secrets: readonly CommittedSecret[];
  readonly unread: readonly string[];
}

/** Those of the files that `secret-committed` is about, whether or not the project accepts them. */
export async function committedAmong(
  git: Subject,
  project: string,
  files: readonly Found[],
  pace: Pace,
): Promise<Committed> {
  const suspicion = new Suspicion(git, project);
  const wanted: Found[] = [];
  for (const found of files) {
    // Of a link, git stores only where it points.
    if (suspicion.readsFound(found) && git.tree.kindAt(found.path) === 'file') wanted.push(found);
    if (pace.due) await pace.breathe();
  }
  const { suspects, unread } = await readSuspects(git.workspace, wanted, pace);
  const secrets = suspects.flatMap((suspect) => {
    const severity = severityOfSecret(project, suspect, suspect.tracked ? 'tracked' : 'untracked');
    return severity ? [{ ...suspect, severity }] : [];
  });
  return { secrets, unread: unread.map(({ path }) => path) };
}

export async function findCommitted(git: Subject, policy: Policy, pace: Pace): Promise<Committed> {
  const named = (await findByName(git, pace)).filter(({ verdict, tracked }) => tracked || !verdict.ignored);
  const covered = await findTrackedButIgnored(git, pace, () => true, FOREIGN_FOLDERS);
  const files = distinct([...covered, ...named], ({ path }) => path);
  const included = files.filter(({ path }) => !policy.isExcluded(path));
  const { secrets, unread } = await committedAmong(git, policy.root, included, pace);
  return { secrets: secrets.filter(({ path }) => !policy.accepts('secret-committed', path)), unread };
}
