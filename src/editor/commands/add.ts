// The commands that ignore the chosen files, by path or by pattern, or stop ignoring them.
import * as vscode from 'vscode';
import { inertText, messageOf } from '../../core/text/display';
import type { GitDestination } from '../../fixes/destinations';
import { describeDifference } from '../../fixes/gate/result';
import type { PatternChoice } from '../../fixes/pattern';
import { groupBy, type Resource } from '../../fixes/resources';
import type { Request } from '../../workspace/sources/place';
import { Cancelled } from '../../workspace/task';
import type { Features } from '../features';
import { pathsInBrief } from '../messages';
import { applyPlan, unsavedTexts } from './apply-plan';
import { askInDialog } from './consent';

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
    const answer = await askInDialog(`Creating ${created} switches ${old} off for ${tool}.`, [[detail]], copy, empty);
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

const PATTERN_KINDS: Readonly<Record<PatternChoice['kind'] | 'typed', string>> = {
  path: 'This path',
  name: 'This name anywhere',
  extension: 'This extension',
  typed: 'As typed',
};

interface PatternItem extends vscode.QuickPickItem {
  readonly patternKind: keyof typeof PATTERN_KINDS;
  readonly lines: readonly string[];
}

function patternItemOf(patternKind: PatternItem['patternKind'], lines: readonly string[]): PatternItem {
  const label = inertText(lines.slice(0, 3).join('  ') + (lines.length > 3 ? '  …' : ''));
  return { patternKind, lines, label, description: PATTERN_KINDS[patternKind], detail: 'counting…', alwaysShow: true };
}

/** Lets the user choose or type a pattern. Each pattern's counts are filled in as they arrive. */
function pickPattern(
  { engine, uris }: Features,
  request: Request,
  choices: readonly PatternChoice[],
): Promise<PatternItem | undefined> {
  const list = vscode.window.createQuickPick<PatternItem>();
  const offered = choices.map(({ kind, lines }) => patternItemOf(kind, lines));
  const countIn = async (item: PatternItem): Promise<void> => {
    const failed = (error: unknown): string => (error instanceof Cancelled ? '' : messageOf(error));
    item.detail = inertText(await engine.service.previewPattern(request, item.lines, item.patternKind).catch(failed));
    if (!list.items.includes(item)) return;
    const active = list.activeItems;
    list.items = [...list.items];
    if (active.length) list.activeItems = active;
  };
  Object.assign(list, {
    title: `Add Pattern to ${inertText(uris.shown(request.file))}`,
    placeholder: 'Choose a pattern, or type your own',
    items: offered,
  });
  offered.forEach((item) => void countIn(item));
  list.onDidChangeValue((value) => {
    list.items = value.trim() ? [patternItemOf('typed', [value])] : offered;
    if (value.trim()) void countIn(list.items[0]);
  });
  list.show();
  return new Promise<PatternItem | undefined>((resolve) => {
    list.onDidAccept(() => resolve(list.value.trim() ? patternItemOf('typed', [list.value]) : list.selectedItems[0]));
    list.onDidHide(() => resolve(undefined));
  }).finally(() => list.dispose());
}

export async function addPattern(features: Features, resources: readonly Resource[]): Promise<void> {
  const { engine } = features;
  for (const [file, group] of await groupBy(resources, (resource) => engine.service.fileFor(resource, 'gitignore'))) {
    const requestNow = (): Request => ({
      file,
      project: group[0].project,
      optional: true,
      texts: unsavedTexts(features),
    });
    const paths = group.map(({ path }) => path);
    const item = await pickPattern(features, requestNow(), await engine.service.patternChoices(requestNow(), paths));
    if (!item) return;
    const plan = await engine.service.planPattern(requestNow(), item.lines, paths);
    const effects = plan.gateResults.map(({ difference }) => describeDifference(difference));
    await applyPlan(features, plan, `The pattern ${effects.join(', ')}`);
  }
}
