import type * as vscode from 'vscode';
import type { Features } from './features';

export class RenameFollower implements vscode.Disposable {
  constructor(readonly features: Features) {}

  dispose(): void {}
}
