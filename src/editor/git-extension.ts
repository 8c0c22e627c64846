// Reaches the built-in Git extension, and finds the git executable that the editor uses.
import * as vscode from 'vscode';

type Changes = readonly { readonly uri: vscode.Uri; readonly status: number }[];

interface GitRepository {
  readonly rootUri: vscode.Uri;
  readonly state: {
    readonly mergeChanges: Changes;
    readonly indexChanges: Changes;
    readonly workingTreeChanges: Changes;
    readonly untrackedChanges?: Changes;
    readonly onDidChange: vscode.Event<void>;
  };
  status(): Promise<void>;
}

export interface GitApi {
  readonly git: { readonly path: string };
  readonly repositories: readonly GitRepository[];
  readonly onDidOpenRepository: vscode.Event<GitRepository>;
  readonly onDidCloseRepository: vscode.Event<GitRepository>;
  getRepository(uri: vscode.Uri): GitRepository | null;
}

interface GitExtension {
  readonly enabled: boolean;
  readonly onDidChangeEnablement: vscode.Event<boolean>;
  getAPI(version: 1): GitApi;
}

export function gitExtension(): vscode.Extension<GitExtension> | undefined {
  return vscode.extensions.getExtension<GitExtension>('vscode.git');
}

/** Git runs only in a trusted workspace, as even a read-only git command can run a repository's programs. */
export function mayRunGit(): boolean {
  return vscode.workspace.isTrusted;
}

async function foundByGitExtension(): Promise<string[]> {
  try {
    const extension = await gitExtension()?.activate();
    return extension?.enabled ? [extension.getAPI(1).git.path] : [];
  } catch {
    return [];
  }
}

/**
 * The git executables to try, in order. `git.path` comes first, as the Git extension sees a change to that setting only
 * after a reload.
 */
export async function gitPrograms(): Promise<string[]> {
  const configured = vscode.workspace.getConfiguration('git').get<string | string[] | null>('path') ?? [];
  return [...[configured].flat().filter(Boolean), ...(await foundByGitExtension()), 'git'];
}
