import type { Dialect } from '../syntax/dialect';
import type { Config } from './config';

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

/** A line of the dialect, relative to `folder`, and the entry that it comes from. */
export interface ListedLine {
  readonly index: number;
  readonly folder: string;
  readonly line: string;
}

/** What a tool takes from a file of settings. */
export interface Extras {
  /** Lines that come before the ignore files. */
  readonly defaults?: readonly string[];
  /** The line that leaves out all that the allow-list of this name does not hold. */
  readonly unlisted?: { readonly name: string; readonly line: string };
  /** The lines that the entries of its `files` field stand for. */
  readonly listed?: readonly ListedLine[];
  /** Lines that come after the ignore files. */
  readonly last?: readonly string[];
  /** In git's syntax. These decide before anything else is asked. */
  readonly always?: readonly string[];
  /** The same, but no folder matches. */
  readonly alwaysForFiles?: readonly string[];
  readonly withoutDefaults?: boolean;
  /** Why the ignore files of the top folder are not read. */
  readonly replacesTopFiles?: string;
  /** Why the tool fails. */
  readonly failure?: string;
  /** Why the file could not be read, so that the rest is a guess. */
  readonly unknown?: string;
  /** The packages in the top `node_modules` that go in, with all that they need. The rest of it stays out. */
  readonly bundles?: { readonly names: readonly string[]; readonly unfiltered: boolean };
}

export type Json = Readonly<Record<string, unknown>>;

export interface Manifest {
  readonly file: string;
  readonly read: (json: Json, kindAt: (path: string) => string | undefined, hasRuleFile: boolean) => Extras;
}

export interface Format {
  readonly id: string;
  readonly tool: string;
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
  /** It works from the nearest folder that has a package.json. */
  readonly packs?: boolean;
  /** In the dialect's own syntax, before and after the ignore files. */
  readonly defaults?: readonly string[];
  readonly last?: readonly string[];
  /** In git's syntax. These decide before anything else is asked. */
  readonly always?: readonly string[];
  readonly manifest?: Manifest;
  /** The file of settings in which it has lists of patterns. */
  readonly config?: Config;
  /** It reads the nearest .gitignore, in its folder or above. */
  readonly readsNearestGitignore?: boolean;
  /** It reads .gitignore as git's settings say, in any letter case for one. */
  readonly obeysGitSettings?: boolean;
  /** What the tool does with a file that it keeps, if that takes it off the machine: "publishes". */
  readonly ships?: string;
  /** Why the file may have no effect at all. */
  readonly obsolete?: string;
  /** How to tell that a project still uses a release which reads it. The format's id is its package's name. */
  readonly stillRead?: {
    readonly upToRelease: number;
    readonly withSettings?: RegExp;
    readonly notWithSettings?: RegExp;
  };
  /** A file beside it that the tool takes in its place, or fails on. */
  readonly rival?: { readonly name: string; readonly outcome: string };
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
