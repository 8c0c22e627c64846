// Edits lists of strings in JSON, TOML and scripts. Comments, quotes and layout stay as they are.
import type { FormattingOptions } from 'jsonc-parser';
import { withoutBom } from '../line-edits';
import { type Field, fieldAt, type Span, type Syntax } from './field';

/** What becomes of one entry. The texts are not yet quoted. */
export interface EntryEdit {
  readonly span: Span;
  readonly before?: readonly string[];
  /** The entry's replacements. If absent, the entry stays. */
  readonly instead?: readonly string[];
  readonly after?: readonly string[];
}

/** What may follow an entry that has its line to itself. */
const REST_OF_LINE = /^([ \t]*,)?[ \t]*(?:(?:#|\/\/)[^\r\n]*|\/\*.*?\*\/[ \t]*)?(?=\r?\n)/;

export function lineEndOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

/** Double quotes with JSON's escapes are right in all three syntaxes. */
function quoted(entry: string, model: string): string {
  return model.startsWith("'") && /^[^'\\\p{Cc}]*$/u.test(entry) ? `'${entry}'` : JSON.stringify(entry);
}

/** The white space before an offset, if nothing else stands before it on its line. */
export function indentAt(text: string, offset: number): string | undefined {
  const lead = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
  return lead.trim() ? undefined : lead;
}

/**
 * Removing a last entry removes the comma before it too. If a comment follows that comma, the syntax allows the comma
 * to stay.
 */
function withoutLastComma(head: string): string {
  const code = head.trimEnd();
  const lastLine = code.slice(code.lastIndexOf('\n') + 1);
  const hasComment = /#|\/[/*]/.test(lastLine.replace(/"(?:\\.|[^"\\])*"|'[^']*'/g, ''));
  if (hasComment || !code.endsWith(',')) return head;
  const gap = head.slice(code.length);
  return code.slice(0, -1) + (gap.includes('\n') ? gap : '');
}

function withoutSpan(text: string, { start, end }: Span): string {
  const tail = text.slice(end);
  const indent = indentAt(text, start);
  const comma = /^\s*,[ \t]*/.exec(tail)?.[0] ?? '';
  const lineEnd = /^[ \t]*\r?\n/.exec(tail.slice(comma.length))?.[0] ?? '';
  const emptiesLine = indent !== undefined && !!lineEnd;
  const head = text.slice(0, start - (emptiesLine ? indent.length : 0));
  const rest = tail.slice(comma.length + (emptiesLine ? lineEnd.length : 0));
  if (!comma) return withoutLastComma(head) + rest;
  return (lineEnd && !emptiesLine ? head.replace(/[ \t]+$/, '') : head) + rest;
}

function withEdit(text: string, { span, before = [], instead, after = [] }: EntryEdit): string {
  const written = text.slice(span.start, span.end);
  const spelt = (entries: readonly string[]): string[] => entries.map((entry) => quoted(entry, written));
  const leading = [...spelt(before), ...(instead ? spelt(instead) : [written])];
  if (!leading.length && !after.length) return withoutSpan(text, span);
  const head = text.slice(0, span.start);
  const tail = text.slice(span.end);
  const indent = indentAt(text, span.start);
  const rest = indent === undefined ? null : REST_OF_LINE.exec(tail);
  const isCompact = /["'],["']/.test(text.slice(Math.max(span.start - 2, 0), span.end + 2));
  const inlineGap = isCompact ? ',' : ', ';
  const gap = rest ? `,${lineEndOf(text)}${indent}` : inlineGap;
  if (!rest || !leading.length || !after.length) return head + [...leading, ...spelt(after)].join(gap) + tail;
  // A comment at the end of the line stays with its entry.
  const [remainder, comma = ''] = rest;
  const added = gap.slice(1) + spelt(after).join(gap) + comma.trim();
  return head + leading.join(gap) + (comma ? '' : ',') + remainder + added + tail.slice(remainder.length);
}

export function withEntryEdits(text: string, edits: readonly EntryEdit[]): string {
  return [...edits].sort((a, b) => b.span.start - a.span.start).reduce(withEdit, text);
}

export function layoutOfJson(text: string): FormattingOptions {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const insertSpaces = !indent.includes('\t');
  return { insertSpaces, tabSize: insertSpaces ? indent.length : 4, eol: lineEndOf(text) };
}

async function withJsonList(text: string, keys: readonly string[], entries: readonly string[]): Promise<string> {
  const { applyEdits, modify } = await import('jsonc-parser');
  const formattingOptions = layoutOfJson(text);
  const body = withoutBom(text).trim() ? withoutBom(text) : `{}${formattingOptions.eol}`;
  // jsonc-parser reformats the line on which it inserts. At the start of an object, that is only the line of the brace.
  const edits = modify(body, [...keys], entries, { formattingOptions, getInsertionIndex: () => 0 });
  return text.slice(0, text.length - withoutBom(text).length) + applyEdits(body, edits);
}

function withTomlList(text: string, root: Field, keys: readonly string[], entries: readonly string[]): string {
  const table = keys.slice(0, -1);
  const end = lineEndOf(text);
  const pair = `${keys.at(-1)} = [${entries.map((entry) => JSON.stringify(entry)).join(', ')}]`;
  const span = fieldAt(root, ...table)?.span;
  if (!span) return `${text}${text.endsWith('\n') ? '' : end}${end}[${table.join('.')}]${end}${pair}${end}`;
  const at = span.end + text.slice(span.end).search(/\r?\n|$/);
  return text.slice(0, at) + end + pair + text.slice(at);
}

/**
 * Adds entries at the end of the list under these keys, which is made if need be. Undefined where that cannot be done.
 */
export async function withListEntries(
  { syntax, text, root }: { syntax: Syntax; text: string; root: Field },
  keys: readonly string[],
  entries: readonly string[],
): Promise<string | undefined> {
  const list = fieldAt(root, ...keys);
  const last = list?.items?.at(-1)?.span;
  if (last) return withEdit(text, { span: last, after: entries });
  if (list?.items && list.span) {
    const inside = list.span.start + 1;
    return text.slice(0, inside) + entries.map((entry) => JSON.stringify(entry)).join(', ') + text.slice(inside);
  }
  const isBlocked = keys.some((_, depth) => {
    const outer = fieldAt(root, ...keys.slice(0, depth));
    return !!outer?.span && !outer.entries;
  });
  if (list || isBlocked) return undefined;
  if (syntax === 'JavaScript') return undefined;
  return syntax === 'TOML' ? withTomlList(text, root, keys, entries) : withJsonList(text, keys, entries);
}
