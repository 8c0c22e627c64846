import { ANY_DEPTH, type PatternOptions } from '../../core/engine/pattern';
import { anyList, enteringOnlyTowardNegations, FLAT, TOWARD } from '../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../core/syntax/dialect';
import { literal, rule, splitFolderMark, splitNegation, test, towards, trim } from '../../core/syntax/rules';

const PCRE: PatternOptions = { flavour: 'python', foldCase: true };

/**
 * WP-CLI finds each segment at the first name that it matches. The later segments must be found after the first one.
 */
function sourceOf(segments: readonly string[], anchored: boolean): string {
  const nameOf = (segment: string): string =>
    `(?:${segment
      .replaceAll('.', '\\.')
      .replace(/\*+/g, '[^/]*')
      .replace(/\[\^(?!\/)/g, '[^/')})`;
  const first = nameOf(segments[0]);
  const others = segments
    .slice(1)
    .filter((segment) => !/^\*\*?$/.test(segment))
    .map(nameOf);
  if (!others.length) return (anchored ? '' : ANY_DEPTH) + first;
  const none = (names: readonly string[]): string => `(?!(?:${names.join('|')})(?:/|$))`;
  const before = anchored ? '' : `(?:${none([first, ...others])}[^/]*/)*`;
  return `${before}${none(others)}${first}${others.map((name) => `(?=/(?:.*/)?${name}(?:/|$))`).join('')}/.*`;
}

export const wpDist: Dialect = {
  decider: anyList((hit) => hit.entry.file, enteringOnlyTowardNegations(FLAT.decide)),
  view: EVERYTHING,
  keepsBom: true,
  regex: true,
  nestedFromTop: true,
  read(text, { mode: folder }) {
    const line = trim(text);
    if (!line || line.startsWith('#')) return [];
    const { negated, body: marked } = splitNegation(line);
    const { on, body } = splitFolderMark(marked);
    const segments = body.split('/').filter(Boolean);
    if (!segments.length) return [{ negated, tests: [] }];
    const source = sourceOf(segments, body.startsWith('/'));
    if (folder)
      return rule(
        negated,
        test(`(?=${literal(folder)}/)${source}${on === 'folder' ? '/.*' : '(?:/.*)?'}`, 'file', PCRE),
      );
    const sweeps = negated && (!body.startsWith('/') || /[*?[]/.test(body));
    const leading =
      negated && !sweeps ? [test(towards(segments.join('/')), 'folder', {}, { tag: TOWARD, steers: true })] : [];
    return [{ negated, sweeps, tests: [test(source, on, PCRE), ...leading] }];
  },
};
