// Says what an edit did to a file's lines.
import { plural, quote } from './display';
import { linesOf, withoutBom } from './line-edits';
import { lackedBy } from './lists';

const LINES_QUOTED = 3;

function linesInWords(lines: readonly string[]): string {
  return lines.length > LINES_QUOTED ? plural(lines.length, 'line') : lines.map(quote).join(', ');
}

/** Says in one sentence what an edit did to a file. A created file has no `before`, and a deleted file no `after`. */
export function changeInWords(name: string, before: string | undefined, after: string | undefined): string {
  if (after === undefined) return `Deleted ${name}.`;
  const [old, now] = [before ?? '', after].map((text) => linesOf(withoutBom(text)).filter((line) => line.trim()));
  const added = lackedBy(now, old, String);
  const removed = lackedBy(old, now, String);
  if (before === undefined) return added.length ? `Created ${name} with ${linesInWords(added)}.` : `Created ${name}.`;
  if (before.includes('\0') || !(added.length || removed.length)) return `Rewrote ${name}.`;
  if (!removed.length) return `Added ${linesInWords(added)} to ${name}.`;
  if (!added.length) return `Removed ${linesInWords(removed)} from ${name}.`;
  return `Replaced ${linesInWords(removed)} with ${linesInWords(added)} in ${name}.`;
}

/** The first line of the new text that differs, counted from 1. */
export function firstChangedLine(before: string, after: string): number {
  const old = linesOf(before);
  const now = linesOf(after);
  const index = now.findIndex((line, at) => line !== old[at]);
  return index < 0 ? Math.max(now.length, 1) : index + 1;
}
