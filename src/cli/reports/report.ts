import type { FileProblem } from '../../problems/problem';
import type { Session } from '../session';

export interface Finding extends Omit<FileProblem, 'repairs'> {
  readonly fixable: boolean;
}

/** What a check has come to. */
export interface Report {
  readonly findings: readonly Finding[];
  /** The number of ignore files that were checked. */
  readonly files: number;
}

/** Gives the lines to print. */
export type Reporter = (session: Session, report: Report) => string[] | Promise<string[]>;

export function asJson(session: Session, { findings }: Report): string[] {
  const rows = findings.map(({ file, line, code, severity, message, fixable }) => {
    return { file: session.shown(file), line, code, severity, message, fixable };
  });
  return [JSON.stringify(rows, null, 2)];
}
