// What a walk over a subject's files is to look at.
import type { Survey } from '../../core/engine/grouping';
import { type Entry, patternsOf } from '../../core/engine/rule';
import { contains } from '../../core/text/paths';
import type { Subject } from './subject';

export function surveyOf(subject: Subject, entries: readonly Entry[] = subject.entries): Survey {
  return {
    tree: subject.tree,
    root: subject.folder,
    view: subject.format.dialect.view,
    entries,
    needsDepth: !!subject.decider.needsDepth,
  };
}

/** For a walk that is only about the files which some of the entries cover. */
export function surveyAbout(
  subject: Subject,
  wanted: readonly Entry[],
  entries: readonly Entry[] = subject.entries,
): Survey {
  const folder = subject.tree.pathOf(subject.folder);
  const areWithin = wanted.every(({ base }) => contains(folder, base));
  return { ...surveyOf(subject, entries), focus: areWithin ? patternsOf(wanted.map(({ rule }) => rule)) : undefined };
}
