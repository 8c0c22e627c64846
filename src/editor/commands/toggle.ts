import * as vscode from 'vscode';
import { changeSetting, readSettings } from '../settings';

export async function toggle(): Promise<void> {
  const resource = vscode.window.activeTextEditor?.document.uri;
  await changeSetting('enabled', !readSettings(resource).enabled, resource);
}
