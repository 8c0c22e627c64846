import * as vscode from 'vscode';
import type { Code, Severity } from '../checks/shared/codes';
import { explanationOf, EXPLANATIONS_PAGE } from '../checks/shared/explanations';
import type { Related } from '../checks/shared/problem';
import { hasStrayBytes } from '../core/text/bytes';
import { visible } from '../core/text/display';
import { addTo } from '../core/text/lists';
import type { DocumentProblem, ProjectProblem } from '../service/protocol';
import { rangeOfPlace } from './entry-places';
import type { Uris } from './uris';

const SEVERITIES: Readonly<Record<Severity, vscode.DiagnosticSeverity>> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

const MOST_RELATED = 50;

export interface Shown {
  /** Only a document that was checked as it is shown has the repairs of its lines. */
  readonly problem: ProjectProblem & Partial<DocumentProblem>;
  readonly diagnostic: vscode.Diagnostic;
}

export type ByUri = ReadonlyMap<string, readonly Shown[]>;

function rangeOf(wholeLine: vscode.Range, { line, columns, isOfWholeFile }: Shown['problem']): vscode.Range {
  if (columns) return rangeOfPlace({ line, columns });
  return isOfWholeFile ? new vscode.Range(wholeLine.end, wholeLine.end) : wholeLine;
}

function informationOf(
  uris: Uris,
  { file, line = 1, columns = [0, 0], message }: Related,
): vscode.DiagnosticRelatedInformation {
  const location = new vscode.Location(uris.uriOf(file), rangeOfPlace({ line, columns }));
  return new vscode.DiagnosticRelatedInformation(location, visible(message));
}

/** Turns problems into what the editor shows. Each code links to its explanation, in the manual that comes with the extension. */
export class Diagnostics {
  private readonly links = new Map<Code, vscode.Uri>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly uris: Uris,
  ) {}

  /** `wholeLine` is marked where the problem has no entry of its own. One of the whole file gets only the space after it. */
  at(wholeLine: vscode.Range, problem: Shown['problem']): Shown {
    const { message, severity, code, related = [] } = problem;
    const diagnostic = new vscode.Diagnostic(rangeOf(wholeLine, problem), visible(message), SEVERITIES[severity]);
    diagnostic.source = 'IgnoreLens';
    diagnostic.code = { value: code, target: this.linkTo(code) };
    // The editor cannot open a file whose name is not UTF-8.
    const reachable = related.filter(({ file }) => !hasStrayBytes(file));
    diagnostic.relatedInformation = reachable.slice(0, MOST_RELATED).map((each) => informationOf(this.uris, each));
    return { problem, diagnostic };
  }

  ofClosedFiles(problems: readonly ProjectProblem[]): ByUri {
    const byUri = new Map<string, Shown[]>();
    for (const problem of problems) {
      const wholeLine = new vscode.Range(problem.line - 1, 0, problem.line - 1, Number.MAX_SAFE_INTEGER);
      addTo(byUri, this.uris.uriOf(problem.file).toString(), this.at(wholeLine, problem));
    }
    return byUri;
  }

  private linkTo(code: Code): vscode.Uri {
    const link =
      this.links.get(code) ??
      vscode.Uri.joinPath(this.extension, EXPLANATIONS_PAGE).with({ fragment: `L${explanationOf(code).line}` });
    this.links.set(code, link);
    return link;
  }
}
