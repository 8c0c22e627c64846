// Offers quick fixes for each problem: the fix that the gate rates best, and a way to accept the problem.
import * as vscode from 'vscode';
import type { Remedy } from '../checks/shared/remedy';
import { inertText, plural } from '../core/text/display';
import { basename } from '../core/text/paths';
import { type GateResult, isUnsafe, resultInBrief } from '../fixes/gate/result';
import type { Titled } from '../fixes/plan';
import type { DocumentPlan, DocumentRequest } from '../service/protocol';
import { formatWithId } from '../tools/registry';
import { textEditOf, unsavedTexts } from './commands/apply-plan';
import { suggestRulesCommand, takesSuggestions } from './commands/suggest';
import { editorFiles } from './editor-files';
import type { Features } from './features';
import type { Problems, ShownProblem } from './problems';

const MOST_ACTIONS = 20;

/** A fix that must ask runs as a command, which lists the affected files before it writes. */
function mustAsk(gateResult: GateResult): boolean {
  return gateResult.status === 'harmful' || isUnsafe(gateResult);
}

function titleWithEffect(title: string, gateResult: GateResult): string {
  return inertText(`${title}${mustAsk(gateResult) ? '…' : ''} (${resultInBrief(gateResult)})`);
}

function fixAction(document: vscode.TextDocument, title: string, fix: Titled<DocumentPlan>): vscode.CodeAction {
  if (!mustAsk(fix.gateResults[0]) && !fix.asBytes)
    return { title, edit: textEditOf(document, fix.changes[0].after ?? '') };
  return { title, command: { title, command: 'ignorelens.applyRepair', arguments: [document.uri, fix] } };
}

/**
 * A run that leaks because it has no ignore file probably lacks more rules, so Suggest Rules is offered. Tools that can
 * keep their rules in a config file are left out.
 */
async function suggestAction(
  project: string | undefined,
  { problem: { remedy } }: ShownProblem,
): Promise<vscode.CodeAction | undefined> {
  if (remedy?.kind !== 'exclude' || project === undefined) return undefined;
  const { run } = remedy;
  if (!takesSuggestions(run) || formatWithId(run.format).config || (await editorFiles.stat(run.ruleFile, false)))
    return undefined;
  const title = inertText(`Suggest rules for a new ${basename(run.ruleFile)}…`);
  return { title, command: suggestRulesCommand(title, { owner: { run, scope: { project } } }) };
}

export class QuickFixes implements vscode.CodeActionProvider {
  constructor(
    private readonly features: Features,
    private readonly problems: Problems,
  ) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { only, triggerKind }: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    const all = this.problems.current(document);
    if (!all.length) return [];
    const [request, { version }] = [this.features.documents.requestOf(document), document];
    const isHere = ({ diagnostic }: ShownProblem): boolean =>
      diagnostic.range.start.line >= range.start.line && diagnostic.range.start.line <= range.end.line;
    // Of several entries on a line, the one at the cursor is meant.
    const touched = all.filter(({ diagnostic }) => diagnostic.range.intersection(range));
    const here = touched.some(({ problem }) => problem.columns) ? touched : all.filter(isHere);
    // This is the request of `editor.codeActionsOnSave`, which applies every action that it gets.
    if (only && triggerKind === vscode.CodeActionTriggerKind.Automatic) {
      const action = await this.firstSafeAction(document, request, here, token);
      return action && version === document.version ? [action] : [];
    }
    const actions: vscode.CodeAction[] = [];
    const makers = [
      (shown: ShownProblem) => this.repairAction(document, request, shown),
      (shown: ShownProblem) => suggestAction(this.features.uris.projectOf(document.uri), shown),
      (shown: ShownProblem) => this.acceptAction(document, request, shown),
    ];
    for (const actionFor of makers) {
      for (const shown of here.slice(0, MOST_ACTIONS)) {
        if (token.isCancellationRequested) break;
        const action = await actionFor(shown);
        if (action && !actions.some(({ title }) => title === action.title))
          actions.push({ ...action, kind: vscode.CodeActionKind.QuickFix, diagnostics: [shown.diagnostic] });
      }
    }
    return version === document.version ? actions : [];
  }

  /** Only one action can be applied on save, since each action edits the text as it is now. */
  private async firstSafeAction(
    document: vscode.TextDocument,
    request: DocumentRequest | undefined,
    problems: readonly ShownProblem[],
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction | undefined> {
    for (const shown of problems.filter(({ problem }) => problem.fixes?.length).slice(0, MOST_ACTIONS)) {
      const action = token.isCancellationRequested ? undefined : await this.repairAction(document, request, shown);
      if (action?.isPreferred && action.edit) return { ...action, kind: vscode.CodeActionKind.QuickFix };
    }
    return undefined;
  }

  private async repairAction(
    document: vscode.TextDocument,
    request: DocumentRequest | undefined,
    { problem: { untrack, remedy, fixes = [] } }: ShownProblem,
  ): Promise<vscode.CodeAction | undefined> {
    if (untrack) {
      const title = `Untrack ${plural(untrack.length, 'file')}…`;
      return { title, command: { title, command: 'ignorelens.untrack', arguments: [{ paths: untrack }] } };
    }
    if (remedy) return this.remedyAction(document, remedy);
    const fix =
      request && fixes.length
        ? await this.features.engine.service.quickFix(request, fixes).catch(() => undefined)
        : undefined;
    if (!fix) return undefined;
    const [gateResult] = fix.gateResults;
    // Auto Fix applies a preferred action without asking, so only what plain `--fix` would do is preferred.
    const isPreferred = gateResult.status === 'automatic';
    return { ...fixAction(document, titleWithEffect(fix.title, gateResult), fix), isPreferred };
  }

  private async acceptAction(
    document: vscode.TextDocument,
    request: DocumentRequest | undefined,
    { problem: { file, line, columns, code, message, paths, isOfWholeFile, home } }: ShownProblem,
  ): Promise<vscode.CodeAction | undefined> {
    const { service } = this.features.engine;
    const problem = { file, line, columns, code, message, paths, isOfWholeFile, home };
    const fix = request && (await service.acceptFix(request, problem).catch(() => undefined));
    if (fix) return fixAction(document, fix.title, fix);
    const project = request?.project ?? this.features.uris.projectOf(document.uri);
    const plan = await service.planAccept({ project }, problem).catch(() => undefined);
    if (!plan) return undefined;
    const title = inertText(plan.title);
    return { title, command: { title, command: 'ignorelens.acceptProblem', arguments: [project, problem] } };
  }

  private async remedyAction(document: vscode.TextDocument, remedy: Remedy): Promise<vscode.CodeAction | undefined> {
    const { features } = this;
    const scope = { project: features.uris.projectOf(document.uri), texts: unsavedTexts(features) };
    const plan = await features.engine.service.planRemedy(scope, remedy).catch(() => undefined);
    if (!plan?.changes.length) return undefined;
    const { changes, gateResults, tracked } = plan;
    const title = titleWithEffect(plan.title, gateResults[0]);
    const [{ file, before, after }] = changes;
    // Editing the document is safe only if its text is exactly the file's, or saving would change other bytes.
    const isHere = changes.length === 1 && file === features.uris.pathOf(document.uri) && before === document.getText();
    const needsNoQuestion = !gateResults.some(mustAsk) && !tracked?.length;
    if (isHere && needsNoQuestion && after !== undefined) return { title, edit: textEditOf(document, after) };
    return { title, command: { title, command: 'ignorelens.applyRemedy', arguments: [scope.project, remedy] } };
  }
}
