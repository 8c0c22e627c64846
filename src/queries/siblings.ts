// Opens a config file for its other formats. One config may hold lists for two, as pyproject.toml does for an sdist and
// a wheel.
import { formatOfPath } from '../tools/registry';
import type { Request } from '../workspace/sources/place';
import { openSubject, type Subject } from '../workspace/sources/subject';

/** The request for the same file in another format. The run is dropped, as a run belongs to one format. */
export function readAs<T extends Request>(request: T, format: string | undefined): T {
  const current = request.run?.format ?? request.format ?? formatOfPath(request.file)?.id;
  return format === undefined || format === current ? request : { ...request, format, run: undefined };
}

/** The ids of the other formats that have entries in the file. */
export function siblingFormats({ lines }: Subject): string[] {
  return [...new Set(lines.flatMap(({ item }) => item?.list.readBy ?? []))];
}

export function openSibling(
  { workspace, request }: Subject,
  format: string,
  purpose: 'counts' | 'final',
): Promise<Subject> {
  return openSubject(workspace, readAs(request, format), purpose);
}

/** The subject that this line, or entry, is counted in. */
export async function subjectOfLine(subject: Subject, line: number, purpose: 'counts' | 'final'): Promise<Subject> {
  const format = subject.isConfig ? subject.lines[line - 1]?.item?.list.readBy : undefined;
  return format ? openSibling(subject, format, purpose) : subject;
}
