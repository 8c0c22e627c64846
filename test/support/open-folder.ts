// Projects inside the folder that the extension host has open.
import { mkdtempSync } from 'node:fs';
import { workspace } from 'vscode';
import { fromNative } from '../../src/text/paths';
import { type Files, git, heedCase, write } from './project';

export const openFolder = () => fromNative(workspace.workspaceFolders[0].uri.fsPath);

export const project = (...files: Files[]) => files.reduce(write, fromNative(mkdtempSync(`${openFolder()}/r`)));

export function repository(...files: Files[]) {
  const folder = project(...files);
  git(folder, 'init', '-q', '--template=');
  return heedCase(folder);
}
