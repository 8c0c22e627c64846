// The Clean Up command: lists the lines that are not needed, and removes the ticked ones.
import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import { inertText, plural } from '../../core/text/display';
import type { SpareLine, Spareness } from '../../fixes/clean-up';
import type { Features } from '../features';
import { showInfo } from '../messages';
import { applyToDocument } from './apply-plan';

/** Only the lines that can never matter are ticked from the start. */
const SECTIONS: readonly { title: string; kinds: readonly Spareness[]; picked: boolean }[] = [
  { title: 'Never needed', kinds: ['duplicate', 'covered'], picked: true },
  { title: 'Not needed today', kinds: ['shadowed', 'unmatched'], picked: false },
];

type SpareLineItem = vscode.QuickPickItem & { readonly spare?: SpareLine };

function itemsOf(lines: readonly SpareLine[]): SpareLineItem[] {
  return SECTIONS.flatMap(({ title, kinds, picked }) => {
    const items = lines
      .filter(({ kind }) => kinds.includes(kind))
      // The reason has a row to itself, as a long rule would push it out of sight.
      .map((spare) => ({
        label: inertText(spare.text),
        description: `line ${spare.lineInText}`,
        detail: inertText(spare.reason),
        picked,
        spare,
      }));
    return items.length ? [{ label: title, kind: vscode.QuickPickItemKind.Separator }, ...items] : [];
  });
}

export async function cleanUp(features: Features): Promise<void> {
  const { documents, engine } = features;
  const document = vscode.window.activeTextEditor?.document;
  const request = document && documents.requestOf(document);
  if (!request) throw new Refusal('Open an ignore file first.');
  const { version } = document;
  const spare = await engine.service.spareLines(request);
  if (!spare.length) return showInfo('Found nothing to clean up.');
  const title = inertText(`Clean Up ${vscode.workspace.asRelativePath(document.uri)}`);
  const options = { title, placeHolder: 'Tick the lines to remove', canPickMany: true } as const;
  const ticked = (await vscode.window.showQuickPick(itemsOf(spare), options))?.flatMap((item) => item.spare ?? []);
  if (!ticked?.length) return;
  const plan = await engine.service.planCleanUp(request, ticked);
  if (version !== document.version) throw new Refusal('The file changed while the list was open. Run Clean Up again.');
  await applyToDocument(features, document, plan, `Cleaned up ${plural(plan.done.length, 'rule')}`);
}
