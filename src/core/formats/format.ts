// Describes one kind of rule file: its names, its dialect, what else its tool reads, and what the tool does with the
// files.
import type { Dialect } from '../syntax/dialect';
import { dirname } from '../text/paths';
import type { Config } from './config';
import type { Extras, Surroundings } from './extras';

export type Confidence = 'checked' | 'source' | 'approximate';

export const CONFIDENCE: Readonly<Record<Confidence, string>> = {
  checked: 'tested against the tool',
  source: 'based on its source code',
  approximate: 'approximate',
};

/** Ignore files of one rank. Within a tier a deeper file outranks an outer one, and a later name an earlier one. */
export interface Tier {
  readonly names: readonly string[];
  /** Read in every folder, not only beside the counted file. */
  readonly nested?: boolean;
  /** The first name is read only in folders that have none of the others. */
  readonly firstIsFallback?: boolean;
  readonly onlyInRepository?: boolean;
  /**
   * The counts model neither `stopsAtRepositories` nor `aboveProject`, and are marked approximate where either matters.
   */
  readonly stopsAtRepositories?: boolean;
  readonly aboveProject?: boolean;
}

export interface Format {
  readonly id: string;
  readonly tool: string;
  /** The tool's name at the start of a sentence. */
  readonly title: string;
  /** The file's names, the usual one first. A leading `*` stands for any text. */
  readonly names: readonly string[];
  readonly dialect: Dialect;
  readonly confidence: Confidence;
  /** The release of the tool that the format was checked against, or whose source was read. */
  readonly release?: string;
  /** The tool is an AI assistant, which can read any file that is not ignored. */
  readonly isAssistant?: boolean;
  /** The tool, like git, can commit a file that is not ignored. */
  readonly isOtherVersionControl?: boolean;
  /**
   * A note for the user where a file is ignored by a built-in rule or another tool's file, and not by this format's own
   * file.
   */
  readonly caveatOfOtherRules?: string;
  /** The ignore files that the tool reads, by rising precedence. If absent, the tool reads the counted file alone. */
  readonly reads?: readonly Tier[];
  /** The tool also reads `.git/info/exclude` and the global git ignore file or, with `exclude`, only the former. */
  readonly readsPersonal?: boolean | 'exclude';
  /** The tool works from the nearest folder that holds a file of this name, and reads its rule files from there down. */
  readonly packageFile?: string;
  /** The counts depend on the run that reads the file: on the run's folder, or on its release of the tool. */
  readonly isCountedByRun?: boolean;
  /** Built-in lines in the dialect's syntax: `defaults` come before the ignore files, and `last` after them. */
  readonly defaults?: readonly string[];
  readonly last?: readonly string[];
  /** Lines in git's syntax that decide before any other rule is asked. */
  readonly always?: readonly string[];
  /** What the tool takes from the files around its ignore file. */
  extras?(around: Surroundings): Promise<Extras>;
  /** The config file in which the tool has lists of patterns. */
  readonly config?: Config;

  /** The tool reads .gitignore as git's settings say, for example in any letter case. */
  readonly obeysGitSettings?: boolean;
  /** What the tool does with a file that it keeps, if that takes it off the machine: "publishes". */
  readonly ships?: string;
  /** Where the tool takes such a file, if the verb does not tell: "to the builder". */
  readonly shipsTo?: string;
  /** The tool ships a folder that holds no file. */
  readonly shipsEmptyFolders?: boolean;
  /** As long as its ignore file is missing, the tool takes the files that git takes. */
  readonly takesGitsFiles?: boolean;
  /** What git ignores and the tool must ship all the same, as nothing makes it again where the files arrive. */
  readonly takesAlong?: readonly string[];
  /** Why the file may have no effect at all. */
  readonly obsolete?: string;

  /** The tool takes its files from a commit, so it never sees what git ignores. */
  readonly shipsCommits?: boolean;
  /** The language id for highlighting, where comments differ from git's. */
  readonly language?: string;
}

/** How far a format's counts can be trusted, as a sentence. */
export function confidenceInWords({ tool, confidence, release }: Format): string {
  if (confidence === 'approximate') return `The counts are approximate: ${tool} may read some rules differently.`;
  // A release that is more than a number names a library or a client.
  const version = release && (/^\d/.test(release) ? `${tool} ${release}` : `${tool} (${release})`);
  return confidence === 'checked'
    ? `IgnoreLens reads this file the way ${tool} does, and is tested against ${version ?? 'it'}.`
    : `IgnoreLens follows the source code of ${version ?? tool}, but is not tested against the tool itself.`;
}

/** Whether the tool has no ignore file, and keeps all its rules in its config. */
export function isConfigOnly({ names, config }: Format): boolean {
  return names === config?.names;
}

/** The ignore file that the tool reads for as long as its own is missing. */
export function fallbackNameOf({ reads = [], names }: Format): string | undefined {
  return reads.find((tier) => tier.firstIsFallback && tier.names.includes(names[0]))?.names[0];
}

/** What the tool does with these files: "sends it to the builder". */
export function shipsInWords({ ships, shipsTo }: Pick<Format, 'ships' | 'shipsTo'>, what: string): string {
  return `${ships} ${what}${shipsTo ? ` ${shipsTo}` : ''}`;
}
/** Whether one run reads this format's file in every folder, and not only in the folder where the run starts. */
export function isReadInEveryFolder({ reads = [], names }: Format): boolean {
  return reads.some((tier) => tier.nested && tier.names.includes(names[0]));
}

/** Whether the format takes this file for its config, and not for an ignore file. */
export function readsAsConfig(format: Format, path: string): boolean {
  return isConfigOnly(format) || !!configNameOf(format, path);
}

/** The folder that the tool works in, if nothing says otherwise. */
export function folderOfFile(format: Format, path: string): string {
  const name = configNameOf(format, path) ?? '';
  return name.includes('/') ? dirname(dirname(path)) : dirname(path);
}

export function configNameOf({ config }: Format, path: string): string | undefined {
  return config?.names.find((name) => path.endsWith(`/${name}`));
}
