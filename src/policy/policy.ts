// Decides which problems a project wants to hear of.
import type { CheckPolicy } from '../checks/shared/check';
import { isLeak, type Severities } from '../checks/shared/codes';
import type { FileProblem, Problem } from '../checks/shared/problem';
import { PathJudge } from '../core/engine/path-steps';
import { looseEntry } from '../core/lines/probe';
import type { Reader } from '../core/lines/reader';
import type { Dialect } from '../core/syntax/dialect';
import { dirname, isBelow } from '../core/text/paths';
import { likeGit } from '../tools/git/dialect';
import type { AcceptList } from './accept-list';
import type { ProjectFile } from './project-file';
import type { LinesOf } from './quote';
import { CODES } from './registry';

/** A folder's path must end in a slash. */
type PathTest = (path: string) => boolean;

export interface Policy extends CheckPolicy {
  readonly projectFile: ProjectFile;
  readonly acceptList: AcceptList;
  /** Whether an entry accepts this finding by the file or the line that it is shown on. */
  acceptsPlace(problem: FileProblem, linesOf: LinesOf): Promise<boolean>;
}

/** The patterns are relative to `base`. */
export function pathTest(
  reader: Reader,
  base: string,
  patterns: readonly string[],
  dialect: Dialect = likeGit,
): PathTest {
  const entries = patterns.flatMap((pattern) =>
    reader.line(dialect, pattern, { mode: '' }).map((rule) => looseEntry(rule, pattern, base)),
  );
  if (!entries.length) return () => false;
  const judge = new PathJudge(entries, dialect.decider);
  return (path) => {
    const bare = path.replace(/\/$/, '');
    return isBelow(base, bare) && judge.verdict(bare, bare !== path).ignored;
  };
}

/** `chosen` are the severities from flags or from the user's settings, which outrank the project's. */
export function policyOf(
  reader: Reader,
  root: string,
  projectFile: ProjectFile,
  acceptList: AcceptList,
  chosen: Severities,
): Policy {
  const isExcluded = pathTest(reader, dirname(projectFile.file), projectFile.exclude);
  return {
    root,
    severities: { ...projectFile.problems, ...chosen },
    codes: CODES,
    projectFile,
    acceptList,
    isExcluded,
    accepts: (code, path) => isExcluded(path) || acceptList.forPath(code, path).length > 0,
    acceptsPlace: async (problem, linesOf) => (await acceptList.forPlace(problem, linesOf)).length > 0,
  };
}

export async function isAccepted(policy: Policy, problem: FileProblem, linesOf: LinesOf): Promise<boolean> {
  const { code, file, home, paths } = problem;
  if (paths?.length && paths.every((path) => policy.accepts(code, path))) return true;
  if (!isLeak(code) && (policy.isExcluded(file) || (home && policy.isExcluded(home.file)))) return true;
  return policy.acceptsPlace(problem, linesOf);
}

/** Gives each problem the severity that the user has set for its code, and drops those that are off. */
export function withSeverities(problems: readonly Problem[], severities: Severities): Problem[] {
  return problems.flatMap((problem) => {
    const severity = severities[problem.code] ?? problem.severity;
    if (severity === 'off') return [];
    return severity === problem.severity ? problem : { ...problem, severity };
  });
}
