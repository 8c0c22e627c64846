// The dialect of `ignores` in ESLint's flat config: minimatch patterns from the config's folder, tried on each folder
// in turn.
import type { Test } from '../../core/engine/rule';
import { decideAlongPath } from '../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../core/syntax/dialect';
import { type Alternative, alternatives, pathSource, STARS } from '../../core/syntax/minimatch-syntax';
import { rule, test } from '../../core/syntax/rules';

function testsOf({ names, leadingSlash, trailingSlash, options }: Alternative): Test[] {
  if (leadingSlash || !names.length) return [];
  const own = test(pathSource(names), trailingSlash ? 'folder' : 'any', options);
  // A folder is tried with its slash, and `dist/**` matches `dist/`.
  const takesFolder = names.length > 1 && names.at(-1) === STARS;
  return takesFolder ? [own, test(pathSource(names.slice(0, -1)), 'folder', options)] : [own];
}

export const eslintConfig: Dialect = {
  decider: decideAlongPath(),
  view: EVERYTHING,
  read(text) {
    const pattern = text.replace(/^(!?)\.\//, '$1');
    // To minimatch, a pattern that starts with # is a comment.
    if (pattern.startsWith('#')) return rule(false);
    return rule(pattern.startsWith('!'), ...alternatives(pattern.replace(/^!+/, ''), false).flatMap(testsOf));
  },
};
