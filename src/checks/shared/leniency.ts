// Lowers the severity of problems that do no harm: where other rules do the job, and in fixtures.
import type { Group } from '../../core/engine/grouping';
import { type Entry, floats, type Rule } from '../../core/engine/rule';
import { endsSynthetic, examplesOf, inNewFolder, newFileIn } from '../../core/lines/synthetic-paths';
import { capitalised } from '../../core/text/display';
import { basename, join } from '../../core/text/paths';
import { looksLikeFile } from '../../paths/likely-names';
import type { Code } from './codes';
import type { Inspection, Line } from './inspection';
import { fixesOf, type Problem } from './problem';
import { guess } from './rewrites';
import { nameOf } from './wording';

/** Files that the rule would cover, relative to its folder. */
function typicalFiles({ root, kindAt }: Inspection, rule: Rule): string[] {
  const isFile = (path: string): boolean => {
    const kind = kindAt(join(root, path));
    return kind ? kind !== 'folder' : looksLikeFile(basename(path)) || endsSynthetic(path);
  };
  const files = examplesOf(rule).map(({ path, on }) =>
    on === 'file' || (on === 'any' && isFile(path)) ? path : newFileIn(path),
  );
  return floats(rule) ? [...files, ...files.map(inNewFolder)] : files;
}

/** Another rule that does the line's job, if all files that the line was meant for are ignored anyway. */
function standIn(inspection: Inspection, line: Line, problem: Problem): Entry | undefined {
  const { judge, root } = inspection;
  const { ignores = [], frees = [] } = fixesOf(problem).at(0)?.aim ?? {};
  const meant = frees.length ? [] : ignores.flatMap((text) => line.probe.rules(text));
  const verdicts = meant
    .flatMap((rule) => typicalFiles(inspection, rule))
    .map((path) => judge.verdict(join(root, path)));
  return verdicts.every(({ ignored }) => ignored) ? verdicts.at(0)?.by?.entry : undefined;
}

/** A faulty line loses nothing where other rules already do what it was written for. `codes` are those that may be needless. */
export async function withNeedlessAsInfo(
  inspection: Inspection,
  problems: readonly Problem[],
  codes: readonly Code[],
): Promise<Problem[]> {
  const lines = new Map(inspection.lines.map((line) => [line.line, line]));
  const weighed: Problem[] = [];
  for (const problem of problems) {
    const line = lines.get(problem.line);
    const mayBeNeedless = line?.dead && problem.severity === 'warning' && codes.includes(problem.code);
    const rule = mayBeNeedless ? standIn(inspection, line, problem) : undefined;
    const reason = rule && `${capitalised(nameOf(rule, inspection))} already does its job.`;
    weighed.push(reason ? { ...problem, severity: 'info', message: `${problem.message} ${reason}` } : problem);
    await inspection.yield();
  }
  return weighed;
}

/** Many a package keeps an old ignore file beside a list in its manifest that leaves out the same files, and more. */
export function weighedIfUnread({ format, groups, prefixes, complete }: Inspection, problem: Problem): Problem {
  if (problem.code !== 'unread-file' || !format.packageFile || !complete) return problem;
  const shipsAgainstLine = ({ steps }: Group): boolean => {
    const last = steps.flatMap(({ hits }) => hits).findLast(({ entry, test }) => entry.ownLine && !test.steers);
    return !!last && !last.entry.rule.negated && !prefixes.verdict(steps, Infinity).ignored;
  };
  if (groups.some(shipsAgainstLine)) return problem;
  return {
    ...problem,
    severity: 'info',
    message: `${problem.message} No file that is on disk now ships against its rules.`,
  };
}

/** A fault of a fixture may be its very point. So a warning becomes info, an info is dropped, and `--fix` repairs neither. */
export function asInFixture(problem: Problem): Problem[] {
  // The check of tracked files has already judged each file by its own path.
  if (problem.code === 'tracked') return [problem];
  if (problem.severity === 'info') return [];
  const { fixes } = problem;
  const asGuesses = (): ReturnType<typeof fixesOf> => fixesOf(problem).map((each) => guess(each));
  return [{ ...problem, severity: 'info', fixes: fixes && asGuesses }];
}
