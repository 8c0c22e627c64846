// The commands that open one of git's ignore files, and offer to create a missing file.
import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import { inertText } from '../../core/text/display';
import { join } from '../../core/text/paths';
import type { GitDestination } from '../../fixes/destinations';
import type { Resource } from '../../fixes/resources';
import { editorFiles } from '../editor-files';
import type { Features } from '../features';
import type { Uris } from '../uris';
import { announceWithUndo, writeChanges } from './apply-plan';
import { openAtLine, resourcesOf } from './resources';

async function resourceFor(uris: Uris, args: readonly unknown[]): Promise<Resource | undefined> {
  try {
    const [resource] = resourcesOf(uris, args);
    if (resource.project !== undefined || args.length) return resource;
  } catch {
    // Nothing is open or selected, so a workspace folder has to stand in.
  }
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (!folders.length) throw new Refusal('Open a folder first.');
  const folder = folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick();
  return folder && { path: uris.pathOf(folder.uri), project: uris.pathOf(folder.uri) };
}

export async function openRuleFile(
  features: Features,
  args: readonly unknown[],
  target: GitDestination,
): Promise<void> {
  const { uris } = features;
  const resource = await resourceFor(uris, args);
  if (!resource) return;
  // For a folder, open the ignore file that governs the folder's contents.
  const isFolder = (await editorFiles.stat(resource.path, false))?.kind === 'folder';
  const file = await features.engine.service.fileFor(
    { ...resource, path: isFolder ? join(resource.path, 'any') : resource.path },
    target,
  );
  if (!(await editorFiles.stat(file, false))) {
    if (
      !(await vscode.window.showInformationMessage(
        inertText(`${uris.shown(file)} does not exist yet.`),
        { modal: true },
        'Create',
      ))
    )
      return;
    const written = await writeChanges(features, [{ file, before: undefined, after: '' }]);
    announceWithUndo(`Created ${uris.shown(file)}.`, written, () => openAtLine(uris, file));
  }
  await openAtLine(uris, file);
}
