// The pieces from which dialects build their rules: constructors, and the usual steps of taking a line apart.
import { ANY_DEPTH, Pattern, type PatternOptions } from '../engine/pattern';
import { type Hit, newRule, type Rule, type Test } from '../engine/rule';
import { BOM } from '../text/bytes';

export const ANY_NAME = `${ANY_DEPTH}[^/]*`;
export const NOTHING = '[^\\s\\S]';

export function test(
  source: string,
  on: Test['on'],
  options?: PatternOptions,
  role?: Pick<Test, 'tag' | 'steers' | 'onlyUndoes'>,
): Test {
  return {
    pattern: new Pattern(source, options),
    on,
    tag: role?.tag,
    steers: role?.steers,
    onlyUndoes: role?.onlyUndoes,
  };
}

export function rule(negated: boolean, ...tests: Test[]): Rule[] {
  return [newRule({ negated, tests })];
}

export function skipped(cause: string, negated = false): Rule[] {
  return [newRule({ negated, tests: [], invalid: { cause, fatal: false } })];
}

export function fatal(cause: string, negated = false): Rule[] {
  return [newRule({ negated, tests: [], invalid: { cause, fatal: true } })];
}

export const NO_NEGATION = 'it has no negation';

export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** The source for a text whose only special characters are the keys of `wildcards`, which gives the source for each. */
export function withWildcards(text: string, wildcards: Readonly<Record<string, string>>): string {
  const tokens = '**' in wildcards ? /\*\*|[^]/g : /[^]/g;
  return text.replace(tokens, (token) => wildcards[token] ?? literal(token));
}

export function isBlankOrComment(line: string): boolean {
  return line === '' || line.startsWith('#');
}

export function splitNegation(line: string): { negated: boolean; body: string } {
  const negated = line.startsWith('!');
  return { negated, body: negated ? line.slice(1) : line };
}

export function splitFolderMark(text: string): { on: 'folder' | 'any'; body: string } {
  return text.endsWith('/') ? { on: 'folder', body: text.slice(0, -1) } : { on: 'any', body: text };
}

export function endsInEscape(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

/** Trims as Go, Python and Java do. JavaScript alone takes a BOM for white space. */
export function trim(line: string): string {
  return line.startsWith(BOM) ? line.trimEnd() || line : line.trim();
}

export function trimUnescapedSpaces(line: string): string {
  let end = line.length;
  while (line[end - 1] === ' ') end--;
  return line.slice(0, end < line.length && endsInEscape(line.slice(0, end)) ? end + 1 : end);
}

/** Collapses `//`, `.` and `x/..`, and drops a trailing slash. A leading slash stays. */
export function cleanPath(path: string): string {
  const rooted = path.startsWith('/');
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..' && names.length && names.at(-1) !== '..') names.pop();
    else if (name !== '' && name !== '.' && !(name === '..' && rooted)) names.push(name);
  }
  return (rooted ? '/' : '') + names.join('/') || '.';
}

/** A source that matches each folder on the way to a literal path, and the path itself. */
export function prefixesSource(path: string): string {
  return path
    .split('/')
    .map((_, index, names) => literal(names.slice(0, index + 1).join('/')))
    .join('|');
}

/** A regular expression that matches where any of these does. */
export function anyOf(patterns: readonly RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'));
}

/** The sort of the rule that leaves out all that an allow-list does not name. */
export const UNLISTED = 'unlisted';

/** For dialects whose rules come from several lists, each with a job of its own: a rule's sort names its list. */
export function ofSort(rules: readonly Rule[], sort: string): Rule[] {
  return rules.map((rule) => ({ ...rule, sort }));
}

/** In an allow-list a plain pattern keeps files, and a `!` leaves them out. */
export function allowing(rules: readonly Rule[], sort: string): Rule[] {
  return rules.map((rule) => ({ ...rule, sort, negated: !rule.negated }));
}

export function everyFile(sort: string): Rule[] {
  return [{ negated: false, sort, tests: [test(ANY_NAME, 'file')] }];
}

export function isOfSort(sort: string | undefined): (hit: Hit) => boolean {
  return (hit) => hit.entry.rule.sort === sort;
}
