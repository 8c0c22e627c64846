import type { Unclear } from '../../runs/clues/clues';
import type { UnreadFile } from '../../runs/run';
import { dirname, join } from '../../text/paths';
import { isFixture } from '../fixtures';
import { type Problem, WHOLE_FILE } from '../problem';
import { at } from './facts';

/** `root` is the project's. */
export function unreadFile(root: string, { file, message, isSure, move }: UnreadFile): Problem {
  return {
    file,
    ...WHOLE_FILE,
    code: 'unread-file',
    severity: isSure && !isFixture(root, dirname(file)) ? 'warning' : 'info',
    message,
    remedy: move && { kind: 'move', file, ...move },
    about: `unread ${file}`,
  };
}

/** `line` is where its parser stops. */
export function unclearFile(root: string, { file, message, isUnread }: Unclear, line: number | undefined): Problem[] {
  if (isFixture(root, dirname(file))) return [];
  // Without the project's own package.json, what it publishes is not known at all.
  const severity = isUnread && file === join(root, 'package.json') ? 'warning' : 'info';
  return [{ ...at({ file, line }), code: 'incomplete', severity, message, about: `incomplete ${file}` }];
}
