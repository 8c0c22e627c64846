import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import { firstChangedLine, lineChangesInWords } from '../../core/text/line-edits';
import type { FileChange, Plan } from '../../fixes/plan';
import type { DocumentPlan } from '../../service/protocol';
import type { Features } from '../features';
import { pathsInBrief } from '../path-words';
import type { Uris } from '../uris';
import { consentTo } from './consent';
import { inform, openAtLine } from './resources';
import { announce, type InEditor, unsavedDocuments, write } from './write';

const NOTES_SHOWN = 3;
const FILES_SHOWN = 3;

/** The text of each open file that has unsaved edits and could hold rules. */
export function unsavedTexts({ documents, uris }: Features): Record<string, string> {
  const rules = [...unsavedDocuments(uris)].filter(
    ([path, document]) => documents.formatOf(document) || /ign|exclude|\/package\.json$/i.test(path),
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
  inEditor?: InEditor,
): Promise<void> {
  const document = inEditor?.get(file);
  if (document?.isUntitled) await vscode.window.showTextDocument(document);
  else await openAtLine(uris, file, firstChangedLine(before, after));
}

/** Asks if the gate has found harm, writes, and says what it wrote. `summary` is a sentence without its full stop. */
export async function applyPlan(features: Features, plan: Plan, summary: string, inEditor?: InEditor): Promise<void> {
  const { uris } = features;
  const { changes, gateResults } = plan;
  const toUntrack = await consentTo(uris, plan);
  const notes = firstFew(plan.notes, NOTES_SHOWN);
  if (!toUntrack) return;
  if (!changes.length && !toUntrack.length) return notes.length ? inform(notes.join(' ')) : undefined;

  const written = await write(features, changes, toUntrack.length ? { untrack: toUntrack } : undefined, inEditor);
  const wrote = changes.map(({ file, before, after }) => lineChangesInWords(uris.shown(file), before, after));
  const sentences = [
    ...(changes.length ? [`${summary}.`, ...firstFew(wrote, FILES_SHOWN)] : []),
    ...(written.unsaved.length ? ['It is not saved yet.'] : []),
    ...(toUntrack.length ? [`Untracked ${pathsInBrief(uris, toUntrack)}.`] : []),
    ...notes,
    ...new Set(gateResults.flatMap(({ status, doubt }) => (status === 'unsure' && doubt) || [])),
  ];
  announce(sentences.join(' '), written, () =>
    changes.length ? openChange(uris, changes[0], inEditor) : openAtLine(uris, toUntrack[0]),
  );
}

/** A change to the open document is made in its editor, unless saving from there would change other bytes. */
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
