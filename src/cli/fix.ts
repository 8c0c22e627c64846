// `check --fix`: repairs the files until none changes, and says what was repaired and what was not.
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

/** Explaining why a repair was not made costs a walk over the tree. */
const MOST_OBJECTIONS = 20;
/** Ends the loop for two tools that read one file through a link, and undo each other's repairs. */
const MOST_PASSES = 100;

/** Stores the repaired text of a file: on the disk, or in memory for `--diff`. */
export type FixWriter = (before: TextRequest, after: string, fixed: readonly Pick<Problem, 'code'>[]) => Promise<void>;

/** If the report is for a program, standard output must hold nothing else, so the line goes to standard error. */
function printNotice(session: Session, line: string): void {
  const { json, 'output-format': format = 'text' } = session.invocation.flags;
  if (json || format !== 'text') session.printToStderr(line);
  else session.print([visible(line)]);
}

/** Writes to the disk, and prints the effect of the repairs. */
export function diskWriter(session: Session): FixWriter {
  const { workspace, task } = session;
  return async (before, after, fixed) => {
    const subject = await openSubject(workspace, { ...before, skipsUnreadable: true }, 'final');
    const effect = describeDifference(await differenceWith(subject, after, task));
    await carryOut(workspace, [{ file: before.file, before: before.text, after }]);
    const codes = [...new Set(fixed.map(({ code }) => code))].join(', ');
    printNotice(
      session,
      `${session.shown(before.file)}: fixed ${plural(fixed.length, 'problem')} (${codes}); this ${effect}.`,
    );
  };
}

/** Returns whether the file was changed. */
async function fixFile(session: Session, request: Request, severities: Severities, write: FixWriter): Promise<boolean> {
  const { workspace, task } = session;
  const before = await repairable(workspace, request);
  if (!before) return false;
  const level = session.invocation.flags['unsafe-fixes'] ? 'unsafe' : 'safe';
  const { text, fixed } = await repaired(workspace, before, severities, level, task);
  if (text !== before.text) await write(before, text, fixed);
  return text !== before.text;
}

/**
 * One repair may make way for another in a second file, or bring a further ignore file into view, so the passes repeat
 * until no file changes. A file that cannot be written does not hold up the others. Returns a message for each such
 * file.
 */
export async function fixAll(
  session: Session,
  findRequests: () => Promise<Request[]>,
  severities: Severities,
  write: FixWriter,
): Promise<string[]> {
  const failures = new Map<string, string>();
  let lastChanged: string | undefined;
  for (let pass = 0, isSettled = false; pass < MOST_PASSES && !isSettled; pass++) {
    const [requests, changedInLastPass] = [await findRequests(), lastChanged];
    isSettled = true;
    for (const request of requests.filter(({ file }) => !failures.has(file))) {
      // The last pass repaired this file fully, and no file has changed since.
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

/** Says why `--fix` did not repair a problem although its repair is unambiguous. */
export async function printObjections(
  session: Session,
  request: TextRequest,
  problems: readonly FileProblem[],
): Promise<void> {
  const { workspace, task } = session;
  for (const problem of problems.filter(({ fixes }) => fixes).slice(0, MOST_OBJECTIONS)) {
    const gateResult = await objectionTo(workspace, request, problem, task);
    const why = gateResult && objectionInWords(gateResult, session.cwd);
    if (why) printNotice(session, `${session.shown(request.file)}:${problem.line}: not repaired. ${why}`);
  }
}
