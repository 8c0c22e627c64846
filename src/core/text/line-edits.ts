// Splits a text into lines, edits it by lines, and says what an edit did.
import { BOM } from './bytes';
import { plural, quote } from './display';
import { lackedBy } from './lists';

/** Takes `remove` lines away at `line` (from 1) and puts `insert` in their place. */
export interface LineEdit {
  readonly line: number;
  readonly remove: number;
  readonly insert: readonly string[];
}

export function replaceLine(line: number, ...insert: string[]): LineEdit {
  return { line, remove: 1, insert };
}

export function insertBefore(line: number, ...insert: string[]): LineEdit {
  return { line, remove: 0, insert };
}

export function appendTo(text: string, ...insert: string[]): LineEdit {
  return insertBefore(linesOf(text).length + 1, ...insert);
}

export function removedLines(edits: readonly LineEdit[]): number[] {
  return edits.flatMap(({ line, remove }) => Array.from({ length: remove }, (_, offset) => line + offset));
}

/** The lines without their ends. A CR alone does not end a line, as for git. */
export function linesOf(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Gives the line, counted from 1, on which an offset lies. */
export function lineFinder(text: string): (offset: number) => number {
  const breaks = Array.from(text.matchAll(/\n/g), ({ index }) => index);
  return (offset) => {
    let low = 0;
    let high = breaks.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (breaks[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

export function withoutBom(text: string): string {
  return text.startsWith(BOM) ? text.slice(1) : text;
}

/** Keeps the BOM and every line end. New lines end as their neighbour does. */
export function applyEdits(text: string, edits: readonly LineEdit[]): string {
  const body = withoutBom(text);
  const lines: string[] = body.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const usualEnd = /\r?\n/.exec(body)?.[0] ?? '\n';
  const endsOpen = body !== '' && !body.endsWith('\n');
  if (endsOpen) lines[lines.length - 1] += usualEnd;
  const lineCount = lines.length;
  for (const { line, remove, insert } of [...edits].reverse().sort((a, b) => b.line - a.line || b.remove - a.remove)) {
    const neighbour = lines[line - 1] ?? lines.at(-1) ?? usualEnd;
    const end = neighbour.endsWith('\r\n') ? '\r\n' : '\n';
    lines.splice(line - 1, remove, ...insert.map((added) => added + end));
  }
  const lastLineRemoved = edits.some((edit) => edit.line + edit.remove > lineCount && edit.remove > edit.insert.length);
  const edited = lines.join('');
  const cut = endsOpen && !lastLineRemoved && edited.endsWith(usualEnd) ? usualEnd.length : 0;
  return text.slice(0, text.length - body.length) + edited.slice(0, edited.length - cut);
}

const LINES_QUOTED = 3;

function linesInWords(lines: readonly string[]): string {
  return lines.length > LINES_QUOTED ? plural(lines.length, 'line') : lines.map(quote).join(', ');
}

/** Says in one sentence what an edit did to a file. A created file has no `before`, and a deleted file no `after`. */
export function lineChangesInWords(name: string, before: string | undefined, after: string | undefined): string {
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
