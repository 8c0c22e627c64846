// All checks and all codes, the tools' own included.
import { definitions } from '../../schemas/ignorelens.schema.json';
import { GENERAL_CHECKS } from '../checks/registry';
import type { Check } from '../checks/shared/check';
import type { Code, CodeInfo } from '../checks/shared/codes';
import { toolOf, TOOLS } from '../tools/registry';

export const ALL_CHECKS: readonly Check[] = [...GENERAL_CHECKS, ...TOOLS.flatMap(({ checks = [] }) => checks)];

const INFO_BY_CODE: ReadonlyMap<Code, CodeInfo> = new Map(
  ALL_CHECKS.flatMap(({ codes }) => codes.map((info) => [info.code, info])),
);

/** In the order in which the schema has published them, with new codes last. The order settles a tie in "Did you mean". */
export const CODES: readonly Code[] = [...new Set([...definitions.code.enum, ...INFO_BY_CODE.keys()])].filter(isCode);

export function isCode(text: string): boolean {
  return INFO_BY_CODE.has(text);
}

export function infoOf(code: Code): CodeInfo {
  const info = INFO_BY_CODE.get(code);
  if (!info) throw new Error(`No check declares the code ${code}.`);
  return info;
}

/** The checks for a format's files and runs. The tool's own come first, as they know more about a line than the general checks. */
export function checksFor(formatId: string): Check[] {
  return [...(toolOf(formatId).checks ?? []), ...GENERAL_CHECKS];
}
