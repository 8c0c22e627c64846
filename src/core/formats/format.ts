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

/** Ignore files of one rank. Within it a deeper file outranks an outer one, and a later name an earlier one. */
export interface Tier {
  readonly names: readonly string[];
  /** Read in every folder, not only beside the counted file. */
  readonly nested?: boolean;
  /** The first name is read only in folders that have none of the others. */
  readonly firstIsFallback?: boolean;
  readonly onlyInRepository?: boolean;
  /** The tool does these two, and the counts do not. Where that matters, they are marked approximate. */
  readonly stopsAtRepositories?: boolean;
  readonly aboveProject?: boolean;
}

export interface Format {
  readonly id: string;
  readonly tool: string;
  /** The tool's name at the start of a sentence. */
  readonly title: string;
  /** The first is the usual name. A leading `*` stands for any text. */
  readonly names: readonly string[];
  readonly dialect: Dialect;
  readonly confidence: Confidence;
  /** The release of the tool that it was checked against, or whose source was read. */
  readonly release?: string;
  /** An AI tool, for which a file that is not ignored is one that it can read. */
  readonly isAssistant?: boolean;
  /** A tool that, like git, can commit a file that is not ignored. */
  readonly isOtherVersionControl?: boolean;
  /** What to know where a file is ignored by a built-in rule or another tool's file, and not by this format's own. */
  readonly caveatOfOtherRules?: string;
  /** All that the tool reads, by rising precedence. Without it, this file alone. */
  readonly reads?: readonly Tier[];
  /** It also reads `.git/info/exclude` and the global git ignore file, or only the former. */
  readonly readsPersonal?: boolean | 'exclude';
  /** The tool works from the nearest folder that holds a file of this name, and reads its rule files from there down. */
  readonly packageFile?: string;
  /** Its counts depend on the run that reads the file: on its folder, or on its release. */
  readonly isCountedByRun?: boolean;
  /** In the dialect's own syntax, before and after the ignore files. */
  readonly defaults?: readonly string[];
  readonly last?: readonly string[];
  /** In git's syntax. These decide before anything else is asked. */
  readonly always?: readonly string[];
  /** What the tool takes from the files around its ignore file. */
  extras?(around: Surroundings): Promise<Extras>;
  /** The file of settings in which it has lists of patterns. */
  readonly config?: Config;

  /** It reads .gitignore as git's settings say, in any letter case for one. */
  readonly obeysGitSettings?: boolean;
  /** What the tool does with a file that it keeps, if that takes it off the machine: "publishes". */
  readonly ships?: string;
  /** Where it takes such a file, if the verb does not tell: "to the builder". */
  readonly shipsTo?: string;
  /** It ships a folder that holds no file. */
  readonly shipsEmptyFolders?: boolean;
  /** What git ignores and the tool must ship all the same, as nothing makes it again where the files arrive. */
  readonly takesAlong?: readonly string[];
  /** Why the file may have no effect at all. */
  readonly obsolete?: string;

  /** It takes its files from a commit, so what git hides never reaches it. */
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
/** Whether one run reads this format's file in every folder, and not in its own alone. */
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
