// Shows messages to the user, and words the paths in them.
import * as vscode from 'vscode';
import { inertText, messageOf, number } from '../core/text/display';
import { Cancelled } from '../workspace/task';
import type { Uris } from './uris';

/** The number of paths that fit in a dialog. */
export const MOST_LISTED = 20;
const MOST_IN_BRIEF = 3;

/** Quotes a path. Unlike `quote`, never truncates, as the end of a path matters most. */
export function quotePath(path: string): string {
  return `"${path}"`;
}

/** The first few paths, for use in a sentence. A name alone could mean several files. */
export function pathsInBrief(uris: Uris, paths: readonly string[]): string {
  const named = paths.slice(0, MOST_IN_BRIEF).map(uris.shown).map(quotePath).join(', ');
  return paths.length > MOST_IN_BRIEF ? `${named} and ${number(paths.length - MOST_IN_BRIEF)} more` : named;
}

/** One line for each path, for a dialog. `total` includes the files that are not in `paths`. */
export function pathLines(uris: Uris, paths: readonly string[], total = paths.length): string[] {
  const lines = paths.slice(0, MOST_LISTED).map(uris.shown).map(quotePath);
  return total > lines.length ? [...lines, `and ${number(total - lines.length)} more`] : lines;
}

/** Success goes to the status bar and fades by itself. */
export function showSuccess(message: string): void {
  vscode.window.setStatusBarMessage(`$(check) ${inertText(message)}`, 8000);
}

export function showInfo(message: string): void {
  void vscode.window.showInformationMessage(inertText(message));
}

/** A cancellation is the user's own doing, and is not shown. */
export function showError(error: unknown): void {
  if (!(error instanceof Cancelled)) void vscode.window.showErrorMessage(inertText(messageOf(error)));
}
