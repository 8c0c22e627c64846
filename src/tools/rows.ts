// Shorthands for the rows that describe formats.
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

export const beside = (names: string): Tier => ({ names: words(names) });
export const nested = (names: string): Tier => ({ names: words(names), nested: true });

export const afterGit = (names: string): Partial<Format> => ({ reads: [nested('.gitignore'), beside(names)] });

/** A tool that keeps all its rules in a config file. */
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
