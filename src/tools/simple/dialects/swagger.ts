// The dialect of Swagger Codegen and OpenAPI Generator, which turn each line into a Java glob.
import type { Hit } from '../../../core/engine/rule';
import { ignoredBy, lastOverall, verdictOf } from '../../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../../core/syntax/dialect';
import { globSource, type GlobSyntax } from '../../../core/syntax/glob';
import { rule, skipped, splitFolderMark, splitNegation, test } from '../../../core/syntax/rules';

const JAVA_GLOB: GlobSyntax = { negators: '!', escapes: true, globstar: 'text', braces: 'flat' };

/** The generator's scanner holds literal text back until a `*` or `/`, so some tokens overtake it. */
function reordered(pattern: string): string {
  let glob = '';
  let text = '';
  for (const [token] of pattern.matchAll(/\*\*|\\[ !]|\/\/?|[^]/g)) {
    if (token === '*' || token.startsWith('/')) [glob, text] = [glob + text + token[0], ''];
    else if (token.length === 2) glob += token;
    else text += token;
  }
  return glob + text.replace(/^[ \t]+|[ \t]+$/g, '');
}

export const swagger: Dialect = {
  view: EVERYTHING,
  keepsBom: true,
  diesOnBadPattern: true,
  decider: {
    decide(steps, book) {
      const find = (negated: boolean, folderOnly: boolean): Hit | undefined =>
        lastOverall(
          steps,
          book,
          (hit) => hit.entry.rule.negated === negated && (!folderOnly || hit.test.on === 'folder'),
        );
      const byFolder = find(false, true);
      const excluding = byFolder ?? find(false, false);
      const rescuing = excluding && find(true, !!byFolder);
      return excluding && !rescuing ? ignoredBy(excluding, !!byFolder) : verdictOf(rescuing);
    },
  },
  read(line) {
    if (line.startsWith('#') || !line.trim()) return [];
    const { negated, body: marked } = splitNegation(line);
    if (['!', '.', '!.'].includes(line) || line.startsWith('..')) return skipped('it names no file', negated);
    if (line.includes('***')) return skipped('it holds ***', negated);
    if (line === '*') return rule(false, test('[^/.]*|\\.[^/.]*', 'file'));
    const { on, body } = splitFolderMark(reordered(marked.replace(/^\//, '')));
    return rule(negated, test(globSource(body, JAVA_GLOB), on === 'folder' ? 'folder' : 'file'));
  },
};
