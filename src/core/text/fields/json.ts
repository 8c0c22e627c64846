// Parses JSON into fields.
import type { Node, ParseError } from 'jsonc-parser';
import { lineFinder } from '../line-edits';
import type { Field, Parser } from './field';

/** Comments and trailing commas are allowed, unless `isStrict`. */
export async function jsonParser(isStrict: boolean): Promise<Parser> {
  const { parseTree } = await import('jsonc-parser');
  return (text) => {
    const errors: ParseError[] = [];
    return fieldsOf(
      text,
      parseTree(text, errors, { allowTrailingComma: !isStrict, disallowComments: isStrict }),
      errors,
    );
  };
}

function fieldsOf(text: string, tree: Node | undefined, errors: readonly ParseError[]): Field {
  const lineAt = lineFinder(text);
  if (!tree || errors.length)
    throw Object.assign(new SyntaxError('Malformed JSON'), { lineNumber: lineAt(errors.at(0)?.offset ?? 0) });

  function convert({ type, offset, length, value, children = [] }: Node): Field {
    const line = lineAt(offset);
    const span = { start: offset, end: offset + length };
    if (type === 'null') return { line, span };
    if (type === 'array') return { line, span, items: children.map(convert) };
    if (type !== 'object') return { line, span, text: String(value), isBare: type !== 'string' };
    const entries = new Map<string, Field>();
    for (const { children: pair = [] } of children) entries.set(String(pair[0].value), convert(pair[1]));
    return { line, span, entries };
  }

  return convert(tree);
}
