import * as vscode from 'vscode';
import type { Plan } from '../../actions/plan';
import { Refusal } from '../../engine/limits';
import { encode } from '../../text/bytes';
import { isVirtual } from '../../text/paths';
import type { Features } from '../features';
import { addTextChange } from '../rewrites';
import { pathOf, uriOf } from '../uris';
import { confirm, inform, shownPath } from './resources';

const NOTES_SHOWN = 3;

function unsavedDocuments(): Map<string, vscode.TextDocument> {
  const dirty = vscode.workspace.textDocuments.filter(({ isDirty, isUntitled }) => isDirty && !isUntitled);
  return new Map(dirty.map((document) => [pathOf(document.uri), document]));
}

/** The text of each open file that has unsaved edits and could be a rule file. */
export function unsavedTexts({ documents }: Features): Record<string, string> {
  const rules = [...unsavedDocuments()].filter(
    ([path, document]) => documents.formatOf(document) || /ignore|exclude/i.test(path),
  );
  return Object.fromEntries(rules.map(([path, document]) => [path, document.getText()]));
}

/**
 * A file with unsaved edits is changed in its editor and stays unsaved. Any other is changed on disk, since saving
 * through the editor could alter its other bytes.
 */
export async function applyPlan(
  { engine }: Features,
  plan: Plan,
  summary: string,
  toUntrack: readonly string[] = [],
): Promise<void> {
  const unsaved = unsavedDocuments();
  const edit = new vscode.WorkspaceEdit();
  for (const { file, before, after } of plan.changes) {
    const document = unsaved.get(file);
    if (document && document.getText() !== before)
      throw new Refusal(`${shownPath(file)} has changed meanwhile. Nothing was changed; try again.`);
    if (document) addTextChange(edit, document, after);
  }
  const saved = plan.changes.filter(({ file }) => !unsaved.has(file));
  await engine.service.carryOut(
    saved.filter(({ file }) => !isVirtual(file)),
    toUntrack,
  );
  for (const { file, after } of saved)
    if (isVirtual(file)) await vscode.workspace.fs.writeFile(uriOf(file), encode(after));
  if (edit.size && !(await vscode.workspace.applyEdit(edit)))
    throw new Refusal('The editor did not accept the change.');

  const files = plan.changes.map(({ file }) => shownPath(file)).join(', ');
  if (files || toUntrack.length)
    confirm(files ? `${summary} in ${files}${edit.size ? ' (not saved yet)' : ''}` : summary);
  const more = plan.notes.length > NOTES_SHOWN ? ` And ${plan.notes.length - NOTES_SHOWN} more.` : '';
  if (plan.notes.length) inform(plan.notes.slice(0, NOTES_SHOWN).join(' ') + more);
}
