// A faulty line, or a file that is not read, loses nothing where other rules already do what it was written for.
import type { Group } from '../core/engine/grouping';
import { type Entry, floats, type Rule } from '../core/engine/rule';
import { endsSynthetic, examplesOf, inNewFolder, newFileIn } from '../core/lines/synthetic-paths';
import { capitalised } from '../core/text/display';
import { basename, join } from '../core/text/paths';
import { looksLikeFile } from '../paths/likely-names';
import type { Code } from './codes';
import { nameOf } from './places';
import { fixesOf, type Inspection, type Line, type Problem } from './problem';

/** With each of these the line matches nothing, and its repair says what it was meant to. */
const OF_DEAD_LINES: readonly Code[] = [
  'dot-slash',
  'leading-slash',
  'backslash-separator',
  'trailing-comment',
  'leading-space',
  'trailing-space',
  'quoted',
  'braces',
];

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

/** A rule that stands in for the line on all its typical files. */
function standIn(inspection: Inspection, line: Line, problem: Problem): Entry | undefined {
  const { judge, root } = inspection;
  const { ignores = [], frees = [] } = fixesOf(problem).at(0)?.aim ?? {};
  const meant = frees.length ? [] : ignores.flatMap((text) => line.probe.rules(text));
  const verdicts = meant
    .flatMap((rule) => typicalFiles(inspection, rule))
    .map((path) => judge.verdict(join(root, path)));
  return verdicts.every(({ ignored }) => ignored) ? verdicts.at(0)?.by?.entry : undefined;
}

export async function withNeedlessAsInfo(inspection: Inspection, problems: readonly Problem[]): Promise<Problem[]> {
  const lines = new Map(inspection.lines.map((line) => [line.line, line]));
  const weighed: Problem[] = [];
  for (const problem of problems) {
    const line = lines.get(problem.line);
    const mayBeNeedless = line?.dead && problem.severity === 'warning' && OF_DEAD_LINES.includes(problem.code);
    const rule = mayBeNeedless ? standIn(inspection, line, problem) : undefined;
    const reason = rule && `${capitalised(nameOf(rule, inspection))} already does its job.`;
    weighed.push(reason ? { ...problem, severity: 'info', message: `${problem.message} ${reason}` } : problem);
    await inspection.yield();
  }
  return weighed;
}

/** Many a package keeps its old .npmignore beside a `files` that leaves out all of that, and more. */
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
