// The `why` command: prints each run's verdict on each path, and the rule that decides it.
import { sep } from 'node:path';
import { trimUnescapedSpaces } from '../core/syntax/rules';
import { visible } from '../core/text/display';
import { distinct } from '../core/text/lists';
import { dirname } from '../core/text/paths';
import { type Answer, reasonInWords, verdictInWords } from '../queries/answer-words';
import { refusalsInWords } from '../queries/check/project';
import type { Sampled } from '../queries/tracking';
import { why } from '../queries/why';
import { titleOf } from '../runs/run';
import { usageError } from './arguments';
import type { Session } from './session';
import { paint } from './terminal';

function trackingFields(session: Session, { tracking, isFolder }: Answer): object {
  if (!tracking) return {};
  const { despiteRules, assumeUnchanged, skipWorktree } = tracking;
  const flag = ({ count }: Sampled): true | undefined => count > 0 || undefined;
  if (!isFolder) return { assumeUnchanged: flag(assumeUnchanged), skipWorktree: flag(skipWorktree) };
  const listed = ({ count, samples }: Sampled): Sampled | undefined =>
    count ? { count, samples: samples.map((path) => session.shown(path)) } : undefined;
  return {
    trackedIgnoredFiles: listed(despiteRules),
    assumeUnchangedFiles: listed(assumeUnchanged),
    skipWorktreeFiles: listed(skipWorktree),
  };
}

function jsonOf(session: Session, answer: Answer): object {
  const { format, ignored, tracked, rule, tool, name, folder, guessed, obsolete, oppositeUnder } = answer;
  const deciding = tracked ? undefined : rule;
  return {
    format,
    ignored,
    tracked,
    source: deciding?.file === undefined ? null : session.shown(deciding.file),
    line: deciding?.line || null,
    pattern: deciding ? trimUnescapedSpaces(deciding.text) : null,
    // The fields below are left out where they do not apply.
    run: name && titleOf({ tool, name }),
    folder: name && session.shown(folder),
    guessed: guessed || undefined,
    obsolete: obsolete ? true : undefined,
    oppositeUnder,
    ...trackingFields(session, answer),
  };
}

function inWords(session: Session, answers: readonly Answer[]): string[] {
  return answers.map((answer) => {
    const verdict = paint(answer.ignored ? 'yellow' : 'green', visible(verdictInWords(answer, answers)));
    return `${verdict}. ${visible(reasonInWords(answer, session.cwd))}`;
  });
}

/** The paths may lie in several projects. One path of each folder is enough to find them all. */
async function warnOfRefusedBuildFiles(session: Session, paths: readonly string[]): Promise<void> {
  const warnings: string[] = [];
  for (const path of distinct(paths, dirname))
    warnings.push(...refusalsInWords(await session.workspace.runsAround(session.scope, path)));
  session.warn(distinct(warnings));
}

export async function handleWhy(session: Session): Promise<number> {
  const { paths: typed, flags } = session.invocation;
  if (!typed.length) throw usageError('why takes one path or more.');
  const paths = typed.map((path) => session.absolute(path));
  const folders = paths.filter((_, index) => typed[index].endsWith('/') || typed[index].endsWith(sep));
  const all = await why(session.workspace, session.scope, paths, folders);
  const names = paths.map((path) => (paths.length > 1 ? session.shown(path) : undefined));
  if (flags.json) {
    const rows = all.flatMap((answers, at) =>
      answers.map((answer) => ({ path: names[at], ...jsonOf(session, answer) })),
    );
    session.print([JSON.stringify(rows, null, 2)]);
  } else {
    const groups = all.map((answers, at) => {
      const [name, lines] = [names[at], inWords(session, answers)];
      return name === undefined ? lines : [paint('bold', visible(name)), ...lines.map((line) => `  ${line}`)];
    });
    session.print(groups.flat());
  }
  await warnOfRefusedBuildFiles(session, paths);
  await session.warnIfTrackedUnknown(...all.map(([ofGit]) => dirname(ofGit.file)));
  return 0;
}
