// Commands on the active ignore file.
import * as vscode from 'vscode';
import { CONFIDENCE, type Format } from '../../dialects/format';
import { FORMATS } from '../../dialects/formats';
import { Refusal } from '../../engine/limits';
import { inertText, plural } from '../../text/display';
import type { Features } from '../features';
import { textEditOf } from '../rewrites';
import { readSettings, SECTION } from '../settings';
import { replaceFile } from './replace-file';
import { confirm, inform } from './resources';

/** Writes where the setting in force comes from, or the change would not show. */
export async function toggle(): Promise<void> {
  const config = vscode.workspace.getConfiguration(SECTION);
  await config.update('enabled', !readSettings().enabled, config.inspect('enabled')?.workspaceValue === undefined);
}

export async function chooseFormat({ documents }: Features): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!document) throw new Refusal('Open a file first.');
  const current = documents.formatOf(document);
  const itemOf = (format: Format): vscode.QuickPickItem & { format?: Format } => {
    return {
      label: format.tool,
      description: `${format.names[0]} · ${CONFIDENCE[format.confidence]}${format === current ? ' · current' : ''}`,
      format,
    };
  };
  const automatic: ReturnType<typeof itemOf>[] = documents.isChosen(document)
    ? [{ label: 'Automatic', description: 'by name and settings' }]
    : [];
  const sorted = [...FORMATS].sort(
    (a, b) => Number(b === current) - Number(a === current) || a.tool.localeCompare(b.tool),
  );
  const chosen = await vscode.window.showQuickPick([...automatic, ...sorted.map(itemOf)], {
    title: 'Read This File As',
    matchOnDescription: true,
  });
  if (chosen) await documents.choose(document, chosen.format);
}

export async function cleanUp(features: Features): Promise<void> {
  const { documents, engine } = features;
  const document = vscode.window.activeTextEditor?.document;
  const request = document && documents.requestOf(document);
  if (!request) throw new Refusal('Open an ignore file first.');
  const { version } = document;
  const spare = await engine.service.spareLines(request);
  if (!spare.length) return inform('There is nothing to clean up.');
  const items = spare.map(({ line, text, kind, reason }) => ({
    label: inertText(text),
    description: `line ${line} · ${kind}: ${reason}`,
    picked: kind === 'duplicate',
    line,
  }));
  const placeHolder = "Tick the lines to remove. One that matches nothing here may be for a teammate's machine.";
  const ticked = await vscode.window.showQuickPick(items, {
    title: 'Clean Up',
    placeHolder,
    canPickMany: true,
    matchOnDescription: true,
  });
  if (!ticked?.length) return;
  const lines = ticked.map(({ line }) => line).sort((a, b) => a - b);
  const result = await engine.service.withoutLines(request, lines);
  if (version !== document.version) throw new Refusal('The file has changed meanwhile. Run Clean Up again.');
  if (result.removed.length) {
    await (result.asBytes
      ? replaceFile(features, request.file, result)
      : vscode.workspace.applyEdit(textEditOf(document, result.text)));
    confirm(`Removed ${plural(result.removed.length, 'line')}; the same files are ignored`);
  }
  const needed = lines.filter((line) => !result.removed.includes(line));
  if (needed.length) inform(`Kept line ${needed.join(', ')}: without it, other files would be ignored than now.`);
}
