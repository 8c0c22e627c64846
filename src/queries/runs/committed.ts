// Finds the secrets that git would commit or tracks, and looks into those that the team may mean.
import { isTestSecret } from '../../problems/fixtures';
import { isDependency } from '../../problems/names';
import type { Policy } from '../../problems/policy/policy';
import type { CommittedSecret } from '../../problems/runs/committed';
import { type Content, CONTENT_BYTES, contentOf, isTelling } from '../../problems/secrets/content';
import { basename, relative } from '../../text/paths';
import { orNothing, stampOf } from '../../workspace/disk/file-system';
import type { Pace } from '../../workspace/pace';
import type { Subject } from '../../workspace/sources/subject';
import type { Workspace } from '../../workspace/workspace';
import { findSecrets, isChartTemplate } from './exposure';

/** Only the kind of content is remembered. Asking `inputs` makes a later edit of the file known. */
export async function contentAt(workspace: Workspace, path: string): Promise<Content> {
  // A link may lead to any file of the machine, and git stores only where it points.
  if (await workspace.inputs.isLink(path)) return 'nothing';
  const stamp = stampOf(await workspace.inputs.stat(path));
  return workspace.memo(`content ${path}`, String(stamp), async () => {
    const start = await orNothing(() => workspace.options.fs.read(path, CONTENT_BYTES));
    return start ? contentOf(basename(path), start.subarray(0, CONTENT_BYTES)) : 'unreadable';
  });
}

export async function findCommitted(subject: Subject, policy: Policy, pace: Pace): Promise<CommittedSecret[]> {
  const committed: CommittedSecret[] = [];
  for (const found of await findSecrets(subject, pace)) {
    const { path, tracked, verdict } = found;
    const inProject = relative(policy.root, path);
    if ((verdict.ignored && !tracked) || isDependency(inProject) || policy.accepts('secret-committed', path)) continue;
    const isTemplate = isChartTemplate(subject, path);
    const mayBeMeant = isTestSecret(inProject) || (!verdict.ignored && (tracked || isTemplate));
    const content = mayBeMeant ? await contentAt(subject.workspace, path) : undefined;
    // Nobody has yet chosen to share a new fixture, so harmless content does not clear its name.
    const goesByName = !tracked && !isTemplate && !(content && isTelling(content));
    committed.push(goesByName ? found : { ...found, content });
    await pace.breathe();
  }
  return committed;
}
