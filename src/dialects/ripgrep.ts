import { ANY_DEPTH } from '../engine/pattern';
import { byteString } from '../text/bytes';
import type { Dialect } from './dialect';
import { walk } from './pieces/deciders';
import { globSource, type GlobSyntax } from './pieces/glob';
import { ANY_NAME, isBlankOrComment, rule, splitFolderMark, splitNegation, test } from './pieces/rules';

const GLOBSET: GlobSyntax = {
  negators: '!^',
  escapes: true,
  globstar: 'segment',
  classCrossesSlash: true,
  unclosedClass: 'literal',
  braces: 'withoutEmpty',
};

export const ripgrep: Dialect = {
  decider: walk(),
  view: { unseen: [], links: 'skip' },
  stopsAtBadBytes: true,
  read(text) {
    const line = text.endsWith('\\ ') ? text : text.trimEnd();
    if (isBlankOrComment(line)) return [];
    const { negated, body: rooted } = splitNegation(line);
    const { on, body } = splitFolderMark(rooted.replace(/^\//, ''));
    const anchored = rooted.startsWith('/') || body.includes('/');
    const glob = byteString(on === 'folder' ? body.replace(/\\$/, '') : body);
    const matchesAll = glob === '**' || glob === '**/' || (!anchored && !glob);
    const source = matchesAll ? ANY_NAME : (anchored ? '' : ANY_DEPTH) + globSource(glob, GLOBSET);
    return rule(negated, test(source, on, { unit: 'byte' }));
  },
};
