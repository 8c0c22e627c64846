// Paths that are not on disk, and stand for the files that may be made later. Only this file knows how they are spelt.
import { type CharSet, hasCode } from '../engine/char-set';
import type { RegexNode } from '../engine/regex-syntax';
import type { Rule, Test } from '../engine/rule';
import { decode, encode } from '../text/bytes';
import { join } from '../text/paths';

/** A name that no rule is written for. */
export const NEW_NAME = 'q0q';
/** A name that has nothing in common with `NEW_NAME`, so that a rule which matches both is likely to match any name. */
export const OTHER_NEW_NAME = 'Z~Z';
const MOST_MEMBERS = 10;
const MOST_EXAMPLES = 40;

export interface Example {
  /** Relative to the rule's folder. */
  readonly path: string;
  readonly on: Test['on'];
}

export function newFileIn(folder: string): string {
  return join(folder, NEW_NAME);
}

/** A new file directly in the folder, and one in a new folder there. */
export function newFilesBelow(folder: string): string[] {
  return [newFileIn(folder), newFileIn(newFileIn(folder))];
}

export function inNewFolder(relativePath: string): string {
  return `${NEW_NAME}/${relativePath}`;
}

export function isSynthetic(path: string): boolean {
  return path.includes(NEW_NAME) || path.includes(OTHER_NEW_NAME);
}

export function endsSynthetic(path: string): boolean {
  return path.endsWith(NEW_NAME);
}

/** For messages: a star stands for each synthetic part. */
export function withStars(path: string): string {
  return path.replaceAll(NEW_NAME, '*').replaceAll(OTHER_NEW_NAME, '*');
}

/**
 * A name that could fit two patterns at once, given an example of each: `keep*` and `*.log` make `keep*.log`. The
 * caller must still test the name. Undefined if the examples spell out different names.
 */
export function blendedName(a: string, b: string): string | undefined {
  if (!b.includes(NEW_NAME)) return a === b || a.includes(NEW_NAME) ? b : undefined;
  if (!a.includes(NEW_NAME)) return a;
  const partsOfA = a.split(NEW_NAME);
  const partsOfB = b.split(NEW_NAME);
  const start = longer(partsOfA[0], partsOfB[0]);
  const end = longer(partsOfA[partsOfA.length - 1], partsOfB[partsOfB.length - 1]);
  return [start, ...partsOfA.slice(1, -1), ...partsOfB.slice(1, -1), end].join(NEW_NAME);
}

function longer(a: string, b: string): string {
  return a.length >= b.length ? a : b;
}

/**
 * Paths that the rule matches. In the first path, each star is a new name and every optional folder is absent. Each
 * other path takes another way through one wildcard, class or choice.
 */
export function examplesOf(rule: Rule): Example[] {
  return rule.tests.flatMap(({ pattern, on, steers }) => {
    if (steers) return [];
    const texts = [...new Set(textsOf(pattern.parse()))];
    const paths = pattern.options.unit === 'byte' ? texts.map((text) => decode(encode(text))) : texts;
    const matching = paths.filter((path) => isPath(path) && pattern.matches(path));
    pattern.release();
    return matching.map((path) => ({ path, on }));
  });
}

/** The first of `examplesOf`, which a plain rule gives at once. */
export function firstExampleOf(rule: Rule): Example | undefined {
  const test = rule.tests.find(({ steers }) => !steers);
  const text = test?.pattern.plainText;
  return test && text !== undefined && isPath(text) ? { path: text, on: test.on } : examplesOf(rule).at(0);
}

/** Whether the tool accepts the rule, and some file could match it. */
export function canMatch(rule: Rule): boolean {
  return !rule.invalid && examplesOf(rule).length > 0;
}

function isPath(text: string): boolean {
  return !text.includes('\0') && text.split('/').every((name) => name !== '' && name !== '.' && name !== '..');
}

function textsOf(syntax: RegexNode): string[] {
  switch (syntax.kind) {
    case 'char':
      return membersOf(syntax.set);
    case 'choice':
      return syntax.items.flatMap(textsOf);
    case 'sequence':
      return varyingOneAtATime(syntax.items.map(textsOf));
    case 'repeat':
      return repeatsOf(syntax);
    default:
      return [''];
  }
}

function varyingOneAtATime(parts: readonly (readonly string[])[]): string[] {
  if (parts.some((options) => !options.length)) return [];
  const usual = parts.map(([first]) => first);
  const texts = [usual.join('')];
  for (const [index, options] of parts.entries()) {
    if (options.length === 1 || texts.length >= MOST_EXAMPLES) continue;
    const before = usual.slice(0, index).join('');
    const after = usual.slice(index + 1).join('');
    for (const option of options.slice(1)) texts.push(before + option + after);
  }
  const shortest = parts.map((options) => options.reduce((a, b) => (b.length < a.length ? b : a)));
  return [...texts, shortest.join('')];
}

function repeatsOf({ item, min, max }: Extract<RegexNode, { kind: 'repeat' }>): string[] {
  const repeated = textsOf(item).map((text) => text.repeat(Math.max(min, 1)));
  const none = min === 0 ? [''] : [];
  if (item.kind !== 'char' || max !== Infinity) return [...none, ...repeated];
  const fits = (text: string): boolean => [...text].every((char) => hasCode(item.set, char.charCodeAt(0)));
  const names = [NEW_NAME, OTHER_NEW_NAME, inNewFolder(NEW_NAME)].filter(fits);
  if (!names.length) return [...repeated, ...none];
  return [...names, ...(min === 0 ? none : repeated.slice(0, 1))];
}

function membersOf(set: CharSet): string[] {
  if (set.negated || set.properties)
    return [...new Set(`${NEW_NAME}${OTHER_NEW_NAME}._\x01`)].filter((char) => hasCode(set, char.charCodeAt(0)));
  if (set.ranges.length === 2 && set.ranges[0] === set.ranges[1]) return [String.fromCodePoint(set.ranges[0])];
  const codes = new Set<number>();
  for (let at = 0; at < set.ranges.length; at += 2) {
    const first = set.ranges[at];
    const last = set.ranges[at + 1];
    for (let code = first; code < Math.min(last, first + MOST_MEMBERS); code++) codes.add(code);
    codes.add(last);
  }
  return [...codes].map((code) => String.fromCodePoint(code));
}
