// What the reports of `check` share, and the JSON report, which gives that data as it is.
import type { FileProblem } from '../../checks/shared/problem';
import { PATHS_NAMED } from '../../checks/shared/wording';
import { number } from '../../core/text/display';
import type { FixLevel } from '../../fixes/repairs';
import type { Session } from '../session';

const MOST_LISTED = 50;

/** A problem as a report shows it. */
export interface Finding extends Omit<FileProblem, 'fixes'> {
  /** Whether the repair is safe or needs `--unsafe-fixes`. Undefined if `--fix` would make no repair. */
  readonly fixLevel: FixLevel | undefined;
}

export interface CheckReport {
  readonly findings: readonly Finding[];
  /** The number of ignore files that were checked. */
  readonly files: number;
}

/** Returns the lines to print. */
export type Reporter = (session: Session, report: CheckReport) => string[] | Promise<string[]>;

/** A line for each secret that the finding's message has no room to name. */
export function furtherSecrets(session: Session, { secret, paths = [] }: Finding): string[] {
  const listed = secret ? paths.slice(PATHS_NAMED, MOST_LISTED).map((path) => `also ${session.shown(path)}`) : [];
  const more = paths.length - MOST_LISTED;
  return secret && more > 0 ? [...listed, `and ${number(more)} more, which --json lists`] : listed;
}

export function asJson(session: Session, { findings }: CheckReport): string[] {
  const rows = findings.map(({ file, line, code, severity, message, fixLevel, isOfWholeFile, secret, paths }) => {
    return {
      file: session.shown(file),
      line,
      code,
      severity,
      message,
      fixable: fixLevel === 'safe',
      // The fields below are left out where they do not apply.
      unsafeFix: fixLevel === 'unsafe' || undefined,
      wholeFile: isOfWholeFile || undefined,
      paths: paths?.map((path) => session.shownWithSlash(path)),
      secrets: secret && paths?.map((path) => session.shown(path)),
    };
  });
  return [JSON.stringify(rows, null, 2)];
}
