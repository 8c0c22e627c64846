// Holds the problems that were found to what the project file, the comments and the user's settings ask.
import { LIMITS } from '../engine/limits';
import { withSeverities } from '../problems/checks';
import type { Severities } from '../problems/codes';
import { AcceptList } from '../problems/policy/accept-list';
import { type Comments, commentsIn } from '../problems/policy/comments';
import { isAccepted, type Policy, policyOf } from '../problems/policy/policy';
import { configFault, type ProjectFile } from '../problems/policy/project-file';
import type { LinesOf } from '../problems/policy/quote';
import type { FileProblem, Problem } from '../problems/problem';
import { lackOf } from '../runs/declared';
import type { Spot } from '../runs/run';
import { quotedPath } from '../text/display';
import { linesOf, withoutBom } from '../text/line-edits';
import { dirname } from '../text/paths';
import type { Scope } from '../workspace/sources/place';
import type { ProjectRuns } from '../workspace/sources/project';
import { projectAround, projectFileOf } from '../workspace/sources/project-file';
import type { Workspace } from '../workspace/workspace';

/** That of the project which holds `folder`. */
export async function policyFor(
  workspace: Workspace,
  scope: Scope,
  folder: string,
  chosen: Severities,
): Promise<Policy> {
  const root = await projectAround(workspace, scope, folder);
  const { reader } = workspace;
  const projectFile = await projectFileOf(workspace, scope, root);
  // Each ignore file asks for a policy, and the list may hold thousands of entries.
  const lists = workspace.memo('accept lists', '', () => new WeakMap<ProjectFile, AcceptList>());
  const acceptList = lists.get(projectFile) ?? new AcceptList(reader, projectFile);
  lists.set(projectFile, acceptList);
  return policyOf(reader, root, projectFile, acceptList, chosen);
}

/** What is wrong in a project's .ignorelens.json. */
export async function projectFileProblems(
  workspace: Workspace,
  scope: Scope,
  { clues }: ProjectRuns,
): Promise<Problem[]> {
  const { file, faults } = await projectFileOf(workspace, scope, clues.root);
  const problems = [...faults];
  for (const declared of clues.project.declared) {
    const lack = await lackOf(clues, declared);
    const message = lack && `${quotedPath(dirname(file), lack)} is not there, so this run is not checked.`;
    if (message) problems.push(configFault(file, declared.evidence.line ?? 1, message));
  }
  return problems;
}

async function textOf({ inputs }: Workspace, { texts }: Scope, file: string): Promise<string> {
  return texts?.[file] ?? (await inputs.text(file, LIMITS.fileBytes).catch(() => undefined)) ?? '';
}

/** It splits each file once. */
export function lineReader(workspace: Workspace, scope: Scope): LinesOf {
  const known = new Map<string, readonly string[]>();
  return async (file) => {
    const lines = known.get(file) ?? linesOf(withoutBom(await textOf(workspace, scope, file)));
    known.set(file, lines);
    return lines;
  };
}

/** The problems that are to be shown, each with its file and its final severity. `checked` takes those that name no file. */
export async function reported(
  workspace: Workspace,
  scope: Scope,
  policy: Policy,
  checked: string,
  problems: readonly Problem[],
): Promise<FileProblem[]> {
  const known = new Map<string, Comments>();
  const isSilencedAt = async ({ file, line = 1 }: Spot, { code, paths }: Problem): Promise<boolean> => {
    // A finding may stand in the secret that it is about, which is not to be opened for this.
    if (!known.has(file) && !paths?.includes(file)) known.set(file, commentsIn(await textOf(workspace, scope, file)));
    return !!known.get(file)?.silences(code, line);
  };
  const lines = lineReader(workspace, scope);
  const wanted: FileProblem[] = [];
  for (const found of withSeverities(problems, policy.severities)) {
    const problem = { ...found, file: found.file ?? checked };
    if ((await isAccepted(policy, problem, lines)) || (await isSilencedAt(problem, problem))) continue;
    if (!problem.home || !(await isSilencedAt(problem.home, problem))) wanted.push(problem);
  }
  return wanted;
}
