import { relative } from '../text/paths';
import type { RulePlace } from './explain-line';

/** One tool's verdict on one path. */
export interface Answer {
  readonly format: string;
  readonly tool: string;
  /** The ignore file that was asked. */
  readonly file: string;
  readonly ships: string | undefined;
  readonly approximate: boolean;
  readonly ignored: boolean;
  readonly tracked: boolean;
  /** The rule that decides, or that would if the file were not tracked. */
  readonly rule: (RulePlace & { readonly negated: boolean }) | undefined;
  readonly excludedParent: string | undefined;
  /** A negation for the path that the excluded parent keeps from working. */
  readonly blockedNegation: RulePlace | undefined;
}

export function verdictInWords({ tool, ignored, ships, tracked, approximate }: Answer): string {
  const verdict = ignored ? 'ignores it' : tracked ? 'tracks it' : ships ? `${ships} it` : 'does not ignore it';
  return `${tool} ${verdict}${approximate ? ' (approximate)' : ''}`;
}

/** Paths are given relative to `folder`. */
export function reasonInWords({ rule, tracked, excludedParent, blockedNegation }: Answer, folder: string): string {
  const name = ({ file, line, text }: RulePlace): string =>
    file ? `"${text.trim()}" (${relative(folder, file)}:${line})` : `the built-in rule "${text}"`;
  if (tracked)
    return rule && !rule.negated
      ? `It is tracked, so ${name(rule)} has no effect on it.`
      : 'It is tracked, and no rule excludes it.';
  if (!rule) return 'No rule matches it.';
  if (!excludedParent)
    return rule.negated ? `It is decided by the negation ${name(rule)}.` : `It is matched by ${name(rule)}.`;
  const blocked = blockedNegation ? ` That blocks ${name(blockedNegation)}.` : '';
  return `Its parent ${relative(folder, excludedParent)}/ is excluded by ${name(rule)}.${blocked}`;
}
