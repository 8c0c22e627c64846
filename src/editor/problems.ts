import * as vscode from 'vscode';
import type { Severity } from '../problems/codes';
import type { FileProblem } from '../queries/check';
import { inertText, visible } from '../text/display';
import { addTo } from '../text/lists';
import type { Features } from './features';
import { rangeOfLine } from './line-numbers';
import { textEditOf } from './rewrites';
import { readSettings } from './settings';
import { pathOf, uriOf } from './uris';

/** Checks wait for a pause in typing. */
const CHECK_AFTER_MS = 400;
const SEVERITIES: Readonly<Record<Severity, vscode.DiagnosticSeverity>> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

interface Shown {
  readonly problem: FileProblem;
  readonly diagnostic: vscode.Diagnostic;
}

function diagnosticOf({ message, severity, code }: FileProblem, range: vscode.Range): vscode.Diagnostic {
  return Object.assign(new vscode.Diagnostic(range, visible(message), SEVERITIES[severity]), {
    source: 'IgnoreLens',
    code,
  });
}

/** Fills the Problems panel, and offers the repairs as quick fixes. */
export class Problems implements vscode.CodeActionProvider, vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('ignorelens');
  private readonly shown = new Map<vscode.TextDocument, { version: number; problems: Shown[] }>();
  private readonly timers = new Map<vscode.TextDocument, NodeJS.Timeout>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly features: Features) {
    this.subscriptions = [
      this.collection,
      features.counts.onDidChange((document) => this.schedule(document)),
      vscode.workspace.onDidChangeConfiguration(() => readSettings().enabled || this.collection.clear()),
    ];
  }

  /** Checks every ignore file of the workspace, open or not. */
  async checkAll(): Promise<{ files: number; problems: number }> {
    const { problems: severities, inheritRules } = readSettings();
    const byFile = new Map<string, vscode.Diagnostic[]>();
    const total = { files: 0, problems: 0 };
    for (const { uri } of vscode.workspace.workspaceFolders ?? []) {
      const { files, problems } = await this.features.engine.service.checkProject(
        pathOf(uri),
        !inheritRules,
        severities,
      );
      [total.files, total.problems] = [total.files + files, total.problems + problems.length];
      for (const problem of problems) {
        const diagnostic = diagnosticOf(
          problem,
          new vscode.Range(problem.line - 1, 0, problem.line - 1, Number.MAX_SAFE_INTEGER),
        );
        addTo(byFile, problem.file, diagnostic);
      }
    }
    this.collection.clear();
    for (const [file, diagnostics] of byFile) this.collection.set(uriOf(file), diagnostics);
    for (const [{ uri }, { problems }] of this.shown)
      this.collection.set(
        uri,
        problems.map(({ diagnostic }) => diagnostic),
      );
    return total;
  }

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    _: unknown,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    const known = this.shown.get(document);
    const request = known?.version === document.version ? this.features.documents.requestOf(document) : undefined;
    const here =
      request &&
      known?.problems.filter(
        ({ diagnostic }) =>
          diagnostic.range.start.line >= range.start.line && diagnostic.range.start.line <= range.end.line,
      );
    const actions: vscode.CodeAction[] = [];
    for (const {
      problem: { repair },
      diagnostic,
    } of here?.slice(0, 20) ?? []) {
      if (!repair || !request || token.isCancellationRequested) continue;
      const common = { kind: vscode.CodeActionKind.QuickFix, diagnostics: [diagnostic], isPreferred: repair.safe };
      if ('untrack' in repair) {
        actions.push({
          ...common,
          title: repair.title,
          command: { title: repair.title, command: 'ignorelens.untrack', arguments: [{ paths: repair.untrack }] },
        });
        continue;
      }
      const preview = await this.features.engine.service.previewRepair(request, repair).catch(() => undefined);
      if (!preview || known?.version !== document.version) continue;
      const title = inertText(`${repair.title} (${preview.effect})`);
      const command = { title, command: 'ignorelens.replaceFile', arguments: [request.file, preview] };
      actions.push({
        ...common,
        title,
        ...(preview.asBytes ? { command } : { edit: textEditOf(document, preview.text) }),
      });
    }
    return actions;
  }

  dispose(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private schedule(document: vscode.TextDocument): void {
    clearTimeout(this.timers.get(document));
    this.timers.delete(document);
    const state = this.features.counts.of(document);
    // A refusal is shown in place of the counts, and leaves nothing to check.
    if (!state || state.refusal) {
      this.shown.delete(document);
      this.collection.delete(document.uri);
    } else if (!state.stale && state.version === document.version) {
      this.timers.set(
        document,
        setTimeout(() => void this.check(document), CHECK_AFTER_MS),
      );
    }
  }

  private async check(document: vscode.TextDocument): Promise<void> {
    const { documents, engine, counts } = this.features;
    const [request, { version }] = [documents.requestOf(document), document];
    const found = request && (await engine.service.check(request, readSettings().problems).catch(() => undefined));
    const state = counts.of(document);
    if (!found || !state || version !== document.version) return;
    const problems = found.map((problem) => ({
      problem,
      diagnostic: diagnosticOf(problem, rangeOfLine(document, state.report, problem.line)),
    }));
    this.shown.set(document, { version, problems });
    this.collection.set(
      document.uri,
      problems.map(({ diagnostic }) => diagnostic),
    );
  }
}
