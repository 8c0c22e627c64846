import type { Remedy } from '../../checks/shared/remedy';
import { Refusal } from '../../core/engine/limits';
import { quote } from '../../core/text/display';
import type { ProblemToAccept } from '../../fixes/accept';
import { titleOf } from '../../runs/run';
import type { Features } from '../features';
import { pathsInBrief } from '../path-words';
import type { Row } from '../view/rows';
import { applyPlan, unsavedTexts } from './apply-plan';

/** It is planned again, as the files may have changed since it was offered. */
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

/** For a row of the view, in the rules of the run that it stands under. */
export async function changeRow(features: Features, kind: 'exclude' | 'include', row: Row | undefined): Promise<void> {
  if (!row?.owner || !row.paths) throw new Refusal('Choose a file in the IgnoreLens view first.');
  const { run, scope } = row.owner;
  const isNeed =
    kind === 'include' && run.needs.some(({ path, kind: sort }) => path === row.paths?.[0] && sort === 'glob');
  await applyRemedy(features, scope.project, { kind: isNeed ? 'supply' : kind, run, paths: row.paths }, false);
}
