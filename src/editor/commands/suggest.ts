import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import { inertText, plural } from '../../core/text/display';
import { distinct } from '../../core/text/lists';
import { contains, join } from '../../core/text/paths';
import { amountInWords, type Suggestion, type Suggestions } from '../../fixes/suggest/suggestions';
import { titleOf } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import { type Request, requestOf } from '../../workspace/sources/place';
import { editorFiles } from '../editor-files';
import type { Features } from '../features';
import { takesSuggestions } from '../suggest-offer';
import type { Row } from '../view/rows';
import { applyPlan, unsavedTexts } from './apply-plan';
import { inform, urisIn } from './resources';

type Item = vscode.QuickPickItem & { readonly rule?: Suggestion };

function requestOfDocument({ documents }: Features, document: vscode.TextDocument | undefined): Request | undefined {
  const request = document && !document.isUntitled && !documents.isConfig(document) && documents.requestOf(document);
  return request ? { file: request.file, project: request.project, format: request.format } : undefined;
}

/** The folder's .gitignore, or the file of a run in it. With only the first, nothing is asked. */
async function chooseFile({ engine, uris }: Features, folders: readonly vscode.Uri[]): Promise<Request | undefined> {
  const items: (vscode.QuickPickItem & { request: Request })[] = [];
  const add = (request: Request, description: string): void =>
    void items.push({ label: inertText(uris.shown(request.file)), description: inertText(description), request });
  for (const uri of folders) {
    const folder = uris.pathOf(uri);
    const project = uris.projectOf(uri) ?? folder;
    add({ file: join(folder, GIT.names[0]), project }, GIT.tool);
    for (const { run, scope } of await engine.service.runs({ project })) {
      const isOffered = run.format !== GIT.id && !run.isDoubtful && contains(folder, run.folder);
      if (isOffered && takesSuggestions(run)) add(requestOf(run, scope), titleOf(run));
    }
  }
  const files = distinct(items, ({ request }) => request.file);
  if (files.length === 1) return files[0].request;
  const options = { title: 'Suggest Rules', placeHolder: 'Choose an ignore file', matchOnDescription: true };
  return (await vscode.window.showQuickPick(files, options))?.request;
}

/** A row of the view or a quick fix names its run, a menu folders or an ignore file, and the palette nothing. */
async function requestFor(features: Features, args: readonly unknown[]): Promise<Request | undefined> {
  const { window, workspace } = vscode;
  const owner = (args[0] as Pick<Row, 'owner'> | undefined)?.owner;
  if (owner) return requestOf(owner.run, owner.scope);
  const [given, chosenFolders]: vscode.Uri[][] = [urisIn(args), []];
  for (const uri of given)
    if ((await editorFiles.stat(features.uris.pathOf(uri), true))?.kind === 'folder') chosenFolders.push(uri);
  if (chosenFolders.length) return chooseFile(features, chosenFolders);
  const document = given.length ? await workspace.openTextDocument(given[0]) : window.activeTextEditor?.document;
  const request = requestOfDocument(features, document);
  if (request) return request;
  const folders = workspace.workspaceFolders?.map((folder) => folder.uri);
  if (!folders?.length) throw new Refusal('Open a folder first.');
  return chooseFile(features, folders);
}

function itemsOf({ rules }: Suggestions): Item[] {
  return rules.flatMap((rule, index) => {
    const label = inertText([rule.line, ...rule.exceptions].join('   '));
    const item = { label, description: inertText(`${amountInWords(rule)} · ${rule.why}`), picked: true, rule };
    const heading = { label: rule.group, kind: vscode.QuickPickItemKind.Separator };
    return rule.group === rules[index - 1]?.group ? [item] : [heading, item];
  });
}

export async function suggestRules(features: Features, args: readonly unknown[]): Promise<void> {
  const request = await requestFor(features, args);
  if (!request) return;
  const name = features.uris.shown(request.file);
  const progress = { location: vscode.ProgressLocation.Window, title: inertText(`Looking for rules for ${name}`) };
  const found = await vscode.window.withProgress(progress, () =>
    features.engine.service.suggest({ ...request, texts: unsavedTexts(features) }),
  );
  if (!found.rules.length)
    return inform(
      [`There are no rules to suggest for ${name}.`, found.doubt ?? [], found.notes.slice(0, 3)].flat().join(' '),
    );

  const picked = await vscode.window.showQuickPick(itemsOf(found), {
    title: inertText(`Suggest Rules: ${found.before === undefined ? 'Create' : 'Add to'} ${name}`),
    placeHolder: inertText(found.doubt ?? 'Untick what you do not want. Nothing is written until you press OK'),
    canPickMany: true,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  // The list gives them in the order in which they were ticked, and for rules the order matters.
  const ticked = found.rules.filter((rule) => picked?.some((item) => item.rule === rule));
  if (!ticked.length) return;
  const plan = await features.engine.service.planSuggested(
    { ...request, texts: unsavedTexts(features) },
    found,
    ticked,
  );
  await applyPlan(
    features,
    { ...plan, notes: [...plan.notes, ...found.notes] },
    `Applied ${plural(plan.done.length, 'suggestion')}`,
  );
}
