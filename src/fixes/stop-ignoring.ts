import type { FileOrFolder } from '../checks/fix';
import { quote } from '../core/text/display';
import { basename } from '../core/text/paths';
import { topFor } from '../queries/runs-of';
import { gitRequest, isFolder } from '../queries/why';
import type { Texts } from '../workspace/sources/place';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { Draft, type Plan } from './plan';
import { Rescue } from './rescue';
import { groupBy, type Resource } from './resources';

/** With more lines than these to say again, it is worth trying to narrow the rule that is in the way. */
const FEW_RESTATED_RULES = 5;

/** Plans the least change to git's rules that brings back these paths and nothing else. */
export async function planStopIgnoring(
  workspace: Workspace,
  resources: readonly Resource[],
  unsaved: Texts,
  task: Task,
): Promise<Plan> {
  const draft = new Draft(workspace, unsaved, task);
  const [done, notes]: string[][] = [[], []];
  for (const [top, group] of await groupBy(resources, ({ path, project }) => topFor(workspace, path, project))) {
    const request = gitRequest({ project: group[0].project }, top);
    const chosen: FileOrFolder[] = [];
    for (const { path } of group) chosen.push({ path, isFolder: await isFolder(workspace, path) });
    const attempt = (style: 'restate' | 'narrow'): ReturnType<Rescue['run']> =>
      new Rescue(workspace, { ...request, texts: draft.texts }, style, task).run(chosen);

    let result = await attempt('restate');
    if (result.restated > FEW_RESTATED_RULES) {
      const narrowed = await attempt('narrow');
      const { judgement, harms } = await draft.judge(request, narrowed.texts, narrowed.aim);
      if (judgement !== 'useless' && harms.every(({ kind }) => kind === 'secret')) result = narrowed;
    }
    const ignored = new Set(result.ignored);
    const works = ignored.size > 0 && (await draft.propose(request, result.texts, result.aim));
    for (const { path } of chosen) {
      if (!ignored.has(path)) notes.push(`${quote(basename(path))} is not ignored.`);
      else if (works) done.push(path);
      else notes.push(`IgnoreLens found no rule that would bring ${quote(basename(path))} back.`);
    }
  }
  return { changes: draft.changes, rulings: draft.rulings, done, notes };
}
