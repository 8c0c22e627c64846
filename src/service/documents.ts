// Turns an open document into the text that its tool reads, and counts that text.
// An editor decodes UTF-16, hides a BOM, evens out line ends and breaks lines at a lone CR. The tools do none of that.
import { NoEntries } from '../core/engine/limits';
import { readsAsConfig } from '../core/formats/format';
import { BOM, hasStrayBytes, savedAsUtf16, utf16Mark } from '../core/text/bytes';
import { basename } from '../core/text/paths';
import { count, type CountReport } from '../queries/count';
import { withRun } from '../queries/runs-of';
import { openSibling, siblingFormats } from '../queries/siblings';
import { formatCalled, formatOfConfig, formatOfName } from '../tools/registry';
import type { Inputs } from '../workspace/disk/inputs';
import { holdsEntries } from '../workspace/sources/listing';
import type { Request } from '../workspace/sources/place';
import { openSubject, type Subject } from '../workspace/sources/subject';
import type { Workspace } from '../workspace/workspace';
import type { DocumentReport, DocumentRequest } from './protocol';

/** Whether an editor would save the same bytes that it loaded. */
export function survivesEditor(text: string): boolean {
  return !hasStrayBytes(text) && !/\0|\r(?!\n)/.test(text) && !(text.includes('\r\n') && /(?<!\r)\n/.test(text));
}

async function textAsOnDisk(inputs: Inputs, { file, text, dirty }: DocumentRequest): Promise<string> {
  if (!dirty) await inputs.reread(file);
  const saved = (await inputs.text(file)) ?? '';
  if (!dirty && !survivesEditor(saved)) return saved;
  const order = utf16Mark(saved);
  return order ? savedAsUtf16(text, order) : (saved.startsWith(BOM) ? BOM : '') + text;
}

/** Drops a format that only follows from the file's name, so that the run decides: Podman may read a .dockerignore. */
export function withoutImpliedFormat(document: DocumentRequest): DocumentRequest {
  const { file, format } = document;
  const isByName = (formatOfName(basename(file)) ?? formatOfConfig(file))?.id === format;
  return isByName ? { ...document, format: undefined } : document;
}

/** The request with its run, and the text that the tool reads now, or will read once the document is saved. */
export async function asOnDisk(workspace: Workspace, document: DocumentRequest): Promise<Request & { text: string }> {
  const text = await textAsOnDisk(workspace.inputs, document);
  return withRun(workspace, { ...withoutImpliedFormat(document), text }, ({ id }) => id === document.chosenRun);
}

/** For each lone CR, at which the editor breaks the line and the tool does not, the tool's line number. */
export function extraBreaksIn(text: string): number[] {
  if (utf16Mark(text) || !/\r(?!\n)/.test(text)) return [];
  return `${text}\0`.split('\n').flatMap((line, index) => Array.from(line.matchAll(/\r(?!$)/g), () => index + 1));
}

/**
 * Several formats may read one config file. An entry that only a sibling format reads gets the counts of that format.
 */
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
