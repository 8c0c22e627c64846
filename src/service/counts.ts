// The counts of an open document.
import { NoEntries } from '../core/engine/limits';
import { readsAsConfig } from '../core/formats/format';
import { count, type CountReport } from '../queries/count';
import { openSibling, siblingFormats } from '../queries/siblings';
import { formatCalled } from '../tools/registry';
import { holdsEntries } from '../workspace/sources/listing';
import { openSubject, type Subject } from '../workspace/sources/subject';
import type { Workspace } from '../workspace/workspace';
import { asOnDisk, extraBreaksIn } from './document-text';
import type { DocumentReport, DocumentRequest } from './protocol';

/** An entry that only another run reads is labelled as that run counts it. */
async function withSiblings(subject: Subject, report: CountReport): Promise<CountReport> {
  const [lines, notes] = [[...report.lines], [...report.notes]];
  for (const format of siblingFormats(subject)) {
    const other = count(await openSibling(subject, format, 'counts'));
    lines.push(...other.lines.filter(({ line }) => subject.lines[line - 1].item?.list.readBy === format));
    notes.push(...other.notes.filter((note) => !notes.includes(note)).map((note) => `${other.tool}: ${note}`));
  }
  return { ...report, lines, notes };
}

/** A config file that is malformed or has no entries is refused before anything is scanned. */
export async function documentCounts(
  workspace: Workspace,
  document: DocumentRequest,
): Promise<Omit<DocumentReport, 'stale' | 'milliseconds'>> {
  const { file, text } = document;
  const format = formatCalled(document.format ?? '');
  if (format?.config && readsAsConfig(format, file) && !(await holdsEntries(workspace, format.config, file, text)))
    throw new NoEntries();
  const subject = await openSubject(workspace, await asOnDisk(workspace, document));
  const report = subject.isConfig ? await withSiblings(subject, count(subject)) : count(subject);
  return { ...report, run: subject.run?.id, extraBreaks: extraBreaksIn(subject.text) };
}
