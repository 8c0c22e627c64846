import * as vscode from 'vscode';
import { Refusal } from '../../engine/limits';
import type { Rewrite } from '../../service/protocol';
import { inertText, messageOf } from '../../text/display';
import type { Features } from '../features';
import { pathOf } from '../uris';
import { applyPlan } from './apply-plan';
import { shownPath } from './resources';

/**
 * For a change that a text edit cannot make. It brings its own Undo, because VS Code undoes a workspace edit that
 * overwrites a file by deleting the file.
 */
export async function replaceFile(features: Features, file: string, { before, text }: Rewrite): Promise<void> {
  const write = async (from: string, to: string, summary: string): Promise<void> => {
    if (vscode.workspace.textDocuments.some(({ uri, isDirty }) => isDirty && pathOf(uri) === file))
      throw new Refusal(`Save ${shownPath(file)} first.`);
    await applyPlan(features, { changes: [{ file, before: from, after: to }], done: [], notes: [] }, summary);
  };
  await write(before, text, 'Made the change');
  void vscode.window
    .showInformationMessage(inertText(`${shownPath(file)} was rewritten on disk.`), 'Undo')
    .then(async (undo) => {
      if (undo)
        await write(text, before, 'Undid the change').catch((error: unknown) =>
          vscode.window.showErrorMessage(inertText(messageOf(error))),
        );
    });
}
