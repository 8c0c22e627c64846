import { Refusal } from '../engine/limits';
import { GIT } from '../formats/formats';
import { notesOf } from '../queries/count';
import { doubtsOf } from '../queries/doubts';
import { listFiles, type Selection, subjectFor } from '../queries/files';
import { visible } from '../text/display';
import { positiveNumber, usageError } from './arguments';
import type { Session } from './session';

export async function listCommand(session: Session): Promise<number> {
  const { paths, flags } = session.call;
  if (flags.kept && flags.line !== undefined) throw usageError('--kept and --line do not go together.');
  const line = flags.line === undefined ? undefined : positiveNumber('line', flags.line);
  const selection: Selection = line ? { line } : flags.kept ? 'kept' : 'ignored';
  const subject = await subjectFor(session.workspace, await session.request(paths[0]), selection);
  if (line && !subject.entries.some(({ ownLine }) => ownLine === line))
    throw new Refusal(`Line ${line} holds no rule.`);
  const found = await listFiles(subject, selection, session.pace);
  const shown = found
    .map((path) => session.shown(path) + (path.endsWith('/') && !session.shown(path).endsWith('/') ? '/' : ''))
    .sort();
  if (flags.null) session.printBytes(shown.map((path) => `${path}\0`).join(''));
  else session.print(shown.map(visible));
  session.warn([...notesOf(subject), ...doubtsOf(subject)]);
  if (subject.format === GIT && !line) await session.warnIfTrackedUnknown(subject.root);
  return 0;
}
