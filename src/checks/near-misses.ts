// What the checks share that look for the files which a line was meant for.
import { isLitter } from '../paths/likely-names';
import type { Coverage, Inspection, Line } from './problem';

export function deadRules({ lines }: Inspection): Line[] {
  return lines.filter(({ dead, isRegex, counts }) => dead && !isRegex && counts?.state === 'unmatched');
}

/**
 * One of the files that another spelling would cover, if the rule can have been meant for it. What a team has committed it
 * wants, unless the name is one that everybody ignores. `names` are those in the other spelling.
 */
export function meantFile({ sample, untracked }: Coverage, names: readonly string[]): string | undefined {
  const last = names.at(-1)?.replace(/\/$/, '') ?? '';
  return untracked ?? (isLitter(last) ? sample : undefined);
}
