// What the entries of `files` would do under the other release of npm, where the project names none.
import type { ReleaseDifference } from '../../checks/problem';
import type { Step } from '../../core/engine/rule';
import { relative } from '../../core/text/paths';
import { variantsOf } from '../../tools/registry';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { comparison, Paths, perGroup, walk } from '../walks';

/** By the number of the entry. Of the two entries that decide a file, the later one is blamed. */
export async function differencesByEntry(subject: Subject, task: Task): Promise<Map<number, ReleaseDifference>> {
  const { workspace, request, text, tree, root } = subject;
  const found = new Map<number, ReleaseDifference>();
  const run = subject.isConfig && subject.run && variantsOf(subject.run).at(0);
  if (!run) return found;
  const { survey, firstOf, secondOf } = comparison(subject, await openSubject(workspace, { ...request, text, run }));
  const flipOf = perGroup(({ steps }) => {
    const [own, other] = [firstOf(steps), secondOf(steps)];
    const isFixed = [own, other].some(({ by }) => by?.entry.role === 'forced');
    const line = Math.max(own.by?.entry.ownLine ?? 0, other.by?.entry.ownLine ?? 0);
    return own.ignored !== other.ignored && line && !isFixed ? { line, isShipped: own.ignored } : undefined;
  });
  const paths = new Paths(tree);
  // Only a forced rule reaches into a folder that is left out, and no entry is blamed for those.
  const keepsOutOf = (steps: readonly Step[]): boolean => firstOf(steps).ignored && secondOf(steps).ignored;
  await walk({ ...survey, keepsOutOf }, task, (group, folder, name) => {
    const flip = flipOf(group);
    if (!flip) return;
    const { line, isShipped } = flip;
    const known = found.get(line) ?? {
      tool: run.tool,
      isShipped,
      files: 0,
      sample: relative(root, paths.ofFile(folder, name)),
    };
    if (known.isShipped === isShipped) found.set(line, { ...known, files: known.files + 1 });
  });
  return found;
}
