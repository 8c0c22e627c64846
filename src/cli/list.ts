// The `list` command: prints the files that a tool leaves out or keeps, or that one line covers.
import { Refusal } from '../core/engine/limits';
import { visible } from '../core/text/display';
import { notesOf } from '../queries/count';
import { doubtsOf } from '../queries/doubts';
import { listFiles } from '../queries/files';
import { subjectOfLine } from '../queries/siblings';
import { GIT } from '../tools/git/index';
import { openSubject, type Subject } from '../workspace/sources/subject';
import { positiveNumber, usageError } from './arguments';
import type { Session } from './session';

/** In a config file, several entries may stand on one line. */
async function filesOfLine({ task }: Session, subject: Subject, wanted: number): Promise<string[]> {
  const numbers = subject.isConfig
    ? subject.lines.filter(({ item }) => item?.line === wanted).map(({ line }) => line)
    : [wanted].filter((line) => subject.entries.some(({ ownLine }) => ownLine === line));
  if (!numbers.length) throw new Refusal(`Line ${wanted} holds no rule.`);
  const found: string[][] = [];
  for (const line of numbers) found.push(await listFiles(await subjectOfLine(subject, line, 'counts'), { line }, task));
  return [...new Set(found.flat())];
}

export async function handleList(session: Session): Promise<number> {
  const { paths, flags } = session.invocation;
  if (flags.kept && flags.line !== undefined) throw usageError('--kept and --line do not go together.');
  const line = flags.line === undefined ? undefined : positiveNumber('line', flags.line);
  const subject = await openSubject(session.workspace, await session.request(paths[0]), line ? 'counts' : 'final');
  const found = line
    ? await filesOfLine(session, subject, line)
    : await listFiles(subject, flags.kept ? 'kept' : 'ignored', session.task);
  const shown = found.map((path) => session.shownWithSlash(path)).sort();
  if (flags.null) session.printBytes(shown.map((path) => `${path}\0`).join(''));
  else session.print(shown.map(visible));
  session.warn([...notesOf(subject), ...doubtsOf(subject)]);
  if (subject.format === GIT && !line) await session.warnIfTrackedUnknown(subject.root);
  return 0;
}
