import * as vscode from 'vscode';
import { inertText } from '../../core/text/display';
import type { GitDestination } from '../../fixes/destinations';
import type { Resource } from '../../fixes/resources';
import type { Features } from '../features';
import { pathsInBrief } from '../path-words';
import { applyPlan, unsavedTexts } from './apply-plan';
import { ask } from './consent';

export async function addToGit(
  features: Features,
  resources: readonly Resource[],
  target: GitDestination,
): Promise<void> {
  const plan = await features.engine.service.planAdd(resources, target, unsavedTexts(features));
  await applyPlan(features, plan, `Ignored ${pathsInBrief(features.uris, plan.done)}`);
}

export async function addToOther(features: Features, resources: readonly Resource[]): Promise<void> {
  const files = await features.engine.service.otherFiles(resources[0]);
  const section = (label: string, exists: boolean): (vscode.QuickPickItem & { choice?: (typeof files)[number] })[] => [
    { label, kind: vscode.QuickPickItemKind.Separator },
    ...files
      .filter((file) => file.exists === exists)
      .map((choice) => ({ label: inertText(features.uris.shown(choice.file)), description: choice.tool, choice })),
  ];
  const items = [...section('In this project', true), ...section('Create', false)];
  const choice = (
    await vscode.window.showQuickPick(items, { title: 'Add to Other Ignore File', matchOnDescription: true })
  )?.choice;
  if (!choice) return;
  const { file, tool, replaces } = choice;
  let copyOf: string | undefined;
  if (replaces) {
    const [copy, empty] = ['Start with the Rules of .gitignore', 'Start Empty'];
    const [created, old] = [file, replaces].map((path) => pathsInBrief(features.uris, [path]));
    const detail = `Once it exists, ${tool} no longer reads the .gitignore beside it. If it starts empty, the files that .gitignore lists would be published, secrets included.`;
    const answer = await ask(`Creating ${created} switches ${old} off for ${tool}.`, [[detail]], copy, empty);
    if (!answer) return;
    if (answer === copy) copyOf = replaces;
  }
  const plan = await features.engine.service.planAdd(resources, { file, copyOf }, unsavedTexts(features));
  await applyPlan(features, plan, `Ignored ${pathsInBrief(features.uris, plan.done)}`);
}

export async function stopIgnoring(features: Features, resources: readonly Resource[]): Promise<void> {
  const plan = await features.engine.service.planStopIgnoring(resources, unsavedTexts(features));
  await applyPlan(features, plan, `Stopped ignoring ${pathsInBrief(features.uris, plan.done)}`);
}
