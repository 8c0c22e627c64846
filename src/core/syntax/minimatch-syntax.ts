// Reads patterns with minimatch, and hands its regular expressions to the engine's automaton, which never backtracks.
import { GLOBSTAR, Minimatch } from 'minimatch';
import { LIMITS, overLimit } from '../engine/limits';
import { ANY_DEPTH, type PatternOptions } from '../engine/pattern';
import { BadPattern } from '../engine/regex-syntax';
import type { Test } from '../engine/rule';
import { ANY_NAME, literal, test } from './rules';

export const STARS = '**';
/** minimatch's guard against the names `.` and `..`, which no folder lists. */
const TRAVERSAL_GUARD = '(?!(?:^|\\/)\\.\\.?(?:$|\\/))';
/** A path without wildcards, and without the names `.` and `..`, which minimatch would resolve. */
const PLAIN_PATH = /^\/?\.?[\w@-][\w.@-]*(?:\/\.?[\w@-][\w.@-]*)*\/?$/;

/** One result of brace expansion. */
export interface Alternative {
  /** The source for each name, or `STARS`. */
  readonly names: readonly string[];
  readonly leadingSlash: boolean;
  readonly trailingSlash: boolean;
  readonly options: PatternOptions;
}

export function alternatives(pattern: string, nocase: boolean): Alternative[] {
  if (expansionCount(pattern) > LIMITS.braceExpansion)
    throw overLimit('its brace expansion', LIMITS.braceExpansion, 'patterns');
  if (pattern.split('!(').length - 1 > LIMITS.negatedGroups) throw overLimit('it', LIMITS.negatedGroups, '!( ) groups');
  return parse(pattern).map((parts) => {
    const unicode = parts.some((part) => part instanceof RegExp && part.unicode);
    const sourceOf = (part: (typeof parts)[number]): string => {
      if (part instanceof RegExp) return part.source.slice(1, -1).replaceAll(TRAVERSAL_GUARD, '');
      return part === GLOBSTAR ? STARS : literal(part);
    };
    return {
      names: parts.filter((part) => part !== '').map(sourceOf),
      leadingSlash: parts[0] === '',
      trailingSlash: parts.at(-1) === '',
      options: { unit: unicode ? 'codePoint' : 'utf16', foldCase: nocase },
    };
  });
}

function parse(pattern: string): Minimatch['set'] {
  // Most lines are plain paths, and building a matcher for each of thousands would be felt.
  if (PLAIN_PATH.test(pattern)) return [pattern.split('/')];
  try {
    return new Minimatch(pattern, { dot: true, nonegate: true, nocomment: true, platform: 'linux' }).set;
  } catch {
    throw new BadPattern('a pattern that minimatch cannot compile');
  }
}

/** An upper bound on the number of patterns that the braces expand to, found without expanding them. */
export function expansionCount(pattern: string): number {
  const open: { finished: number; outer: number }[] = [];
  let count = 1;
  for (const [token, from, to, step] of pattern.matchAll(
    /\\.|\{(-?\d+|[a-z])\.\.(-?\d+|[a-z])(?:\.\.(-?\d+))?\}|[{},]/gi,
  )) {
    const group = open.at(-1);
    const value = (bound: string): number => (/\d/.test(bound) ? Number(bound) : bound.charCodeAt(0));
    if (from) count *= Math.floor(Math.abs(value(to) - value(from)) / (Math.abs(Number(step)) || 1)) + 1;
    else if (token === '{') {
      open.push({ finished: 0, outer: count });
      count = 1;
    } else if (group && token === ',') {
      group.finished += count;
      count = 1;
    } else if (group && token === '}') {
      count = (group.finished + count) * group.outer;
      open.pop();
    }
  }
  const total = open.reduceRight((inner, group) => (group.finished + inner) * group.outer, count);
  return Number.isNaN(total) ? Infinity : total;
}

export function pathSource(names: readonly string[]): string {
  const asFolder = (name: string): string => (name === STARS ? ANY_DEPTH : `${name}/`);
  const asLast = (name: string): string => (name === STARS ? ANY_NAME : name);
  return names.map((name, index) => (index < names.length - 1 ? asFolder(name) : asLast(name))).join('');
}

/**
 * A test for dialects in which a hit on a folder counts for all that is in it. There `a/**` is a hit on the folder `a`,
 * which is found by its name and not by a test of every path.
 */
export function coveringTest({ names, options }: Alternative, on: Test['on']): Test {
  const takesContents = names.length > 1 && names.at(-1) === STARS;
  return takesContents ? test(pathSource(names.slice(0, -1)), 'folder', options) : test(pathSource(names), on, options);
}

/** minimatch 3 has no POSIX classes: it reads `[[:digit:]]` as a class and a `]`. */
export function withoutPosixClasses(pattern: string): string {
  return pattern.replace(/\[:(\w+):\]/g, '\\[:$1:]');
}
