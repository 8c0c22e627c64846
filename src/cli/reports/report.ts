import type { FileProblem } from '../../checks/shared/problem';
import { PATHS_NAMED } from '../../checks/shared/wording';
import { number } from '../../core/text/display';
import type { FixLevel } from '../../fixes/repairs';
import type { Session } from '../session';

const MOST_LISTED = 50;

export interface Finding extends Omit<FileProblem, 'fixes'> {
  /** What it takes for `--fix` to repair it, if it would. */
  readonly fixLevel: FixLevel | undefined;
}

/** What a check has come to. */
export interface Report {
  readonly findings: readonly Finding[];
  /** The number of ignore files that were checked. */
  readonly files: number;
}

/** Gives the lines to print. */
export type Reporter = (session: Session, report: Report) => string[] | Promise<string[]>;

/** The secrets of a group that its message has no room for, a line for each. */
export function furtherSecrets(session: Session, { secret, paths = [] }: Finding): string[] {
  const listed = secret ? paths.slice(PATHS_NAMED, MOST_LISTED).map((path) => `also ${session.shown(path)}`) : [];
  const more = paths.length - MOST_LISTED;
  return secret && more > 0 ? [...listed, `and ${number(more)} more, which --json lists`] : listed;
}

export function asJson(session: Session, { findings }: Report): string[] {
  const rows = findings.map(({ file, line, code, severity, message, fixLevel, isOfWholeFile, secret, paths }) => {
    return {
      file: session.shown(file),
      line,
      code,
      severity,
      message,
      fixable: fixLevel === 'safe',
      // These are there only where they apply.
      unsafeFix: fixLevel === 'unsafe' || undefined,
      wholeFile: isOfWholeFile || undefined,
      paths: paths?.map((path) => session.shownWithSlash(path)),
      secrets: secret && paths?.map((path) => session.shown(path)),
    };
  });
  return [JSON.stringify(rows, null, 2)];
}
