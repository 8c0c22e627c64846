// Makes a change to rule files and git's index, says what it wrote, and offers to take it back.
import * as vscode from 'vscode';
import { changedMeanwhile, Refusal } from '../../core/engine/limits';
import { encode } from '../../core/text/bytes';
import { inertText, messageOf } from '../../core/text/display';
import { withoutBom } from '../../core/text/line-edits';
import { isVirtual } from '../../core/text/paths';
import type { IndexChange, IndexResult } from '../../fixes/git-index';
import type { FileChange } from '../../fixes/plan';
import { editorFiles } from '../editor-files';
import type { Features } from '../features';
import { refreshGitColours } from '../git-colours';
import { addTextChange } from '../rewrites';
import type { Uris } from '../uris';
import { confirm } from './resources';

interface Written extends IndexResult {
  /** The documents that were changed in their editors, and are not saved yet. */
  readonly unsaved: readonly vscode.TextDocument[];
  undo(): Promise<unknown>;
}

/** The documents to change in their editors even if they have no unsaved edits, by their files. */
export type InEditor = ReadonlyMap<string, vscode.TextDocument>;

export function unsavedDocuments(uris: Uris): Map<string, vscode.TextDocument> {
  const dirty = vscode.workspace.textDocuments.filter(({ isDirty, isUntitled }) => isDirty && !isUntitled);
  return new Map(dirty.map((document) => [uris.pathOf(document.uri), document]));
}

const reversed = (changes: readonly FileChange[]): FileChange[] =>
  changes.map(({ file, before, after }) => ({ file, before: after, after: before }));

/** The changes that the worker cannot make: those to open documents, and to a virtual file system. */
async function writeThroughEditor(uris: Uris, changes: readonly FileChange[], documents: InEditor): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  for (const { file, before = '', after = '' } of changes) {
    const document = documents.get(file);
    const current = document ? encode(document.getText()) : await editorFiles.read(file);
    if (!encode(document ? withoutBom(before) : before).equals(current ?? Buffer.of()))
      throw changedMeanwhile(uris.shown(file));
    if (document) addTextChange(edit, document, after);
  }
  for (const { file, after } of changes.filter((change) => !documents.has(change.file))) {
    const { fs } = vscode.workspace;
    await (after === undefined ? fs.delete(uris.uriOf(file)) : fs.writeFile(uris.uriOf(file), encode(after)));
  }
  if (edit.size && !(await vscode.workspace.applyEdit(edit)))
    throw new Refusal('The editor did not accept the change.');
}

/**
 * A file with unsaved edits is changed in its editor and stays unsaved. Any other is changed on disk, since saving
 * through the editor could alter its other bytes. The index is changed last, and only if all the rules were written.
 */
export async function write(
  features: Features,
  changes: readonly FileChange[],
  index?: IndexChange,
  inEditor: InEditor = new Map(),
): Promise<Written> {
  const { uris } = features;
  const documents = new Map([...unsavedDocuments(uris), ...[...inEditor].filter(([, document]) => !document.isClosed)]);
  const needsEditor = ({ file }: FileChange): boolean => documents.has(file) || isVirtual(file);
  const [throughEditor, onDisk] = [changes.filter(needsEditor), changes.filter((change) => !needsEditor(change))];
  await writeThroughEditor(uris, throughEditor, documents);
  const result = await features.engine.service.carryOut(onDisk, index).catch(async (error: unknown) => {
    await writeThroughEditor(uris, reversed(throughEditor), documents);
    throw error;
  });
  refreshGitColours(
    onDisk.map(({ file }) => file),
    !!index,
  );
  const restore = result.snapshot.length ? { restore: result.snapshot } : undefined;
  return {
    ...result,
    unsaved: changes.flatMap(({ file }) => documents.get(file) ?? []),
    undo: () => write(features, reversed(changes), restore, inEditor),
  };
}

/** The command is done once the message shows, however long that then stays. */
export function announce(message: string, written: Written, open: () => Promise<unknown>): void {
  const [undo, show] = ['Undo', 'Open'];
  const follow = async (answer: string | undefined): Promise<void> => {
    if (answer === show) await open();
    if (answer !== undo) return;
    await written.undo();
    confirm('Undid the change');
  };
  void vscode.window
    .showInformationMessage(inertText(message), undo, show)
    .then((answer) =>
      follow(answer).catch((error: unknown) => vscode.window.showErrorMessage(inertText(messageOf(error)))),
    );
}
