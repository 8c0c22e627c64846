// The findings about files that no run reads, or that could not be understood.
import { LIMITS, unlessRefused } from '../../engine/limits';
import { rulesOf } from '../../lines/reader';
import { looseEntry } from '../../lines/tryout';
import type { Problem } from '../../problems/problem';
import { unclearFile, unreadFile } from '../../problems/runs/unread';
import { isTemplate } from '../../runs/misnamed';
import type { Run } from '../../runs/run';
import { basename, dirname } from '../../text/paths';
import type { Pace } from '../../workspace/pace';
import { requestOf, type Scope } from '../../workspace/sources/place';
import type { ProjectRuns } from '../../workspace/sources/project';
import { openSubject } from '../../workspace/sources/subject';
import { surveyOf } from '../../workspace/sources/surveys';
import type { Workspace } from '../../workspace/workspace';
import { lineOfFault } from '../manifest-lines';
import { Paths, perGroup, verdicts, walk } from '../walks';

/** Whether the run keeps an untracked file that these rules are against, read from their own folder or from the run's. */
async function letsThrough(workspace: Workspace, scope: Scope, run: Run, file: string, pace: Pace): Promise<boolean> {
  const subject = await openSubject(workspace, requestOf(run, scope), 'final');
  const { tree, format, context, entries } = subject;
  const lines = workspace.reader.file(
    format.dialect,
    (await workspace.inputs.text(file)) ?? '',
    context,
    basename(file),
  );
  const rules = lines.flatMap(({ reading }) => rulesOf(reading)).filter(({ negated }) => !negated);
  const extra = [dirname(file), run.folder].flatMap((base) => rules.map((rule) => looseEntry(rule, '', base)));
  const [verdictOf, paths, index] = [verdicts(subject), new Paths(tree), await workspace.tracked(subject.repository)];
  const slipsThrough = perGroup(
    (group) =>
      !verdictOf(group).ignored && group.steps.some(({ hits }) => hits.some(({ order }) => order >= entries.length)),
  );
  let isFound = false;
  await walk(surveyOf(subject, [...entries, ...extra]), pace, (group, folder, name) => {
    if (isFound || !slipsThrough(group)) return;
    const path = paths.ofFolder(folder);
    isFound = !`${path}/`.includes('/.git/') && !index?.hasIn(path, tree.names.texts[name]);
  });
  return isFound;
}

/** Of the whole project, or `only` of one file. */
export async function unreadProblems(
  workspace: Workspace,
  scope: Scope,
  { unread, clues }: ProjectRuns,
  pace: Pace,
  only?: string,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const each of unread.filter(({ file }) => file === (only ?? file))) {
    const { file, meantFor } = each;
    const isSure =
      each.isSure && (!meantFor || !!(await unlessRefused(letsThrough(workspace, scope, meantFor, file, pace))));
    problems.push(unreadFile(clues.root, { ...each, isSure }));
  }
  return problems;
}

export async function unclearProblems({ clues }: ProjectRuns): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const unclear of clues.unclear.filter(({ file }) => clues.project.files.includes(file))) {
    const { file, isUnread } = unclear;
    if (await isTemplate(clues, dirname(file))) continue;
    const text = isUnread ? undefined : await unlessRefused(clues.project.text(file, LIMITS.manifestBytes));
    problems.push(...unclearFile(clues.root, unclear, await lineOfFault(file, text ?? '')));
  }
  return problems;
}
