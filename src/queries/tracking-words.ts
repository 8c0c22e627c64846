// What Why says of git's index.
import { listInWords } from '../checks/places';
import { plural, quotedPath } from '../core/text/display';
import type { Sampled, Tracking } from './tracking';

const MOST_NAMED = 3;

interface Tracked {
  readonly isFolder: boolean;
  readonly ignored: boolean;
  readonly tracking?: Tracking;
}

/** Continues git's verdict, where that alone would mislead. */
export function trackingInBrief({ isFolder, ignored, tracking }: Tracked): string {
  if (!tracking) return '';
  const { despiteRules, withHiddenChanges } = tracking;
  if (isFolder && ignored) return `, but still tracks ${plural(despiteRules.count, 'file')} in it`;
  if (!withHiddenChanges) return '';
  return `, but ignores local changes to ${isFolder ? `${plural(withHiddenChanges, 'file')} in it` : 'it'}`;
}

function ofFile({ assumeUnchanged, skipWorktree, skippedOffDisk }: Tracking): string[] {
  const marks = listInWords([
    ...(assumeUnchanged.count ? ['assume-unchanged'] : []),
    ...(skipWorktree.count ? ['skip-worktree'] : []),
  ]);
  if (skippedOffDisk.count) return [`It is marked ${marks} and is not on disk, as in a sparse checkout.`];
  return marks ? [`It is marked ${marks}, so "git status" does not show your edits.`] : [];
}

function ofFolder(tracking: Tracking, isIgnored: boolean, folder: string): string[] {
  const examples = ({ count, samples }: Sampled): string => {
    const names = listInWords(samples.slice(0, MOST_NAMED).map((path) => quotedPath(folder, path)));
    return `${count > MOST_NAMED ? ', such as' : ':'} ${names}.`;
  };
  const counted = (files: Sampled, state: string): string[] => {
    const verb = files.count > 1 ? 'are' : 'is';
    return files.count ? [`${plural(files.count, 'file')} in it ${verb} ${state}${examples(files)}`] : [];
  };
  return [
    ...(isIgnored
      ? [`A rule has no effect on tracked files${examples(tracking.despiteRules)}`]
      : counted(tracking.despiteRules, 'covered by a rule, but tracked all the same')),
    ...counted(tracking.assumeUnchanged, 'marked assume-unchanged'),
    ...counted(tracking.skippedOnDisk, 'marked skip-worktree'),
    ...counted(tracking.skippedOffDisk, 'marked skip-worktree and not on disk, as in a sparse checkout'),
  ];
}

/** Whole sentences, with paths relative to `folder`. */
export function trackingInWords({ isFolder, ignored, tracking }: Tracked, folder: string): string[] {
  if (!tracking) return [];
  return isFolder ? ofFolder(tracking, ignored, folder) : ofFile(tracking);
}
