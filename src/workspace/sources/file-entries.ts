import { LIMITS, overLimit } from '../../core/engine/limits';
import type { Entry, Rule } from '../../core/engine/rule';
import { newEntry, newRule } from '../../core/engine/shapes';
import { type ReadLine, rulesOf } from '../../core/lines/reader';
import type { Context, Dialect, Include } from '../../core/syntax/dialect';
import { fatal, skipped } from '../../core/syntax/rules';
import { quote } from '../../core/text/display';
import { basename, dirname, resolve } from '../../core/text/paths';
import type { Workspace } from '../workspace';
import type { RuleFile } from './precedence';

export interface FileEntries {
  readonly lines: readonly ReadLine[];
  readonly entries: readonly Entry[];
}

/**
 * Reads one rule file, and splices in the files that it includes. Included rules count for the line that includes them.
 */
export async function entriesOfFile(
  workspace: Workspace,
  dialect: Dialect,
  context: Context,
  source: RuleFile & { readonly unread: boolean },
  content: string,
  standIns: Readonly<Record<string, string>> = {},
): Promise<FileEntries> {
  const { role, unread } = source;
  const entries: Entry[] = [];
  let includedLines = 0;

  async function include(directive: Include, chain: readonly string[], base: string, ownLine: number): Promise<Rule[]> {
    if (chain.length > 1 && !directive.nests) return [];
    const path = resolve(directive.rebased ? dirname(chain[0]) : base, directive.path);
    if (chain.includes(path)) return fatal('an include cycle');
    const text = standIns[path] ?? (await workspace.inputs.text(path));
    if (text === undefined)
      return directive.required
        ? fatal(`the missing file ${quote(directive.path)}`)
        : skipped('the file to include is missing');
    const before = entries.length;
    const lines = await add([path, ...chain], directive.rebased ? dirname(path) : base, text, ownLine);
    if ((includedLines += lines.length + 1) > LIMITS.rules)
      throw overLimit(`What ${basename(source.path)} includes`, LIMITS.rules, 'lines');
    const fault = entries.slice(before).find(({ rule }) => rule.invalid?.fatal)?.rule.invalid;
    return [
      newRule({ negated: false, tests: [], invalid: fault, meaning: `Includes the rules of ${quote(directive.path)}` }),
    ];
  }

  async function add(
    chain: readonly string[],
    base: string,
    text: string,
    includedAt?: number,
  ): Promise<readonly ReadLine[]> {
    const file = chain[0];
    const lines = workspace.reader.file(dialect, text, context, basename(file));
    for (const { line, text: written, reading } of lines) {
      const ownLine = role === 'own' ? (includedAt ?? line) : 0;
      const entryOf = (rule: Rule): Entry => newEntry({ rule, text: written, file, line, base, role, ownLine, unread });
      const position = entries.length;
      // The entry of an include line stands before the included rules, as a line takes its state from its first entry.
      if ('include' in reading)
        entries.splice(position, 0, ...(await include(reading.include, chain, base, ownLine)).map(entryOf));
      else for (const rule of rulesOf(reading)) entries.push(entryOf(rule));
    }
    return lines;
  }

  if (dialect.preamble)
    entries.push(
      newEntry({
        rule: newRule(dialect.preamble()),
        text: '',
        file: undefined,
        line: 0,
        base: source.base,
        role: role === 'final' ? role : 'default',
        ownLine: 0,
      }),
    );
  const lines = await add([source.path], source.base, dialect.trimsFile ? trimmedInPlace(content) : content);
  return { lines, entries };
}

/** Trims the text as a whole, and leaves each line at its number. */
function trimmedInPlace(text: string): string {
  return text.trimEnd().replace(/^\s+/, (space) => space.replace(/[^\n]/g, ''));
}
