import type { Outcome } from '../../checks/fix';
import { changedMeanwhile } from '../../core/engine/limits';
import { PathJudge } from '../../core/engine/path-steps';
import { basename } from '../../core/text/paths';
import { looksLikeFile } from '../../paths/likely-names';
import { probeOf } from '../../queries/count';
import type { Request } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { pathToJudge } from '../gate/aims';
import { Draft, type Plan } from '../plan';
import { withFutureRun } from './request';
import { aimOf, type Suggestion, type Suggestions, textWith } from './suggestions';

/** A new file may take the place of git's rules, and then what the tool needs is meant to come back. */
function needsRestored(subject: Subject, kept: readonly string[]): Outcome[] {
  const judge = new PathJudge(subject.entries, subject.decider);
  return kept
    .map((path) => {
      const kind = subject.tree.kindAt(path);
      return { path, isFolder: kind ? kind === 'folder' : !looksLikeFile(basename(path)), ignored: false };
    })
    .filter((outcome) => !judge.verdict(...pathToJudge(outcome, !!subject.decider.prunes)).ignored);
}

/** Plans to add those of the suggested rules that were ticked. */
export async function planSuggested(
  workspace: Workspace,
  asked: Request,
  { file, before, start, kept }: Suggestions,
  ticked: readonly Suggestion[],
  task: Task,
): Promise<Plan> {
  const request = await withFutureRun(workspace, asked);
  const draft = new Draft(workspace, request.texts ?? {}, task);
  if ((await draft.text(file)) !== before) throw changedMeanwhile(basename(file));
  const subject = await openSubject(workspace, { ...request, text: textWith(start, ticked, false) }, { paths: kept });
  const hasComments = !probeOf(subject).rules('# Secrets').length;
  const outcomes = before === undefined ? needsRestored(subject, kept) : [];
  const aim = { ...aimOf(ticked), ...(outcomes.length > 0 && { outcomes, isChosen: true }) };
  const isWritten = await draft.propose(request, { [file]: textWith(start, ticked, hasComments) }, aim);
  const notes = isWritten ? [] : [`The rules would have no effect in ${basename(file)}, so they were not added.`];
  return {
    changes: draft.changes,
    rulings: draft.rulings,
    done: isWritten ? ticked.map(({ line }) => line) : [],
    notes,
  };
}
