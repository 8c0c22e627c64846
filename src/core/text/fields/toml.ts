// Parses TOML into fields.
import type { AST } from 'toml-eslint-parser';
import type { Field, Parser, Span } from './field';

interface Table extends Field {
  span?: Span;
  readonly entries: Map<string, Field>;
}

const newTable = (line: number): Table => ({ line, entries: new Map() });
const namesOf = ({ keys }: AST.TOMLKey): string[] => keys.map((key) => ('name' in key ? key.name : key.value));

/** A key that names a list of tables leads into the last of them. */
function tableAt(from: Table, names: readonly string[], line: number): Table {
  return names.reduce((table, name) => {
    const known = table.entries.get(name) ?? newTable(line);
    table.entries.set(name, known);
    return (known.items?.at(-1) ?? known) as Table;
  }, from);
}

function fill(table: Table, pairs: readonly AST.TOMLKeyValue[]): Table {
  for (const { key, value, loc } of pairs) {
    const names = namesOf(key);
    tableAt(table, names.slice(0, -1), loc.start.line).entries.set(names[names.length - 1], convert(value));
  }
  return table;
}

function convert(node: AST.TOMLContentNode): Field {
  const place = { line: node.loc.start.line, span: { start: node.range[0], end: node.range[1] } };
  if (node.type === 'TOMLArray') return { ...place, items: node.elements.map(convert) };
  if (node.type === 'TOMLInlineTable') return fill(newTable(place.line), node.body);
  return { ...place, text: String(node.value), isBare: node.kind !== 'string' };
}

function addTable(root: Table, { kind, key, body, loc, range }: AST.TOMLTable): void {
  const names = namesOf(key);
  const { line } = loc.start;
  if (kind === 'array') {
    const { entries } = tableAt(root, names.slice(0, -1), line);
    const name = names[names.length - 1];
    const items = (entries.get(name)?.items ?? []) as Field[];
    items.push(newTable(line));
    entries.set(name, { line, items });
  }
  fill(tableAt(root, names, line), body).span = { start: range[0], end: range[1] };
}

/** Only a table with a header has a span, which ends with its last value. */
export async function tomlParser(): Promise<Parser> {
  const { parseTOML } = await import('toml-eslint-parser');
  return (text) => {
    const root = newTable(1);
    for (const node of parseTOML(text, { tomlVersion: '1.1' }).body[0].body) {
      if (node.type === 'TOMLTable') addTable(root, node);
      else fill(root, [node]);
    }
    return root;
  };
}
