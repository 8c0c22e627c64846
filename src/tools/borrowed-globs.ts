// The globs that are no tool's rules, and that borrow a tool's dialect: those of needs, and those of associations.
import type { Entry } from '../core/engine/rule';
import { looseEntry } from '../core/lines/probe';
import { Reader } from '../core/lines/reader';
import type { Dialect } from '../core/syntax/dialect';
import { relative } from '../core/text/paths';
import type { Need } from '../runs/run';
import { docker } from './docker/dialect';
import { lineForSource } from './docker/reach';
import { ripgrep } from './simple/dialects/ripgrep';

/**
 * The rules that match what a need names, for a run that works in `folder`. The glob is read as Docker reads the source
 * of a `COPY`, which is the plainest syntax that is anchored at the top.
 */
export function entriesOfNeed(reader: Reader, folder: string, { kind, path }: Need): Entry[] {
  const written = relative(folder, path);
  const line = lineForSource(kind === 'glob' ? written : written.replace(/[*?[\]\\]/g, '\\$&'));
  return reader.line(docker, line, { mode: '' }).map((rule) => looseEntry(rule, line, folder));
}

/** The globs of associations have git's syntax with braces, as in the editor's settings. ripgrep reads just that. */
export const ASSOCIATION_GLOBS: Dialect = ripgrep;
