// The Choose Format command: picks the format that a file is read as, or the run that it is counted for.
import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import { CONFIDENCE, type Format } from '../../core/formats/format';
import { inertText } from '../../core/text/display';
import { basename } from '../../core/text/paths';
import { type Run, titleOf } from '../../runs/run';
import { ALL_FORMATS, FORMATS } from '../../tools/registry';
import type { Features } from '../features';

type FormatItem = vscode.QuickPickItem & { readonly format?: Format; readonly run?: Run };

/** `uri` defaults to the active file. */
export async function chooseFormat({ documents, engine, counts, uris }: Features, uri?: vscode.Uri): Promise<void> {
  const document = uri ? await vscode.workspace.openTextDocument(uri) : vscode.window.activeTextEditor?.document;
  if (!document) throw new Refusal('Open a file first.');
  const current = documents.formatOf(document);
  const config = documents.isConfig(document) ? current?.config : undefined;
  const request = documents.requestOf(document);
  const runs = request ? await engine.service.runsReading(request).catch(() => []) : [];
  const runItems = runs.map((run): FormatItem => {
    const isCurrent = run.id === counts.of(document)?.report?.run;
    const description = `in ${uris.shown(run.folder)}${run.guessed ? ' (a guess)' : ''}${isCurrent ? ' · current' : ''}`;
    return { label: inertText(titleOf(run)), description: inertText(description), run };
  });
  const heading = (label: string): FormatItem => ({ label, kind: vscode.QuickPickItemKind.Separator });
  const ofRuns = runs.length > 1 ? [heading('Count for this run'), ...runItems, heading('Read as another format')] : [];
  const itemOf = (format: Format): FormatItem => {
    return {
      label: format.tool,
      description: `${(config ?? format).names[0]} · ${CONFIDENCE[format.confidence]}${format === current ? ' · current' : ''}`,
      format,
    };
  };
  const automatic: FormatItem[] = documents.isChosen(document)
    ? [{ label: 'Automatic', description: "by the file's name and your settings" }]
    : [];
  // A config file can be read only by the tools that have lists in it.
  const fitting = config ? ALL_FORMATS.filter((format) => format.config?.names[0] === config.names[0]) : FORMATS;
  const sorted = [...fitting].sort(
    (a, b) => Number(b === current) - Number(a === current) || a.tool.localeCompare(b.tool),
  );
  const chosen = await vscode.window.showQuickPick([...ofRuns, ...automatic, ...sorted.map(itemOf)], {
    title: `Read ${inertText(basename(document.uri.path))} As`,
    matchOnDescription: true,
  });
  if (chosen?.run) documents.chooseRun(document, chosen.run.id);
  else if (chosen) await documents.choose(document, chosen.format);
}
