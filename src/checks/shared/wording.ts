// How messages name rules, and list paths.
import type { Entry } from '../../core/engine/rule';
import { number, quote } from '../../core/text/display';
import { dirname, relative } from '../../core/text/paths';
import type { Inspection } from './inspection';

/** Names a rule as seen from an ignore file: `line 3 ("dist")`. */
export function nameOf(entry: Entry, from: Pick<Inspection, 'file'> & Partial<Pick<Inspection, 'mayQuote'>>): string {
  if (entry.file === undefined && entry.allowList) return `the ${quote(entry.allowList.name)} field`;
  if (entry.file === undefined) return `the built-in rule ${quote(entry.text)}`;
  const where = entry.file === from.file ? '' : ` of ${relative(dirname(from.file), entry.file)}`;
  const text = from.mayQuote?.(entry.file) === false ? '' : ` (${quote(entry.text.trim())})`;
  if (entry.columns) return `${text ? quote(entry.text) : 'an entry'} on line ${entry.line}${where}`;
  return `line ${entry.line}${where}${text}`;
}

/** Names a rule of the same file briefly. A config's entry is quoted, as it may share its line with others. */
export function shortNameOf({ columns, text, line }: Entry): string {
  return columns ? quote(text) : `line ${line}`;
}

export const PATHS_NAMED = 5;

export function listInWords(items: readonly string[]): string {
  const more = items.length - PATHS_NAMED;
  const parts = more > 0 ? [...items.slice(0, PATHS_NAMED), `${number(more)} more`] : items;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join('');
}
