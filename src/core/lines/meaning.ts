// Describes a rule in plain words.
import type { Entry, Rule } from '../engine/rule';
import type { Format } from '../formats/format';
import { quote } from '../text/display';
import { bodyOf, literalPath } from './spelling';

/** What the tool does with an invalid line. */
export function faultOf({ title }: Format, rule: Rule): string | undefined {
  if (!rule.invalid) return undefined;
  const { cause, fatal } = rule.invalid;
  return fatal ? `${title} stops with an error on ${cause}` : `${title} skips this line: ${cause}`;
}

function namesLike(glob: string): string {
  const [, before, middle, after] = /^(\*?)(.*?)(\*?)$/s.exec(glob) ?? [];
  const text = literalPath(middle);
  if (text === undefined || text !== middle.replace(/\\(.)/g, '$1')) return `whose name matches ${quote(glob)}`;
  if (!before && !after) return `named ${quote(text)}`;
  if (before && after) return `whose name contains ${quote(text)}`;
  return `whose name ${before ? 'ends in' : 'starts with'} ${quote(text)}`;
}

interface Start {
  /** The rule matches from the top folder only, whatever its tests say. */
  readonly isAnchored?: boolean;
  /** The folder that the rule is relative to, in words, if the rule's file is not in that folder. */
  readonly folder?: string;
}

/** A rule in plain words. Its depth and kind are read off its compiled tests, so they hold for every dialect. */
export function meaningOf(
  { rule, text, allowList }: Pick<Entry, 'rule' | 'text' | 'allowList'>,
  { isAnchored = false, folder = 'this folder' }: Start = {},
): string {
  if (rule.meaning) return rule.meaning;
  const tests = rule.tests.filter(({ steers }) => !steers);
  if (!tests.length) return 'This pattern cannot match anything';
  const [keeps, drops] = allowList ? ['Ships', 'Leaves out'] : ['Brings back', 'Ignores'];
  const verb = rule.negated ? keeps : drops;
  const floats = !isAnchored && tests.some(({ pattern }) => pattern.floats);
  const body = bodyOf(text.replace(/^(?:root|rel)?glob:/, '')).replace(floats ? /^\*\*\// : /^$/, '');
  const holder = /^(.+)\/\*\*$/s.exec(body)?.[1];
  const nouns = ['file', 'folder'].filter((noun) => tests.some(({ on }) => on === noun || on === 'any'));
  const kinds = nouns.map((noun) => `${noun}s`).join(' and ');
  const where = floats ? 'at any depth' : `relative to ${folder}`;
  const level = floats ? where : `directly in ${folder} only`;
  if (holder) return `${verb} everything inside ${quote(holder)}, ${where}`;
  if (body === '**') return `${verb} everything`;
  if (/^\*+$/.test(body)) return `${verb} all ${kinds}, ${level}`;
  if (!body.includes('/')) return `${verb} ${kinds} ${namesLike(body)}, ${level}`;
  if (body.endsWith('/*')) return `${verb} all ${kinds} in ${quote(body.slice(0, -2))}, ${where}`;
  const path = literalPath(body);
  if (path === undefined) return `${verb} ${kinds} whose path matches ${quote(body)}, ${where}`;
  if (floats) return `${verb} ${kinds} at ${quote(path)}, ${where}`;
  return `${verb} the ${nouns.join(' or ')} ${quote(path)}, ${where}`;
}
