import * as vscode from 'vscode';
import { readSettings, SECTION } from '../settings';

/** Writes where the setting in force comes from, or the change would not show. */
export async function toggle(): Promise<void> {
  const config = vscode.workspace.getConfiguration(SECTION);
  await config.update('enabled', !readSettings().enabled, config.inspect('enabled')?.workspaceValue === undefined);
}
