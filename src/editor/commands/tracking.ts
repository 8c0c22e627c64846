// The commands that change git's index: untrack files, and ignore or resume tracking their local changes.
import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import { inertText } from '../../core/text/display';
import { join } from '../../core/text/paths';
import type { Resource } from '../../fixes/resources';
import type { Features } from '../features';
import { pathsInBrief, showInfo } from '../messages';
import { announceWithUndo, writeChanges } from './apply-plan';
import { agreesToUntrack } from './consent';
import { openAtLine } from './resources';

export async function untrackFiles(features: Features, resources: readonly Resource[]): Promise<void> {
  const paths = resources.map(({ path }) => path);
  const tracked = await features.engine.service.trackedAmong(paths, true);
  if (!tracked.length) return showInfo(`Git does not track ${pathsInBrief(features.uris, paths)}.`);
  if (!(await agreesToUntrack(features.uris, tracked))) return;
  const written = await writeChanges(features, [], { untrack: paths });
  announceWithUndo(`Untracked ${pathsInBrief(features.uris, tracked)}.`, written, () =>
    openAtLine(features.uris, tracked[0]),
  );
}

export async function setIgnoreLocalChanges(
  features: Features,
  paths: readonly string[],
  hidden: boolean,
): Promise<void> {
  const written = await writeChanges(features, [], { paths, hidden });
  if (!written.files) {
    const chosen = pathsInBrief(features.uris, paths);
    if (!written.snapshot.length) return showInfo(`Git does not track ${chosen}.`);
    if (!hidden) return showInfo(`Git is not ignoring local changes to ${chosen}.`);
    const hasConflict = written.snapshot.some(({ entries }) => entries.some(({ tag }) => tag === 'M'));
    return showInfo(
      hasConflict
        ? `Git cannot ignore local changes to ${chosen} until the merge conflict is resolved.`
        : `Git already ignores local changes to ${chosen}.`,
    );
  }
  // The snapshot is from before the change, and includes the files that needed no change.
  const tracked = written.snapshot.flatMap(({ top, entries }) =>
    entries.filter(({ tag }) => (tag === 'H') === hidden).map(({ path }) => join(top, path)),
  );
  const message = `Git now ${hidden ? 'ignores' : 'tracks'} local changes to ${pathsInBrief(features.uris, tracked)}.`;
  announceWithUndo(message, written, () => openAtLine(features.uris, tracked[0]));
}

export async function showHiddenFiles(features: Features): Promise<void> {
  const folders = features.uris.projects;
  if (!folders.length) throw new Refusal('Open a folder first.');
  const files = await features.engine.service.hiddenFiles(folders);
  if (!files.length) return showInfo('Git is not ignoring local changes to any file.');
  const items = files.map(({ path, assumeUnchanged, skipWorktree }) => {
    const description = [assumeUnchanged && 'assume-unchanged', skipWorktree && 'skip-worktree']
      .filter(Boolean)
      .join(', ');
    return { label: inertText(features.uris.shown(path)), description, path };
  });
  const title = 'Files Whose Local Changes Git Ignores';
  const chosen = await vscode.window.showQuickPick(items, {
    title,
    canPickMany: true,
    placeHolder: 'Tick the files whose changes git should track again',
  });
  if (chosen?.length)
    await setIgnoreLocalChanges(
      features,
      chosen.map(({ path }) => path),
      false,
    );
}
