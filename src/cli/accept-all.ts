// `check --accept-all`: makes today's errors and warnings the starting point, so that only later ones are reported.
import type { FileProblem } from '../checks/shared/problem';
import { number } from '../core/text/display';
import { addTo } from '../core/text/lists';
import { planAcceptAll } from '../fixes/accept';
import { carryOut } from '../fixes/carry-out';
import type { Accepted } from '../policy/project-file';
import type { Session } from './session';

function inWords(entries: readonly Accepted[]): string {
  const byCode = new Map<string, Accepted[]>();
  for (const entry of entries) addTo(byCode, entry.code, entry);
  const counts = [...byCode].map(([code, { length }]) => `${number(length)} ${code}`);
  return `added ${number(entries.length)} ${entries.length > 1 ? 'entries' : 'entry'} to "accept" (${counts.join(', ')})`;
}

/**
 * One problem may stand in for another, which shows once the first is accepted. So the check is repeated until it brings no
 * new entry. Gives the problems that are left.
 */
export async function acceptAll(
  session: Session,
  check: () => Promise<readonly FileProblem[]>,
): Promise<readonly FileProblem[]> {
  const { workspace, scope } = session;
  for (;;) {
    const problems = await check();
    const changes = await planAcceptAll(workspace, scope, problems);
    if (!changes.length) {
      if (problems.some(({ severity }) => severity !== 'info'))
        session.warn([
          'Some problems were not accepted: an entry for them would hide later ones, or cannot name them.',
        ]);
      return problems;
    }
    await carryOut(workspace, changes);
    for (const { file, added } of changes) session.remark(`${session.shown(file)}: ${inWords(added)}.`);
  }
}
