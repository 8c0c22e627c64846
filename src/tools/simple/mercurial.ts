import { ANY_DEPTH, Pattern, type PatternOptions } from '../../core/engine/pattern';
import type { Rule } from '../../core/engine/rule';
import { FLAT } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { globSource, type GlobSyntax } from '../../core/syntax/glob';
import { hasBareBar } from '../../core/syntax/go-regex';
import { ANY_NAME, cleanPath, endsInEscape, rule, skipped, test } from '../../core/syntax/rules';
import { byteString } from '../../core/text/bytes';

const GLOB: GlobSyntax = {
  negators: '!',
  question: '.',
  escapes: true,
  globstar: 'loose',
  classCrossesSlash: true,
  unclosedClass: 'literal',
  braces: 'nested',
};
const MODES: Readonly<Record<string, string>> = {
  re: '',
  regexp: '',
  relre: '',
  glob: 'glob',
  relglob: 'glob',
  rootglob: 'rootglob',
};

function regexRule(written: string): Rule[] {
  const expression = byteString(written.replace(/^\(\?i\)/, ''));
  const options: PatternOptions = { unit: 'byte', flavour: 'python', foldCase: written.startsWith('(?i)') };
  const start = expression.startsWith('^') ? '' : '.*';
  // `?x` is an error on its own, and becomes `.*?x` here just as it does in Mercurial.
  new Pattern(start + expression, options);
  // Mercurial tests every folder above a file too, so a plain expression need not look past the name in which it ends.
  const plain = !hasBareBar(expression) && !/^[?+]|\(\?/.test(expression);
  const end = expression.endsWith('$') && !endsInEscape(expression.slice(0, -1)) ? '' : '[^/]*';
  const source = plain
    ? (start && ANY_NAME) + expression.replace(/^\.\*(?![?+])/, '') + end
    : `(?:${start}${expression}).*`;
  return [
    {
      negated: false,
      tests: [test(source, 'any', options)],
      meaning: `Ignores paths that match this regular expression${start ? ' anywhere' : ''}`,
    },
  ];
}

function withoutComment(line: string): string {
  const comment = [...line.matchAll(/\\.|#/g)].find(([token]) => token === '#');
  return line
    .slice(0, comment?.index)
    .replaceAll('\\#', '#')
    .replace(/[ \t\r\v\f]+$/, '');
}

export const mercurial: Dialect = {
  decider: { ...FLAT, prunes: true },
  view: { unseen: ['.hg'], links: 'entry' },
  keepsBom: true,
  regex: true,
  diesOnBadPattern: true,
  globPrefixes: ['rootglob:', 'glob:'],
  read(text, context) {
    const line = withoutComment(text);
    if (!line) return [];
    const [, prefix = '', rest = ''] = /^(\w+):(.*)$/s.exec(line) ?? [];
    if (prefix === 'syntax')
      return Object.hasOwn(MODES, rest.trim()) && !rest.includes('rel')
        ? { mode: MODES[rest.trim()] }
        : skipped('it names an unknown syntax');
    if (prefix === 'include' || prefix === 'subinclude')
      return { include: { path: rest, rebased: prefix === 'subinclude', nests: true } };
    const [mode, pattern] = Object.hasOwn(MODES, prefix) ? [MODES[prefix], rest] : [context.mode, line];
    if (mode !== 'glob' && mode !== 'rootglob') return regexRule(pattern);
    const glob = byteString(cleanPath(pattern));
    const source = globSource(endsInEscape(glob) ? `${glob}\\` : glob, GLOB);
    return rule(
      false,
      test((mode === 'glob' && !source.startsWith(ANY_DEPTH) ? ANY_DEPTH : '') + source, 'any', { unit: 'byte' }),
    );
  },
};
