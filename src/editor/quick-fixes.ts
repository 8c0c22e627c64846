import * as vscode from 'vscode';
import { effectInWords } from '../queries/gate/ruling';
import type { DocumentRequest } from '../service/protocol';
import { inertText, plural } from '../text/display';
import type { Features } from './features';
import type { Problems, Shown } from './problems';
import { textEditOf } from './rewrites';

const MOST_ACTIONS = 20;

/** Offers for each problem the repair that the gate finds best. */
export class QuickFixes implements vscode.CodeActionProvider {
  constructor(
    private readonly features: Features,
    private readonly problems: Problems,
  ) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    _: unknown,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    const [request, { version }] = [this.features.documents.requestOf(document), document];
    const isHere = ({ diagnostic }: Shown): boolean =>
      diagnostic.range.start.line >= range.start.line && diagnostic.range.start.line <= range.end.line;
    const actions: vscode.CodeAction[] = [];
    for (const shown of this.problems.current(document).filter(isHere).slice(0, MOST_ACTIONS)) {
      if (!request || token.isCancellationRequested) break;
      const action = await this.actionFor(document, request, shown);
      if (action && !actions.some(({ title }) => title === action.title))
        actions.push({ ...action, kind: vscode.CodeActionKind.QuickFix, diagnostics: [shown.diagnostic] });
    }
    return version === document.version ? actions : [];
  }

  private async actionFor(
    document: vscode.TextDocument,
    request: DocumentRequest,
    { problem: { untrack, repairs } }: Shown,
  ): Promise<vscode.CodeAction | undefined> {
    if (untrack) {
      const title = `Untrack ${plural(untrack.length, 'file')}…`;
      return { title, command: { title, command: 'ignorelens.untrack', arguments: [{ paths: untrack }] } };
    }
    const fix = repairs.length
      ? await this.features.engine.service.quickFix(request, repairs).catch(() => undefined)
      : undefined;
    if (!fix) return undefined;
    const [ruling] = fix.rulings;
    const mustAsk = ruling.judgement === 'harmful';
    const title = inertText(`${fix.title}${mustAsk ? '…' : ''} (${effectInWords(ruling)})`);
    // Auto Fix and fixes on save take a preferred action unasked.
    const isPreferred = ruling.judgement === 'automatic';
    if (!mustAsk && !fix.asBytes) return { title, isPreferred, edit: textEditOf(document, fix.changes[0].after ?? '') };
    return {
      title,
      isPreferred,
      command: { title, command: 'ignorelens.applyRepair', arguments: [document.uri, fix] },
    };
  }
}
