import type { Node, ParseError } from 'jsonc-parser';
import { lineFinder } from '../line-edits';
import type { Field } from './field';

/** Comments and trailing commas are allowed, unless it `isStrict`. Throws for a malformed text. */
export async function jsonFields(text: string, isStrict = false): Promise<Field> {
  const { parseTree } = await import('jsonc-parser');
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: !isStrict, disallowComments: isStrict });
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
