// Which problems a project wants to hear of.
import type { Dialect } from '../../dialects/dialect';
import { likeGit } from '../../dialects/git';
import { PathJudge } from '../../engine/path-steps';
import type { Reader } from '../../lines/reader';
import { looseEntry } from '../../lines/tryout';
import { addTo } from '../../text/lists';
import { dirname, isBelow } from '../../text/paths';
import type { Code, Severities } from '../codes';
import type { FileProblem } from '../problem';
import type { ProjectFile } from './project-file';

/** A folder's path must end in a slash. */
type PathTest = (path: string) => boolean;

export interface Policy {
  /** The project's folder. Only what lies below it can mark a path as a fixture. */
  readonly root: string;
  readonly severities: Severities;
  readonly isExcluded: PathTest;
  /** Whether findings with this code about this path are unwanted, as they are for all that is excluded. */
  accepts(code: Code, path: string): boolean;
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
export function policyOf(reader: Reader, root: string, projectFile: ProjectFile, chosen: Severities): Policy {
  const base = dirname(projectFile.file);
  const patterns = new Map<Code, string[]>();
  for (const { code, path } of projectFile.accept) addTo(patterns, code, path);
  const accepted = new Map([...patterns].map(([code, paths]) => [code, pathTest(reader, base, paths)]));
  const isExcluded = pathTest(reader, base, projectFile.exclude);
  return {
    root,
    severities: { ...projectFile.problems, ...chosen },
    isExcluded,
    accepts: (code, path) => isExcluded(path) || !!accepted.get(code)?.(path),
  };
}

/** A finding about other files merely stands in its own, and so accepting or excluding that file hides no leak. */
export function isAccepted({ accepts }: Policy, { code, file, home, paths }: FileProblem): boolean {
  const isLeak = code === 'secret-committed' || code === 'secret-shipped';
  if (paths?.length && paths.every((path) => accepts(code, path))) return true;
  return !isLeak && (accepts(code, file) || (!!home && accepts(code, home.file)));
}
