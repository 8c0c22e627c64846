// The list of tools, and the lookups of a tool or a format by id, name or path.
import { configNameOf, type Format, isConfigOnly } from '../core/formats/format';
import { Reader } from '../core/lines/reader';
import { literal } from '../core/syntax/rules';
import type { Reach, Run } from '../runs/run';
import { assistantTools } from './assistants/index';
import { cargoTool } from './cargo/index';
import { claudeTool } from './claude/index';
import { dockerTool } from './docker/index';
import { eslintTool } from './eslint/index';
import { gcloudTool } from './gcloud/index';
import { GIT, gitTool, isPersonalPath } from './git/index';
import { hatchTool } from './hatch/index';
import { helmTool } from './helm/index';
import { npmTool } from './npm/index';
import { simpleTools } from './simple/index';
import type { Tool } from './tool';

/** A project's runs are listed in this order. */
export const TOOLS: readonly Tool[] = [
  gitTool,
  dockerTool,
  npmTool,
  helmTool,
  gcloudTool,
  simpleTools,
  eslintTool,
  hatchTool,
  cargoTool,
  claudeTool,
  assistantTools,
];

/** Git comes first. Then come ignore files by name, then those with a config beside them, and then configs by id. */
function sortKey(format: Format): string {
  if (format === GIT) return '0';
  if (isConfigOnly(format)) return `3${format.id}`;
  return (format.config ? '2' : '1') + format.names[0].replace(/^\./, '').toLowerCase();
}

export const ALL_FORMATS: readonly Format[] = TOOLS.flatMap(({ formats }) => formats).sort(
  (a, b) => Number(sortKey(a) > sortKey(b)) - Number(sortKey(a) < sortKey(b)),
);

/** The formats that have an ignore file of their own. */
export const FORMATS: readonly Format[] = ALL_FORMATS.filter((format) => !isConfigOnly(format));

/** The names of the files that make a folder a package of some tool. */
export const PACKAGE_FILES: readonly string[] = [...new Set(FORMATS.flatMap(({ packageFile }) => packageFile ?? []))];

const TOOL_BY_FORMAT: ReadonlyMap<string, Tool> = new Map(
  TOOLS.flatMap((tool) => tool.formats.map(({ id }) => [id, tool])),
);

const BY_ID: ReadonlyMap<string, Format> = new Map(ALL_FORMATS.map((format) => [format.id, format]));

/** The name of every ignore file ends in one of these. */
export const NAME_ENDINGS: readonly string[] = [
  ...new Set(FORMATS.flatMap(({ names }) => names.map((name) => (name.endsWith('ignore') ? 'ignore' : name)))),
];

const HAS_SUCH_ENDING = new RegExp(`(?:${NAME_ENDINGS.map(literal).join('|')})$`);

/** Looks a format up by its id, or by the name of its file with or without the dot. */
export function formatCalled(name: string): Format | undefined {
  const wanted = name.toLowerCase();
  return BY_ID.get(wanted) ?? formatOfName(name) ?? formatOfName(wanted) ?? formatOfName(`.${wanted}`);
}

/** For an id that is known to be a format's, such as that of a run. */
export function formatWithId(id: string): Format {
  const format = BY_ID.get(id);
  if (!format) throw new Error(`There is no format ${id}.`);
  return format;
}

export function toolOf(formatId: string): Tool {
  const tool = TOOL_BY_FORMAT.get(formatId);
  if (!tool) throw new Error(`There is no format ${formatId}.`);
  return tool;
}

export function variantsOf(run: Run): Run[] {
  return toolOf(run.format).variants?.(run) ?? [];
}

export function reachOf(run: Run | undefined, reader: Reader): Reach | undefined {
  return run && toolOf(run.format).reach?.(run, reader);
}

/**
 * A prefixed rule file is named after what it serves, as `web.Dockerfile.dockerignore` is, and may lie far from the
 * files that it governs.
 */
export function isPrefixedRuleFile(name: string): boolean {
  const format = formatOfName(name);
  return !!format && format !== GIT && !format.names.includes(name);
}

/**
 * Whether a tool reads a file of this name. Git reads no template such as `Node.gitignore`, though it can be counted.
 */
export function isRuleFileName(name: string): boolean {
  const format = formatOfName(name);
  return format === GIT ? name === GIT.names[0] : !!format;
}

export function formatOfName(name: string): Format | undefined {
  if (!HAS_SUCH_ENDING.test(name)) return undefined;
  return (
    FORMATS.find(({ names }) => names.includes(name)) ??
    FORMATS.find(({ names }) => names.some((each) => each.startsWith('*') && name.endsWith(each.slice(1))))
  );
}

export function formatOfPath(path: string): Format | undefined {
  return isPersonalPath(path) ? GIT : (formatOfName(path.slice(path.lastIndexOf('/') + 1)) ?? formatOfConfig(path));
}

/** The first of the formats that have lists of patterns in this config file. */
export function formatOfConfig(path: string): Format | undefined {
  return ALL_FORMATS.find((format) => configNameOf(format, path));
}
