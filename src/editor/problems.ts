// Checks the open documents, and publishes their problems and the project's in the Problems panel.
import * as vscode from 'vscode';
import type { Code, Severity } from '../checks/shared/codes';
import { explanationOf, EXPLANATIONS_PAGE } from '../checks/shared/explanations';
import type { Related } from '../checks/shared/problem';
import { hasStrayBytes } from '../core/text/bytes';
import { visible } from '../core/text/display';
import { addTo } from '../core/text/lists';
import type { DocumentProblem, ProjectProblem } from '../service/protocol';
import type { Features } from './features';
import { isVisible } from './live-counts';
import type { LookAlikeCheck } from './look-alike-check';
import { rangeOfEntry, rangeOfLine } from './positions';
import type { ProjectCheck } from './project-check';
import { readSettings } from './settings';
import type { Uris } from './uris';

const SEVERITIES: Readonly<Record<Severity, vscode.DiagnosticSeverity>> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

const MOST_RELATED = 50;
/** Checks wait for a pause in typing. */
const CHECK_AFTER_MS = 400;

export interface ShownProblem {
  /** A problem has `fixes` only if it comes from the check of an open document. */
  readonly problem: ProjectProblem & Partial<DocumentProblem>;
  readonly diagnostic: vscode.Diagnostic;
}

type ProblemsByUri = ReadonlyMap<string, readonly ShownProblem[]>;

function rangeOf(wholeLine: vscode.Range, { line, columns, isOfWholeFile }: ShownProblem['problem']): vscode.Range {
  if (columns) return rangeOfEntry({ line, columns });
  return isOfWholeFile ? new vscode.Range(wholeLine.end, wholeLine.end) : wholeLine;
}

function informationOf(
  uris: Uris,
  { file, line = 1, columns = [0, 0], message }: Related,
): vscode.DiagnosticRelatedInformation {
  const location = new vscode.Location(uris.uriOf(file), rangeOfEntry({ line, columns }));
  return new vscode.DiagnosticRelatedInformation(location, visible(message));
}

/** Turns problems into VS Code diagnostics, whose codes link to the manual that comes with the extension. */
class Diagnostics {
  private readonly links = new Map<Code, vscode.Uri>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly uris: Uris,
  ) {}

  /** A problem without columns marks `wholeLine`. A problem of the whole file marks only the end of that line. */
  at(wholeLine: vscode.Range, problem: ShownProblem['problem']): ShownProblem {
    const { message, severity, code, related = [] } = problem;
    const diagnostic = new vscode.Diagnostic(rangeOf(wholeLine, problem), visible(message), SEVERITIES[severity]);
    diagnostic.source = 'IgnoreLens';
    diagnostic.code = { value: code, target: this.linkTo(code) };
    // The editor cannot open a file whose name is not UTF-8.
    const reachable = related.filter(({ file }) => !hasStrayBytes(file));
    diagnostic.relatedInformation = reachable.slice(0, MOST_RELATED).map((each) => informationOf(this.uris, each));
    return { problem, diagnostic };
  }

  ofClosedFiles(problems: readonly ProjectProblem[]): ProblemsByUri {
    const byUri = new Map<string, ShownProblem[]>();
    for (const problem of problems) {
      const wholeLine = new vscode.Range(problem.line - 1, 0, problem.line - 1, Number.MAX_SAFE_INTEGER);
      addTo(byUri, this.uris.uriOf(problem.file).toString(), this.at(wholeLine, problem));
    }
    return byUri;
  }

  private linkTo(code: Code): vscode.Uri {
    const link =
      this.links.get(code) ??
      vscode.Uri.joinPath(this.extension, EXPLANATIONS_PAGE).with({ fragment: `L${explanationOf(code).line}` });
    this.links.set(code, link);
    return link;
  }
}

interface DocumentCheck {
  readonly version: number;
  readonly own: readonly ShownProblem[];
  /** The problems that the document's check found in other files. */
  readonly elsewhere: ProblemsByUri;
}

function fingerprintOf(shown: readonly ShownProblem[]): string {
  return JSON.stringify(shown.map(({ diagnostic }) => [diagnostic, diagnostic.relatedInformation]));
}

/** The problems of an open document replace those that Check All found in the file on disk. */
export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('ignorelens');
  private readonly checked = new Map<vscode.TextDocument, DocumentCheck>();
  private readonly timers = new Map<vscode.TextDocument, NodeJS.Timeout>();
  private readonly subscriptions: vscode.Disposable[];
  private readonly diagnostics: Diagnostics;
  private ofProject: ProblemsByUri = new Map();
  private ofLookAlikes: ProblemsByUri = new Map();
  private published: ProblemsByUri = new Map();

  constructor(
    private readonly features: Features,
    project: ProjectCheck,
    lookAlikes: LookAlikeCheck,
    extension: vscode.Uri,
  ) {
    this.diagnostics = new Diagnostics(extension, features.uris);
    this.subscriptions = [
      this.collection,
      features.counts.onDidChange((document) => this.schedule(document)),
      project.onDidChange((problems) => this.takeFromProject(problems)),
      lookAlikes.onDidChange((problems) => {
        this.ofLookAlikes = this.diagnostics.ofClosedFiles(problems);
        this.publish();
      }),
      // A hidden document is not checked again, so an edit to it drops its problems.
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.checked.has(document) && !isVisible(document)) this.forget(document);
      }),
    ];
  }

  /** The problems of the text that the document has now. */
  current(document: vscode.TextDocument): readonly ShownProblem[] {
    const known = this.checked.get(document);
    if (!known) return this.published.get(document.uri.toString()) ?? [];
    return known.version === document.version ? known.own : [];
  }

  dispose(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private takeFromProject(problems: readonly ProjectProblem[]): void {
    this.ofProject = this.diagnostics.ofClosedFiles(problems);
    for (const document of this.checked.keys())
      if (!document.isDirty && !isVisible(document)) this.checked.delete(document);
    this.publish();
  }

  private forget(document: vscode.TextDocument): void {
    if (this.checked.delete(document)) this.publish();
  }

  /**
   * `edited` is a document with new text. Its diagnostics are always set again, because VS Code has moved their ranges
   * and must ask for new quick fixes.
   */
  private publish(edited?: vscode.Uri): void {
    const all = new Map([
      ...[...this.checked.values()].flatMap(({ elsewhere }) => [...elsewhere]),
      ...this.ofLookAlikes,
      ...this.ofProject,
      ...[...this.checked].map(([{ uri }, { own }]) => [uri.toString(), own] as const),
    ]);
    for (const uri of this.published.keys()) if (!all.has(uri)) this.collection.delete(vscode.Uri.parse(uri));
    for (const [uri, shown] of all) {
      const before = this.published.get(uri);
      if (before === shown) continue;
      // VS Code treats every `set` as a change, and drops the quick fixes that the user is waiting for.
      if (before && uri !== edited?.toString() && fingerprintOf(before) === fingerprintOf(shown)) continue;
      this.collection.set(
        vscode.Uri.parse(uri),
        shown.map(({ diagnostic }) => diagnostic),
      );
    }
    this.published = all;
  }

  private schedule(document: vscode.TextDocument): void {
    clearTimeout(this.timers.get(document));
    this.timers.delete(document);
    const state = this.features.counts.of(document);
    // A refusal is shown in place of the counts, and leaves nothing to check.
    if (!state || state.refusal) this.forget(document);
    else if (!state.stale && state.version === document.version) {
      this.timers.set(
        document,
        setTimeout(() => void this.check(document), CHECK_AFTER_MS),
      );
    }
  }

  private async check(document: vscode.TextDocument): Promise<void> {
    const { documents, engine, counts } = this.features;
    const [request, { version }] = [documents.requestOf(document), document];
    const severities = readSettings(document.uri).problems;
    const found = request && (await engine.service.check(request, severities).catch(() => undefined));
    const state = counts.of(document);
    if (!found || !state || version !== document.version) return;
    const own = found
      .filter(({ file }) => file === request.file)
      .map((problem) => this.diagnostics.at(rangeOfLine(document, state.report, problem.line), problem));
    const elsewhere = this.diagnostics.ofClosedFiles(found.filter(({ file }) => file !== request.file));
    const isEdited = this.checked.get(document)?.version !== version;
    this.checked.set(document, { version, own, elsewhere });
    this.publish(isEdited ? document.uri : undefined);
  }
}
