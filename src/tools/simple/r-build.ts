// R searches each path, of a folder too, for each line as a Perl expression in any case.
import { Refusal } from '../../core/engine/limits';
import { Pattern, type PatternOptions } from '../../core/engine/pattern';
import { BadPattern } from '../../core/engine/regex-syntax';
import type { Rule } from '../../core/engine/rule';
import { FLAT } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { hasBareBar, searched } from '../../core/syntax/go-regex';
import { ANY_NAME, endsInEscape, literal, test } from '../../core/syntax/rules';

/** Perl's escapes, spelt in Python's syntax, which the engine reads. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['\\z', '$'],
  ['\\Z', '$'],
  ['\\R', '[\\n-\\r]'],
  ['\\h', '[ \\t]'],
  ['\\N', '[^\\n]'],
  ['\\e', '\\x1b'],
  ['\\E', ''],
  ['{,', '\\{,'],
]);
const TOKENS =
  /\\Q(.*?)(?:\\E|$)|\\x\{|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\{,|\(\?(?:<\w+>|[#|'R\d&])|\(\*[A-Z]|\$[*+?]/gs;
const UNSUPPORTED = /^(?:\\[cgkopCGHKPVX0]|\\x\{|\(\?[#|'R\d&]|\(\*)/;

function respelt(expression: string): string {
  return expression.replace(TOKENS, (token, quoted: string | undefined) => {
    if (quoted !== undefined) return literal(quoted);
    if (UNSUPPORTED.test(token)) throw new Refusal(`Perl's ${token} cannot be counted.`);
    if (token.startsWith('$')) throw new BadPattern('a repeat with nothing to repeat');
    if (/^\[:\w+:\]$/.test(token)) throw new BadPattern('a POSIX class outside [ ]');
    if (token.startsWith('[') && /\\[dsw]-[^\]]/i.test(token)) throw new BadPattern('a range that starts at a class');
    return token.startsWith('(?<') ? '(' : (SPELLINGS.get(token) ?? token);
  });
}

function optionsFor(expression: string): PatternOptions {
  // Of the engine's regex flavours, only Go's has POSIX classes, and only the others have look-arounds.
  if (!/\[:\^?\w+:\]/.test(expression)) return { flavour: 'python', foldCase: true };
  if (/\(\?<?[=!]/.test(expression)) throw new Refusal('a POSIX class beside a look-around cannot be counted.');
  return { flavour: 'go', foldCase: true };
}

function ruleOf(line: string): Rule {
  const expression = respelt(line);
  const options = optionsFor(expression);
  // The expression is compiled alone first, as the text that is added around it could mend a fault such as a leading
  // `?`.
  new Pattern(expression, options);
  const isAnchored = expression.startsWith('^');
  // Every folder above a file is tested too, so a plain expression need not look past the name in which it ends.
  const isPlain = !hasBareBar(expression) && !expression.includes('(?');
  const end = expression.endsWith('$') && !endsInEscape(expression.slice(0, -1)) ? '' : '[^/]*';
  const source = isPlain ? (isAnchored ? '' : ANY_NAME) + expression + end : searched(expression);
  return {
    negated: false,
    tests: [test(source, 'any', options)],
    meaning: `Ignores paths that match this regular expression${isAnchored ? '' : ' anywhere'}, in any letter case`,
  };
}

/** R takes each line as a Perl expression, and searches for it in each path, a folder's too, in any letter case. */
export const rBuild: Dialect = {
  decider: { ...FLAT, prunes: true },
  view: { unseen: [], links: 'follow' },
  regex: true,
  diesOnBadPattern: true,
  read: (line) => line.split('\r').filter(Boolean).map(ruleOf),
};
