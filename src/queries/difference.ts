import type { Change } from '../problems/problem';
import { plural } from '../text/display';
import type { Pace } from '../workspace/pace';
import { type Subject, withText } from '../workspace/subject';
import { comparison, walk } from './walks';

export interface Difference {
  readonly ignored: number;
  readonly kept: number;
}

export async function changesBetween(before: Subject, after: Subject, pace: Pace): Promise<Change[]> {
  const { survey, first, second } = comparison(before, after);
  const { groups } = await walk(survey, pace);
  return groups
    .filter((group) => first(group).ignored !== second(group).ignored)
    .map((group) => ({ group, nowIgnored: second(group).ignored }));
}

/** How the final verdicts change if the file gets this text. The subject must be a final one. */
export async function differenceWith(subject: Subject, text: string, pace: Pace): Promise<Difference> {
  const changes = await changesBetween(subject, await withText(subject, text, 'final'), pace);
  const sum = (ignored: boolean): number =>
    changes.reduce((files, { group, nowIgnored }) => files + (nowIgnored === ignored ? group.files : 0), 0);
  return { ignored: sum(true), kept: sum(false) };
}

export function describeDifference({ ignored, kept }: Difference): string {
  const parts = [ignored && `ignores ${plural(ignored, 'more file')}`, kept && `brings back ${plural(kept, 'file')}`];
  return parts.filter(Boolean).join(', ') || 'changes nothing on disk today';
}
