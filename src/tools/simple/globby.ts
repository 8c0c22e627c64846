// globby filters with the `ignore` package, but also hands some rules to fast-glob, to skip folders early.
// fast-glob reads `name/**` as matching a file of that name too.
import type { Hit, Rulebook, Test } from '../../core/engine/rule';
import { decideAlongPath, lastHit } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { gitRule, gitSource, WILDMATCH } from '../../core/syntax/git-syntax';
import { isBlankOrComment, test, trimUnescapedSpaces } from '../../core/syntax/rules';
import { ignoreNew } from './node-ignore';

const SKIPPED_EARLY = 'skipped early';
const SYNTAX = { ...WILDMATCH, unclosedClass: 'literal' } as const;
const WILDCARD = /(?<!\\)[*?[]/;

const lastName = (line: string): string =>
  line
    .trim()
    .replace(/^!|\/+$/g, '')
    .replace(/.*\//, '')
    .toLowerCase();

/** To fast-glob, `[id]` also stands for itself. */
function withLiteralBrackets(glob: string): string[] {
  const escaped = glob.replace(/(?<!\\)\[(\w+)\]/g, '\\[$1\\]');
  return escaped === glob ? [] : [escaped];
}

/** globby hands a rule to fast-glob only if no negation could bring back what the rule skips. */
function isHandedOver({ entry, baseDepth }: Hit, depth: number, { sweeping }: Rulebook): boolean {
  const body = entry.text
    .trim()
    .replace(/\/+$/, '')
    .replace(/^\*\*\/(?=[^/]+$)/, '');
  const name = lastName(body);
  const clashes = sweeping.some(
    ({ entry: { text } }) => WILDCARD.test(lastName(text) + name) || lastName(text) === name,
  );
  if (!body.includes('/') && !clashes) return true;
  return WILDCARD.test(body) ? !sweeping.length : body.includes('/') || depth === baseDepth + 1;
}

/**
 * globby filters with the `ignore` package, but also hands some rules to fast-glob, to skip folders early. fast-glob
 * reads `name/**` as matching a file of that name too.
 */
export const globby: Dialect = {
  ...ignoreNew,
  view: { unseen: [], links: 'skip' },
  decider: {
    ...decideAlongPath((step, book) =>
      lastHit(step, book, (hit) => hit.test.tag !== SKIPPED_EARLY || isHandedOver(hit, step.depth, book)),
    ),
    needsDepth: true,
  },
  doubt(line, { negations, hitsFile }) {
    if (/^\.\/|\\|\[[!^]|\*\*\/\*\*|\*\*\*/.test(line)) return 'has syntax that fast-glob may read differently';
    return negations && hitsFile(SKIPPED_EARLY) ? 'may or may not match a file, depending on the ! lines' : undefined;
  },
  read(text) {
    const line = trimUnescapedSpaces(text.replace(/\t+$/, ''));
    if (isBlankOrComment(line)) return [];
    const [parsed] = gitRule(line, SYNTAX, { unit: 'utf16', foldCase: true });
    if (parsed.negated) return [{ ...parsed, sweeps: true }];
    const folder = /^(.+)\/$/s.exec(line)?.[1] ?? /^(.+)\/\*\*$/s.exec(line)?.[1].replace(/^(?!\/)/, '/');
    if (WILDCARD.test(line) && /[(){}|\\]/.test(line)) return [parsed];
    const skipping = (glob: string, on: Test['on']): Test =>
      test(gitSource(glob, SYNTAX), on, { unit: 'utf16' }, { tag: SKIPPED_EARLY });
    const asFile = folder !== undefined && !/(?<!(?:^|\/)\*)\*$/.test(folder) ? [folder] : [];
    const early = [
      ...[...asFile, ...asFile.flatMap(withLiteralBrackets)].map((glob) => skipping(glob, 'file')),
      ...withLiteralBrackets(line.replace(/\/$/, '')).map((glob) => skipping(glob, 'any')),
    ];
    return [{ ...parsed, tests: [...parsed.tests, ...early] }];
  },
};
