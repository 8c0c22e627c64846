// The editor breaks a line at a lone CR and the tools do not, so their line numbers can differ.
import * as vscode from 'vscode';
import type { DocumentReport } from '../service/protocol';

type Breaks = Pick<DocumentReport, 'extraBreaks'> | undefined;

/** The editor's line, from 0, on which the tool's line, from 1, ends. */
export function editorLine(report: Breaks, line: number): number {
  return line - 1 + (report?.extraBreaks.filter((broken) => broken <= line).length ?? 0);
}

export function toolLine(report: Breaks, index: number): number {
  return index + 1 - (report?.extraBreaks.filter((broken, earlier) => broken + earlier <= index).length ?? 0);
}

export function rangeOfLine(document: vscode.TextDocument, report: Breaks, line: number): vscode.Range {
  return document.lineAt(Math.min(editorLine(report, line), document.lineCount - 1)).range;
}
