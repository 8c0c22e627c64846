import { comparison, walk } from '../queries/walks';
import { openAt, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import type { Difference } from './gate/ruling';

/** How the final verdicts change if the file gets this text. The subject must be a final one. */
export async function differenceWith(subject: Subject, text: string, task: Task): Promise<Difference> {
  const after = await openAt(subject, 'final', { text });
  const { survey, firstOf, secondOf } = comparison(subject, after);
  const difference = { ignored: 0, kept: 0 };
  for (const { steps, files } of (await walk(survey, task)).groups) {
    const { ignored } = secondOf(steps);
    if (ignored !== firstOf(steps).ignored) difference[ignored ? 'ignored' : 'kept'] += files;
  }
  return difference;
}
