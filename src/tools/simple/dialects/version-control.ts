// The dialects of the version control systems other than git: Bazaar, CVS, Perforce, Team Foundation and Mercurial.
import { ANY_DEPTH, Pattern, type PatternOptions } from '../../../core/engine/pattern';
import type { Rule } from '../../../core/engine/rule';
import { decideAlongPath, FLAT, lastHit } from '../../../core/syntax/deciders';
import { BUILT_IN, type Dialect, EVERYTHING } from '../../../core/syntax/dialect';
import { gitSource, WILDMATCH } from '../../../core/syntax/git-syntax';
import { globSource, type GlobSyntax, hasBareBar } from '../../../core/syntax/glob';
import {
  ANY_NAME,
  cleanPath,
  endsInEscape,
  isBlankOrComment,
  literal,
  rule,
  skipped,
  splitFolderMark,
  splitNegation,
  test,
  withWildcards,
} from '../../../core/syntax/rules';
import { byteString } from '../../../core/text/bytes';

/** The `sort` of a Bazaar line that starts with `!!`, and so ignores a path whatever a `!` line says. */
const INSISTS = 'insists';
const BAZAAR_GLOB: GlobSyntax = {
  negators: '!^',
  globstar: 'segment',
  longGlobstar: true,
  classCrossesSlash: true,
};

function bazaarSource(pattern: string): string {
  const glob = pattern.replace(/[\\/]+/g, '/').replace(/(?<=.)\/$/, '');
  const syntax = { ...BAZAAR_GLOB, posix: /\[:(?:alnum|blank|cntrl|digit|space):\]/.test(glob) };
  if (!glob.includes('/')) return gitSource(glob, syntax);
  // Only a `**` before a slash spans folders.
  return globSource(glob.replace(/(?<=^|\/)(?:\.?\/)+/g, '').replace(/\*+$/, '*'), syntax);
}

export const bazaar: Dialect = {
  decider: decideAlongPath(
    (step, book) =>
      lastHit(step, book, (hit) => hit.entry.rule.sort === INSISTS) ??
      lastHit(step, book, (hit) => hit.entry.rule.negated) ??
      lastHit(step, book),
  ),
  view: { unseen: ['.bzr'], links: 'entry' },
  keepsBom: true,
  regex: true,
  diesOnBadPattern: true,
  read(line) {
    if (isBlankOrComment(line)) return [];
    const [, marks, pattern] = /^(!{0,2})(.*)$/s.exec(line) ?? [];
    const own = pattern.startsWith('RE:')
      ? test(pattern.slice(3).replace(/\/+$/, ''), 'any', { flavour: 'python' })
      : test(bazaarSource(pattern), 'any');
    return [{ negated: marks === '!', sort: marks === '!!' ? INSISTS : undefined, tests: [own] }];
  },
};

function cvsRule(word: string, everywhere: boolean): Rule[] {
  if (word === '!')
    return [
      {
        negated: true,
        tests: [test('[^/]+', 'any')],
        meaning: 'Clears the list so far for this folder, the defaults too',
      },
    ];
  if (word.includes('/') || endsInEscape(word)) return rule(false);
  const source = globSource(byteString(word), {
    ...WILDMATCH,
    globstar: undefined,
    unclosedClass: 'literal',
    backwardRange: 'empty',
  });
  return rule(false, test((everywhere ? ANY_DEPTH : '') + source, 'any', { unit: 'byte' }));
}

export const cvs: Dialect = {
  decider: decideAlongPath(),
  view: { unseen: ['CVS'], links: 'entry' },
  keepsBom: true,
  read: (line, { mode }) => (line.match(/[^ \t\r\v\f]+/g) ?? []).flatMap((word) => cvsRule(word, mode === BUILT_IN)),
};

export const perforce: Dialect = {
  decider: FLAT,
  view: EVERYTHING,
  read(text) {
    if (isBlankOrComment(text.trim())) return [];
    const { negated, body: marked } = splitNegation(text.trim().replace(/^\\#/, '#'));
    if (marked.includes('...')) return skipped('it holds ...', negated);
    const { on, body } = splitFolderMark(marked);
    const source = withWildcards(body.replace(/^\//, ''), { '**': '.*', '*': '[^/]*' });
    return rule(negated, test((body.startsWith('/') ? '' : ANY_DEPTH) + source, on));
  },
};

export const teamFoundation: Dialect = {
  decider: FLAT,
  view: { unseen: ['$tf', '.tf'], links: 'entry' },
  read(text) {
    if (isBlankOrComment(text.trim())) return [];
    const { negated, body: marked } = splitNegation(text.trim().replaceAll('\\', '/'));
    const { on, body } = splitFolderMark(marked);
    const cut = body.lastIndexOf('/') + 1;
    const name = withWildcards(body.slice(cut), { '*': '[^/]*', '?': '[^/]' });
    const source = literal(body.slice(0, cut).replace(/^\//, '')) + (body.startsWith('/') ? '' : ANY_DEPTH) + name;
    // A negation counts only for the item that it names, so a negated folder brings back none of its files.
    const tests = negated ? [test(source, 'folder', { foldCase: true }, { steers: true })] : [];
    if (!negated || on === 'any') tests.push(test(source, negated ? 'file' : on, { foldCase: true }));
    return rule(negated, ...tests);
  },
};

const MERCURIAL_GLOB: GlobSyntax = {
  negators: '!',
  question: '.',
  escapes: true,
  globstar: 'loose',
  classCrossesSlash: true,
  unclosedClass: 'literal',
  braces: 'nested',
};
const MERCURIAL_MODES: Readonly<Record<string, string>> = {
  re: '',
  regexp: '',
  relre: '',
  glob: 'glob',
  relglob: 'glob',
  rootglob: 'rootglob',
};

function mercurialRegexRule(written: string): Rule[] {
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
      return Object.hasOwn(MERCURIAL_MODES, rest.trim()) && !rest.includes('rel')
        ? { mode: MERCURIAL_MODES[rest.trim()] }
        : skipped('it names an unknown syntax');
    if (prefix === 'include' || prefix === 'subinclude')
      return { include: { path: rest, rebased: prefix === 'subinclude', nests: true } };
    const [mode, pattern] = Object.hasOwn(MERCURIAL_MODES, prefix)
      ? [MERCURIAL_MODES[prefix], rest]
      : [context.mode, line];
    if (mode !== 'glob' && mode !== 'rootglob') return mercurialRegexRule(pattern);
    const glob = byteString(cleanPath(pattern));
    const source = globSource(endsInEscape(glob) ? `${glob}\\` : glob, MERCURIAL_GLOB);
    return rule(
      false,
      test((mode === 'glob' && !source.startsWith(ANY_DEPTH) ? ANY_DEPTH : '') + source, 'any', { unit: 'byte' }),
    );
  },
};
