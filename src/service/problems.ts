// The checks and their repairs, as the editor gets them.
import { type Acceptable, acceptingComment } from '../actions/accept';
import type { Severities } from '../problems/codes';
import { PROJECT_FILE } from '../problems/policy/project-file';
import { type FileProblem, repairsOf } from '../problems/problem';
import type { Proposal } from '../problems/repair';
import { checkFile, checkProject } from '../queries/check';
import { bestOffer } from '../queries/gate/choose';
import { policyFor, projectFileProblems, reported } from '../queries/policy';
import { projectIgnoreFiles } from '../queries/project-files';
import { runsAround } from '../queries/runs/runs-of';
import { unreadProblems } from '../queries/runs/unread';
import { basename, dirname } from '../text/paths';
import { Pace } from '../workspace/pace';
import type { ProjectScope, Scope } from '../workspace/sources/place';
import { openSubject } from '../workspace/sources/subject';
import type { Workspace } from '../workspace/workspace';
import { asOnDisk, survivesEditor } from './document-text';
import { markedInText, markedOnDisk } from './marks';
import type { DocumentProblem, DocumentRequest, ProjectProblem, ProjectResult, QuickFix } from './protocol';

export async function documentProblems(
  workspace: Workspace,
  document: DocumentRequest,
  severities: Severities,
  pace: Pace,
): Promise<DocumentProblem[]> {
  const problems: DocumentProblem[] = [];
  for (const problem of await checkFile(workspace, await asOnDisk(workspace, document), severities, pace)) {
    const isHere = problem.file === document.file;
    const marked = isHere ? markedInText(document.text, problem) : await markedOnDisk(workspace, problem);
    problems.push({ ...marked, repairs: repairsOf(problem) });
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
  const problems = await checkProject(workspace, scope, requests, severities, new Pace());
  return { files: requests.length, problems: await ofClosedFiles(workspace, problems) };
}

/** The problems of a file that is no ignore file: one that only looks like one, or the project file. */
export async function nameProblems(
  workspace: Workspace,
  file: string,
  scope: Scope,
  severities: Severities,
): Promise<ProjectProblem[]> {
  const project = await runsAround(workspace, scope, file);
  const problems =
    basename(file) === PROJECT_FILE
      ? await projectFileProblems(workspace, scope, project)
      : await unreadProblems(workspace, scope, project, new Pace(), file);
  const policy = await policyFor(workspace, scope, dirname(file), severities);
  return ofClosedFiles(workspace, await reported(workspace, scope, policy, file, problems));
}

/** The repairs of a file's lines are worked out when it is open. */
function ofClosedFiles(workspace: Workspace, problems: readonly FileProblem[]): Promise<FileProblem[]> {
  return Promise.all(problems.map((problem) => markedOnDisk(workspace, { ...problem, repairs: undefined })));
}

/** The comment that accepts a problem of an open ignore file, where that is the way to do it. */
export async function acceptFix(
  workspace: Workspace,
  document: DocumentRequest,
  problem: Acceptable,
): Promise<QuickFix | undefined> {
  const subject = await openSubject(workspace, { ...(await asOnDisk(workspace, document)), skipsUnreadable: true });
  const proposal = acceptingComment(subject, problem);
  return proposal && quickFix(workspace, document, [proposal], false);
}

export async function quickFix(
  workspace: Workspace,
  document: DocumentRequest,
  proposals: readonly Proposal[],
  isRepair = true,
): Promise<QuickFix | undefined> {
  const request = await asOnDisk(workspace, document);
  const offer = await bestOffer(workspace, request, proposals, new Pace(), isRepair);
  if (!offer) return undefined;
  const { title, text, ruling, isRewrite } = offer;
  const changes = [{ file: request.file, before: request.text, after: text }];
  return {
    title,
    changes,
    rulings: [ruling],
    done: [],
    notes: [],
    isRepair,
    asBytes: isRewrite || !survivesEditor(request.text),
  };
}
