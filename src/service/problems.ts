// The checks and their repairs, as the editor gets them.
import type { Severities } from '../problems/codes';
import { repairsOf } from '../problems/problem';
import type { Proposal } from '../problems/repair';
import { checkFile, type FileProblem, withoutRepeats } from '../queries/check';
import { bestOffer } from '../queries/gate/choose';
import { projectIgnoreFiles, type ProjectScope } from '../queries/project-files';
import { Pace } from '../workspace/pace';
import type { Workspace } from '../workspace/workspace';
import { asOnDisk, survivesEditor } from './document-text';
import type { DocumentProblem, DocumentRequest, ProjectResult, QuickFix } from './protocol';

export async function documentProblems(
  workspace: Workspace,
  document: DocumentRequest,
  severities: Severities,
  pace: Pace,
): Promise<DocumentProblem[]> {
  const problems: DocumentProblem[] = [];
  for (const problem of await checkFile(workspace, await asOnDisk(workspace.inputs, document), severities, pace)) {
    problems.push({ ...problem, repairs: repairsOf(problem) });
    await pace.breathe();
  }
  return problems;
}

export async function projectProblems(
  workspace: Workspace,
  scope: ProjectScope,
  severities: Severities,
): Promise<ProjectResult> {
  const requests = await projectIgnoreFiles(workspace, scope);
  const found: FileProblem[][] = [];
  for (const request of requests) found.push(await checkFile(workspace, request, severities, new Pace()));
  const problems = withoutRepeats(found.flat()).map(({ file, line, code, severity, message }) => {
    return { file, line, code, severity, message };
  });
  return { files: requests.filter(({ optional }) => !optional).length, problems };
}

export async function quickFix(
  workspace: Workspace,
  document: DocumentRequest,
  proposals: readonly Proposal[],
): Promise<QuickFix | undefined> {
  const request = await asOnDisk(workspace.inputs, document);
  const offer = await bestOffer(workspace, request, proposals, new Pace());
  if (!offer) return undefined;
  const { title, text, ruling, isRewrite } = offer;
  const changes = [{ file: request.file, before: request.text, after: text }];
  return {
    title,
    changes,
    rulings: [ruling],
    done: [],
    notes: [],
    asBytes: isRewrite || !survivesEditor(request.text),
  };
}
