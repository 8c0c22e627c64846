// Git's pattern syntax, which many other tools copy with small differences.
import { ANY_DEPTH, type PatternOptions } from '../engine/pattern';
import type { Rule } from '../engine/rule';
import { globSource, type GlobSyntax } from './glob';
import { literal, rule, splitFolderMark, splitNegation, test } from './rules';

export const WILDMATCH: GlobSyntax = {
  negators: '!^',
  posix: true,
  escapes: true,
  classEscapes: true,
  backwardRange: 'first',
  globstar: 'segment',
  longGlobstar: true,
};

/**
 * Git's anchoring: a pattern without an inner slash matches a name at any depth.
 * With `literalHeadApart`, the text before the first wildcard is compared on its own, as git did before 2.52.
 */
export function gitSource(body: string, syntax: GlobSyntax, literalHeadApart = false): string {
  if (!body.includes('/'))
    return ANY_DEPTH + globSource(body, { ...syntax, globstar: undefined, classCrossesSlash: false });
  const path = body.replace(/^\//, '');
  const head = literalHeadApart ? path.slice(0, path.search(/[*?[\\]|$/)) : '';
  return literal(head) + globSource(path.slice(head.length), syntax);
}

/** The rule for a trimmed line in git's syntax. */
export function gitRule(line: string, syntax: GlobSyntax, options: PatternOptions, literalHeadApart = false): Rule[] {
  const { negated, body: marked } = splitNegation(line);
  const { on, body } = splitFolderMark(marked);
  return body ? rule(negated, test(gitSource(body, syntax, literalHeadApart), on, options)) : rule(negated);
}
