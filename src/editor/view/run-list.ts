// The workspace's runs with their summaries, which are found and kept fresh only while the view is visible.
import * as vscode from 'vscode';
import { messageOf } from '../../core/text/display';
import { distinct } from '../../core/text/lists';
import { contains } from '../../core/text/paths';
import type { ProjectRun, RunSummary } from '../../service/protocol';
import { Cancelled } from '../../workspace/task';
import type { Features } from '../features';
import { Refresher } from '../refresher';
import { enabledFolders, readSettings, SECTION, type Settings } from '../settings';
import type { Uris } from '../uris';

const REFRESH_AFTER_MS = 400;

export interface ListedRun extends ProjectRun {
  summary?: RunSummary;
  /** Why there is no summary. */
  refusal?: string;
}

/**
 * A run's folder may be above the workspace folder that found the run, as git's can be, or in a nested workspace
 * folder.
 */
function settingsOf(uris: Uris, { run, scope }: ProjectRun): Settings {
  return readSettings(uris.uriOf(contains(scope.project, run.folder) ? run.folder : scope.project));
}

export class RunList implements vscode.Disposable {
  /** Fires with a run if only that run's summary has changed, and with undefined if the list has. */
  private readonly changed = new vscode.EventEmitter<ListedRun | undefined>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];
  private isShown = false;
  private readonly refresher = new Refresher(
    () => this.refresh(),
    () => this.isShown,
    REFRESH_AFTER_MS,
  );
  /** Undefined until the first search has finished. */
  runs: readonly ListedRun[] | undefined;

  constructor(private readonly features: Features) {
    const { workspace } = vscode;
    this.subscriptions = [
      this.changed,
      this.refresher,
      features.engine.onOutdated(() => this.refresher.request()),
      workspace.onDidChangeWorkspaceFolders(() => this.reviewFolders()),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SECTION) && this.reviewFolders()),
    ];
    this.reviewFolders();
  }

  setShown(isShown: boolean): void {
    if (isShown === this.isShown) return;
    this.isShown = isShown;
    this.features.counts.keepWatching(this, isShown);
    this.refresher.request(0);
  }

  dispose(): void {
    this.isShown = false;
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private reviewFolders(): void {
    // The view's `when` clause can read the window's settings, but not a folder's.
    void vscode.commands.executeCommand('setContext', 'ignorelens.isEnabledInFolder', enabledFolders().length > 0);
    this.refresher.request();
  }

  private async refresh(): Promise<void> {
    await this.find();
    for (const listed of this.runs ?? []) if (this.isShown) await this.summarise(listed);
  }

  private async find(): Promise<void> {
    const found: ProjectRun[][] = [];
    for (const uri of enabledFolders())
      found.push(await this.features.engine.service.runs({ project: this.features.uris.pathOf(uri) }).catch(() => []));
    const known = new Map(this.runs?.map(({ run, summary }) => [run.id, summary]));
    // One workspace folder may lie inside another.
    const wanted = found.flat().filter((each) => settingsOf(this.features.uris, each).enabled);
    this.runs = distinct(wanted, ({ run }) => run.id).map((each) => ({
      ...each,
      summary: known.get(each.run.id),
    }));
    this.changed.fire(undefined);
  }

  private async summarise(listed: ListedRun): Promise<void> {
    const { run, scope, summary: before } = listed;
    try {
      listed.summary = await this.features.engine.service.summarise(
        { run, scope },
        settingsOf(this.features.uris, listed).problems,
      );
    } catch (error) {
      if (error instanceof Cancelled) return;
      [listed.summary, listed.refusal] = [undefined, messageOf(error)];
    }
    if (listed.refusal || JSON.stringify(before) !== JSON.stringify(listed.summary)) this.changed.fire(listed);
  }
}
