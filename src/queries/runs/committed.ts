// Finds the secrets that git would commit or tracks, and looks into those that the team may mean.
import { PathJudge } from '../../engine/path-steps';
import { hasWildcard } from '../../lines/spelling';
import { isInDevelopmentSetUp, isTestSecret } from '../../problems/fixtures';
import { isDependency } from '../../problems/names';
import type { Policy } from '../../problems/policy/policy';
import type { Found } from '../../problems/problem';
import { type CommittedSecret, severityOfSecret } from '../../problems/runs/committed';
import { isTelling } from '../../problems/secrets/content';
import { isNamedAsStandIn } from '../../problems/secrets/stand-ins';
import { relative } from '../../text/paths';
import type { Pace } from '../../workspace/pace';
import type { Subject } from '../../workspace/sources/subject';
import { ageOf } from '../age';
import { contentAt, holdsThrowawayKey } from '../secret-content';
import { findSecrets, isChartTemplate } from './exposure';

/** What it takes to weigh the secrets of one repository. */
interface Weighing {
  readonly git: Subject;
  /** The project's. */
  readonly root: string;
  readonly judge: PathJudge;
}

function weighingOf(git: Subject, { root }: Policy): Weighing {
  return { git, root, judge: new PathJudge(git.entries, git.decider) };
}

/** A `!` line that spells out the file's name shows that it is wanted, even where that line fails. */
function isNamedByNegation(judge: PathJudge, path: string): boolean {
  const ownStep = judge.steps(path, false).at(-1);
  return !!ownStep?.hits.some(({ entry }) => entry.rule.negated && !hasWildcard(entry.text.slice(1)));
}

async function untrackedSecret({ git, root }: Weighing, found: Found): Promise<CommittedSecret> {
  const isForTests = isTestSecret(relative(root, found.path));
  const isTemplate = isChartTemplate(git, found.path);
  const content = isForTests || isTemplate ? await contentAt(git.workspace, found.path) : undefined;
  // Nobody has yet chosen to share a new fixture, so harmless content does not clear its name.
  const goesByContent = isTemplate || (content && isTelling(content));
  return { ...found, isForTests, isStandIn: false, content: goesByContent ? content : undefined };
}

async function byNameAndContent({ git, root, judge }: Weighing, found: Found): Promise<CommittedSecret> {
  const { path, verdict } = found;
  const inProject = relative(root, path);
  const isOpposed = verdict.ignored && !isNamedByNegation(judge, path);
  const isForTests = isTestSecret(inProject) || (!isOpposed && isInDevelopmentSetUp(inProject));
  let content = await contentAt(git.workspace, path);
  // A rule may hide `.env.demo` just because people put their own passwords there.
  const isStandIn = isNamedAsStandIn(inProject, content) && !(isOpposed && content === 'password');
  if (isOpposed && !isForTests && !isStandIn) return { ...found, isForTests, isStandIn };
  if (content === 'private key' && !isForTests && (await holdsThrowawayKey(git.workspace, path)))
    content = 'throwaway key';
  return { ...found, isForTests, isStandIn, content };
}

/** The history is asked last, and only about what would be a warning. */
async function trackedSecret(weighing: Weighing, found: Found): Promise<CommittedSecret> {
  const { git } = weighing;
  const secret = await byNameAndContent(weighing, found);
  if (severityOfSecret(secret) !== 'warning') return secret;
  return { ...secret, age: await ageOf(git, found.path, await contentAt(git.workspace, found.path)) };
}

export async function findCommitted(git: Subject, policy: Policy, pace: Pace): Promise<CommittedSecret[]> {
  const weighing = weighingOf(git, policy);
  const committed: CommittedSecret[] = [];
  for (const found of await findSecrets(git, pace)) {
    const { path, tracked, verdict } = found;
    const inProject = relative(policy.root, path);
    if ((verdict.ignored && !tracked) || isDependency(inProject) || policy.accepts('secret-committed', path)) continue;
    committed.push(await (tracked ? trackedSecret : untrackedSecret)(weighing, found));
    await pace.breathe();
  }
  return committed;
}

/**
 * For a suspected secret that git tracks against a rule. Its name earns it one warning. That it is tracked, and that it
 * ships, are worth further ones only if its content bears the name out.
 */
export function leakTest(git: Subject, policy: Policy): (found: Found) => Promise<boolean> {
  const weighing = weighingOf(git, policy);
  return async (found) => {
    if ((await contentAt(git.workspace, found.path)) === 'nothing') return false;
    return severityOfSecret(await trackedSecret(weighing, found)) === 'warning';
  };
}
