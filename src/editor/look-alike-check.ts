// Checks the visible files that are named like ignore files but are not: misspellings such as `.dockerignre`, which no
// tool reads, and the project file.
import * as vscode from 'vscode';
import { basename } from '../core/text/paths';
import { PROJECT_FILE } from '../policy/project-file';
import type { ProjectProblem } from '../service/protocol';
import { misspellingIn, mythCalled } from '../tools/look-alikes';
import type { Features } from './features';
import { readSettings, SECTION } from './settings';
import type { Uris } from './uris';

function isLookAlike(uris: Uris, { uri }: vscode.TextDocument): boolean {
  const name = basename(uri.path);
  return (name === PROJECT_FILE || !!(mythCalled(name) ?? misspellingIn(name))) && uris.projectOf(uri) !== undefined;
}

export class LookAlikeCheck implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<readonly ProjectProblem[]>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];
  private latest = 0;
  private hasProblems = false;

  constructor(private readonly features: Features) {
    const { window, workspace } = vscode;
    this.subscriptions = [
      this.changed,
      window.onDidChangeVisibleTextEditors(() => void this.check()),
      workspace.onDidSaveTextDocument((document) => isLookAlike(features.uris, document) && void this.check()),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SECTION) && void this.check()),
      features.engine.onEvent((event) => event.kind === 'settled' && event.changed && void this.check()),
    ];
    void this.check();
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async check(): Promise<void> {
    const { engine, counts, documents, uris } = this.features;
    const visible = vscode.window.visibleTextEditors.map(({ document }) => document);
    const shown = new Set(
      visible.filter((each) => isLookAlike(uris, each) && readSettings(each.uri).enabled && !documents.formatOf(each)),
    );
    const turn = ++this.latest;
    counts.keepWatching(this, shown.size > 0);
    const problems: ProjectProblem[] = [];
    for (const { uri } of shown) {
      const [scope, severities] = [{ project: uris.projectOf(uri) }, readSettings(uri).problems];
      problems.push(...(await engine.service.checkNonRuleFile(uris.pathOf(uri), scope, severities).catch(() => [])));
    }
    if (turn !== this.latest || !(problems.length || this.hasProblems)) return;
    this.hasProblems = problems.length > 0;
    this.changed.fire(problems);
  }
}
