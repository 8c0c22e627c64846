import * as vscode from 'vscode';
import { isAssumedUnchanged, skipsWorktree } from '../../fixes/git-index';
import { GIT } from '../../tools/git/index';
import { formatOfPath } from '../../tools/registry';
import { disk } from '../../workspace/disk/disk';
import { responsive } from '../../workspace/disk/responsive';
import { Git } from '../../workspace/git/git';
import { type Standing, Standings } from '../../workspace/git/standings';
import { Queue } from '../../workspace/task';
import type { Features } from '../features';
import { gitPrograms, mayRunGit } from '../git-programs';
import { readSettings, SECTION } from '../settings';

const MOST_ROWS = 500;
const ASK_AFTER_MS = 150;
const VERIFY_EVERY_MS = 1000;
/** The watcher may report only the first step of a change, as of `git init`. */
const VERIFY_AFTER_EVENT_FOR_MS = 10_000;

const lacksTag = ({ isInRepository, tags }: Standing, isWanted: (tag: string) => boolean): boolean =>
  isInRepository === false || (tags !== undefined && ![...tags].some(isWanted));

/** Each is a context key that lists the rows of which it is sure. So a row of which nothing is known has every entry. */
const FACTS: Readonly<Record<string, (standing: Standing) => boolean>> = {
  outsideRepository: ({ isInRepository }) => isInRepository === false,
  notIgnored: ({ isCovered }) => isCovered === false,
  // For a tracked file that a rule covers, Add still offers to untrack it.
  ignoredForAll: ({ isCoveredForAll, tags }) => !!isCoveredForAll && tags === '',
  untracked: (standing) => lacksTag(standing, () => true),
  nothingToHide: (standing) => lacksTag(standing, (tag) => tag === 'H'),
  nothingHidden: (standing) => lacksTag(standing, (tag) => isAssumedUnchanged(tag) || skipsWorktree(tag)),
};

/** Whoever has turned VS Code's own Git off wants no git in the background. */
function newStandings(): Standings {
  const isWanted = vscode.workspace.getConfiguration('git').get('enabled', true) && mayRunGit();
  const { env } = process;
  return new Standings(responsive(disk), env, isWanted ? new Git({ programs: gitPrograms, env }) : undefined);
}

/**
 * Tells the menus of the Explorer and the tabs what cannot apply to a row. A menu cannot ask when it opens, so the rows are
 * looked up as they are drawn, and what was found is withdrawn whenever it may have ceased to be true.
 */
export class RowFacts implements vscode.Disposable {
  /** The latest come last. A row has no standing until it has been looked up. */
  private readonly rows = new Map<string, Standing | undefined>();
  /** The last value of each context key, as JSON. */
  private readonly published = new Map<string, string>();
  private readonly queue = new Queue();
  private readonly subscriptions: vscode.Disposable[];
  private standings = newStandings();
  private timer: NodeJS.Timeout | undefined;
  private verifyUntil = 0;
  private updates = 0;

  constructor(private readonly features: Features) {
    const { window, workspace } = vscode;
    const watcher = workspace.createFileSystemWatcher('**/{.gitignore,.git,.git/index,.git/info/exclude}');
    const soon = (): void => this.verify();
    const forAWhile = (): void => {
      this.verifyUntil = performance.now() + VERIFY_AFTER_EVENT_FOR_MS;
      this.verify();
    };
    this.subscriptions = [
      watcher,
      watcher.onDidCreate(forAWhile),
      watcher.onDidChange(forAWhile),
      watcher.onDidDelete(forAWhile),
      features.engine.onOutdated(soon),
      // VS Code asks for the decorations of just the rows that it draws.
      window.registerFileDecorationProvider({ provideFileDecoration: (uri) => void this.note(uri) }),
      window.onDidChangeWindowState(soon),
      window.onDidOpenTerminal(soon),
      workspace.onDidSaveTextDocument(soon),
      workspace.onDidChangeTextDocument(({ document }) => this.holdsGitRules(document) && soon()),
      workspace.onDidCloseTextDocument((document) => this.holdsGitRules(document) && soon()),
      workspace.onDidGrantWorkspaceTrust(() => this.startOver()),
      workspace.onDidChangeConfiguration(
        (change) => ['git', `${SECTION}.enabled`].some((name) => change.affectsConfiguration(name)) && this.startOver(),
      ),
    ];
  }

  /** The rows are looked up, and nothing more happens until an event comes. */
  get isAtRest(): boolean {
    return this.rows.size > 0 && !this.timer && !this.updates;
  }

  /** Looks once whether a file that the facts rest on has changed. */
  verify(): void {
    this.schedule(0);
  }

  dispose(): void {
    this.rows.clear();
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private note(uri: vscode.Uri): void {
    if (uri.scheme !== 'file') return;
    const path = this.features.uris.roughPathOf(uri);
    this.rows.delete(path);
    this.rows.set(path, undefined);
    const [oldest] = this.rows.keys();
    if (this.rows.size > MOST_ROWS) this.rows.delete(oldest);
    this.schedule(ASK_AFTER_MS);
  }

  private holdsGitRules(document: vscode.TextDocument): boolean {
    return (this.features.documents.formatOf(document) ?? formatOfPath(document.uri.path)) === GIT;
  }

  /** Facts are checked only while the window has the focus, and the commands go by rules that are not yet saved. */
  private get canBeSure(): boolean {
    const isUnsaved = (document: vscode.TextDocument): boolean => document.isDirty && this.holdsGitRules(document);
    return vscode.window.state.focused && !vscode.workspace.textDocuments.some(isUnsaved);
  }

  /**
   * The watcher sees neither the global file nor a repository above the workspace. To change them, the user saves a document,
   * uses Source Control or leaves the window, each of which is an event. Only a terminal gives none.
   */
  private get needsPolling(): boolean {
    return vscode.window.terminals.length > 0 || performance.now() < this.verifyUntil;
  }

  private startOver(): void {
    this.standings = newStandings();
    for (const path of this.rows.keys()) this.rows.set(path, undefined);
    this.publish();
    this.schedule(ASK_AFTER_MS);
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    this.timer = this.rows.size ? setTimeout(() => this.startUpdate(), delay) : undefined;
  }

  private startUpdate(): void {
    this.timer = undefined;
    this.updates++;
    void this.queue.run(() => this.update()).finally(() => this.updates--);
  }

  private async update(): Promise<void> {
    const { standings } = this;
    if (!vscode.window.state.focused) return this.publish();
    if (await standings.isOutdated()) return this.startOver();
    const unknown = [...this.rows].flatMap(([path, standing]) => (standing ? [] : [path]));
    const found = await standings.of(unknown.filter((path) => readSettings(this.features.uris.uriOf(path)).enabled));
    if (standings !== this.standings) return;
    for (const path of unknown) if (this.rows.has(path)) this.rows.set(path, found.get(path) ?? {});
    this.publish();
    if (unknown.length) this.schedule(0);
    else if (this.needsPolling && !this.timer) this.schedule(VERIFY_EVERY_MS);
  }

  private publish(): void {
    const rows = this.canBeSure ? [...this.rows] : [];
    const where = (holds: (standing: Standing) => boolean): string[] =>
      rows.flatMap(([path, standing]) => (standing && holds(standing) ? [path] : []));
    for (const [name, holds] of Object.entries(FACTS)) this.setContext(name, where(holds));
    // A menu of Source Control does not know its row, so it can use only what holds for all rows.
    const hasEveryRow = rows.length > 0 && rows.length < MOST_ROWS;
    this.setContext('noRowIsHidden', hasEveryRow && where(FACTS.nothingHidden).length === rows.length);
  }

  private setContext(name: string, value: readonly string[] | boolean): void {
    const json = JSON.stringify(value);
    if (json === this.published.get(name)) return;
    this.published.set(name, json);
    void vscode.commands.executeCommand(
      'setContext',
      `${SECTION}.${name}`,
      typeof value === 'boolean' ? value : value.map(this.features.uris.uriOf),
    );
  }
}
