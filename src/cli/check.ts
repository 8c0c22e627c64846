import { setFlagsFromString } from 'node:v8';
import { isGraver, type Severities, SEVERITIES } from '../checks/shared/codes';
import type { FileProblem, Problem } from '../checks/shared/problem';
import { noSuch } from '../core/text/suggest';
import { fixableAmong, type FixLevel, repairable } from '../fixes/repairs';
import { CODES, isCode } from '../policy/registry';
import { checkFiles, checkProject } from '../queries/check/check';
import { projectIgnoreFiles } from '../queries/project-files';
import type { Request } from '../workspace/sources/place';
import { acceptAll } from './accept-all';
import { oneOf, usageError } from './arguments';
import { printDiff } from './diff';
import { fixAll, tellObjections, writerFor } from './fix';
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

function reporterOf({ call: { flags } }: Session): Reporter {
  const format = oneOf('output-format', flags['output-format'] ?? (flags.json ? 'json' : 'text'), OUTPUT_FORMATS);
  if (flags.json && format !== 'json') throw usageError(`--json and --output-format ${format} do not go together.`);
  if (flags.diff && format !== 'text') throw usageError(`--diff prints a patch, and not ${format}.`);
  return REPORTERS[format];
}

function severitiesOf({ call }: Session): Severities {
  const codes = (call.flags.disable ?? []).flatMap((list) => list.split(','));
  const unknown = codes.find((code) => !isCode(code));
  if (unknown !== undefined) throw usageError(noSuch('problem code', unknown, CODES));
  return Object.fromEntries(codes.map((code) => [code, 'off']));
}

/**
 * Left alone, V8 lets the heap grow to four times what is in use. With tens of thousands of rules that is more than a small
 * CI container has. With few, collecting more often would only cost time.
 */
async function tuneIfManyRules({ workspace }: Session, requests: readonly Request[]): Promise<void> {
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
  const { workspace, task, call, scope } = session;
  if (!call.paths.length) return checkProject(workspace, scope, requests, severities, task);
  return checkFiles(workspace, requests, severities, task);
}

async function findingsOf(
  session: Session,
  requests: readonly Request[],
  problems: readonly FileProblem[],
): Promise<Finding[]> {
  const { workspace, task, call } = session;
  const levels = new Map<Problem, FixLevel>();
  for (const request of requests) {
    const own = problems.filter(({ file, fixes }) => fixes && file === request.file);
    const current = own.length ? await repairable(workspace, request) : undefined;
    if (!current) continue;
    if (call.flags.fix) await tellObjections(session, current, own);
    for (const [problem, level] of await fixableAmong(workspace, current, own, task)) levels.set(problem, level);
  }
  return problems.map((problem) => ({ ...problem, fixLevel: levels.get(problem) }));
}

function statusOf(session: Session, failures: readonly string[], fails: boolean): number {
  for (const failure of failures) session.remark(`ignorelens: ${failure}`);
  return failures.length ? USAGE_OR_IO_ERROR : Number(fails);
}

export async function checkCommand(session: Session): Promise<number> {
  const { call, workspace } = session;
  const acceptsAll = call.flags['accept-all'];
  if (call.flags.format !== undefined && !call.paths.length) throw usageError('--format needs a FILE.');
  const [severities, reporter] = [severitiesOf(session), reporterOf(session)];
  const least = oneOf('fail-on', call.flags['fail-on'] ?? 'warning', [...SEVERITIES, 'never']);
  const findRequests = (): Promise<Request[]> =>
    call.paths.length
      ? Promise.all(call.paths.map((path) => session.request(path)))
      : projectIgnoreFiles(workspace, session.scope);
  await workspace.askGitAhead(session.project);
  const given = await findRequests();
  await tuneIfManyRules(session, given);
  if (call.flags.diff) {
    const { differs, failures } = await printDiff(session, findRequests, severities);
    return statusOf(session, failures, differs && least !== 'never');
  }
  const failures = call.flags.fix ? await fixAll(session, findRequests, severities, writerFor(session)) : [];

  const requests = call.flags.fix ? await findRequests() : given;
  const check = (): Promise<readonly FileProblem[]> => problemsOf(session, requests, severities);
  const findings = await findingsOf(
    session,
    requests,
    await (acceptsAll && !failures.length ? acceptAll(session, check) : check()),
  );
  const lines = await reporter(session, { findings, files: requests.length });
  // GitHub's report is made of workflow commands, in which the runner looks for no further ones.
  if (reporter === asGithub) session.printBytes(lines.map((line) => `${line}\n`).join(''));
  else session.print(lines);
  const weighed = findings.filter(({ severity }) => !acceptsAll || severity !== 'info');
  return statusOf(session, failures, least !== 'never' && weighed.some(({ severity }) => !isGraver(least, severity)));
}
