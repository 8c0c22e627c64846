// Check All: checks every ignore file of the workspace, open or not, and rechecks until the problems are fixed.
import * as vscode from 'vscode';
import { contains, isBelow } from '../core/text/paths';
import type { ProjectProblem, ProjectResult } from '../service/protocol';
import type { Features } from './features';
import { Refresher } from './refresher';
import { allFolders, enabledFolders, readSettings, SECTION } from './settings';
import type { Uris } from './uris';

const RECHECK_AFTER_MS = 500;
/** How long checks go on after the last problem is fixed, since a fix may be undone. Then the scan is released. */
const FOLLOW_CLEAN_FOR_MS = 600_000;

/** If IgnoreLens is off in every folder, a request to check can only mean all the folders. */
function foldersToCheck(): vscode.Uri[] {
  const enabled = enabledFolders();
  return enabled.length ? enabled : allFolders();
}

/** Drops the problems in a nested workspace folder whose settings differ, as that folder's own check decides there. */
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

export class ProjectCheck implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<readonly ProjectProblem[]>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];
  private following = false;
  /** The number of the latest check, so that an older check cannot overwrite its results. */
  private latest = 0;
  private readonly rechecks = new Refresher(
    // A check fails when the worker is restarted, and the restart requests the next check.
    () => this.check('asWatched').catch(() => undefined),
    () => this.following,
    RECHECK_AFTER_MS,
  );
  private stopTimer: NodeJS.Timeout | undefined;

  constructor(private readonly features: Features) {
    const { workspace } = vscode;
    this.subscriptions = [
      this.changed,
      this.rechecks,
      features.engine.onOutdated(() => this.rechecks.request()),
      workspace.onDidSaveTextDocument((document) => features.documents.formatOf(document) && this.rechecks.request()),
      workspace.onDidChangeWorkspaceFolders(() => this.rechecks.request()),
      workspace.onDidChangeConfiguration((change) => {
        if (!change.affectsConfiguration(SECTION)) return;
        if (enabledFolders().length) return this.rechecks.request();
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
}
