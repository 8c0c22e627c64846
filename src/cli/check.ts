// The `check` command: finds the problems, repairs or accepts them if asked to, and reports those that are left.
import { setFlagsFromString } from 'node:v8';
import { isGraver, type Severities, SEVERITIES } from '../checks/shared/codes';
import type { FileProblem, Problem } from '../checks/shared/problem';
import { number } from '../core/text/display';
import { addTo } from '../core/text/lists';
import { noSuch } from '../core/text/suggest';
import { planAcceptAll } from '../fixes/accept';
import { carryOut } from '../fixes/carry-out';
import { fixableAmong, type FixLevel, repairable } from '../fixes/repairs';
import type { Accepted } from '../policy/project-file';
import { CODES, isCode } from '../policy/registry';
import { checkFiles, checkProject } from '../queries/check/check';
import { projectIgnoreFiles } from '../queries/project-files';
import type { Request } from '../workspace/sources/place';
import { oneOf, usageError } from './arguments';
import { printDiff } from './diff';
import { diskWriter, fixAll, printObjections } from './fix';
import { USAGE_OR_IO_ERROR } from './output';
import { asGithub } from './reports/github';
import { asJson, type Finding, type Reporter } from './reports/report';
import { asSarif } from './reports/sarif';
import { asText } from './reports/text';
import type { Session } from './session';

const MANY_RULES_BYTES = 100_000;
const OUTPUT_FORMATS = ['text', 'json', 'github', 'sarif'] as const;
const REPORTERS: Readonly<Record<(typeof OUTPUT_FORMATS)[number], Reporter>> = {
  text: asText,
  json: asJson,
  github: asGithub,
  sarif: asSarif,
};

function reporterOf({ invocation: { flags } }: Session): Reporter {
  const format = oneOf('output-format', flags['output-format'] ?? (flags.json ? 'json' : 'text'), OUTPUT_FORMATS);
  if (flags.json && format !== 'json') throw usageError(`--json and --output-format ${format} do not go together.`);
  if (flags.diff && format !== 'text') throw usageError(`--diff prints a patch, and not ${format}.`);
  return REPORTERS[format];
}

function severitiesOf({ invocation }: Session): Severities {
  const codes = (invocation.flags.disable ?? []).flatMap((list) => list.split(','));
  const unknown = codes.find((code) => !isCode(code));
  if (unknown !== undefined) throw usageError(noSuch('problem code', unknown, CODES));
  return Object.fromEntries(codes.map((code) => [code, 'off']));
}

/**
 * Left alone, V8 lets the heap grow to four times what is in use. With tens of thousands of rules that is more than a
 * small CI container has. With few rules, collecting more often would only cost time.
 */
async function limitHeapIfManyRules({ workspace }: Session, requests: readonly Request[]): Promise<void> {
  let bytes = 0;
  for (const { file } of requests) bytes += (await workspace.inputs.stat(file))?.size ?? 0;
  if (bytes <= MANY_RULES_BYTES) return;
  setFlagsFromString('--heap-growing-percent=10');
}

function problemsOf(
  session: Session,
  requests: readonly Request[],
  severities: Severities,
): Promise<readonly FileProblem[]> {
  const { workspace, task, invocation, scope } = session;
  if (!invocation.paths.length) return checkProject(workspace, scope, requests, severities, task);
  return checkFiles(workspace, requests, severities, task);
}

function addedEntriesInWords(entries: readonly Accepted[]): string {
  const byCode = new Map<string, Accepted[]>();
  for (const entry of entries) addTo(byCode, entry.code, entry);
  const counts = [...byCode].map(([code, { length }]) => `${number(length)} ${code}`);
  return `added ${number(entries.length)} ${entries.length > 1 ? 'entries' : 'entry'} to "accept" (${counts.join(', ')})`;
}

/**
 * `--accept-all` accepts the present errors and warnings, so that only later ones are reported. Accepting a problem may
 * uncover another, so the check is repeated until it adds no entry. Returns the problems that are left.
 */
async function acceptAll(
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
    for (const { file, added } of changes)
      session.printToStderr(`${session.shown(file)}: ${addedEntriesInWords(added)}.`);
  }
}

async function findingsOf(
  session: Session,
  requests: readonly Request[],
  problems: readonly FileProblem[],
): Promise<Finding[]> {
  const { workspace, task, invocation } = session;
  const levels = new Map<Problem, FixLevel>();
  for (const request of requests) {
    const own = problems.filter(({ file, fixes }) => fixes && file === request.file);
    const current = own.length ? await repairable(workspace, request) : undefined;
    if (!current) continue;
    if (invocation.flags.fix) await printObjections(session, current, own);
    for (const [problem, level] of await fixableAmong(workspace, current, own, task)) levels.set(problem, level);
  }
  return problems.map((problem) => ({ ...problem, fixLevel: levels.get(problem) }));
}

/** Prints the failures, and returns the exit status. */
function finish(session: Session, failures: readonly string[], fails: boolean): number {
  for (const failure of failures) session.printToStderr(`ignorelens: ${failure}`);
  return failures.length ? USAGE_OR_IO_ERROR : Number(fails);
}

export async function handleCheck(session: Session): Promise<number> {
  const { invocation, workspace } = session;
  const acceptsAll = invocation.flags['accept-all'];
  if (invocation.flags.format !== undefined && !invocation.paths.length) throw usageError('--format needs a FILE.');
  const [severities, reporter] = [severitiesOf(session), reporterOf(session)];
  const failOn = oneOf('fail-on', invocation.flags['fail-on'] ?? 'warning', [...SEVERITIES, 'never']);
  const findRequests = (): Promise<Request[]> =>
    invocation.paths.length
      ? Promise.all(invocation.paths.map((path) => session.request(path)))
      : projectIgnoreFiles(workspace, session.scope);
  await workspace.askGitAhead(session.project);
  const given = await findRequests();
  await limitHeapIfManyRules(session, given);
  if (invocation.flags.diff) {
    const { differs, failures } = await printDiff(session, findRequests, severities);
    return finish(session, failures, differs && failOn !== 'never');
  }
  const failures = invocation.flags.fix ? await fixAll(session, findRequests, severities, diskWriter(session)) : [];

  const requests = invocation.flags.fix ? await findRequests() : given;
  const check = (): Promise<readonly FileProblem[]> => problemsOf(session, requests, severities);
  const findings = await findingsOf(
    session,
    requests,
    await (acceptsAll && !failures.length ? acceptAll(session, check) : check()),
  );
  const lines = await reporter(session, { findings, files: requests.length });
  // GitHub's report consists of workflow commands, which `print` would disarm. The runner looks for no command inside
  // another.
  if (reporter === asGithub) session.printBytes(lines.map((line) => `${line}\n`).join(''));
  else session.print(lines);
  const counted = findings.filter(({ severity }) => !acceptsAll || severity !== 'info');
  return finish(session, failures, failOn !== 'never' && counted.some(({ severity }) => !isGraver(failOn, severity)));
}
