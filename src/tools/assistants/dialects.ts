// The dialects of Continue, Gemini CLI and Qwen Code. Each combines lists of npm's `ignore` package in a way of its
// own.
import type { Decider, Hit, Rule, Rulebook, Step } from '../../core/engine/rule';
import { anyList, decideAlongPath, heldAt, ignoredBy, lastHit, type Picker } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { test } from '../../core/syntax/rules';
import { ignoreNew, ignoreOld, trimming } from '../simple/dialects/node-ignore';

const isFromGitignore = ({ entry }: Hit): boolean => !!entry.file?.endsWith('/.gitignore');
const isDefault = ({ entry }: Hit): boolean => entry.role === 'default';

/**
 * The default rule that no `!` line has undone. Continue adds its defaults to the list of every folder, after the
 * .gitignore, so every folder on the way needs a `!` in its .continueignore.
 */
function standingDefault(step: Step, book: Rulebook): Hit | undefined {
  const builtIn = lastHit(step, book, isDefault);
  if (!builtIn) return undefined;
  const undoing = step.hits.filter(
    (hit) => hit.entry.rule.negated && !isFromGitignore(hit) && hit.baseDepth >= builtIn.baseDepth && book.live(hit),
  );
  return new Set(undoing.map(({ baseDepth }) => baseDepth)).size < step.depth - builtIn.baseDepth ? builtIn : undefined;
}

const WRITTEN_LISTS = anyList(
  (hit) => hit.entry.base,
  decideAlongPath((step, book) => lastHit(step, book, (hit) => !isDefault(hit))),
);

const DEFAULTS_IN_EVERY_FOLDER: Decider = {
  prunes: true,
  needsDepth: true,
  decide(steps, book) {
    const written = WRITTEN_LISTS.decide(steps, book);
    if (written.ignored) return written;
    for (const step of steps) {
      const by = standingDefault(step, book);
      if (!by) continue;
      const verdict = ignoredBy(by, step.depth > by.baseDepth + 1);
      return step === steps.at(-1) ? verdict : heldAt(step, verdict);
    }
    return written;
  },
};

export const continueDev: Dialect = {
  ...trimming(ignoreNew),
  decider: DEFAULTS_IN_EVERY_FOLDER,
  view: { unseen: [], links: 'skip' },
};

/** In a nested .gitignore, Gemini takes the slash of `name/` for an inner slash, which anchors the line. */
const pickAnchoringFolders: Picker = (step, book, steps) => {
  const isOutOfReach = (hit: Hit): boolean =>
    step.depth > hit.baseDepth + 1 &&
    isFromGitignore(hit) &&
    /^[^/]+\/\s*$/.test(hit.entry.text) &&
    // Each file's preamble matches the entries beside that file, so an outer file shows as a hit on an earlier step.
    steps.some(({ hits }) => hits.some((other) => other.test.steers && other.baseDepth < hit.baseDepth));
  return lastHit(step, book, (hit) => !hit.test.steers && !isOutOfReach(hit));
};

export const gemini: Dialect = {
  ...trimming(ignoreOld),
  decider: { ...decideAlongPath(pickAnchoringFolders), needsDepth: true },
  preamble: () => ({ negated: false, tests: [test('[^/]+', 'folder', {}, { steers: true })] }),
  read: (line, context) => line.split('\r').flatMap((part) => ignoreOld.read(part.trim(), context) as Rule[]),
  doubt(line, { nested }) {
    if (!nested) return undefined;
    if (/^\s*!?\/?(?:\*\*\/)+(?:\*\*)?\s*$/.test(line))
      return 'may also match the folder of its own file in Gemini CLI';
    return /^\s*!?(?:.*\/)?\.\.?\//.test(line)
      ? 'has a ./ or ../, which Gemini CLI resolves in a nested file'
      : undefined;
  },
};

export const qwen: Dialect = { ...ignoreOld, decider: anyList((hit) => hit.entry.file, decideAlongPath()) };
