// The dialect of Cargo's `include` and `exclude`. Cargo reads them with ripgrep's library, on top of what git would
// commit.
import type { Hit, Rule, Rulebook, Step, Verdict } from '../../core/engine/rule';
import { decideAlongPath, ignoredBy, lastHit, verdictOf } from '../../core/syntax/deciders';
import { BUILT_IN, type Dialect } from '../../core/syntax/dialect';
import { allowing, everyFile, isOfSort, literal, ofSort, rule, test, UNLISTED } from '../../core/syntax/rules';
import { git } from '../git/dialect';
import { OWN_LINKS } from '../rows';
import { ripgrep } from '../simple/dialects/ripgrep';

export const CARGO_MODES = { include: 'include', exclude: 'exclude' } as const;
/** The built-in line for a package that git does not list. Cargo then walks the folders itself, and skips dot files. */
export const DOT_FILES = '.*';
/** Marks a built-in line that names a file which git tracks against its rules. */
export const TRACKED = 'tracked';

/** Tags a hit on a top-level file by a pattern, such as `*` + `/`, that matches the package's own, nameless folder. */
const ROOT = 'root';

const [isExclusion, isOfGit] = [isOfSort(CARGO_MODES.exclude), isOfSort(undefined)];
const walkingGit = decideAlongPath((step, book) => lastHit(step, book, isOfGit));
const walkingExclusions = decideAlongPath((step, book) => ownOrRoot(step, book, isExclusion));

function ownOrRoot(step: Step, book: Rulebook, wanted: (hit: Hit) => boolean): Hit | undefined {
  return lastHit(step, book, (hit) => wanted(hit) && hit.test.tag !== ROOT) ?? lastHit(step, book, wanted);
}

/** Cargo asks about the file first, and then about each folder above it. */
function innermost(steps: readonly Step[], book: Rulebook, wanted: (hit: Hit) => boolean): Hit | undefined {
  return steps.reduce((outer: Hit | undefined, step) => ownOrRoot(step, book, wanted) ?? outer, undefined);
}

function decide(steps: readonly Step[], book: Rulebook): Verdict {
  const file = steps[steps.length - 1];
  const unlisted = lastHit(file, book, isOfSort(UNLISTED));
  if (unlisted) return verdictOf(innermost(steps, book, isOfSort(CARGO_MODES.include)) ?? unlisted);
  if (book.sweeping.length) return walkingExclusions.decide(steps, book);
  const ofGit = walkingGit.decide(steps, book);
  if (ofGit.ignored && !innermost(steps, book, isOfSort(TRACKED))) return ignoredBy(ofGit.by, true);
  return verdictOf(innermost(steps, book, isExclusion));
}

function builtIn(text: string): Rule[] {
  if (text === UNLISTED) return everyFile(text);
  if (text === DOT_FILES) return listRules(text, CARGO_MODES.exclude).map((each) => ({ ...each, sweeps: true }));
  return ofSort(rule(true, test(literal(text.slice(`${TRACKED}: `.length)), 'any')), TRACKED);
}

function listRules(text: string, mode: string): Rule[] {
  const rules = (ripgrep.read(text, { mode: '' }) as Rule[]).map((each) => {
    const takesRoot = each.tests.some(({ on, pattern }) => on === 'folder' && pattern.matches(''));
    return takesRoot ? { ...each, tests: [...each.tests, test('[^/]+', 'file', {}, { tag: ROOT })] } : each;
  });
  return mode === CARGO_MODES.include ? allowing(rules, mode) : ofSort(rules, mode);
}

export const cargo: Dialect = {
  decider: { decide },
  view: OWN_LINKS,
  diesOnBadPattern: true,
  read(text, context) {
    if (context.mode === BUILT_IN) return builtIn(text);
    if (context.mode) return listRules(text, context.mode);
    try {
      return git.read(text, context);
    } catch {
      // A line that git cannot read matches nothing, and does not stop Cargo.
      return [];
    }
  },
};
