// Each code is explained once, in the manual. The editor links to that place, and SARIF quotes it.
import page from '../../../docs/problems.md';
import { linesOf } from '../../core/text/line-edits';
import type { Code } from './codes';

export const EXPLANATIONS_PAGE = 'docs/problems.md';

export interface Explanation {
  /** The line of the code's heading, from 1. */
  readonly line: number;

  readonly markdown: string;
}

export function explanationOf(code: Code): Explanation {
  const lines = linesOf(page);
  const heading = lines.indexOf(`### ${code}`);
  const next = lines.findIndex((line, index) => index > heading && line.startsWith('#'));
  const body = lines.slice(heading + 1, next < 0 ? undefined : next).join('\n');
  // The links lead to other pages of the manual, which a reader of a report does not have.
  const markdown = body.replace(/\[([^\]]+)\]\([\w.#-]+\)/g, '$1').trim();
  return { line: heading + 1, markdown };
}
