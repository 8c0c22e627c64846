// Runs the checks and prepares their quick fixes for the editor, as plain data with a place to mark.
import type { Code, Severities } from '../checks/shared/codes';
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
import { orNothing } from '../workspace/disk/file-system';
import type { ProjectScope, Scope } from '../workspace/sources/place';
import { openSubject } from '../workspace/sources/subject';
import { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { asOnDisk, survivesEditor } from './documents';
import type { DocumentPlan, DocumentProblem, DocumentRequest, ProjectProblem, ProjectResult } from './protocol';

/**
 * These problems are about a missing rule, so they are marked at the end of the file, where the rule would be added.
 */
const MARKED_AT_END: readonly Code[] = ['secret-committed', 'secret-shipped', 'bulky-context', 'ignored-shipped'];

/**
 * Chooses the line on which a whole-file problem is marked. In an open document, the editor finds the columns itself.
 */
function markedInText(text: string, problem: FileProblem): FileProblem {
  const isAtEnd = problem.isOfWholeFile && MARKED_AT_END.includes(problem.code);
  return isAtEnd ? { ...problem, line: text.split('\n').length } : problem;
}

/**
 * Marks a whole-file problem of a closed file at a line's end. Anywhere else, the editor widens an empty range to a
 * word.
 */
async function markedOnDisk({ inputs, options }: Workspace, problem: FileProblem): Promise<FileProblem> {
  const { file, paths, isOfWholeFile } = problem;
  if (!isOfWholeFile) return problem;
  const text = paths?.includes(file) ? undefined : await inputs.text(file).catch(() => undefined);
  if (text === undefined) {
    // A secret is not read just to place a mark. No line is longer than its file, and the editor stops a range at the
    // line's end.
    const size = (await orNothing(() => options.fs.stat(file, true)))?.size ?? 0;
    return { ...problem, columns: [size, size] };
  }
  const marked = markedInText(text, problem);
  const { length } = text.split(/\r?\n/, marked.line)[marked.line - 1];
  return { ...marked, columns: [length, length] };
}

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

/** The problems of the project file, or of a file whose name only looks like that of an ignore file. */
export async function nonRuleFileProblems(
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

/** Leaves the fixes out: they are worked out when the file is opened. */
function ofClosedFiles(workspace: Workspace, problems: readonly FileProblem[]): Promise<FileProblem[]> {
  return Promise.all(problems.map((problem) => markedOnDisk(workspace, { ...problem, fixes: undefined })));
}

/**
 * The fix that accepts a problem with a comment in the open ignore file. Undefined where a comment cannot accept it.
 */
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
