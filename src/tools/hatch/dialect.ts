// The dialect of Hatch's lists, which Hatch reads with Python's `pathspec`. A line of .gitignore is one more exclusion.
import type { Decider, Hit, Rule, Rulebook, Step, Verdict } from '../../core/engine/rule';
import { ignoredBy, KEPT, lastHit, lastOverall, verdictOf } from '../../core/syntax/deciders';
import { BUILT_IN, type Dialect } from '../../core/syntax/dialect';
import { gitSource } from '../../core/syntax/git-syntax';
import {
  allowing,
  cleanPath,
  everyFile,
  isBlankOrComment,
  isOfSort,
  literal,
  rule,
  splitNegation,
  test,
  UNLISTED,
} from '../../core/syntax/rules';
import { OWN_LINKS } from '../rows';
import { GITWILDMATCH } from '../simple/dialects/pathspec';

export const HATCH_MODES = { include: 'include', exclude: 'exclude', artifacts: 'artifacts', paths: 'paths' } as const;
/**
 * The `sort` of the rule that leaves out all that `packages` and `only-include` do not name. `artifacts` cannot undo
 * that rule.
 */
export const OFF_THE_PATHS = 'off the paths';

function patternRule(text: string): Rule[] {
  const line = text.trim();
  if (isBlankOrComment(line) || line === '/') return [];
  const { negated, body } = splitNegation(line);
  // `a/**` counts as a match of the folder, which any match of the file itself outranks.
  const holder = /^(.*?[^/])(?:\/\*\*)+\/?$/s.exec(body)?.[1];
  if (/^\/?\*\*(?:\/\*\*)*$/.test(body)) return rule(negated, test('[^/]+', 'any'));
  if (holder) return rule(negated, test(gitSource(holder.replace(/^\/?/, '/'), GITWILDMATCH), 'folder'));
  return rule(negated, test(gitSource(body.replace(/\/$/, ''), GITWILDMATCH), body.endsWith('/') ? 'folder' : 'any'));
}

function pathRule(text: string): Rule[] {
  const path = cleanPath(text).replace(/^\//, '');
  return rule(false, test(path === '.' ? '[^/]+' : literal(path), 'any'));
}

/** The last pattern that matches the file itself decides, and failing any, the last that matches a folder above it. */
function decisive(steps: readonly Step[], book: Rulebook, wanted: (hit: Hit) => boolean): Hit | undefined {
  return lastHit(steps[steps.length - 1], book, wanted) ?? lastOverall(steps, book, wanted);
}

function deciding(exclusion: (steps: readonly Step[], book: Rulebook) => Hit | undefined): Decider {
  const decide = (steps: readonly Step[], book: Rulebook): Verdict => {
    const file = steps[steps.length - 1];
    const ofList = (sort: string): Hit | undefined => decisive(steps, book, isOfSort(sort));
    const path = ofList(HATCH_MODES.paths);
    const offThePaths = ofList(OFF_THE_PATHS);
    if (!path && offThePaths) return verdictOf(offThePaths);
    // A file that `packages` or `only-include` names by its own path is taken, whatever the other lists say.
    if (path && file.hits.includes(path)) return verdictOf(path);
    const artifact = ofList(HATCH_MODES.artifacts);
    if (artifact?.entry.rule.negated) return verdictOf(artifact);
    const excluded = exclusion(steps, book);
    const included = path ?? ofList(HATCH_MODES.include) ?? ofList(UNLISTED);
    if (included && !included.entry.rule.negated) return verdictOf(included);
    if (excluded && !excluded.entry.rule.negated) return ignoredBy(excluded, !!included);
    return (included ?? excluded) ? verdictOf(included ?? excluded) : KEPT;
  };
  return { decide };
}

const isExclusion = isOfSort(undefined);

/** Older releases of Hatch read .gitignore after `exclude`. Today's releases read .gitignore first. */
function exclusionInOldOrder(steps: readonly Step[], book: Rulebook): Hit | undefined {
  const isOfGit = (hit: Hit): boolean => isExclusion(hit) && !!hit.entry.file?.endsWith('/.gitignore');
  const file = steps[steps.length - 1];
  return (
    lastHit(file, book, isOfGit) ??
    lastHit(file, book, isExclusion) ??
    lastOverall(steps, book, isOfGit) ??
    lastOverall(steps, book, isExclusion)
  );
}

export const hatch: Dialect = {
  decider: deciding((steps, book) => decisive(steps, book, isExclusion)),
  dissent: {
    decider: deciding(exclusionInOldOrder),
    cause: 'Older releases of Hatch let .gitignore outrank "exclude"',
  },
  view: OWN_LINKS,
  keepsBom: true,
  diesOnBadPattern: true,
  read(text, { mode }) {
    if (mode === BUILT_IN && [UNLISTED, OFF_THE_PATHS].includes(text)) return everyFile(text);
    if (mode === HATCH_MODES.paths) return allowing(pathRule(text), mode);
    const allows = mode === HATCH_MODES.include || mode === HATCH_MODES.artifacts;
    return allows ? allowing(patternRule(text), mode) : patternRule(text);
  },
};
