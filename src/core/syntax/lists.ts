// For dialects whose rules come from several lists, each with a job of its own. A rule's sort names its list.
import type { Hit, Rule } from '../engine/rule';
import { ANY_NAME, test } from './rules';

/** The sort of the rule that leaves out all that an allow-list does not name. */
export const UNLISTED = 'unlisted';

/** For dialects whose rules come from several lists, each with a job of its own: a rule's sort names its list. */
export function ofSort(rules: readonly Rule[], sort: string): Rule[] {
  return rules.map((rule) => ({ ...rule, sort }));
}

/** In an allow-list a plain pattern keeps files, and a `!` leaves them out. */
export function allowing(rules: readonly Rule[], sort: string): Rule[] {
  return rules.map((rule) => ({ ...rule, sort, negated: !rule.negated }));
}

export function everyFile(sort: string): Rule[] {
  return [{ negated: false, sort, tests: [test(ANY_NAME, 'file')] }];
}

export function isOfSort(sort: string | undefined): (hit: Hit) => boolean {
  return (hit) => hit.entry.rule.sort === sort;
}
