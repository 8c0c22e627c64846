// The checks and their fixes, as the editor gets them.
import type { Severities } from '../checks/shared/codes';
import { type Fix, textAfter } from '../checks/shared/fix';
import { type FileProblem, fixesOf } from '../checks/shared/problem';
import { basename, dirname } from '../core/text/paths';
import { acceptingComment, type ProblemToAccept } from '../fixes/accept';
import type { Titled } from '../fixes/plan';
import { bestFix } from '../fixes/repairs';
import { PROJECT_FILE } from '../policy/project-file';
import { checkFile, checkProject } from '../queries/check/check';
import { policyFor, reported } from '../queries/check/policy';
import { settingsProblems, strayFileProblems } from '../queries/check/project';
import { projectIgnoreFiles } from '../queries/project-files';
import type { ProjectScope, Scope } from '../workspace/sources/place';
import { openSubject } from '../workspace/sources/subject';
import { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { asOnDisk, survivesEditor } from './document-text';
import { markedInText, markedOnDisk } from './marks';
import type { DocumentPlan, DocumentProblem, DocumentRequest, ProjectProblem, ProjectResult } from './protocol';

export async function documentProblems(
  workspace: Workspace,
  document: DocumentRequest,
  severities: Severities,
  task: Task,
): Promise<DocumentProblem[]> {
  const problems: DocumentProblem[] = [];
  for (const problem of await checkFile(workspace, await asOnDisk(workspace, document), severities, task)) {
    const isHere = problem.file === document.file;
    const marked = isHere ? markedInText(document.text, problem) : await markedOnDisk(workspace, problem);
    problems.push({ ...marked, fixes: fixesOf(problem) });
    await task.yield();
  }
  return problems;
}

export async function projectProblems(
  workspace: Workspace,
  scope: ProjectScope,
  severities: Severities,
): Promise<ProjectResult> {
  const requests = await projectIgnoreFiles(workspace, scope);
  const problems = await checkProject(workspace, scope, requests, severities, new Task());
  return { files: requests.length, problems: await ofClosedFiles(workspace, problems) };
}

/** The problems of a file that is no ignore file: one that only looks like one, or the project file. */
export async function nameProblems(
  workspace: Workspace,
  file: string,
  scope: Scope,
  severities: Severities,
): Promise<ProjectProblem[]> {
  const project = await workspace.runsAround(scope, file);
  const problems =
    basename(file) === PROJECT_FILE
      ? await settingsProblems(workspace, scope, project, new Task())
      : await strayFileProblems(workspace, scope, project, new Task(), file);
  const policy = await policyFor(workspace, scope, dirname(file), severities);
  return ofClosedFiles(workspace, await reported(workspace, scope, policy, file, problems));
}

/** The repairs of a file's lines are worked out when it is open. */
function ofClosedFiles(workspace: Workspace, problems: readonly FileProblem[]): Promise<FileProblem[]> {
  return Promise.all(problems.map((problem) => markedOnDisk(workspace, { ...problem, fixes: undefined })));
}

/** The comment that accepts a problem of an open ignore file, where that is the way to do it. */
export async function acceptFix(
  workspace: Workspace,
  document: DocumentRequest,
  problem: ProblemToAccept,
): Promise<Titled<DocumentPlan> | undefined> {
  const subject = await openSubject(workspace, { ...(await asOnDisk(workspace, document)), skipsUnreadable: true });
  const fix = acceptingComment(subject, problem);
  return fix && quickFix(workspace, document, [fix], false);
}

export async function quickFix(
  workspace: Workspace,
  document: DocumentRequest,
  fixes: readonly Fix[],
  isRepair = true,
): Promise<Titled<DocumentPlan> | undefined> {
  const request = await asOnDisk(workspace, document);
  const best = await bestFix(workspace, request, fixes, new Task(), isRepair);
  if (!best) return undefined;
  const { fix, result } = best;
  const changesHiddenBytes = 'content' in fix && !fix.format;
  const changes = [{ file: request.file, before: request.text, after: textAfter(request.text, [fix]) }];
  return {
    title: fix.title,
    changes,
    gateResults: [result],
    done: [],
    notes: [],
    isRepair,
    asBytes: changesHiddenBytes || !survivesEditor(request.text),
  };
}
