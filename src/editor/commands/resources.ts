// Finds the files that a command was called on, and opens a file at a line.
import * as vscode from 'vscode';
import { Refusal } from '../../core/engine/limits';
import type { Resource } from '../../fixes/resources';
import type { Uris } from '../uris';

/**
 * Each refresh of Source Control replaces its untracked rows, and a menu that was open meanwhile passes `undefined` for
 * them. The command must not then fall back on the active file.
 */
export function staleRowsRefusal(): Refusal {
  return new Refusal('Source Control was refreshed while the menu was open. Choose the command again.');
}

export function urisIn(value: unknown): vscode.Uri[] {
  if (value instanceof vscode.Uri) return [value];
  if (Array.isArray(value)) return value.flatMap(urisIn);
  return typeof value === 'object' && value && 'resourceUri' in value ? urisIn(value.resourceUri) : [];
}

/** The Explorer passes the clicked item and the selection, Source Control its rows, and the palette nothing. */
export function resourcesOf(uris: Uris, args: readonly unknown[]): Resource[] {
  if (args.length && args.every((arg) => arg === undefined)) throw staleRowsRefusal();
  const named = (args[0] as { paths?: unknown } | undefined)?.paths;
  if (Array.isArray(named)) return named.map((path: string) => ({ path, project: uris.projectOf(uris.uriOf(path)) }));
  const active = vscode.window.tabGroups.activeTabGroup.activeTab?.input as
    { uri?: unknown; modified?: unknown } | undefined;
  const given = urisIn(args);
  const chosen = (given.length ? given : urisIn(active?.uri ?? active?.modified)).filter(
    (uri) => uri.scheme === 'file' || uris.projectOf(uri),
  );
  if (!chosen.length) throw new Refusal('First open a file, or select one in the Explorer.');
  return [
    ...new Map(
      chosen.map((uri) => [uris.pathOf(uri), { path: uris.pathOf(uri), project: uris.projectOf(uri) }]),
    ).values(),
  ];
}

export async function openAtLine(uris: Uris, path: string, line = 1): Promise<void> {
  // Unlike showTextDocument, this opens a file of any kind.
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.commands.executeCommand('vscode.open', uris.uriOf(path), { selection });
}
