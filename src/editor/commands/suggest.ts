// The Suggest Rules command, and the places that offer it: an empty ignore file, and a run that has none.
import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import { readsAsConfig } from '../../core/formats/format';
import { inertText, plural } from '../../core/text/display';
import { distinct } from '../../core/text/lists';
import { basename, contains, join } from '../../core/text/paths';
import { amountInWords, type Suggestion, type Suggestions } from '../../fixes/suggest/suggestions';
import { type Run, titleOf } from '../../runs/run';
import type { ProjectRun } from '../../service/protocol';
import { GIT } from '../../tools/git/index';
import { formatWithId } from '../../tools/registry';
import { type Request, requestOf } from '../../workspace/sources/place';
import { editorFiles } from '../editor-files';
import type { Features } from '../features';
import { showInfo } from '../messages';
import { allFolders } from '../settings';
import type { ViewRow } from '../view/rows';
import { applyPlan, unsavedTexts } from './apply-plan';
import { urisIn } from './resources';

/** A file with more lines is assumed to have rules, and its text is not searched. */
const MOST_LINES_OF_EMPTY_FILE = 20;

/** Suggest Rules serves git, and the tools that ship files from disk and read an ignore file. */
export function takesSuggestions({ format: id, ruleFile }: Run): boolean {
  const format = formatWithId(id);
  return format === GIT || (!!format.ships && !format.shipsCommits && !readsAsConfig(format, ruleFile));
}

/**
 * `sources` are the run's rule files. Git's personal ignore files do not count, as they are not part of the project.
 */
export function lacksRules(run: Run, sources: readonly string[]): boolean {
  const own = run.format === GIT.id ? sources.filter((file) => basename(file) === GIT.names[0]) : sources;
  return !own.length && !run.isDoubtful && takesSuggestions(run);
}

export function suggestRulesCommand(title: string, given: vscode.Uri | { owner: ProjectRun }): vscode.Command {
  return { title, command: 'ignorelens.suggestRules', arguments: [given] };
}

function isEmpty(document: vscode.TextDocument): boolean {
  return document.lineCount <= MOST_LINES_OF_EMPTY_FILE && !/^\s*[^#\s]/m.test(document.getText());
}

/** The code lens that offers Suggest Rules above an ignore file with no rule yet. */
export function suggestLensProvider({ documents }: Features): vscode.CodeLensProvider {
  return {
    provideCodeLenses(document) {
      const format = document.isUntitled || documents.isConfig(document) ? undefined : documents.formatOf(document);
      // A template, or git's global file, belongs to no project.
      const isOfProject = format !== GIT || basename(document.uri.path) === GIT.names[0];
      if (!format || format.shipsCommits || !isOfProject || !isEmpty(document)) return [];
      const command = suggestRulesCommand('Suggest rules for this project', document.uri);
      return [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command)];
    },
  };
}

type SuggestionItem = vscode.QuickPickItem & { readonly rule?: Suggestion };

function requestOfDocument({ documents }: Features, document: vscode.TextDocument | undefined): Request | undefined {
  const request = document && !document.isUntitled && !documents.isConfig(document) && documents.requestOf(document);
  return request ? { file: request.file, project: request.project, format: request.format } : undefined;
}

/**
 * Asks which ignore file to use: a folder's .gitignore, or the file of a run in the folder. A single candidate needs no
 * question.
 */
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

/** The view and quick fixes pass a run, menus pass folders or an ignore file, and the palette passes nothing. */
async function requestFor(features: Features, args: readonly unknown[]): Promise<Request | undefined> {
  const { window, workspace } = vscode;
  const owner = (args[0] as Pick<ViewRow, 'owner'> | undefined)?.owner;
  if (owner) return requestOf(owner.run, owner.scope);
  const [given, chosenFolders]: vscode.Uri[][] = [urisIn(args), []];
  for (const uri of given)
    if ((await editorFiles.stat(features.uris.pathOf(uri), true))?.kind === 'folder') chosenFolders.push(uri);
  if (chosenFolders.length) return chooseFile(features, chosenFolders);
  const document = given.length ? await workspace.openTextDocument(given[0]) : window.activeTextEditor?.document;
  const request = requestOfDocument(features, document);
  if (request) return request;
  const folders = allFolders();
  if (!folders.length) throw new Refusal('Open a folder first.');
  return chooseFile(features, folders);
}

function itemsOf({ rules }: Suggestions): SuggestionItem[] {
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
    return showInfo(
      [`There are no rules to suggest for ${name}.`, found.doubt ?? [], found.notes.slice(0, 3)].flat().join(' '),
    );

  const picked = await vscode.window.showQuickPick(itemsOf(found), {
    title: inertText(`Suggest Rules: ${found.before === undefined ? 'Create' : 'Add to'} ${name}`),
    placeHolder: inertText(found.doubt ?? 'Untick what you do not want. Nothing is written until you press OK'),
    canPickMany: true,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  // The quick pick returns items in the order of ticking, but the order of rules matters.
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
