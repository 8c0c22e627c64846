// jpm, Up and Floobits.
import { ANY_DEPTH } from '../../core/engine/pattern';
import type { Hit } from '../../core/engine/rule';
import { decideAlongPath, lastHit, verdictOf } from '../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../core/syntax/dialect';
import { WILDMATCH } from '../../core/syntax/git-syntax';
import { FNMATCH, globSource } from '../../core/syntax/glob';
import { alternatives, pathSource, STARS, withoutPosixClasses } from '../../core/syntax/minimatch-syntax';
import {
  isBlankOrComment,
  rule,
  skipped,
  splitFolderMark,
  splitNegation,
  test,
  trimUnescapedSpaces,
} from '../../core/syntax/rules';

export const jpm: Dialect = {
  view: EVERYTHING,
  decider: {
    decide: (steps, book) =>
      verdictOf(steps.reduce((last: Hit | undefined, step) => lastHit(step, book) ?? last, undefined)),
  },
  read(text) {
    if (isBlankOrComment(text.trim())) return [];
    const { negated, body } = splitNegation(text.trim());
    const tests = alternatives(withoutPosixClasses(body), false).map(
      ({ names, leadingSlash, trailingSlash, options }) => {
        const byName = names.length === 1 && !leadingSlash && !trailingSlash && names[0] !== STARS;
        return test((byName ? ANY_DEPTH : '') + pathSource(names), trailingSlash ? 'folder' : 'any', options);
      },
    );
    return rule(negated, ...tests);
  },
};

export const up: Dialect = {
  decider: decideAlongPath(),
  view: EVERYTHING,
  keepsBom: true,
  read(text) {
    const line = trimUnescapedSpaces(text);
    if (isBlankOrComment(line)) return [];
    const { negated, body: marked } = splitNegation(line);
    const { on, body } = splitFolderMark(marked);
    if (/[^/]\*\*|\*\*[^/]/.test(body)) return skipped('its ** does not stand between slashes', negated);
    const anchored = body.startsWith('/');
    const glob = body.replace(/^\//, '').replace(/\/\*\*$/, '');
    const crossing = anchored && !body.includes('/', 1) ? { star: '.*', question: '.' } : {};
    const source =
      globSource(glob, { ...WILDMATCH, posix: false, ...crossing }) + (body.endsWith('/**') ? '(?:/.*)?' : '');
    return rule(negated, test((anchored ? '' : ANY_DEPTH) + source, on));
  },
};

export const floobits: Dialect = {
  // The outermost file with a match decides.
  decider: decideAlongPath((step, book) => {
    const outermost = step.hits.find(book.live)?.baseDepth;
    return lastHit(step, book, (hit) => hit.baseDepth === outermost);
  }),
  view: EVERYTHING,
  read(text) {
    const line = text.trim();
    if (isBlankOrComment(line)) return [];
    const negated = /^[!^]/.test(line);
    const written = negated ? line.slice(1) : line;
    const onPath = (glob: string): string =>
      globSource(glob, { ...FNMATCH, star: '.*', question: '.', classCrossesSlash: true });
    if (written.startsWith('/')) return rule(negated, test(onPath(written.slice(1)), 'any'));
    const { on, body } = splitFolderMark(written);
    const onName = body.includes('/') ? [] : [test(ANY_DEPTH + globSource(body, FNMATCH), on)];
    return rule(negated, ...onName, test(onPath(body), on));
  },
};
