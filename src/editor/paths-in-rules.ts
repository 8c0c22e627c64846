import * as vscode from 'vscode';
import { visible } from '../text/display';
import type { Features } from './features';
import { rangeOfLine, toolLine } from './line-numbers';
import { uriOf } from './uris';

/** Whether a list that opens by itself has a row chosen, which Enter would take. Our languages have none by default. */
function enterTakesSuggestion(document: vscode.TextDocument): boolean {
  const editor = vscode.workspace.getConfiguration('editor', document);
  return editor.get('suggest.selectionMode') !== 'never' && editor.get('acceptSuggestionOnEnter') !== 'off';
}

/** It stands first and changes nothing, so that Enter cannot turn `node_modules/` into `node_modules/a/`. */
function asTyped(typed: string, position: vscode.Position): vscode.CompletionItem {
  return {
    label: { label: visible(typed), description: 'as typed' },
    insertText: typed,
    filterText: typed,
    range: new vscode.Range(position.with({ character: 0 }), position),
    sortText: '\0',
    preselect: true,
  };
}

export function completionProvider({ documents, counts, engine }: Features): vscode.CompletionItemProvider {
  return {
    async provideCompletionItems(document, position) {
      const request = documents.requestOf(document);
      const typed = document.lineAt(position).text.slice(0, position.character);
      const line = toolLine(counts.of(document)?.report, position.line);
      const found = request && (await engine.service.complete(request, line, typed).catch(() => undefined));
      if (!found) return undefined;
      const range = new vscode.Range(position.with({ character: found.start }), position);
      const items = found.items.map(({ name, insert, isFolder }): vscode.CompletionItem => ({
        label: visible(name) + (isFolder ? '/' : ''),
        kind: isFolder ? vscode.CompletionItemKind.Folder : vscode.CompletionItemKind.File,
        insertText: insert,
        filterText: typed.includes('\\', found.start) ? insert : name,
        range,
      }));
      if (!typed.trim() || !enterTakesSuggestion(document)) return new vscode.CompletionList(items, found.partial);
      // An incomplete list is asked for again at each key, which keeps its first row as typed.
      return new vscode.CompletionList([asTyped(typed, position), ...items], true);
    },
  };
}

export function linkProvider({ documents, counts, engine }: Features): vscode.DocumentLinkProvider {
  return {
    async provideDocumentLinks(document) {
      const request = documents.requestOf(document);
      // Links are asked for in hidden documents too, and those must not start a scan.
      const links = request && counts.of(document) ? await engine.service.links(request).catch(() => []) : [];
      return links.map(({ line, path, isFolder }) => {
        const whole = rangeOfLine(document, counts.of(document)?.report, line);
        const text = document.getText(whole);
        const range = new vscode.Range(
          whole.start.translate(0, text.search(/[^\s!]|$/)),
          whole.start.translate(0, text.trimEnd().length),
        );
        const reveal = vscode.Uri.from({
          scheme: 'command',
          path: 'ignorelens.reveal',
          query: encodeURIComponent(JSON.stringify([path])),
        });
        return {
          range,
          target: isFolder ? reveal : uriOf(path),
          tooltip: isFolder ? 'Reveal in Explorer' : 'Open file',
        };
      });
    },
  };
}
