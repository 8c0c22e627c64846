import type { Severities } from '../checks/shared/codes';
import type { FileProblem, Problem } from '../checks/shared/problem';
import { Refusal } from '../core/engine/limits';
import { plural, visible } from '../core/text/display';
import { carryOut } from '../fixes/carry-out';
import { describeDifference, type GateResult, harmInWords, riskInWords } from '../fixes/gate/result';
import { objectionTo, repairable, repaired, type TextRequest } from '../fixes/repairs';
import { differenceWith } from '../queries/changes';
import type { Request } from '../workspace/sources/place';
import { openSubject } from '../workspace/sources/subject';
import type { Session } from './session';

/** Each costs a walk over the tree. */
const MOST_OBJECTIONS = 20;
/** It guards against two tools that read one file through a link, and undo each other's repairs. */
const MOST_PASSES = 100;

/** Gives a file its repaired text. */
export type Writer = (before: TextRequest, after: string, fixed: readonly Pick<Problem, 'code'>[]) => Promise<void>;

/** Standard output holds nothing but the report, where a program is to read that. */
function tell(session: Session, line: string): void {
  const { json, 'output-format': format = 'text' } = session.call.flags;
  if (json || format !== 'text') session.remark(line);
  else session.print([visible(line)]);
}

/** Writes to the disk, and says what that has changed. */
export function writerFor(session: Session): Writer {
  const { workspace, task } = session;
  return async (before, after, fixed) => {
    const subject = await openSubject(workspace, { ...before, skipsUnreadable: true }, 'final');
    const effect = describeDifference(await differenceWith(subject, after, task));
    await carryOut(workspace, [{ file: before.file, before: before.text, after }]);
    const codes = [...new Set(fixed.map(({ code }) => code))].join(', ');
    tell(
      session,
      `${session.shown(before.file)}: fixed ${plural(fixed.length, 'problem')} (${codes}); this ${effect}.`,
    );
  };
}

/** Tells whether it changed the file. */
async function fixFile(session: Session, request: Request, severities: Severities, write: Writer): Promise<boolean> {
  const { workspace, task } = session;
  const before = await repairable(workspace, request);
  if (!before) return false;
  const level = session.call.flags['unsafe-fixes'] ? 'unsafe' : 'safe';
  const { text, fixed } = await repaired(workspace, before, severities, level, task);
  if (text !== before.text) await write(before, text, fixed);
  return text !== before.text;
}

/**
 * One repair may make way for another in a second file, or bring a further ignore file into view, so the files are gone
 * through until none changes. One that cannot be written does not hold up the others. Gives the reasons for those.
 */
export async function fixAll(
  session: Session,
  findRequests: () => Promise<Request[]>,
  severities: Severities,
  write: Writer,
): Promise<string[]> {
  const failures = new Map<string, string>();
  let lastChanged: string | undefined;
  for (let pass = 0, isSettled = false; pass < MOST_PASSES && !isSettled; pass++) {
    const [requests, changedInLastPass] = [await findRequests(), lastChanged];
    isSettled = true;
    for (const request of requests.filter(({ file }) => !failures.has(file))) {
      // It ran to its end, and nothing has changed since.
      if (request.file === changedInLastPass && isSettled) continue;
      try {
        if (await fixFile(session, request, severities, write)) [lastChanged, isSettled] = [request.file, false];
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        failures.set(request.file, error.message);
      }
    }
  }
  return [...failures.values()];
}

function objectionInWords(gateResult: GateResult, folder: string): string | undefined {
  const harm = gateResult.harms.length ? harmInWords(gateResult.harms[0], folder) : undefined;
  if (gateResult.status !== 'unsafe') return harm ?? gateResult.doubt;
  return `${harm ?? riskInWords(gateResult, folder)} Add --unsafe-fixes to allow that.`;
}

/** Says why --fix has left alone a problem that has only one reading. */
export async function tellObjections(
  session: Session,
  request: TextRequest,
  problems: readonly FileProblem[],
): Promise<void> {
  const { workspace, task } = session;
  for (const problem of problems.filter(({ fixes }) => fixes).slice(0, MOST_OBJECTIONS)) {
    const gateResult = await objectionTo(workspace, request, problem, task);
    const why = gateResult && objectionInWords(gateResult, session.cwd);
    if (why) tell(session, `${session.shown(request.file)}:${problem.line}: not repaired. ${why}`);
  }
}
