import * as vscode from 'vscode';
import type { ProjectProblem } from '../service/protocol';
import { type ByUri, Diagnostics, type Shown } from './diagnostics';
import type { Features } from './features';
import { rangeOfLine } from './line-numbers';
import type { LookAlikeCheck } from './look-alike-check';
import type { ProjectCheck } from './project-check';
import { readSettings } from './settings';

/** Checks wait for a pause in typing. */
const CHECK_AFTER_MS = 400;

interface Checked {
  readonly version: number;
  readonly own: readonly Shown[];
  /** The findings of its runs that stand in other files. */
  readonly elsewhere: ByUri;
}

function isVisible(document: vscode.TextDocument): boolean {
  return vscode.window.visibleTextEditors.some((editor) => editor.document === document);
}

function looksOf(shown: readonly Shown[]): string {
  return JSON.stringify(shown.map(({ diagnostic }) => [diagnostic, diagnostic.relatedInformation]));
}

/** Fills the Problems panel. What is found in an open document goes before what Check All found on disk. */
export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('ignorelens');
  private readonly checked = new Map<vscode.TextDocument, Checked>();
  private readonly timers = new Map<vscode.TextDocument, NodeJS.Timeout>();
  private readonly subscriptions: vscode.Disposable[];
  private readonly diagnostics: Diagnostics;
  private ofProject: ByUri = new Map();
  private ofLookAlikes: ByUri = new Map();
  private published: ByUri = new Map();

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
      // A document in a tab that is out of sight is not checked again, so its results go when they cease to be true.
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.checked.has(document) && !isVisible(document)) this.forget(document);
      }),
    ];
  }

  /** The problems of the text that the document has now. */
  current(document: vscode.TextDocument): readonly Shown[] {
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

  /** `edited` is a document whose text is new. The editor has moved its marks, and must ask for its quick fixes again. */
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
      // The editor takes any setting for a change, and drops the quick fixes that the user is waiting for.
      if (before && uri !== edited?.toString() && looksOf(before) === looksOf(shown)) continue;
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
