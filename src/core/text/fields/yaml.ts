// Parses YAML into fields.
import type * as Yaml from 'yaml';
import { lineFinder } from '../line-edits';
import type { Field, Parser, Spend } from './field';

type Library = typeof Yaml;

const DEEPEST_YAML = 100;
const LONE_QUOTE = /^ *(?=["']+[ \t\r]*$)/gm;

/**
 * The parser recurses, and V8 ends the whole process if its stack runs out in a regular expression. So the depth is
 * limited here.
 */
function firstDocument(library: Library, text: string, payForToken: () => void): Yaml.Document | undefined {
  const parser = new library.Parser();
  const tokens: Yaml.CST.Token[] = [];
  for (const lexeme of new library.Lexer().lex(text)) {
    payForToken();
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > DEEPEST_YAML) throw new RangeError('Nested too deeply');
    // The composer would make an error, with its stack, of each stray token that follows.
    if (tokens.at(-1)?.type === 'error') break;
  }
  const composer = new library.Composer({ schema: 'failsafe', uniqueKeys: false });
  const [document] = composer.compose([...tokens, ...parser.end()]);
  return document;
}

/**
 * YAML wants the quote that ends a text of several lines to be indented like those lines. Compose accepts the quote at
 * any depth.
 */
function withQuotesIndented(text: string, spend: Spend): string {
  return text.replace(LONE_QUOTE, () => {
    spend(DEEPEST_YAML);
    return ' '.repeat(DEEPEST_YAML);
  });
}

/** An alias shares its anchor's field, so that only a merge makes a document grow by being read. */
function fieldsOf(library: Library, document: Yaml.Document | undefined, text: string, spend: Spend): Field {
  const { isAlias, isMap, isNode, isScalar, isSeq } = library;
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
      else for (const each of value.items ?? [value]) merge(entries, each);
    }
    return entries;
  }

  function merge(entries: Map<string, Field>, from: Field): void {
    spend(1 + (from.entries?.size ?? 0));
    for (const [name, merged] of from.entries ?? []) if (!entries.has(name)) entries.set(name, merged);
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

export async function yamlParser(stepsPerToken: number): Promise<Parser> {
  const library = await import('yaml');
  return (written, spend) => {
    const documentOf = (text: string): Yaml.Document | undefined =>
      firstDocument(library, text, () => spend(stepsPerToken));
    const document = documentOf(written);
    if (!document?.errors.length) return fieldsOf(library, document, written, spend);
    const text = withQuotesIndented(written, spend);
    const mended = text === written ? document : documentOf(text);
    if (!mended?.errors.length) return fieldsOf(library, mended, text, spend);
    throw Object.assign(document.errors[0], { lineNumber: lineFinder(written)(document.errors[0].pos[0]) });
  };
}
