// The dialect of ripgrep's directory walker, which fd, Tokei, Nx and Railway use too.
import { ANY_DEPTH } from '../../../core/engine/pattern';
import type { Rule } from '../../../core/engine/rule';
import { decideAlongPath } from '../../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../../core/syntax/dialect';
import { globSource, type GlobSyntax } from '../../../core/syntax/glob';
import { ANY_NAME, isBlankOrComment, rule, splitFolderMark, splitNegation, test } from '../../../core/syntax/rules';
import { byteString } from '../../../core/text/bytes';

const GLOBSET: GlobSyntax = {
  negators: '!^',
  escapes: true,
  globstar: 'segment',
  classCrossesSlash: true,
  unclosedClass: 'literal',
  braces: 'withoutEmpty',
};

function readLine(text: string, syntax: GlobSyntax): Rule[] {
  const line = text.endsWith('\\ ') ? text : text.trimEnd();
  if (isBlankOrComment(line)) return [];
  const { negated, body: rooted } = splitNegation(line);
  const { on, body } = splitFolderMark(rooted.replace(/^\//, ''));
  const anchored = rooted.startsWith('/') || body.includes('/');
  const glob = byteString(on === 'folder' ? body.replace(/\\$/, '') : body);
  const matchesAll = glob === '**' || glob === '**/' || (!anchored && !glob);
  const source = matchesAll ? ANY_NAME : (anchored ? '' : ANY_DEPTH) + globSource(glob, syntax);
  return rule(negated, test(source, on, { unit: 'byte' }));
}

export const ripgrep: Dialect = {
  decider: decideAlongPath(),
  view: { unseen: [], links: 'skip' },
  stopsAtBadBytes: true,
  read: (text) => readLine(text, GLOBSET),
};

export const nx: Dialect = { ...ripgrep, view: EVERYTHING };

/** Railway is built with an older release of ripgrep's walker. */
export const railway: Dialect = {
  ...ripgrep,
  view: { unseen: [], links: 'follow' },
  keepsBom: true,
  read: (text) => readLine(text, { ...GLOBSET, unclosedClass: undefined }),
  doubt: (line) =>
    /\{[^}]*\{|(?:^|\})[^{]*\}/.test(line.replace(/\\./g, ''))
      ? 'has nested or unmatched braces, which Railway reads otherwise'
      : undefined,
};
