import { isCode, type Severities } from '../problems/codes';
import { checkFile, type FileProblem, projectIgnoreFiles, repaired, withoutRepeats } from '../queries/check';
import { describeDifference, differenceWith } from '../queries/difference';
import { plural, quote, visible } from '../text/display';
import type { Request } from '../workspace/place';
import { openSubject } from '../workspace/subject';
import { writeAtomically } from '../workspace/write';
import { usageError } from './arguments';
import type { Session } from './session';

const COLOURS = { error: 'red', warning: 'yellow', info: 'blue' } as const;

function severitiesOf({ call }: Session): Severities {
  const codes = (call.flags.disable ?? []).flatMap((list) => list.split(','));
  const unknown = codes.find((code) => !isCode(code));
  if (unknown !== undefined) throw usageError(`There is no problem code ${quote(unknown)}.`);
  return Object.fromEntries(codes.map((code) => [code, 'off']));
}

/** Tells what it did, if anything. */
async function fix(session: Session, request: Request, severities: Severities): Promise<string[]> {
  const { workspace, pace } = session;
  const before = request.optional ? undefined : await workspace.inputs.text(request.file).catch(() => undefined);
  if (before === undefined) return [];
  const { text, fixed } = await repaired(workspace, { ...request, text: before }, severities, pace);
  if (text === before) return [];
  const difference = await differenceWith(await openSubject(workspace, request, 'final'), text, pace);
  await writeAtomically(request.file, text);
  workspace.inputs.clear();
  const codes = [...new Set(fixed.map(({ code }) => code))].join(', ');
  return [
    `${visible(session.shown(request.file))}: fixed ${plural(fixed.length, 'problem')} (${codes}); this ${describeDifference(difference)}.`,
  ];
}

function inWords(session: Session, problems: readonly FileProblem[], fileCount: number): string[] {
  const lines = problems.map(({ file, line, severity, message, code }) => {
    return `${visible(session.shown(file))}:${line}: ${session.paint(COLOURS[severity], severity)}: ${visible(message)} ${session.paint('dim', `[${code}]`)}`;
  });
  const fixable = problems.filter(({ repair }) => repair?.safe).length;
  const found = problems.length ? plural(problems.length, 'problem') : 'No problems';
  return [...lines, `${found} in ${plural(fileCount, 'ignore file')}.${fixable ? ` --fix repairs ${fixable}.` : ''}`];
}

export async function checkCommand(session: Session): Promise<number> {
  const { call, workspace, pace } = session;
  if (call.flags.format !== undefined && !call.paths.length) throw usageError('--format needs a FILE.');
  const severities = severitiesOf(session);
  const requests = call.paths.length
    ? await Promise.all(call.paths.map((path) => session.request(path)))
    : await projectIgnoreFiles(workspace, session.scope);
  for (const request of call.flags.fix ? requests : []) {
    // With --json, standard output holds nothing but the JSON.
    for (const line of await fix(session, request, severities))
      (call.flags.json ? process.stderr : process.stdout).write(`${line}\n`);
  }
  const found: FileProblem[][] = [];
  for (const request of requests) found.push(await checkFile(workspace, request, severities, pace));
  const problems = withoutRepeats(found.flat());
  if (call.flags.json) {
    const rows = problems.map(({ file, line, code, severity, message, repair }) => ({
      file: session.shown(file),
      line,
      code,
      severity,
      message,
      fixable: !!repair?.safe,
    }));
    session.print([JSON.stringify(rows, null, 2)]);
  } else session.print(inWords(session, problems, requests.filter(({ optional }) => !optional).length));
  return problems.some(({ severity }) => severity !== 'info') ? 1 : 0;
}
