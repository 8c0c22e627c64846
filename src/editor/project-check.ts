import * as vscode from 'vscode';
import { contains, isBelow } from '../core/text/paths';
import type { ProjectProblem, ProjectResult } from '../service/protocol';
import type { Features } from './features';
import { enabledFolders, readSettings, SECTION } from './settings';
import type { Uris } from './uris';

const RECHECK_AFTER_MS = 500;
/** Once all is mended it looks on for a while, since a repair may be undone. Then the scan is let go of. */
const FOLLOW_CLEAN_FOR_MS = 600_000;

const allFolders = (): vscode.Uri[] => (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri);

/** Where IgnoreLens is off in every folder, whoever asks for a check can only mean all of them. */
function foldersToCheck(): vscode.Uri[] {
  const enabled = enabledFolders();
  return enabled.length ? enabled : allFolders();
}

/** A workspace folder inside the checked one has the last word on its own files. */
function withoutOverruled(uris: Uris, problems: readonly ProjectProblem[], checked: vscode.Uri): ProjectProblem[] {
  const outer = readSettings(checked);
  const inner = allFolders()
    .filter((uri) => isBelow(uris.pathOf(checked), uris.pathOf(uri)))
    .map((uri) => ({ folder: uris.pathOf(uri), settings: readSettings(uri) }));
  return problems.filter(({ file, code }) =>
    inner.every(
      ({ folder, settings }) =>
        !contains(folder, file) ||
        (settings.enabled === outer.enabled && settings.problems[code] === outer.problems[code]),
    ),
  );
}

/** Checks every ignore file of the workspace, open or not, and keeps the results true until they are mended. */
export class ProjectCheck implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<readonly ProjectProblem[]>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];
  private following = false;
  /** Counts the checks, so that an older one cannot overwrite a newer one. */
  private latest = 0;
  private isRechecking = false;
  private isOutdated = false;
  private recheckTimer: NodeJS.Timeout | undefined;
  private stopTimer: NodeJS.Timeout | undefined;

  constructor(private readonly features: Features) {
    const { workspace } = vscode;
    this.subscriptions = [
      this.changed,
      features.engine.onOutdated(() => this.outdate()),
      workspace.onDidSaveTextDocument((document) => features.documents.formatOf(document) && this.outdate()),
      workspace.onDidChangeWorkspaceFolders(() => this.outdate()),
      workspace.onDidChangeConfiguration((change) => {
        if (!change.affectsConfiguration(SECTION)) return;
        if (enabledFolders().length) return this.outdate();
        this.follow(false);
        this.changed.fire([]);
      }),
    ];
  }

  async run(): Promise<ProjectResult> {
    this.follow(true);
    const result = await this.check('afresh').catch((error: unknown) => {
      this.follow(false);
      throw error;
    });
    if (!result.problems.length) this.follow(false);
    return result;
  }

  dispose(): void {
    clearTimeout(this.recheckTimer);
    clearTimeout(this.stopTimer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async check(how: 'afresh' | 'asWatched'): Promise<ProjectResult> {
    const turn = ++this.latest;
    const results: ProjectResult[] = [];
    for (const uri of foldersToCheck()) {
      const { problems: severities, inheritRules } = readSettings(uri);
      const scope = { project: this.features.uris.pathOf(uri), isolated: !inheritRules };
      const result = await this.features.engine.service.checkProject(scope, severities, how === 'afresh');
      results.push({ ...result, problems: withoutOverruled(this.features.uris, result.problems, uri) });
    }
    const problems = results.flatMap((result) => result.problems);
    if (turn === this.latest) {
      this.changed.fire(problems);
      if (problems.length) this.follow(true);
      else this.stopTimer ??= setTimeout(() => this.follow(false), FOLLOW_CLEAN_FOR_MS);
    }
    return { files: results.reduce((sum, { files }) => sum + files, 0), problems };
  }

  private follow(following: boolean): void {
    clearTimeout(this.stopTimer);
    this.stopTimer = undefined;
    if (!following) this.latest++;
    this.following = following;
    this.features.counts.keepWatching(this, following);
  }

  /** One check runs at a time, so that constant changes delay the results and do not starve them. */
  private outdate(): void {
    this.isOutdated = this.following;
    if (!this.following || this.isRechecking) return;
    this.isRechecking = true;
    this.recheckTimer = setTimeout(() => void this.recheck(), RECHECK_AFTER_MS);
  }

  private async recheck(): Promise<void> {
    this.isOutdated = false;
    // It fails when the worker is restarted, and that brings on the next check.
    if (this.following) await this.check('asWatched').catch(() => undefined);
    this.isRechecking = false;
    if (this.isOutdated) this.outdate();
  }
}
