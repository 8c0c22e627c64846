import * as vscode from 'vscode';
import { inertText, messageOf } from '../../core/text/display';
import { describeDifference } from '../../fixes/gate/result';
import type { PatternChoice } from '../../fixes/pattern';
import { groupBy, type Resource } from '../../fixes/resources';
import type { Request } from '../../workspace/sources/place';
import { Cancelled } from '../../workspace/task';
import type { Features } from '../features';
import { applyPlan, unsavedTexts } from './apply-plan';

const KINDS: Readonly<Record<PatternChoice['kind'] | 'typed', string>> = {
  path: 'This path',
  name: 'This name anywhere',
  extension: 'This extension',
  typed: 'As typed',
};

interface Option extends vscode.QuickPickItem {
  readonly sort: keyof typeof KINDS;
  readonly lines: readonly string[];
}

function optionOf(sort: Option['sort'], lines: readonly string[]): Option {
  const label = inertText(lines.slice(0, 3).join('  ') + (lines.length > 3 ? '  …' : ''));
  return { sort, lines, label, description: KINDS[sort], detail: 'counting…', alwaysShow: true };
}

/** The counts fill in as they come, and follow what is typed. */
function pick(
  { engine, uris }: Features,
  request: Request,
  choices: readonly PatternChoice[],
): Promise<Option | undefined> {
  const list = vscode.window.createQuickPick<Option>();
  const offered = choices.map(({ kind, lines }) => optionOf(kind, lines));
  const countIn = async (option: Option): Promise<void> => {
    const failed = (error: unknown): string => (error instanceof Cancelled ? '' : messageOf(error));
    option.detail = inertText(await engine.service.previewPattern(request, option.lines, option.sort).catch(failed));
    if (!list.items.includes(option)) return;
    const active = list.activeItems;
    list.items = [...list.items];
    if (active.length) list.activeItems = active;
  };
  Object.assign(list, {
    title: `Add Pattern to ${inertText(uris.shown(request.file))}`,
    placeholder: 'Choose a pattern, or type your own',
    items: offered,
  });
  offered.forEach((option) => void countIn(option));
  list.onDidChangeValue((value) => {
    list.items = value.trim() ? [optionOf('typed', [value])] : offered;
    if (value.trim()) void countIn(list.items[0]);
  });
  list.show();
  return new Promise<Option | undefined>((resolve) => {
    list.onDidAccept(() => resolve(list.value.trim() ? optionOf('typed', [list.value]) : list.selectedItems[0]));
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
    const option = await pick(features, requestNow(), await engine.service.patternChoices(requestNow(), paths));
    if (!option) return;
    const plan = await engine.service.planPattern(requestNow(), option.lines, paths);
    const effects = plan.gateResults.map(({ difference }) => describeDifference(difference));
    await applyPlan(features, plan, `The pattern ${effects.join(', ')}`);
  }
}
