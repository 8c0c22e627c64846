import * as vscode from 'vscode';
import { messageOf } from '../../core/text/display';
import { distinct } from '../../core/text/lists';
import { contains } from '../../core/text/paths';
import type { ProjectRun, RunSummary } from '../../service/protocol';
import { Cancelled } from '../../workspace/task';
import type { Features } from '../features';
import { enabledFolders, readSettings, SECTION, type Settings } from '../settings';
import type { Uris } from '../uris';

const RENEW_AFTER_MS = 400;

export interface ListedRun extends ProjectRun {
  summary?: RunSummary;
  /** Why there is none. */
  refusal?: string;
}

/** A run may start above the workspace folder that found it, as git does, or in another one inside it. */
function settingsOf(uris: Uris, { run, scope }: ProjectRun): Settings {
  return readSettings(uris.uriOf(contains(scope.project, run.folder) ? run.folder : scope.project));
}

/** The runs of the workspace. They are found, counted and kept fresh only while they are shown. */
export class RunList implements vscode.Disposable {
  /** With a run if only its summary has changed. */
  private readonly changed = new vscode.EventEmitter<ListedRun | undefined>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;
  private isShown = false;
  private isOutdated = true;
  private isRenewing = false;
  /** Nothing before they are first found. */
  runs: readonly ListedRun[] | undefined;

  constructor(private readonly features: Features) {
    const { workspace } = vscode;
    this.subscriptions = [
      this.changed,
      features.engine.onOutdated(() => this.outdate()),
      workspace.onDidChangeWorkspaceFolders(() => this.reviewFolders()),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SECTION) && this.reviewFolders()),
    ];
    this.reviewFolders();
  }

  setShown(isShown: boolean): void {
    if (isShown === this.isShown) return;
    this.isShown = isShown;
    this.features.counts.keepWatching(this, isShown);
    this.outdate(0);
  }

  dispose(): void {
    this.isShown = false;
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private reviewFolders(): void {
    // The view's `when` clause can read the window's settings, but not a folder's.
    void vscode.commands.executeCommand('setContext', 'ignorelens.isEnabledInFolder', enabledFolders().length > 0);
    this.outdate();
  }

  /** One pass runs at a time, so that constant changes delay the numbers and do not starve them. */
  private outdate(delay = RENEW_AFTER_MS): void {
    this.isOutdated = true;
    if (!this.isShown || this.isRenewing) return;
    this.isRenewing = true;
    this.timer = setTimeout(() => void this.renew(), delay);
  }

  private async renew(): Promise<void> {
    this.isOutdated = false;
    if (this.isShown) await this.find();
    for (const listed of this.runs ?? []) if (this.isShown) await this.summarise(listed);
    this.isRenewing = false;
    if (this.isOutdated) this.outdate();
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
