import * as vscode from 'vscode';
import { GIT } from '../formats/formats';
import { basename } from '../text/paths';
import type { Features } from './features';

/** A file that is longer has something in it, and need not be read to see that. */
const MOST_LINES = 20;

function isEmpty(document: vscode.TextDocument): boolean {
  return document.lineCount <= MOST_LINES && !/^\s*[^#\s]/m.test(document.getText());
}

/** Offers Suggest Rules above an ignore file that has no rule yet. The first rule takes the offer away. */
export function suggestOffer({ documents }: Features): vscode.CodeLensProvider {
  return {
    provideCodeLenses(document) {
      const format = document.isUntitled || documents.isConfig(document) ? undefined : documents.formatOf(document);
      // A template, or git's global file, belongs to no project.
      const isOfProject = format !== GIT || basename(document.uri.path) === GIT.names[0];
      if (!format || format.shipsCommits || !isOfProject || !isEmpty(document)) return [];
      const command = {
        title: 'Suggest rules for this project',
        command: 'ignorelens.suggestRules',
        arguments: [document.uri],
      };
      return [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command)];
    },
  };
}
