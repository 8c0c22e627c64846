import * as vscode from 'vscode';
import type { Features } from './features';

/** A link's underline runs through a squiggle. On a line that has one, the link goes without, and still opens. */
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
