// Applies the project file, the `# ignorelens:` comments and the user's settings to the problems that were found.
import type { Severities } from '../../checks/shared/codes';
import { type Comments, commentsIn } from '../../checks/shared/comments';
import type { FileProblem, Problem } from '../../checks/shared/problem';
import { LIMITS } from '../../core/engine/limits';
import { linesOf, withoutBom } from '../../core/text/line-edits';
import { AcceptList } from '../../policy/accept-list';
import { isAccepted, type Policy, policyOf, withSeverities } from '../../policy/policy';
import type { ProjectFile } from '../../policy/project-file';
import type { LinesOf } from '../../policy/quote';
import type { Location } from '../../runs/run';
import type { Scope } from '../../workspace/sources/place';
import { projectAround, projectFileOf } from '../../workspace/sources/project-file';
import type { Workspace } from '../../workspace/workspace';

/** The policy of the project that holds `folder`. */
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

async function textOf({ inputs }: Workspace, { texts }: Scope, file: string): Promise<string> {
  return texts?.[file] ?? (await inputs.text(file, LIMITS.fileBytes).catch(() => undefined)) ?? '';
}

/** Gives the lines of any file, and splits each file only once. */
export function lineReader(workspace: Workspace, scope: Scope): LinesOf {
  const known = new Map<string, readonly string[]>();
  return async (file) => {
    const lines = known.get(file) ?? linesOf(withoutBom(await textOf(workspace, scope, file)));
    known.set(file, lines);
    return lines;
  };
}

/** The problems that are to be shown, each with its file and its final severity. A problem that names no file is shown in `checked`. */
export async function reported(
  workspace: Workspace,
  scope: Scope,
  policy: Policy,
  checked: string,
  problems: readonly Problem[],
): Promise<FileProblem[]> {
  const known = new Map<string, Comments>();
  const isSilencedAt = async ({ file, line = 1 }: Location, { code, paths }: Problem): Promise<boolean> => {
    // A finding may be shown in the secret that it is about, and a secret is not opened to look for comments.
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
