// The dialects of the tools that are built on Python's `pathspec`. DVC and SQLFluff also ask about each folder before
// they enter it.
import { FLAT } from '../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../core/syntax/dialect';
import { gitRule } from '../../core/syntax/git-syntax';
import type { GlobSyntax } from '../../core/syntax/glob';
import { fatal, isBlankOrComment } from '../../core/syntax/rules';

export const GITWILDMATCH: GlobSyntax = {
  negators: '!^',
  escapes: true,
  globstar: 'segment',
  unclosedClass: 'literal',
};

export const pathspec: Dialect = {
  decider: FLAT,
  view: EVERYTHING,
  keepsBom: true,
  diesOnBadPattern: true,
  read(text) {
    const line = text.endsWith('\\ ') ? text : text.trimEnd();
    if (isBlankOrComment(line)) return [];
    return line === '!' ? fatal('a lone !', true) : gitRule(line, GITWILDMATCH, {});
  },
};

export const beanstalk: Dialect = {
  ...pathspec,
  read: (line, context) => pathspec.read(line.replace(/^[^\S\ufeff]+/, ''), context),
};
