import type { Entry } from '../engine/rule';
import { quote } from '../text/display';
import { dirname, relative } from '../text/paths';

/** Names a rule as seen from an ignore file: `line 3 ("dist")`. */
export function nameOf(entry: Entry, from: { readonly file: string }): string {
  if (entry.file === undefined) return `the built-in rule ${quote(entry.text)}`;
  const where = entry.file === from.file ? '' : ` of ${relative(dirname(from.file), entry.file)}`;
  return `line ${entry.line}${where} (${quote(entry.text.trim())})`;
}
