// The debug log. Its Output channel is created with the first line.
import * as vscode from 'vscode';
import { visible } from '../core/text/display';
import { readSettings } from './settings';

export class Log implements vscode.Disposable {
  private channel: vscode.OutputChannel | undefined;

  debug(message: string): void {
    if (!readSettings().debug) return;
    this.channel ??= vscode.window.createOutputChannel('IgnoreLens');
    this.channel.appendLine(`${new Date().toISOString().slice(11, 23)} ${visible(message)}`);
  }

  dispose(): void {
    this.channel?.dispose();
  }
}
