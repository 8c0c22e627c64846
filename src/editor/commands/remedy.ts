// The commands behind quick fixes and view rows that change a run's rules or accept a problem.
import type { Remedy } from '../../checks/shared/remedy';
import { Refusal } from '../../core/engine/limits';
import { quote } from '../../core/text/display';
import type { ProblemToAccept } from '../../fixes/accept';
import { titleOf } from '../../runs/run';
import type { Features } from '../features';
import { pathsInBrief } from '../messages';
import type { ViewRow } from '../view/rows';
import { applyPlan, unsavedTexts } from './apply-plan';

/** Plans the remedy again, as files may have changed since the quick fix was offered. */
export async function applyRemedy(
  features: Features,
  project: string | undefined,
  remedy: Remedy,
  isRepair = true,
): Promise<void> {
  const plan = await features.engine.service.planRemedy({ project, texts: unsavedTexts(features) }, remedy);
  if (!plan) throw new Refusal('IgnoreLens found no rule that would do this. Nothing was changed.');
  const tool = titleOf(remedy.run);
  const summaries = {
    exclude: `${tool} now leaves out ${pathsInBrief(features.uris, plan.done)}`,
    include: `${tool} now keeps ${pathsInBrief(features.uris, plan.done)}`,
    supply: `${tool} now keeps ${pathsInBrief(features.uris, plan.done)}`,
    move: `${tool} now reads the rules of ${pathsInBrief(features.uris, plan.done)}`,
  };
  await applyPlan(features, { ...plan, isRepair }, summaries[remedy.kind]);
}

export async function acceptProblem(
  features: Features,
  project: string | undefined,
  problem: ProblemToAccept,
): Promise<void> {
  const plan = await features.engine.service.planAccept({ project, texts: unsavedTexts(features) }, problem);
  await applyPlan(features, plan, `Accepted ${quote(problem.code)} for ${pathsInBrief(features.uris, plan.done)}`);
}

/** Excludes or includes a row of the view, in the rules of the row's run. */
export async function changeRow(
  features: Features,
  kind: 'exclude' | 'include',
  row: ViewRow | undefined,
): Promise<void> {
  if (!row?.owner || !row.paths) throw new Refusal('Choose a file in the IgnoreLens view first.');
  const { run, scope } = row.owner;
  const isNeed = kind === 'include' && run.needs.some((need) => need.path === row.paths?.[0] && need.kind === 'glob');
  await applyRemedy(features, scope.project, { kind: isNeed ? 'supply' : kind, run, paths: row.paths }, false);
}
