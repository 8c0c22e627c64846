import type { Problem } from '../checks/problem';
import { number, quote } from '../core/text/display';
import { isLeak } from './accept-list';
import type { Acceptance, ProjectFile } from './project-file';

/** Untracking one folder can leave thousands of entries behind. */
const MOST_TOLD = 100;

function messageOf({ code, path, text }: Acceptance): string {
  const place = text === undefined ? quote(path) : `${quote(text)} in ${quote(path)}`;
  const advice = isLeak(code) ? 'Remove it, unless the file lies only on other machines' : 'Remove it';
  return `This entry accepts nothing: there is no ${quote(code)} problem for ${place}. ${advice}.`;
}

export function unusedEntries(file: string, unused: ProjectFile['accept']): Problem[] {
  const rest = unused.length - MOST_TOLD;
  return unused.slice(0, MOST_TOLD).map((entry, index) => ({
    file,
    line: entry.line,
    code: 'unused-accept',
    severity: 'info',
    message:
      messageOf(entry) + (rest > 0 && index === MOST_TOLD - 1 ? ` The same goes for ${number(rest)} more below.` : ''),
  }));
}
