// Adds to `accept` in the text of .ignorelens.json, and keeps every other byte. jsonc-parser's own `modify` parses the text
// anew for each entry, and lays out the lines around it.
import type { Node, ParseError } from 'jsonc-parser';
import { indentAt, layoutOfJson } from '../core/text/fields/list-edits';
import { withoutBom } from '../core/text/line-edits';
import { type Accepted, PARSE_OPTIONS } from './project-file';

/** What may follow an opening bracket that has its line to itself. */
const REST_OF_LINE = /^[ \t]*(?:\/\/[^\r\n]*)?(?=\r?\n)/;

function onOneLine(entry: Accepted): string {
  const pairs = Object.entries(entry).filter(([, value]) => value !== undefined);
  return `{ ${pairs.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(', ')} }`;
}

/** New items go first, as a comment at the end of a list belongs to the item before it. */
function withFirstItems(text: string, { offset, length, children = [] }: Node, items: readonly string[]): string {
  const { eol = '\n', insertSpaces, tabSize = 2 } = layoutOfJson(text);
  const [outer] = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1)) ?? [''];
  const first = children.at(0);
  const indent = (first && indentAt(text, first.offset)) ?? outer + (insertSpaces ? ' '.repeat(tabSize) : '\t');
  const added = items.map((item) => eol + indent + item).join(',') + (first ? ',' : '');
  const [start, end] = [offset + 1, offset + length - 1];
  const inside = text.slice(start, end);
  const rest = REST_OF_LINE.exec(inside)?.[0];
  const opened =
    (inside.trim() && eol + indent) + (inside.includes('\n') ? inside.trimStart() : inside.trim() + eol + outer);
  return (
    text.slice(0, start) +
    (rest === undefined ? added + opened : rest + added + inside.slice(rest.length)) +
    text.slice(end)
  );
}

/** Nothing if the text is malformed, or has no place for entries. */
export async function withAccepted(written: string, entries: readonly Accepted[]): Promise<string | undefined> {
  const { parseTree } = await import('jsonc-parser');
  const body = withoutBom(written);
  const bom = written.slice(0, written.length - body.length);
  const errors: ParseError[] = [];
  const tree = parseTree(body, errors, PARSE_OPTIONS);
  if (errors.length) return undefined;
  const { eol = '\n' } = layoutOfJson(body);
  if (!tree) return withAccepted(`${written}${body.trim() && !body.endsWith('\n') ? eol : ''}{}${eol}`, entries);
  if (tree.type !== 'object') return undefined;
  // Of two keys with one name, the later counts.
  const list = tree.children?.findLast(({ children }) => children?.[0].value === 'accept')?.children?.[1];
  if (!list) return withAccepted(bom + withFirstItems(body, tree, ['"accept": []']), entries);
  return list.type === 'array' ? bom + withFirstItems(body, list, entries.map(onOneLine)) : undefined;
}
