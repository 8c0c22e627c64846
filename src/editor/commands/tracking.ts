import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import { inertText } from '../../core/text/display';
import { join } from '../../core/text/paths';
import type { Resource } from '../../fixes/resources';
import type { Features } from '../features';
import { pathsInBrief } from '../path-words';
import { agreesToUntrack } from './consent';
import { inform, openAtLine } from './resources';
import { announce, write } from './write';

export async function untrack(features: Features, resources: readonly Resource[]): Promise<void> {
  const paths = resources.map(({ path }) => path);
  const tracked = await features.engine.service.trackedAmong(paths, true);
  if (!tracked.length) return inform(`Git does not track ${pathsInBrief(features.uris, paths)}.`);
  if (!(await agreesToUntrack(features.uris, tracked))) return;
  const written = await write(features, [], { untrack: paths });
  announce(`Untracked ${pathsInBrief(features.uris, tracked)}.`, written, () => openAtLine(features.uris, tracked[0]));
}

export async function setHidden(features: Features, paths: readonly string[], hidden: boolean): Promise<void> {
  const written = await write(features, [], { paths, hidden });
  if (!written.files) {
    const chosen = pathsInBrief(features.uris, paths);
    if (!written.snapshot.length) return inform(`Git does not track ${chosen}.`);
    if (!hidden) return inform(`Git is not ignoring local changes to ${chosen}.`);
    const hasConflict = written.snapshot.some(({ entries }) => entries.some(({ tag }) => tag === 'M'));
    return inform(
      hasConflict
        ? `Git cannot ignore local changes to ${chosen} until the merge conflict is resolved.`
        : `Git already ignores local changes to ${chosen}.`,
    );
  }
  // The snapshot is of before the change, and also holds the files that were as wanted already.
  const tracked = written.snapshot.flatMap(({ top, entries }) =>
    entries.filter(({ tag }) => (tag === 'H') === hidden).map(({ path }) => join(top, path)),
  );
  const message = `Git now ${hidden ? 'ignores' : 'tracks'} local changes to ${pathsInBrief(features.uris, tracked)}.`;
  announce(message, written, () => openAtLine(features.uris, tracked[0]));
}

export async function showHiddenFiles(features: Features): Promise<void> {
  const folders = features.uris.projects;
  if (!folders.length) throw new Refusal('Open a folder first.');
  const files = await features.engine.service.hiddenFiles(folders);
  if (!files.length) return inform('Git is not ignoring local changes to any file.');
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
    await setHidden(
      features,
      chosen.map(({ path }) => path),
      false,
    );
}
