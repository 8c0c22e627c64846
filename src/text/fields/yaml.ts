import type { CST, Document } from 'yaml';
import { lineFinder } from '../line-edits';
import { entriesAt, type Field } from './field';

const DEEPEST_YAML = 100;

/** The parser recurses, and V8 ends the whole process if its stack runs out in a regular expression. So depth is watched. */
async function firstDocument(text: string): Promise<Document | undefined> {
  const { Composer, Lexer, Parser } = await import('yaml');
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > DEEPEST_YAML) throw new SyntaxError('Nested too deeply');
  }
  const [document] = new Composer({ schema: 'failsafe', uniqueKeys: false }).compose([...tokens, ...parser.end()]);
  return document;
}

/** YAML wants the quote that ends a text of several lines to be indented as they are. Compose takes it at any depth. */
async function lenientDocument(written: string): Promise<{ document: Document | undefined; text: string }> {
  const document = await firstDocument(written);
  if (!document?.errors.length) return { document, text: written };
  const text = written.replace(/^ *(?=["']+[ \t\r]*$)/gm, ' '.repeat(DEEPEST_YAML));
  const mended = text === written ? document : await firstDocument(text);
  if (mended?.errors.length) throw document.errors[0];
  return { document: mended, text };
}

/** An alias shares its anchor's field, so that no document can grow by being read. Throws for a malformed one. */
export async function yamlFields(written: string): Promise<Field> {
  const { isAlias, isMap, isNode, isScalar, isSeq } = await import('yaml');
  const { document, text } = await lenientDocument(written);
  const lineAt = lineFinder(text);
  const anchors = new Map<string, Field>();

  function mapping(pairs: readonly { key: unknown; value: unknown }[]): Map<string, Field> {
    const entries = new Map<string, Field>();
    for (const pair of pairs) {
      const key = convert(pair.key);
      const value = convert(pair.value);
      // A list or a mapping starts below its key, and the key is the place to show.
      if (key.text !== '<<')
        entries.set(key.text ?? '', value.text === undefined ? { ...value, line: key.line } : value);
      else
        for (const [name, merged] of (value.items ?? [value]).flatMap((each) => entriesAt(each)))
          if (!entries.has(name)) entries.set(name, merged);
    }
    return entries;
  }

  function convert(node: unknown): Field {
    if (!isNode(node)) return { line: 1 };
    const line = lineAt(node.range?.[0] ?? 0);
    if (isAlias(node)) return anchors.get(node.source) ?? { line };
    let field: Field = { line };
    if (isMap(node)) field = { line, entries: mapping(node.items) };
    else if (isSeq(node)) field = { line, items: node.items.map(convert) };
    else if (isScalar(node) && !(node.type === 'PLAIN' && /^(?:null|~|)$/.test(String(node.value))))
      field = { line, text: String(node.value), isBlock: node.type === 'BLOCK_LITERAL' };
    if (node.anchor) anchors.set(node.anchor, field);
    return field;
  }

  return convert(document?.contents);
}
