// The answer to "why is this path ignored?", and its wording.
import { listInWords } from '../checks/shared/wording';
import type { Entry } from '../core/engine/rule';
import { shipsInWords } from '../core/formats/format';
import { plural, quote, quotedPath } from '../core/text/display';
import { basename, relative } from '../core/text/paths';
import { titleOf } from '../runs/run';
import type { RulePlace } from './explain-line';
import type { Sampled, Tracking } from './tracking';

/** One tool's verdict on one path. */
export interface Answer {
  readonly format: string;
  readonly tool: string;
  /** The name, the folder and `guessed` are those of the run. */
  readonly name: string | undefined;
  readonly folder: string;
  readonly guessed: boolean;
  /** Why the tool may not read its ignore file any more. */
  readonly obsolete: string | undefined;
  /** Why the verdict may promise too much. */
  readonly caveat?: string;
  /** Where the run keeps the file but never uses it, as when no `COPY` takes it: the sentence that says so. */
  readonly notTaken: string | undefined;
  /** The ignore file that was asked. It need not exist. */
  readonly file: string;
  readonly ships: string | undefined;
  readonly shipsTo: string | undefined;
  readonly isAssistant: boolean;
  readonly approximate: boolean;
  readonly isFolder: boolean;
  /** The rules ignore the path, or would if git did not track it. */
  readonly isCovered: boolean;
  readonly ignored: boolean;
  readonly tracked: boolean;
  /** Only in git's answer. */
  readonly tracking?: Tracking;
  /** A release that the project may be using, and that gives the opposite verdict. */
  readonly oppositeUnder?: string;
  /** The rule that decides, or that would if the file were not tracked. */
  readonly rule: (RulePlace & { readonly negated: boolean; readonly allowList: Entry['allowList'] }) | undefined;
  readonly excludedParent: string | undefined;
  /** A negation for the path that the excluded parent keeps from working. */
  readonly blockedNegation: RulePlace | undefined;
}

const MOST_NAMED = 3;

interface GitVerdict {
  readonly isFolder: boolean;
  readonly ignored: boolean;
  readonly tracking?: Tracking;
}

/** Words to append to git's verdict, where the verdict alone would mislead. */
function trackingInBrief({ isFolder, ignored, tracking }: GitVerdict): string {
  if (!tracking) return '';
  const { despiteRules, withHiddenChanges } = tracking;
  if (isFolder && ignored) return `, but still tracks ${plural(despiteRules.count, 'file')} in it`;
  if (!withHiddenChanges) return '';
  return `, but ignores local changes to ${isFolder ? `${plural(withHiddenChanges, 'file')} in it` : 'it'}`;
}

function fileMarksInWords({ assumeUnchanged, skipWorktree, skippedOffDisk }: Tracking): string[] {
  const marks = listInWords([
    ...(assumeUnchanged.count ? ['assume-unchanged'] : []),
    ...(skipWorktree.count ? ['skip-worktree'] : []),
  ]);
  if (skippedOffDisk.count) return [`It is marked ${marks} and is not on disk, as in a sparse checkout.`];
  return marks ? [`It is marked ${marks}, so "git status" does not show your edits.`] : [];
}

function folderTrackingInWords(tracking: Tracking, isIgnored: boolean, folder: string): string[] {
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
function trackingInWords({ isFolder, ignored, tracking }: GitVerdict, folder: string): string[] {
  if (!tracking) return [];
  return isFolder ? folderTrackingInWords(tracking, ignored, folder) : fileMarksInWords(tracking);
}

function verdictOf({ ignored, tracked, ships, shipsTo, isAssistant }: Answer): string {
  if (ignored) return 'ignores it';
  if (tracked) return 'tracks it';
  if (isAssistant) return 'can read it';
  return ships ? shipsInWords({ ships, shipsTo }, 'it') : 'does not ignore it';
}

/** Names the run too, where `all` holds another answer of the same tool. */
export function verdictInWords(answer: Answer, all: readonly Answer[]): string {
  const hasTwin = all.some((other) => other !== answer && other.tool === answer.tool);
  const { oppositeUnder, ignored } = answer;
  const dissent = oppositeUnder ? `, but ${oppositeUnder} ${verdictOf({ ...answer, ignored: !ignored })}` : '';
  return `${hasTwin ? titleOf(answer) : answer.tool} ${verdictOf(answer)}${trackingInBrief(answer)}${dissent}${answer.approximate ? ' (approximate)' : ''}`;
}

/** Paths are given relative to `folder`. */
export function reasonInWords(answer: Answer, folder: string): string {
  const { tool, guessed, obsolete, notTaken, oppositeUnder } = answer;
  const place = answer.folder === folder ? `the folder ${quote(basename(folder))}` : quotedPath(folder, answer.folder);
  return [
    ruleInWords(answer, folder),
    ...trackingInWords(answer, folder),
    ...(answer.caveat ? [answer.caveat] : []),
    ...(notTaken ? [notTaken] : []),
    ...(oppositeUnder ? [`The project does not say which version of ${tool} it uses.`] : []),
    ...(guessed ? [`This assumes that ${tool} runs in ${place}.`] : []),
    ...(obsolete ? [`Its ignore file is obsolete: ${obsolete}`] : []),
  ].join(' ');
}

function ruleInWords({ rule, tracked, isCovered, excludedParent, blockedNegation }: Answer, folder: string): string {
  const name = ({ file, line, text }: RulePlace): string =>
    file ? `"${text.trim()}" (${relative(folder, file)}:${line})` : `the built-in rule "${text}"`;
  if (tracked)
    return rule && isCovered
      ? `It is covered by ${name(rule)}, but a rule has no effect on a tracked file.`
      : 'No rule ignores it.';
  if (!rule) return 'No rule matches it.';
  if (rule.allowList) {
    const field = `The ${quote(rule.allowList.name)} field of ${basename(rule.allowList.file)}`;
    const verdict = rule.negated ? 'lists it' : 'leaves it out';
    if (!rule.allowList.line) return 'It is not in the package that has the name of the project.';
    return rule.file ? `${field} ${verdict}, with ${name(rule)}.` : `${field} ${verdict}.`;
  }
  if (rule.negated && !rule.file) return `It is kept by ${name(rule)}.`;
  if (rule.negated && !isCovered) return `It is brought back by ${name(rule)}.`;
  if (!excludedParent) return `It is ${rule.negated ? 'left out' : 'matched'} by ${name(rule)}.`;
  const blocked = blockedNegation ? ` So ${name(blockedNegation)} cannot bring it back.` : '';
  return `The folder ${relative(folder, excludedParent)}/ above it is excluded by ${name(rule)}.${blocked}`;
}
