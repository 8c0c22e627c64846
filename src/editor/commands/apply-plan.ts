// Applies a plan: gets consent, changes the rule files and git's index, says what changed, and offers Undo.
import * as vscode from 'vscode';
import { changedMeanwhile, Refusal } from '../../core/engine/limits';
import { encode } from '../../core/text/bytes';
import { inertText, messageOf } from '../../core/text/display';
import { firstChangedLine, lineChangesInWords, withoutBom } from '../../core/text/line-edits';
import { basename, isVirtual } from '../../core/text/paths';
import type { IndexChange, IndexResult } from '../../fixes/git-index';
import type { FileChange, Plan } from '../../fixes/plan';
import type { DocumentPlan } from '../../service/protocol';
import { PACKAGE_FILES } from '../../tools/registry';
import { editorFiles } from '../editor-files';
import type { Features } from '../features';
import { refreshGitColours } from '../git-colours';
import { pathsInBrief, showInfo, showSuccess } from '../messages';
import type { Uris } from '../uris';
import { consentTo } from './consent';
import { openAtLine } from './resources';

const NOTES_SHOWN = 3;
const FILES_SHOWN = 3;

/** Replaces only the lines that differ, so that the cursor and the diagnostics on other lines stay put. */
function addTextChange(edit: vscode.WorkspaceEdit, document: vscode.TextDocument, text: string): void {
  const lines = (whole: string): string[] => whole.split(/(?<=\n)/);
  const [before, after] = [lines(document.getText()), lines(withoutBom(text))];
  let [head, tail] = [0, 0];
  while (head < Math.min(before.length, after.length) && before[head] === after[head]) head++;
  while (tail < Math.min(before.length, after.length) - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const positionAt = (count: number): vscode.Position => document.positionAt(before.slice(0, count).join('').length);
  edit.replace(
    document.uri,
    new vscode.Range(positionAt(head), positionAt(before.length - tail)),
    after.slice(head, after.length - tail).join(''),
  );
}

export function textEditOf(document: vscode.TextDocument, text: string): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  addTextChange(edit, document, text);
  return edit;
}

interface WriteResult extends IndexResult {
  /** The documents that were changed in their editors, and are not saved yet. */
  readonly unsaved: readonly vscode.TextDocument[];
  undo(): Promise<unknown>;
}

/** The documents to change in their editors even if they have no unsaved edits, keyed by path. */
type DocumentsByPath = ReadonlyMap<string, vscode.TextDocument>;

function unsavedDocuments(uris: Uris): Map<string, vscode.TextDocument> {
  const dirty = vscode.workspace.textDocuments.filter(({ isDirty, isUntitled }) => isDirty && !isUntitled);
  return new Map(dirty.map((document) => [uris.pathOf(document.uri), document]));
}

const reversed = (changes: readonly FileChange[]): FileChange[] =>
  changes.map(({ file, before, after }) => ({ file, before: after, after: before }));

/** Makes the changes that the worker cannot: those to open documents, and those on a virtual file system. */
async function writeThroughEditor(
  uris: Uris,
  changes: readonly FileChange[],
  documents: DocumentsByPath,
): Promise<void> {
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
 * A file with unsaved edits is changed in its editor and stays unsaved. Any other file is changed on disk, since saving
 * through the editor could alter its other bytes. Git's index is changed last, and only if all the rules were written.
 */
export async function writeChanges(
  features: Features,
  changes: readonly FileChange[],
  index?: IndexChange,
  inEditor: DocumentsByPath = new Map(),
): Promise<WriteResult> {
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
    undo: () => writeChanges(features, reversed(changes), restore, inEditor),
  };
}

/** Shows the message with Undo and Open. Returns at once, so the command ends while the message is still shown. */
export function announceWithUndo(message: string, written: WriteResult, open: () => Promise<unknown>): void {
  const [undo, show] = ['Undo', 'Open'];
  const follow = async (answer: string | undefined): Promise<void> => {
    if (answer === show) await open();
    if (answer !== undo) return;
    await written.undo();
    showSuccess('Undid the change');
  };
  void vscode.window
    .showInformationMessage(inertText(message), undo, show)
    .then((answer) =>
      follow(answer).catch((error: unknown) => vscode.window.showErrorMessage(inertText(messageOf(error)))),
    );
}

function isPackageFile(path: string): boolean {
  return PACKAGE_FILES.some((name) => name.toLowerCase() === basename(path).toLowerCase());
}

/** The text of each open file that has unsaved edits and could hold rules. */
export function unsavedTexts({ documents, uris }: Features): Record<string, string> {
  const rules = [...unsavedDocuments(uris)].filter(
    ([path, document]) => documents.formatOf(document) || /ign|exclude/i.test(path) || isPackageFile(path),
  );
  return Object.fromEntries(rules.map(([path, document]) => [path, document.getText()]));
}

function firstFew(sentences: readonly string[], most: number): string[] {
  return sentences.length > most
    ? [...sentences.slice(0, most), `And ${sentences.length - most} more.`]
    : [...sentences];
}

async function openChange(
  uris: Uris,
  { file, before = '', after = '' }: FileChange,
  inEditor?: DocumentsByPath,
): Promise<void> {
  const document = inEditor?.get(file);
  if (document?.isUntitled) await vscode.window.showTextDocument(document);
  else await openAtLine(uris, file, firstChangedLine(before, after));
}

/** Asks if the gate has found harm, writes, and says what it wrote. `summary` is a sentence without its full stop. */
export async function applyPlan(
  features: Features,
  plan: Plan,
  summary: string,
  inEditor?: DocumentsByPath,
): Promise<void> {
  const { uris } = features;
  const { changes, gateResults } = plan;
  const toUntrack = await consentTo(uris, plan);
  const notes = firstFew(plan.notes, NOTES_SHOWN);
  if (!toUntrack) return;
  if (!changes.length && !toUntrack.length) return notes.length ? showInfo(notes.join(' ')) : undefined;

  const written = await writeChanges(
    features,
    changes,
    toUntrack.length ? { untrack: toUntrack } : undefined,
    inEditor,
  );
  const wrote = changes.map(({ file, before, after }) => lineChangesInWords(uris.shown(file), before, after));
  const sentences = [
    ...(changes.length ? [`${summary}.`, ...firstFew(wrote, FILES_SHOWN)] : []),
    ...(written.unsaved.length ? ['It is not saved yet.'] : []),
    ...(toUntrack.length ? [`Untracked ${pathsInBrief(uris, toUntrack)}.`] : []),
    ...notes,
    ...new Set(gateResults.flatMap(({ status, doubt }) => (status === 'unsure' && doubt) || [])),
  ];
  announceWithUndo(sentences.join(' '), written, () =>
    changes.length ? openChange(uris, changes[0], inEditor) : openAtLine(uris, toUntrack[0]),
  );
}

/** Applies a plan in the document's editor, unless saving from there would change other bytes. */
export async function applyToDocument(
  features: Features,
  document: vscode.TextDocument,
  plan: DocumentPlan,
  summary: string,
): Promise<void> {
  if (plan.asBytes && document.isDirty)
    throw new Refusal(`Save ${vscode.workspace.asRelativePath(document.uri)} first.`);
  const inEditor = new Map(plan.asBytes ? [] : plan.changes.map(({ file }) => [file, document]));
  await applyPlan(features, plan, summary, inEditor);
}
