import * as vscode from 'vscode';

/**
 * The API tells no editor's width, but CSS can: the unit `cqw` is a hundredth of the nearest container's. A decoration's
 * values go into a style sheet as they are, so this one brings along a rule that makes each editor's text area a container.
 * That area has a fixed width already, so nothing moves. Where the rule does not take, `cqw` measures the window instead.
 */
const MAKES_CONTAINER = 'none; .editor-scrollable:not(&) { container-type: inline-size }';
/** The scroll bar, and a character for the symbols that some fonts draw wider than the others. */
const EDGE = '14px - 1ch';
/** It grows with the editor. */
const MINIMAP = '13cqw';

/** It is part of something else, such as a diff or a merge. The API shows that only by giving it no column. */
export function isEmbedded(editor: vscode.TextEditor): boolean {
  return editor.viewColumn === undefined;
}

function hasMinimapAtRight(editor: vscode.TextEditor): boolean {
  const minimap = vscode.workspace.getConfiguration('editor.minimap', editor.document);
  return !isEmbedded(editor) && minimap.get('enabled', true) && minimap.get<string>('side') !== 'left';
}

/** Says how much room an editor has for text. It adds its rule only once a label is drawn. */
export class EditorRoom implements vscode.Disposable {
  private container: vscode.Disposable | undefined;

  /** A CSS sum, which follows every change of the editor's width without a redraw. */
  of(editor: vscode.TextEditor): string {
    this.container ??= vscode.window.createTextEditorDecorationType({ textDecoration: MAKES_CONTAINER });
    return hasMinimapAtRight(editor) ? `100cqw - ${MINIMAP} - ${EDGE}` : `100cqw - ${EDGE}`;
  }

  dispose(): void {
    this.container?.dispose();
  }
}
