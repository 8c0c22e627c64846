// Shorthands for the tables of formats.
import type { Dialect } from '../core/syntax/dialect';
import { words } from './simple/built-ins';
import type { Confidence, Format, Tier } from '../core/formats/format';

export function row(
  id: string,
  tool: string,
  names: string,
  dialect: Dialect,
  confidence: Confidence,
  more: Partial<Format> = {},
): Format {
  return { id, tool, names: words(names), dialect, confidence, ...more };
}

export const beside = (names: string): Tier => ({ names: words(names) });
export const nested = (names: string): Tier => ({ names: words(names), nested: true });
