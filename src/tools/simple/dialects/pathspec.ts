// The dialects of the tools that are built on Python's `pathspec`. DVC and SQLFluff also ask about each folder before
// they enter it.
import { Pattern } from '../../../core/engine/pattern';
import type { Decider, Hit, Step, Test } from '../../../core/engine/rule';
import {
  anyList,
  decideAlongPath,
  FLAT,
  heldAt,
  lastHit,
  lastOverall,
  laterHit,
  type Picker,
  verdictOf,
} from '../../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../../core/syntax/dialect';
import { gitRule } from '../../../core/syntax/git-syntax';
import { globSource, type GlobSyntax } from '../../../core/syntax/glob';
import { ANY_NAME, fatal, isBlankOrComment, rule, splitNegation, test, trim } from '../../../core/syntax/rules';

export const GITWILDMATCH: GlobSyntax = {
  negators: '!^',
  escapes: true,
  globstar: 'segment',
  unclosedClass: 'literal',
};

export const pathspec: Dialect = {
  decider: FLAT,
  view: EVERYTHING,
  keepsBom: true,
  diesOnBadPattern: true,
  read(text) {
    const line = text.endsWith('\\ ') ? text : text.trimEnd();
    if (isBlankOrComment(line)) return [];
    return line === '!' ? fatal('a lone !', true) : gitRule(line, GITWILDMATCH, {});
  },
};

export const beanstalk: Dialect = {
  ...pathspec,
  read: (line, context) => pathspec.read(line.replace(/^[^\S\ufeff]+/, ''), context),
};

const WALKER_GLOB: GlobSyntax = { negators: '!^', escapes: true, globstar: 'segment', classCrossesSlash: true };
const EVERY_NAME = '**/*';

interface PathspecGlob {
  /** A glob from the ignore file's folder. */
  readonly glob: string;
  readonly on: 'folder' | 'any';
}

/** To pathspec, `a/`, `a/**` and `a/**` with a slash after it are all the folder `a`. */
function pathspecGlobOf(body: string): PathspecGlob {
  const floats = !body.slice(0, -1).includes('/');
  const whole = (floats ? `**/${body}` : body.replace(/^\//, '')).replace(/(?<=^|\/)(?:\*\*\/)+(?=\*\*(?:\/|$))/g, '');
  if (whole === '**' || whole === '**/') return { glob: EVERY_NAME, on: whole === '**' ? 'any' : 'folder' };
  const glob = whole.replace(/\/(?:\*\*\/?)?$/, '');
  return { glob, on: glob === whole ? 'any' : 'folder' };
}

/** Tags a hit on a folder that does not count for the files in the folder. */
const FOLDERS_ONLY = 'folders only';
const HIDES_RULES = 'hides rules';

function lastNameMatches(glob: string, name: string, syntax: GlobSyntax): boolean {
  return new Pattern(globSource(glob.slice(glob.lastIndexOf('/') + 1), syntax)).matches(name);
}

const DVC_GLOB: GlobSyntax = { ...WALKER_GLOB, unclosedClass: 'never' };

/** pathspec's expression for a folder also matches what is below, so a hit on a folder is carried down. */
const pickCarried: Picker = (step, book, steps) =>
  lastOverall(
    steps.slice(0, steps.indexOf(step) + 1),
    book,
    ({ test: { tag, steers } }) => !steers && (step.isFolder || tag !== FOLDERS_ONLY),
  );

export const dvc: Dialect = {
  decider: decideAlongPath(pickCarried),
  view: EVERYTHING,
  keepsBom: true,
  diesOnBadPattern: true,
  read(text) {
    const line = trim(text);
    if (isBlankOrComment(line)) return [];
    const { negated, body } = splitNegation(line);
    if (!body) return fatal('a lone !', true);
    if (body === '/') return rule(negated);
    const { glob, on } = pathspecGlobOf(body);
    const tag = body.endsWith('/') ? FOLDERS_ONLY : undefined;
    const source = globSource(glob, DVC_GLOB);
    const tests = [test(source, on, {}, { tag })];
    if (!negated && on === 'any' && lastNameMatches(glob, '.dvcignore', DVC_GLOB))
      tests.push(test(`(?=.+/\\.dvcignore$)${source}`, 'file', {}, { tag: HIDES_RULES, steers: true }));
    return rule(negated, ...tests);
  },
  doubt(text, { nested, hitsFile }) {
    const { body } = splitNegation(trim(text));
    const { glob, on } = pathspecGlobOf(body);
    if (!nested && glob === EVERY_NAME && on === 'folder') return 'matches no folder where DVC runs with pathspec 1';
    if (nested && /^\/?(?:\*\*\/?)+$/.test(body)) return 'also matches the folder of its own file in DVC';
    if (/[*?[]|\.dvcignore/.test(body) && hitsFile(HIDES_RULES))
      return 'matches a nested .dvcignore, which DVC does not read if it is ignored';
    if (nested && body.includes('\\')) return 'has an escape, which DVC may drop in a nested file';
    return /\/\*{3,}$|.\[[!^][^\]]*\]\**$/.test(body) ? "may also match a folder's slash" : undefined;
  },
};

const SQLFLUFF_GLOB: GlobSyntax = { ...WALKER_GLOB, unclosedClass: 'literal' };

/**
 * SQLFluff skips a folder if a file named `*` in it would be ignored. These tests find the folders where a glob matches
 * that file.
 */
function folderSkipTests(glob: string): Test[] {
  const cut = glob.lastIndexOf('/');
  if (cut < 0 || !lastNameMatches(glob, '*', SQLFLUFF_GLOB)) return [];
  const parent = glob.slice(0, cut);
  const above = parent.endsWith('/**') ? `${globSource(parent.slice(0, -3), SQLFLUFF_GLOB)}(?:/.*)?` : undefined;
  const source = parent === '**' ? ANY_NAME : (above ?? globSource(parent, SQLFLUFF_GLOB));
  return [test(source, 'folder', {}, { steers: true })];
}

const SKIPPING_FOLDERS: Decider = {
  needsDepth: true,
  decide(steps, book) {
    let carried: Hit | undefined;
    for (const [index, step] of steps.entries()) {
      carried = laterHit(carried, lastHit(step, book));
      const next: Step | undefined = steps[index + 1];
      if (!next) break;
      const probed = verdictOf(
        laterHit(
          carried,
          lastHit(step, book, (hit) => !!hit.test.steers),
        ),
      );
      if (probed.ignored) return heldAt(step, probed);
      // A folder without hits has no step, and is judged by what is carried down to it.
      if (next.depth > step.depth + 1 && verdictOf(carried).ignored) return heldAt(step, verdictOf(carried));
    }
    return verdictOf(carried);
  },
};

export const sqlfluff: Dialect = {
  decider: anyList((hit) => hit.entry.file, SKIPPING_FOLDERS),
  view: EVERYTHING,
  keepsBom: true,
  diesOnBadPattern: true,
  read(text) {
    const line = text.trimEnd();
    if (isBlankOrComment(line)) return [];
    const { negated, body } = splitNegation(line);
    if (!body) return fatal('a lone !', true);
    const { glob, on } = pathspecGlobOf(body === '/' ? '**' : body);
    const source = globSource(glob, SQLFLUFF_GLOB);
    if (on === 'folder') return rule(negated, test(source, on));
    // A last name that is a lone star takes files, but not what is in a folder.
    const takesFolders = glob === EVERY_NAME || !/(?:^|\/)\*$/.test(glob);
    return rule(negated, test(source, takesFolders ? 'any' : 'file'), ...folderSkipTests(glob));
  },
};
