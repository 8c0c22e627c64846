// Shorthands for writing a `Format` as one row of a table.
import type { View } from '../core/engine/tree';
import type { Config } from '../core/formats/config';
import type { Confidence, Format, Tier } from '../core/formats/format';
import type { Dialect } from '../core/syntax/dialect';
import { words } from '../core/text/lists';

export function row(
  id: string,
  tool: string,
  names: string,
  dialect: Dialect,
  confidence: Confidence,
  more: Partial<Format> = {},
): Format {
  return { id, tool, title: tool, names: words(names), dialect, confidence, ...more };
}

/** Ignore files that are read only in the folder where the tool runs. */
export const beside = (names: string): Tier => ({ names: words(names) });
/** Ignore files that are read in every folder. */
export const nested = (names: string): Tier => ({ names: words(names), nested: true });

/** The tool reads every .gitignore, and then these files, which outrank them. */
export const afterGit = (names: string): Partial<Format> => ({ reads: [nested('.gitignore'), beside(names)] });

/** The row of a tool that keeps all its rules in a config file. */
export function configRow(
  id: string,
  tool: string,
  config: Config,
  dialect: Dialect,
  confidence: Confidence,
  more: Partial<Format>,
): Format {
  return { id, tool, title: tool, names: config.names, config, dialect, confidence, reads: [], ...more };
}

export const REPOSITORY_GITIGNORES: Tier = { ...nested('.gitignore'), onlyInRepository: true };

/**
 * The view for tools that follow links but judge the files behind one differently, as Hatch and Cargo do. It skips the
 * webs of links that package managers and build tools make, which hold the same files many times over and which git
 * usually ignores.
 */
export const OWN_LINKS: View = {
  unseen: [],
  links: 'follow',
  linksLeft: /^(?:node_modules|\.?venv|\.direnv|target|result|bazel-.*)$/,
};
