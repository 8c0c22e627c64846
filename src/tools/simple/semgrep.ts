import type { Dialect } from '../../core/syntax/dialect';
import { git } from '../git/dialect';

export const semgrep: Dialect = {
  ...git,
  view: { ...git.view, links: 'skip' },
  read(line, context) {
    const path = /^\s*:include\s+(.*)$/.exec(line)?.[1].trim();
    return path ? { include: { path } } : git.read(line, context);
  },
};
