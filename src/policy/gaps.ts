import { leadsOutside } from '../checks/incomplete';
import type { Problem } from '../checks/problem';

/**
 * Whether a finding says that the check was cut short, as it is without git, past a limit, or where rules cannot be counted.
 * Any problem may lie behind that. An `incomplete` about one named folder, link or manifest is no such gap.
 */
export function isGapInCheck({ code, file, paths, about, message }: Problem): boolean {
  if (code !== 'incomplete') return code === 'cannot-count';
  if (paths?.length) return !!about?.startsWith('unread suspects');
  return about !== `incomplete ${file}` && message !== leadsOutside().message;
}
