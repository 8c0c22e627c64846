// Finds the secrets that git would commit or tracks, and looks into those that the team may mean.
import { isInDevelopmentSetUp, isTestSecret } from '../../problems/fixtures';
import { isDependency } from '../../problems/names';
import type { Policy } from '../../problems/policy/policy';
import type { CommittedSecret } from '../../problems/runs/committed';
import { isTelling } from '../../problems/secrets/content';
import { isNamedAsStandIn } from '../../problems/secrets/stand-ins';
import { relative } from '../../text/paths';
import type { Pace } from '../../workspace/pace';
import type { Subject } from '../../workspace/sources/subject';
import { contentAt, holdsThrowawayKey } from '../secret-content';
import { findSecrets, isChartTemplate } from './exposure';

export async function findCommitted(subject: Subject, policy: Policy, pace: Pace): Promise<CommittedSecret[]> {
  const committed: CommittedSecret[] = [];
  for (const found of await findSecrets(subject, pace)) {
    const { path, tracked, verdict } = found;
    const inProject = relative(policy.root, path);
    if ((verdict.ignored && !tracked) || isDependency(inProject) || policy.accepts('secret-committed', path)) continue;
    const isTemplate = isChartTemplate(subject, path);
    const isForTests = isTestSecret(inProject) || (tracked && !verdict.ignored && isInDevelopmentSetUp(inProject));
    const mayBeMeant = isForTests || (!verdict.ignored && (tracked || isTemplate));
    let content = mayBeMeant ? await contentAt(subject.workspace, path) : undefined;
    if (content === 'private key' && !isForTests && (await holdsThrowawayKey(subject.workspace, path)))
      content = 'throwaway key';
    // Nobody has yet chosen to share a new fixture, so harmless content does not clear its name.
    const goesByName = !tracked && !isTemplate && !(content && isTelling(content));
    const isStandIn = tracked && !verdict.ignored && !!content && isNamedAsStandIn(inProject, content);
    committed.push({ ...found, isForTests, isStandIn, content: goesByName ? undefined : content });
    await pace.breathe();
  }
  return committed;
}
