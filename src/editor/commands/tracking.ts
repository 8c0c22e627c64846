import * as vscode from 'vscode';
import type { Resource } from '../../actions/plan';
import { Refusal } from '../../engine/limits';
import { inertText, plural, quote, visible } from '../../text/display';
import { basename } from '../../text/paths';
import type { Features } from '../features';
import { pathOf } from '../uris';
import { confirm, inform, shownPath } from './resources';

const CONSEQUENCES =
  'Untracking leaves the files on your disk. Once you commit that, they are removed for your teammates when they pull, and the history still keeps them.';

const pathsOf = (resources: readonly Resource[]): string[] => resources.map(({ path }) => path);
const filesIn = (paths: readonly string[]): string =>
  paths.length === 1 ? visible(quote(basename(paths[0]))) : plural(paths.length, 'file');

/** Gives the paths to untrack, or nothing if the user cancels. */
export async function askAboutTracked(
  { engine }: Features,
  paths: readonly string[],
): Promise<readonly string[] | undefined> {
  const tracked = await engine.service.trackedAmong(paths);
  if (!tracked.length) return [];
  const [ruleOnly, untrackToo] = ['Add Rule Only', 'Untrack and Ignore'];
  const message = inertText(`Git tracks ${filesIn(tracked)}, and a rule has no effect on tracked files.`);
  const answer = await vscode.window.showWarningMessage(
    message,
    { modal: true, detail: CONSEQUENCES },
    ruleOnly,
    untrackToo,
  );
  return answer === untrackToo ? paths : answer === ruleOnly ? [] : undefined;
}

export async function untrack({ engine }: Features, resources: readonly Resource[]): Promise<void> {
  const tracked = await engine.service.trackedAmong(pathsOf(resources), true);
  if (!tracked.length) return inform('Git tracks none of these files.');
  if (
    !(await vscode.window.showWarningMessage(
      inertText(`Untrack ${filesIn(tracked)}?`),
      { modal: true, detail: CONSEQUENCES },
      'Untrack',
    ))
  )
    return;
  confirm(`Untracked ${plural(await engine.service.carryOut([], pathsOf(resources)), 'file')}`);
}

export async function setHidden({ engine }: Features, paths: readonly string[], hidden: boolean): Promise<void> {
  const count = await engine.service.setHidden(paths, hidden);
  if (count) confirm(`${hidden ? 'Ignoring' : 'Tracking'} local changes to ${plural(count, 'file')}`);
  else
    inform(
      hidden
        ? 'None of these is a tracked file whose changes git still looks at.'
        : 'None of these files has its local changes ignored.',
    );
}

export async function showHiddenFiles(features: Features): Promise<void> {
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => pathOf(uri));
  if (!folders.length) throw new Refusal('Open a folder first.');
  const files = await features.engine.service.hiddenFiles(folders);
  if (!files.length) return inform('No file has its local changes ignored.');
  const items = files.map(({ path, assumeUnchanged, skipWorktree }) => {
    const description = [assumeUnchanged && 'assume-unchanged', skipWorktree && 'skip-worktree']
      .filter(Boolean)
      .join(', ');
    return { label: inertText(shownPath(path)), description, path };
  });
  const title = 'Files Whose Local Changes Git Ignores';
  const chosen = await vscode.window.showQuickPick(items, {
    title,
    canPickMany: true,
    placeHolder: 'Tick those whose changes git should track again',
  });
  if (chosen?.length)
    await setHidden(
      features,
      chosen.map(({ path }) => path),
      false,
    );
}
