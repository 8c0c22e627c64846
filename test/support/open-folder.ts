// The folders that the extension host has open, and projects inside the first.
import assert from 'node:assert/strict';
import { mkdtempSync } from 'node:fs';
import { Uri, workspace } from 'vscode';
import { fromNative } from '../doors/core';
import { type Files, git, heedCase, write } from './project';

export const openFolder = () => fromNative(workspace.workspaceFolders[0].uri.fsPath);

export const project = (...files: Files[]) => files.reduce(write, fromNative(mkdtempSync(`${openFolder()}/r`)));

export function repository(...files: Files[]) {
  const folder = project(...files);
  git(folder, 'init', '-q', '--template=');
  return heedCase(folder);
}

/** The first folder stays, since VS Code restarts its extension host when that one changes. */
export async function setOtherFolders(...paths: string[]) {
  const present = workspace.workspaceFolders.length - 1;
  if (!present && !paths.length) return;
  let listener;
  const changed = new Promise((resolve) => (listener = workspace.onDidChangeWorkspaceFolders(resolve)));
  assert.ok(workspace.updateWorkspaceFolders(1, present, ...paths.map((path) => ({ uri: Uri.file(path) }))));
  await changed;
  listener.dispose();
}
