// Supports the menus of the Source Control view, with what the Git extension lists there.
import * as vscode from 'vscode';
import { chosenRows } from '../../fixes/resources';
import { type GitApi, gitExtension } from '../git-extension';
import { showError } from '../messages';
import { SECTION } from '../settings';
import type { Uris } from '../uris';
import { staleRowsRefusal, urisIn } from './resources';

/** The commands that also exist as `ignorelens.folder.*`, for the menu of a folder's row. */
const FOR_FOLDERS = [
  'why',
  'addToGitignore',
  'addPattern',
  'addToExclude',
  'addToGlobal',
  'addToOther',
  'suggestRules',
];
/** Values of the Git extension's `Status`. */
const [UNTRACKED, IGNORED] = [7, 8];

export class SourceControlMenus implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable[];
  private readonly listeners: vscode.Disposable[] = [];
  private api: GitApi | undefined;

  constructor(private readonly uris: Uris) {
    this.subscriptions = FOR_FOLDERS.map((name) =>
      vscode.commands.registerCommand(`${SECTION}.folder.${name}`, (...rows: unknown[]) =>
        rows.includes(undefined)
          ? showError(staleRowsRefusal())
          : vscode.commands.executeCommand(`${SECTION}.${name}`, ...this.foldersOf(urisIn(rows))),
      ),
    );
    // Without the Git extension, the menus show all their entries, and a folder's row stands for the files below it.
    this.connect().catch(() => undefined);
  }

  dispose(): void {
    for (const subscription of [...this.subscriptions, ...this.listeners]) subscription.dispose();
  }

  private async connect(): Promise<void> {
    const git = await gitExtension()?.activate();
    if (!git) return;
    const follow = (): void => {
      if (!git.enabled || this.api) return;
      const api = (this.api = git.getAPI(1));
      const review = (): void => this.reviewRepositories(api);
      this.subscriptions.push(api.onDidOpenRepository(review), api.onDidCloseRepository(review));
      review();
    };
    this.subscriptions.push(git.onDidChangeEnablement(follow));
    follow();
  }

  /** The Changes group mixes tracked and untracked rows, and a menu cannot tell them apart unless all are of one kind. */
  private reviewRepositories(api: GitApi): void {
    const publish = (): void => {
      const areAllUntracked = api.repositories.every(({ state }) =>
        state.workingTreeChanges.every(({ status }) => status === UNTRACKED || status === IGNORED),
      );
      void vscode.commands.executeCommand('setContext', `${SECTION}.changesAreUntracked`, areAllUntracked);
    };
    for (const listener of this.listeners.splice(0)) listener.dispose();
    this.listeners.push(...api.repositories.map(({ state }) => state.onDidChange(publish)));
    publish();
  }

  /** VS Code passes a folder's row as the files below it. This finds the folder again, so one rule covers them. */
  private foldersOf(files: readonly vscode.Uri[]): readonly vscode.Uri[] {
    const repository = files.length ? this.api?.getRepository(files[0]) : undefined;
    if (!repository) return files;
    const { workingTreeChanges, untrackedChanges = [], indexChanges, mergeChanges } = repository.state;
    const { roughPathOf, uriOf } = this.uris;
    const chosen = files.map(roughPathOf);
    const group = [workingTreeChanges, untrackedChanges, indexChanges, mergeChanges]
      .map((changes) => new Set(changes.map(({ uri }) => roughPathOf(uri))))
      .find((listed) => chosen.every((path) => listed.has(path)));
    return group ? chosenRows(roughPathOf(repository.rootUri), [...group], chosen).map(uriOf) : files;
  }
}
