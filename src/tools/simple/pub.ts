// Dart's pub has a matcher of its own, which tests a folder with a slash after it.
import { ANY_DEPTH } from '../../core/engine/pattern';
import type { Hit } from '../../core/engine/rule';
import { decideAlongPath, type Picker } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { globSource, type GlobSyntax } from '../../core/syntax/glob';
import {
  ANY_NAME,
  isBlankOrComment,
  rule,
  splitFolderMark,
  splitNegation,
  test,
  trimUnescapedSpaces,
} from '../../core/syntax/rules';

const GLOB: GlobSyntax = {
  negators: '!^',
  escapes: true,
  classEscapes: true,
  classCrossesSlash: true,
  globstar: 'loose',
};
const OPTIONS = { unit: 'utf16' } as const;

/** The defaults belong to the package's folder, so they outrank the files above it. */
const pickInnermost: Picker = ({ hits }, book) => {
  let best: Hit | undefined;
  for (const hit of hits) if (book.live(hit) && hit.baseDepth >= (best?.baseDepth ?? 0)) best = hit;
  return best;
};

/** Dart's pub has a matcher of its own, which tests a folder with a slash after it. */
export const pub: Dialect = {
  decider: decideAlongPath(pickInnermost),
  view: { unseen: [], links: 'follow' },
  read(text) {
    const line = trimUnescapedSpaces(text);
    if (isBlankOrComment(line)) return [];
    const { negated, body: marked } = splitNegation(line);
    const { on, body } = splitFolderMark(marked);
    if (!body) return rule(negated);
    if (body === '**') return rule(negated, test(ANY_NAME, on));
    const path = body.replace(/^\//, '');
    const source = (body.includes('/') ? '' : ANY_DEPTH) + globSource(path, GLOB);
    // `a/**` matches `a/`, so the folder itself is ignored.
    const folder = on === 'any' ? /^(.+?)(?:\/\*{2,})+$/s.exec(path)?.[1] : undefined;
    const onFolder = folder ? [test(globSource(folder, GLOB), 'folder', OPTIONS)] : [];
    return rule(negated, test(source, on, OPTIONS), ...onFolder);
  },
  doubt: (line) =>
    /.\[[!^][^\]]*\]\**$/.test(line) ? "ends in a negated class, which pub lets match a folder's slash" : undefined,
};
