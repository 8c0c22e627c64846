import * as vscode from 'vscode';
import { gitExtension } from './git-extension';

/** Not before the workspace is trusted, as even a read-only git command can run a repository's programs. */
export function mayRunGit(): boolean {
  return vscode.workspace.isTrusted;
}

async function foundByEditor(): Promise<string[]> {
  try {
    const extension = await gitExtension()?.activate();
    return extension?.enabled ? [extension.getAPI(1).git.path] : [];
  } catch {
    return [];
  }
}

/** The setting comes first, as it does for VS Code, which takes up a change to it only after a reload. */
export async function gitPrograms(): Promise<string[]> {
  const configured = vscode.workspace.getConfiguration('git').get<string | string[] | null>('path') ?? [];
  return [...[configured].flat().filter(Boolean), ...(await foundByEditor()), 'git'];
}
