// Completes the paths in rules, and links them to their files and folders.
import * as vscode from 'vscode';
import { visible } from '../core/text/display';
import type { Features } from './features';
import { rangeOfLine, toolLine } from './positions';

function labelOf(name: string, isFolder: boolean, description?: string): vscode.CompletionItem['label'] {
  if (description) return { label: visible(name), description };
  return isFolder ? `${visible(name)}/` : visible(name);
}

/**
 * Enter must not turn `node_modules/` into `node_modules/a/`. The extension's manifest prevents that: in our languages
 * the list opens with no item selected, and in other languages a key binding makes Enter start a new line.
 */
export function completionProvider({ documents, counts, engine }: Features): vscode.CompletionItemProvider {
  return {
    async provideCompletionItems(document, position) {
      const request = documents.isConfig(document) ? undefined : documents.requestOf(document);
      const typed = document.lineAt(position).text.slice(0, position.character);
      const line = toolLine(counts.of(document)?.report, position.line);
      const found = request && (await engine.service.complete(request, line, typed).catch(() => undefined));
      if (!found) return undefined;
      const range = new vscode.Range(position.with({ character: found.start }), position);
      const items = found.items.map(({ name, insert, isFolder, counts: description }, rank): vscode.CompletionItem => ({
        label: labelOf(name, isFolder, description),
        kind: isFolder ? vscode.CompletionItemKind.Folder : vscode.CompletionItemKind.File,
        insertText: insert,
        filterText: typed.includes('\\', found.start) ? insert : name,
        sortText: description && String(rank).padStart(4, '0'),
        range,
      }));
      return new vscode.CompletionList(items, found.partial);
    },
  };
}

export function linkProvider({ documents, counts, engine, uris }: Features): vscode.DocumentLinkProvider {
  return {
    async provideDocumentLinks(document) {
      const request = documents.isConfig(document) ? undefined : documents.requestOf(document);
      // VS Code asks for links in hidden documents too, which must not start a scan.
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
          target: isFolder ? reveal : uris.uriOf(path),
          tooltip: isFolder ? 'Reveal in Explorer' : 'Open file',
        };
      });
    },
  };
}

/** A link's underline would run through a squiggle, so links on lines with a problem lose theirs. They still open. */
export function hideUnderlinesAtSquiggles({ documents, counts }: Features): vscode.Disposable {
  const { window, languages } = vscode;
  const plain = window.createTextEditorDecorationType({ textDecoration: 'none' });
  const draw = (editors: readonly vscode.TextEditor[]): void => {
    for (const editor of editors) {
      const { document } = editor;
      if (!counts.of(document) || documents.isConfig(document)) continue;
      const wholeLines = languages
        .getDiagnostics(document.uri)
        .map(({ range }) => new vscode.Range(range.start.line, 0, range.end.line, Number.MAX_SAFE_INTEGER));
      editor.setDecorations(plain, wholeLines);
    }
  };
  return vscode.Disposable.from(
    plain,
    window.onDidChangeVisibleTextEditors(draw),
    languages.onDidChangeDiagnostics(({ uris }) => {
      const changed = new Set(uris.map(String));
      draw(window.visibleTextEditors.filter(({ document }) => changed.has(String(document.uri))));
    }),
  );
}
