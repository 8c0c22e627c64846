// Where Suggest Rules is offered: in an empty ignore file, and for a run that has none.
import * as vscode from 'vscode';
import { readsAsConfig } from '../core/formats/format';
import { basename } from '../core/text/paths';
import type { Run } from '../runs/run';
import type { ProjectRun } from '../service/protocol';
import { GIT } from '../tools/git/index';
import { formatWithId } from '../tools/registry';
import type { Features } from './features';

/** A file that is longer has something in it, and need not be read to see that. */
const MOST_LINES = 20;

/** Git and the tools that ship files from disk, where they read an ignore file. */
export function takesSuggestions({ format: id, ruleFile }: Run): boolean {
  const format = formatWithId(id);
  return format === GIT || (!!format.ships && !format.shipsCommits && !readsAsConfig(format, ruleFile));
}

/** `sources` are the files that the run takes rules from. Git's personal ones do nothing for the project. */
export function lacksRules(run: Run, sources: readonly string[]): boolean {
  const own = run.format === GIT.id ? sources.filter((file) => basename(file) === GIT.names[0]) : sources;
  return !own.length && !run.isDoubtful && takesSuggestions(run);
}

export function suggestCommand(title: string, given: vscode.Uri | { owner: ProjectRun }): vscode.Command {
  return { title, command: 'ignorelens.suggestRules', arguments: [given] };
}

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
      const command = suggestCommand('Suggest rules for this project', document.uri);
      return [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command)];
    },
  };
}
