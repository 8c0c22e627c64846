// The dialects without negation, in which any match ignores: JSHint, Eleventy, textlint, nodemon, Stylint, Chef and
// Bazel.
import { ANY_DEPTH } from '../../../core/engine/pattern';
import type { Rule } from '../../../core/engine/rule';
import { FLAT } from '../../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../../core/syntax/dialect';
import { globSource, unanchoredSource } from '../../../core/syntax/glob';
import {
  alternatives,
  coveringTest,
  pathSource,
  STARS,
  withoutPosixClasses,
} from '../../../core/syntax/minimatch-syntax';
import {
  cleanPath,
  endsInEscape,
  fatal,
  isBlankOrComment,
  literal,
  NO_NEGATION,
  rule,
  skipped,
  test,
  trim,
} from '../../../core/syntax/rules';

const PLAIN_LIST = { decider: FLAT, view: EVERYTHING } as const;

/** The line is joined to the project's path, and a hit on a folder takes all that is in it. */
function resolvedRule(line: string): Rule[] {
  if (line.startsWith('!')) return skipped(NO_NEGATION, true);
  const path = cleanPath(line.replace(/^\/+/, ''));
  const asWritten = path.includes('[') ? [test(literal(path), 'any')] : [];
  return rule(
    false,
    ...alternatives(path === '.' ? '**' : path, true).map((each) => coveringTest(each, 'any')),
    ...asWritten,
  );
}

export const jshint: Dialect = {
  ...PLAIN_LIST,
  read: (line) => (line.trim() ? resolvedRule(withoutPosixClasses(line.trim())) : []),
};

export const eleventy: Dialect = {
  ...PLAIN_LIST,
  read: (line) => (isBlankOrComment(line.trim()) ? [] : resolvedRule(line.trim())),
};

export const textlint: Dialect = {
  ...PLAIN_LIST,
  keepsBom: true,
  read(line) {
    if (isBlankOrComment(line.trim())) return [];
    // A leading slash makes a path absolute, so only `/**` gets as far as the project.
    const usable = alternatives(line.replace(/^(?:\.\/+)+/, ''), false).filter(
      ({ leadingSlash, names }) => !leadingSlash || names[0] === STARS,
    );
    // glob also tries a file's path with a slash after it.
    const tests = usable.flatMap((each) => {
      const contents = each.names.length > 1 && each.names.at(-1) === STARS;
      return [
        coveringTest(each, 'file'),
        ...(contents ? [test(pathSource(each.names.slice(0, -1)), 'file', each.options)] : []),
      ];
    });
    return rule(false, ...tests);
  },
};

export const nodemon: Dialect = {
  ...PLAIN_LIST,
  read(text) {
    const line = text.replace(/(?<!\\)#.*/, '').trim();
    if (!line) return [];
    if (line.startsWith('!')) return skipped(NO_NEGATION, true);
    if (line.startsWith('?')) return fatal('a ? at the start');
    const depth = line.startsWith('.') ? '' : ANY_DEPTH;
    const tests = alternatives(withoutPosixClasses(line.replace(/^\.?\//, '')), false).flatMap(
      ({ names, trailingSlash, options }) => {
        const source = pathSource(names);
        if (trailingSlash || line.endsWith('*'))
          return [test(depth + source, trailingSlash ? 'folder' : 'any', options)];
        return [
          test(depth + source, 'file', options),
          ...(/[*?[]/.test(line) ? [] : [test(source, 'folder', options)]),
        ];
      },
    );
    return rule(false, ...tests);
  },
};

export const stylint: Dialect = {
  ...PLAIN_LIST,
  regex: true,
  keepsBom: true,
  keepsCr: true,
  diesOnBadPattern: true,
  read: (line) => (line ? rule(false, test(unanchoredSource(line), 'file', { unit: 'utf16' })) : []),
};

export const chef: Dialect = {
  ...PLAIN_LIST,
  keepsBom: true,
  read(text) {
    const line = trim(text);
    if (isBlankOrComment(line)) return [];
    // To Ruby, `[]` is an empty class.
    if (/(?<!\\)\[\]/.test(line)) return rule(false);
    const glob = endsInEscape(line) ? line.slice(0, -1) : line;
    const source = globSource(glob, {
      negators: '!^',
      star: '.*',
      question: '.',
      escapes: true,
      classEscapes: true,
      classCrossesSlash: true,
      unclosedClass: 'never',
      backwardRange: 'first',
    });
    return rule(false, test((/^[*?[]/.test(line) ? '(?!\\.)' : '') + source, 'file'));
  },
};

export const bazel: Dialect = {
  ...PLAIN_LIST,
  keepsBom: true,
  read(line) {
    if (isBlankOrComment(line)) return [];
    return line.startsWith('/') ? fatal('an absolute path') : rule(false, test(literal(cleanPath(line)), 'folder'));
  },
};
