import { rulebook } from '../engine/rule';
import { repeats } from '../problems/duplicates';
import type { Pace } from '../workspace/pace';
import { type Subject, surveyOf } from '../workspace/subject';
import { inspect } from './inspection';
import { walk } from './walks';

export interface SpareLine {
  readonly line: number;
  readonly text: string;
  readonly kind: 'duplicate' | 'shadowed' | 'unmatched';
  readonly reason: string;
}

/** The lines that change nothing where they stand. */
export async function spareLines(subject: Subject, pace: Pace): Promise<SpareLine[]> {
  const { lines, complete } = await inspect(subject, pace);
  const repeated = repeats(lines);
  return lines.flatMap((each): SpareLine[] => {
    const { line, text, counts } = each;
    const first = repeated.get(each);
    if (first) return [{ line, text, kind: 'duplicate', reason: `repeats line ${first.line}` }];
    if (!complete) return [];
    if (counts?.state === 'shadowed') return [{ line, text, kind: 'shadowed', reason: 'adds no file' }];
    return counts?.state === 'unmatched'
      ? [{ line, text, kind: 'unmatched', reason: 'matches nothing on this machine' }]
      : [];
  });
}

/**
 * As many of these lines as can go together without changing any file's verdict. Personal files are left out of it,
 * since teammates do not have them.
 */
export async function removable(final: Subject, lines: readonly number[], pace: Pace): Promise<number[]> {
  const personal = [final.settings.globalFile, final.repository?.excludeFile];
  const entries = final.entries.filter(({ file, role }) => role === 'own' || !file || !personal.includes(file));
  const { groups } = await walk(surveyOf(final, entries), pace);
  const whole = rulebook(entries);
  const verdicts = groups.map(({ steps }) => final.decider.decide(steps, whole).ignored);
  const changesNothing = (gone: ReadonlySet<number>): boolean => {
    const book = rulebook(entries, ({ entry }) => !gone.has(entry.ownLine));
    return groups.every(({ steps }, index) => final.decider.decide(steps, book).ignored === verdicts[index]);
  };
  if (changesNothing(new Set(lines))) return [...lines];
  const gone = new Set<number>();
  for (const line of [...lines].reverse()) {
    if (!changesNothing(gone.add(line))) gone.delete(line);
    await pace.breathe();
  }
  return lines.filter((line) => gone.has(line));
}
